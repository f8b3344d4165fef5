use std::path::PathBuf;

use ungrow::AgesOptions;
use ungrow::inference::Ages;
use ungrow::io::{FileFormat, Save, write_founders};

use crate::failure::Outcome;
use crate::input::{GraphArgs, TimeFlags, suggest_direction};
use crate::model::ModelArgs;
use crate::output::{Output, OutputArgs, SIDE_TABLE, commit, one_of};
use crate::session::Session;
use crate::wording::Wording;

/// Estimate when each node arrived, with a 90% interval
#[derive(clap::Args)]
#[command(after_help = "\
Whatever is not given is fitted, as by `ungrow fit`. If no model fits, nodes are ranked by degree,
or with --directed by the arcs, if they point from newer nodes to older as citations do.
Standard error says how far to trust the result. The default scoring here is netarch.

Examples:
  ungrow ages network.tsv -o ages.tsv
  ungrow ages network.tsv --model dmc --runs 50 -o ages.csv
  ungrow ages citations.tsv --directed --founders founders.tsv
  ungrow ages network.tsv --known dates.tsv     learn the other ages from those you have")]
pub struct Args {
    #[command(flatten)]
    input: GraphArgs,
    #[command(flatten)]
    output: OutputArgs,
    /// The ages of five or more nodes: columns node and time, as numbers or dates; smaller is older
    #[arg(long, value_name = "FILE")]
    known: Option<PathBuf>,
    /// Also write the smallest set of nodes that holds the first one with 90% confidence
    #[arg(long, value_name = "FILE")]
    founders: Option<PathBuf>,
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
    options.founders = args.founders.is_some();
    options.seed = args.seed;
    options.control = session.control.clone();
    options.validate()?;
    let inputs = args.input.paths_with(args.known.as_deref().as_slice());
    let output = args.output.open_as(Ages::FORMATS, args.output_format, session, &inputs)?;
    let founders_output =
        args.founders.as_deref().map(|path| Output::open(Some(path), SIDE_TABLE, session, &inputs)).transpose()?;

    options.known = args.known.as_ref().map(|path| args.times.read(path, session)).transpose()?;
    let (graph, summary) = args.input.read_for_dating(session)?;
    let ages = ungrow::ages(&graph, &options)?;
    let mut staged = vec![output.stage_result(&ages)?];
    if let Some((output, founders)) = founders_output.zip(ages.founders.as_ref()) {
        let format = output.table_format();
        staged.push(output.stage(|output| write_founders(founders, format, output))?);
    }
    commit(staged)?;
    session.note(ages.advice_message().worded(|hint| Wording::Plain.flag(hint)));
    suggest_direction(&summary, session);
    session.summary(format_args!("estimated the ages of {} nodes", graph.node_count()));
    Ok(())
}
