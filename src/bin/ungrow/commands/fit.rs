use std::path::PathBuf;

use ungrow::FitOptions;

use crate::failure::Outcome;
use crate::input::{GraphArgs, TimeFlags};
use crate::model::ModelArgs;
use crate::output::{OutputArgs, SUMMARY};
use crate::session::Session;
use crate::wording::Wording;

/// Estimate each model's parameters, and say which model fits, if any
#[derive(clap::Args)]
#[command(after_help = "\
Whatever is not given is fitted. Naming a model, or a parameter of one, rules out the others.

Examples:
  ungrow fit network.tsv
  ungrow fit network.tsv --model dmc --json
  ungrow fit network.tsv --truth known.tsv      also sweep a grid against known ages")]
pub struct Args {
    #[command(flatten)]
    input: GraphArgs,
    #[command(flatten)]
    output: OutputArgs,
    /// Known ages (columns node and time): also find the parameters whose greedy order agrees best
    #[arg(long, value_name = "FILE")]
    truth: Option<PathBuf>,
    /// Decides every random choice
    #[arg(long, default_value_t = 0)]
    seed: u64,
    #[command(flatten)]
    times: TimeFlags,
    #[command(flatten)]
    model: ModelArgs,
}

pub fn run(args: &Args, session: &Session) -> Outcome {
    let mut options = FitOptions::default();
    options.model = args.model.choice(args.input.flags.directed);
    options.seed = args.seed;
    options.control = session.control.clone();
    options.validate()?;
    let output = args.output.open(SUMMARY, session, &args.input.paths_with(args.truth.as_deref().as_slice()))?;

    options.truth = args.truth.as_ref().map(|path| args.times.read(path, session)).transpose()?;
    let (graph, _) = args.input.read(session)?;
    let fit = ungrow::fit(&graph, &options)?;
    output.write_summary(&fit, |fit, output| write!(output, "{fit}"))?;
    session.note(fit.next_step().worded(|hint| Wording::Plain.flag(hint)));
    let found = if fit.fits { format!("that {} fits", fit.model) } else { "no fit to".into() };
    session.summary(format_args!("found {found} {} nodes and {} edges", graph.node_count(), graph.edge_count()));
    Ok(())
}
