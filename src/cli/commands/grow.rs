use std::path::PathBuf;

use crate::cli::failure::{Failure, Outcome};
use crate::cli::model::ModelArgs;
use crate::cli::output::{GraphReceipt, Output, OutputArgs, commit, one_of};
use crate::cli::session::Session;
use crate::graph::Graph;
use crate::history::{GrowOptions, History, grow};
use crate::io::{FileFormat, NetworkFile, Save};
use crate::model::ModelKind;

/// Run a model forwards, with labels and lines shuffled
#[derive(clap::Args)]
#[command(mut_arg("scoring", |flag| flag.hide(true)), mut_arg("simulations", |flag| flag.hide(true)))]
#[command(after_help = "\
Defaults: --model dmc --qmod 0.4 --qcon 0.9; --k 3; --burn 0.2 --back-burn 0.1
With --json, the counts and the fingerprint go to standard output.

Examples:
  ungrow grow --nodes 1000 -o graph.tsv --truth truth.tsv
  ungrow grow --model pa --k 5 --nodes 1000000 -o graph.tsv")]
pub struct Args {
    /// Nodes to grow
    #[arg(long, value_name = "N")]
    nodes: usize,
    #[command(flatten)]
    output: OutputArgs,
    /// [default: by the output's extension, else tsv, an edge list]
    #[arg(long, value_name = "FORMAT", value_parser = one_of(Graph::FORMATS))]
    output_format: Option<FileFormat>,
    /// Also write the true history to this file
    #[arg(long, value_name = "HISTORY")]
    truth: Option<PathBuf>,
    #[command(flatten)]
    model: ModelArgs,
    /// FF: grow the directed variant
    #[arg(long, help_heading = "Model")]
    directed: bool,
    /// Replace this share of the edges by random ones
    #[arg(long, value_name = "F", default_value_t = 0.0)]
    noise: f64,
    /// Decides every random choice
    #[arg(long, default_value_t = 0)]
    seed: u64,
}

pub fn run(args: &Args, session: &Session) -> Outcome {
    let choice = args.model.choice(args.directed);
    for (flag, given) in [("scoring", choice.scoring.is_some()), ("simulations", choice.simulations.is_some())] {
        if given {
            return Err(Failure::Usage(format!("--{flag} does not apply to growth, only to a reversal")));
        }
    }
    let mut options = GrowOptions::new(choice.resolve(ModelKind::Dmc)?, args.nodes);
    options.noise = args.noise;
    options.seed = args.seed;
    options.control = session.control.clone();
    let output = Output::open_as(args.output.output.as_deref(), Graph::FORMATS, args.output_format, session, &[])?;
    let truth_output =
        args.truth.as_deref().map(|path| Output::open(Some(path), History::FORMATS, session, &[])).transpose()?;
    let receipt = GraphReceipt::open(&output, session, &[])?;

    let (graph, truth) = grow(&options)?;
    let mut file = NetworkFile::new(&graph);
    file.shuffle = Some(args.seed);
    let mut staged = vec![output.stage_result(&file)?];
    staged.extend(truth_output.map(|output| output.stage_result(&truth)).transpose()?);
    commit(staged)?;
    receipt.write("grew", &graph)
}
