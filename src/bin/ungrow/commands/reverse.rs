use ungrow::io::{FileFormat, Save};
use ungrow::{Engine, History, ModelKind, ReverseOptions};

use crate::failure::{Failure, Outcome};
use crate::input::GraphArgs;
use crate::model::{ModelArgs, refuse_k};
use crate::output::{OutputArgs, one_of};
use crate::session::Session;

/// Infer a history: undo the most likely last step, again and again
#[derive(clap::Args)]
#[command(mut_arg("k", |flag| flag.hide(true)))]
#[command(after_help = "\
Defaults: --model dmc --qmod 0.4 --qcon 0.9 --scoring paper; --burn 0.2 --back-burn 0.1

Examples:
  ungrow reverse network.tsv -o history.tsv
  ungrow reverse network.tsv --qmod 0.3 --qcon 0.7 --seed 1
  ungrow reverse network.tsv -o history.csv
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
    /// Decides ties
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// Stop when this many nodes remain
    #[arg(long, value_name = "N", default_value_t = 1)]
    stop_at: usize,
    /// DMC: the most memory to spend on a bit matrix once the graph is dense; less costs only time [default: 1000]
    #[arg(long, value_name = "MB")]
    dense_memory: Option<usize>,
}

pub fn run(args: &Args, session: &Session) -> Outcome {
    let choice = args.model.choice(args.input.flags.directed);
    refuse_k(&choice)?;
    let mut options = ReverseOptions::new(choice.resolve(ModelKind::Dmc)?);
    options.engine = args.engine;
    options.seed = args.seed;
    options.stop_at = args.stop_at;
    if let Some(megabytes) = args.dense_memory {
        if !options.model.kind().has_dense_phase() || args.engine != Engine::Fast {
            return Err(Failure::Usage("--dense-memory applies only to the fast engine of the dmc model".into()));
        }
        options.dense_memory = megabytes.saturating_mul(1_000_000);
    }
    options.control = session.control.clone();
    if args.stop_at == 0 {
        return Err(Failure::Usage("--stop-at must be at least 1".into()));
    }
    let output = args.output.open_as(History::FORMATS, args.output_format, session, &args.input.paths_with(&[]))?;
    if output.format == FileFormat::Netarch && args.stop_at > 1 {
        return Err(Failure::Usage("--stop-at does not apply to NetArch's format, which places every node".into()));
    }

    let (graph, _) = args.input.read(session)?;
    let history = ungrow::reverse(&graph, &options)?;
    output.save(&history)?;
    session.summary(format_args!(
        "reversed {} nodes and {} edges as {}",
        graph.node_count(),
        graph.edge_count(),
        options.model.kind()
    ));
    Ok(())
}
