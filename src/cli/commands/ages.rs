use std::path::PathBuf;

use crate::base::phrases::counted;
use crate::cli::failure::Outcome;
use crate::cli::input::{GraphArgs, TimeFlags, suggest_direction};
use crate::cli::model::ModelArgs;
use crate::cli::output::{Output, OutputArgs, SIDE_TABLE, commit, one_of};
use crate::cli::session::Session;
use crate::cli::wording::Wording;
use crate::inference::{Ages, AgesOptions, ages};
use crate::io::{FileFormat, Save, write_founders};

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
    /// The ages of five or more nodes: columns node and time, as numbers or dates (see --older)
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
    let mut options = AgesOptions {
        model: args.model.choice(args.input.flags.directed),
        runs: args.runs,
        founders: args.founders.is_some(),
        seed: args.seed,
        control: session.control.clone(),
        ..Default::default()
    };
    options.validate()?;
    let inputs = args.input.paths_with(args.known.as_deref().as_slice());
    let output = args.output.open_as(Ages::FORMATS, args.output_format, session, &inputs)?;
    let founders_output =
        args.founders.as_deref().map(|path| Output::open(Some(path), SIDE_TABLE, session, &inputs)).transpose()?;

    let (graph, summary) = args.input.read_for_dating(session)?;
    options.known = args.known.as_ref().map(|path| args.times.read(path, &graph, session)).transpose()?;
    let ages = ages(&graph, &options)?;
    let mut staged = vec![output.stage_result(&ages)?];
    if let Some((output, founders)) = founders_output.zip(ages.founders.as_ref()) {
        let format = output.table_format();
        staged.push(output.stage(|output| write_founders(founders, format, output))?);
    }
    commit(staged)?;
    session.note(ages.advice_message().worded(|hint| Wording::Plain.flag(hint)));
    suggest_direction(&summary, session);
    session.summary(format_args!("estimated the ages of {}", counted(graph.node_count(), "node")));
    Ok(())
}
