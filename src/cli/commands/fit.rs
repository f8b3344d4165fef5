use std::path::PathBuf;

use crate::cli::failure::Outcome;
use crate::cli::input::{GraphArgs, TimeFlags};
use crate::cli::model::ModelArgs;
use crate::cli::output::{OutputArgs, SUMMARY};
use crate::cli::session::Session;
use crate::cli::wording::{Wording, size_of_graph};
use crate::inference::{FitOptions, fit};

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
    let mut options = FitOptions {
        model: args.model.choice(args.input.flags.directed),
        seed: args.seed,
        control: session.control.clone(),
        ..Default::default()
    };
    options.validate()?;
    let output = args.output.open(SUMMARY, session, &args.input.paths_with(args.truth.as_deref().as_slice()))?;

    let (graph, _) = args.input.read(session)?;
    options.truth = args.truth.as_ref().map(|path| args.times.read(path, &graph, session)).transpose()?;
    let fit = fit(&graph, &options)?;
    output.write_summary(&fit, |fit, output| write!(output, "{fit}"))?;
    session.note(fit.next_step().worded(|hint| Wording::Plain.flag(hint)));
    let found = if fit.fits { format!("that {} fits", fit.model) } else { "no fit to".into() };
    session.summary(format_args!("found {found} {}", size_of_graph(&graph)));
    Ok(())
}
