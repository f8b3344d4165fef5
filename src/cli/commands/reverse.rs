use std::path::{Path, PathBuf};

use crate::base::Error;
use crate::base::phrases::counted;
use crate::cli::failure::{Failure, Outcome};
use crate::cli::input::GraphArgs;
use crate::cli::interrupt;
use crate::cli::model::{ModelArgs, read_history_of, refuse_k};
use crate::cli::output::{Output, OutputArgs, one_of};
use crate::cli::session::Session;
use crate::cli::wording::size_of_graph;
use crate::graph::Graph;
use crate::history::History;
use crate::io::{FileFormat, Save};
use crate::model::ModelKind;
use crate::reverse::{Engine, Reversal, ReverseOptions, reverse};

/// Infer a history: undo the most likely last step, again and again
#[derive(clap::Args)]
#[command(mut_arg("k", |flag| flag.hide(true)))]
#[command(after_help = "\
Defaults: --model dmc --qmod 0.4 --qcon 0.9 --scoring paper; --burn 0.2 --back-burn 0.1

Examples:
  ungrow reverse network.tsv -o history.tsv
  ungrow reverse network.tsv --qmod 0.3 --qcon 0.7 --seed 1
  ungrow reverse network.tsv -o history.csv
  ungrow reverse large.tsv -o history.tsv --checkpoint saved.tsv
  ungrow reverse large.tsv -o history.tsv --checkpoint saved.tsv --from saved.tsv
  zcat network.tsv.gz | ungrow reverse - --model pa --stop-at 100")]
pub struct Args {
    #[command(flatten)]
    input: GraphArgs,
    #[command(flatten)]
    output: OutputArgs,
    /// tsv, csv (safe for spreadsheets), json or netarch [default: by the output's extension, else tsv]
    #[arg(long, value_name = "FORMAT", value_parser = one_of(History::FORMATS), hide_possible_values = true)]
    output_format: Option<FileFormat>,
    #[command(flatten)]
    model: ModelArgs,
    /// fast, or naive (the paper's loop, for checking); both write the same bytes
    #[arg(long, default_value_t)]
    engine: Engine,
    /// Decides ties [default: 0]
    #[arg(long)]
    seed: Option<u64>,
    /// Continue this partial history, under the model and seed that it records
    #[arg(long, value_name = "HISTORY")]
    from: Option<PathBuf>,
    /// Keep the history so far in this file as the run goes, and on Ctrl-C
    #[arg(long, value_name = "FILE")]
    checkpoint: Option<PathBuf>,
    /// Stop when this many nodes remain
    #[arg(long, value_name = "N", default_value_t = 1)]
    stop_at: usize,
    /// DMC: the most memory to spend on a matrix once the graph is dense; less costs only time [default: 1000]
    #[arg(long, value_name = "MB")]
    dense_memory: Option<usize>,
}

/// The formats that record the model and the seed.
const CHECKPOINT: &[FileFormat] = &[FileFormat::Tsv, FileFormat::Json];

pub fn run(args: &Args, session: &Session) -> Outcome {
    if args.stop_at == 0 {
        return Err(Failure::Usage("--stop-at must be at least 1".into()));
    }
    let inputs = args.input.paths_with(args.from.as_deref().as_slice());
    let output = args.output.open_as(History::FORMATS, args.output_format, session, &inputs)?;
    if output.format == FileFormat::Netarch && args.stop_at > 1 {
        return Err(Failure::Usage("--stop-at does not apply to NetArch's format, which places every node".into()));
    }
    let checkpoint = args.checkpoint.as_deref().map(|path| open_checkpoint(path, args, session)).transpose()?;
    let mut options = options(args, session)?;

    let mut input = args.input.clone();
    input.flags.directed |= options.from.as_ref().is_some_and(|history| history.parameters().directed);
    let (graph, _) = input.read(session)?;
    if let Some((path, history)) = args.from.as_ref().zip(options.from.take()) {
        let named = |error| Failure::Failed(format!("{}: {error}", path.display()));
        options.from = Some(history.aligned_to(&graph).map_err(named)?);
    }
    let history = match &checkpoint {
        Some(checkpoint) => reverse_keeping(&graph, &options, checkpoint, session)?,
        None => reverse(&graph, &options)?,
    };
    output.save(&history)?;
    session.summary(format_args!("reversed {} as {}", size_of_graph(&graph), options.model.kind()));
    Ok(())
}

fn options(args: &Args, session: &Session) -> Outcome<ReverseOptions> {
    let choice = args.model.choice(args.input.flags.directed);
    refuse_k(&choice)?;
    let mut options = match &args.from {
        None => ReverseOptions::new(choice.resolve(ModelKind::Dmc)?),
        Some(path) => {
            let history = read_history_of(&args.input, path, session)?;
            let records_seed = history.seed().is_some();
            let options = ReverseOptions::continuing_with(history, &choice)?;
            if !records_seed {
                let (file, model, seed) = (path.display(), options.model, args.seed.unwrap_or(0));
                session.note(format_args!("{file} does not say what made it; taking {model} seed={seed}"));
            }
            options
        }
    };
    options.engine = args.engine;
    options.seed = args.seed.unwrap_or(options.seed);
    options.stop_at = args.stop_at;
    if let Some(megabytes) = args.dense_memory {
        if !options.model.kind().has_dense_phase() || args.engine != Engine::Fast {
            return Err(Failure::Usage("--dense-memory applies only to the fast engine of the dmc model".into()));
        }
        options.dense_memory = megabytes.saturating_mul(1_000_000);
    }
    options.control = session.control.clone();
    Ok(options)
}

/// It may be the file of `--from`, which is read before it is first replaced.
fn open_checkpoint<'a>(path: &Path, args: &Args, session: &'a Session) -> Outcome<Output<'a>> {
    if path == Path::new("-") {
        return Err(Failure::Usage("--checkpoint needs a file, not standard output".into()));
    }
    let checkpoint = Output::open(Some(path), CHECKPOINT, session, &args.input.paths_with(&[]))?;
    if !checkpoint.is_file() {
        return Err(Failure::Usage(format!("--checkpoint needs a file that can be replaced, not {}", path.display())));
    }
    Ok(checkpoint)
}

fn reverse_keeping(
    graph: &Graph,
    options: &ReverseOptions,
    checkpoint: &Output,
    session: &Session,
) -> Outcome<History> {
    let reversal = Reversal::new(graph, options)?;
    interrupt::put_off(&session.control, || {
        let mut remaining = None;
        let outcome = reversal.finish_with_checkpoints(|history| {
            remaining = None;
            checkpoint.save_again(history).map(|()| remaining = Some(history.stopped_at()))
        });
        match (session.control.is_cancelled(), remaining, outcome) {
            (false, _, outcome) => return outcome,
            (true, None, Err(failure)) => _ = failure.report(),
            (true, remaining, _) => session.note(format_args!(
                "stopped with {} of {} left; give the checkpoint to --from to go on",
                remaining.unwrap_or(graph.node_count()),
                counted(graph.node_count(), "node")
            )),
        }
        Err(Error::Cancelled.into())
    })
}
