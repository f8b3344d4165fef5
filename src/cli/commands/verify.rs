use crate::base::phrases::counted;
use crate::cli::failure::{Failure, Outcome};
use crate::cli::input::GraphArgs;
use crate::cli::model::HistoryArgs;
use crate::cli::output::{OutputArgs, SUMMARY};
use crate::cli::session::Session;
use crate::io::FileFormat;
use crate::verify::{VerifyOptions, verify};

/// Replay a history and check that each step is a most likely one
#[derive(clap::Args)]
#[command(mut_arg("k", |flag| flag.hide(true)))]
#[command(after_help = "\
The model is the one that the history records. Model flags override it, and NetArch's files need them.
Exits 1 at the first step that is not a most likely one.
A history from `refine` is held only to the log-likelihoods that it records.

Examples:
  ungrow verify network.tsv history.tsv
  ungrow verify large.tsv history.tsv --every 10000
  ungrow verify network.tsv netarch.txt --qmod 0.4 --qcon 0.7 --scoring netarch")]
pub struct Args {
    #[command(flatten)]
    input: GraphArgs,
    #[command(flatten)]
    history: HistoryArgs,
    #[command(flatten)]
    output: OutputArgs,
    /// Check only every K-th step
    #[arg(long, value_name = "K", default_value_t = 1)]
    every: usize,
}

const REFINED: &str =
    " for their log-likelihoods only: the history was refined as a whole, so a step need not be the likeliest";

pub fn run(args: &Args, session: &Session) -> Outcome {
    let output = args.output.open(SUMMARY, session, &args.input.paths_with(&[&args.history.history]))?;
    let (graph, history) = args.history.read_with(&args.input, session)?;
    let options = VerifyOptions { every: args.every, control: session.control.clone(), ..Default::default() };

    let verdict = verify(&graph, &history, &options)?;
    let share = format!("{} of {}", verdict.checked, counted(verdict.steps, "step"));
    let written = match (output.format == FileFormat::Json, &verdict.violation) {
        (true, _) => output.write_json(&verdict),
        (false, None) => {
            let scope = verdict.refined.map_or("", |_| REFINED);
            output.write(|output| writeln!(output, "ok: checked {share}{scope}"))
        }
        (false, Some(_)) => Ok(()),
    };
    // A violation comes first, so that a closed pipe cannot turn it into a success.
    if let Some(found) = verdict.violation {
        let file = args.history.history.display();
        let fault = verdict.refined.map_or("is not a most likely step", |_| "does not replay");
        return Err(Failure::Failed(format!(
            "{file}: arrival {} ({:?}) {fault}: {}",
            found.arrival, found.node, found.reason
        )));
    }
    written?;
    session.summary(format_args!("verified {share}"));
    Ok(())
}
