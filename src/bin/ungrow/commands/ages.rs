use std::path::PathBuf;

use ungrow::AgesOptions;
use ungrow::inference::Ages;
use ungrow::io::{FileFormat, Save};

use crate::failure::Outcome;
use crate::input::{GraphArgs, TimeFlags};
use crate::model::ModelArgs;
use crate::output::{OutputArgs, one_of};
use crate::session::Session;

/// Estimate when each node arrived, with a 90% interval
#[derive(clap::Args)]
#[command(after_help = "\
Whatever is not given is fitted, as by `ungrow fit`. If no model fits, nodes are ranked by degree.
Standard error says how far to trust the result. The default scoring here is netarch.

Examples:
  ungrow ages network.tsv -o ages.tsv
  ungrow ages network.tsv --model dmc --runs 50 -o ages.csv
  ungrow ages network.tsv --known dates.tsv     learn the other ages from those you have")]
pub struct Args {
    #[command(flatten)]
    input: GraphArgs,
    #[command(flatten)]
    output: OutputArgs,
    /// The ages of some nodes: columns node and time, as numbers or dates; smaller is older
    #[arg(long, value_name = "FILE")]
    known: Option<PathBuf>,
    /// [default: by the name after -o, else tsv]
    #[arg(long, value_name = "FORMAT", value_parser = one_of(Ages::FORMATS))]
    output_format: Option<FileFormat>,
    /// Reversals to average [default: from 8 for a small graph to 2 for a large one]
    #[arg(long, value_name = "N")]
    runs: Option<u32>,
    /// Decides every random choice
    #[arg(long, default_value_t = 0)]
    seed: u64,
    #[command(flatten)]
    times: TimeFlags,
    #[command(flatten)]
    model: ModelArgs,
}

pub fn run(args: &Args, session: &Session) -> Outcome {
    let mut options = AgesOptions::default();
    options.model = args.model.choice(args.input.flags.directed);
    options.runs = args.runs;
    options.seed = args.seed;
    options.control = session.control.clone();
    options.validate()?;
    let inputs = args.input.paths_with(args.known.as_deref().as_slice());
    let output = args.output.open_as(Ages::FORMATS, args.output_format, session, &inputs)?;

    options.known = args.known.as_ref().map(|path| args.times.read(path, session)).transpose()?;
    let (graph, _) = args.input.read(session)?;
    let ages = ungrow::ages(&graph, &options)?;
    output.save(&ages)?;
    session.note(ages.advice());
    session.summary(format_args!("estimated the ages of {} nodes", graph.node_count()));
    Ok(())
}
