use std::path::PathBuf;

use crate::analysis::supports;
use crate::cli::failure::{Failure, Outcome};
use crate::cli::input::GraphArgs;
use crate::cli::model::read_history_of;
use crate::cli::output::{Output, OutputArgs, SIDE_TABLE, commit, one_of};
use crate::cli::session::Session;
use crate::cli::wording::size_of_graph;
use crate::history::Refined;
use crate::inference::{RefineOptions, Refinement, refine};
use crate::io::{FileFormat, Save, write_supports};

/// Infer a better DMC history than the greedy one, with a support for each duplication
#[derive(clap::Args)]
#[command(mut_arg("directed", |flag| flag.hide(true)))]
#[command(after_help = "\
Samples whole histories and writes their consensus. Standard error says how far to trust the supports.
It takes seconds for a few thousand nodes, and minutes for a large protein network.

Examples:
  ungrow refine network.tsv -o history.tsv --support support.tsv
  ungrow refine network.tsv --qmod 0.4 --qcon 0.7 --likeliest -o history.tsv
  ungrow refine network.tsv --from history.tsv --sweeps 200 -o better.tsv
  ungrow tree history.tsv -o tree.nwk           the tree, with supports on its nodes")]
pub struct Args {
    #[command(flatten)]
    input: GraphArgs,
    #[command(flatten)]
    output: OutputArgs,
    /// tsv, csv (safe for spreadsheets), json or netarch [default: by the output's extension, else tsv]
    #[arg(long, value_name = "FORMAT", value_parser = one_of(Refinement::FORMATS), hide_possible_values = true)]
    output_format: Option<FileFormat>,
    /// Also write each duplication's node, anchor, size and support to this file
    #[arg(long, value_name = "FILE")]
    support: Option<PathBuf>,
    /// Start from this history instead of the greedy one
    #[arg(long, value_name = "HISTORY")]
    from: Option<PathBuf>,
    /// Write the likeliest history found instead of the consensus
    #[arg(long)]
    likeliest: bool,
    /// How many times each chain moves every subtree [default: from 60 for a small graph to 24]
    #[arg(long, value_name = "N")]
    sweeps: Option<u32>,
    /// Independent chains, of which each thread runs one at a time
    #[arg(long, value_name = "N", default_value_t = RefineOptions::default().chains)]
    chains: u32,
    /// Decides every random choice
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// Only DMC histories can be refined
    #[arg(long, value_parser = ["dmc"], hide = true)]
    model: Option<String>,
    /// Probability that one copy of a duplicated edge is lost [default: fitted]
    #[arg(long, value_name = "P", allow_negative_numbers = true, help_heading = "Model")]
    qmod: Option<f64>,
    /// Probability that a duplicate is linked to its anchor [default: fitted]
    #[arg(long, value_name = "P", allow_negative_numbers = true, help_heading = "Model")]
    qcon: Option<f64>,
}

pub fn run(args: &Args, session: &Session) -> Outcome {
    if args.input.flags.directed {
        return Err(Failure::Usage("--directed does not apply to the dmc model".into()));
    }
    let mut options = RefineOptions {
        qmod: args.qmod,
        qcon: args.qcon,
        chains: args.chains,
        sweeps: args.sweeps,
        seed: args.seed,
        result: if args.likeliest { Refined::Likeliest } else { Refined::Consensus },
        control: session.control.clone(),
        ..Default::default()
    };
    options.validate()?;
    let inputs = args.input.paths_with(args.from.as_deref().as_slice());
    let output = args.output.open_as(Refinement::FORMATS, args.output_format, session, &inputs)?;
    let table =
        args.support.as_deref().map(|path| Output::open(Some(path), SIDE_TABLE, session, &inputs)).transpose()?;

    let start = args.from.as_deref().map(|path| read_history_of(&args.input, path, session)).transpose()?;
    let (graph, _) = args.input.read(session)?;
    if let Some((path, history)) = args.from.as_ref().zip(start) {
        let named = |error| Failure::Failed(format!("{}: {error}", path.display()));
        options.start = Some(history.aligned_to(&graph).map_err(named)?);
    }
    let refinement = refine(&graph, &options)?;
    let mut staged = vec![output.stage_result(&refinement)?];
    if let Some(table) = table {
        let (supports, format) = (supports(&refinement.history)?, table.table_format());
        staged.push(table.stage(|output| write_supports(&refinement.history, &supports, format, output))?);
    }
    commit(staged)?;
    session.note(refinement.summary());
    refinement.warnings().iter().for_each(|warning| session.note(format_args!("warning: {warning}")));
    session.summary(format_args!("refined {}", size_of_graph(&graph)));
    Ok(())
}
