use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use crate::base::phrases::counted;
use crate::cli::failure::{Failure, Outcome};
use crate::cli::input::{GraphArgs, GroupFlags, TimeFlags, suggest_direction};
use crate::cli::model::{ModelArgs, read_history_of};
use crate::cli::output::OutputArgs;
use crate::cli::session::Session;
use crate::io::{FileFormat, Save};
use crate::report::{Report, ReportOptions, report};

/// Write one HTML page that shows the network's past; it works offline and can be mailed
#[derive(clap::Args)]
#[command(after_help = "\
Whatever is not given is fitted, as by `ungrow fit`. With --json, writes the page's data instead.

Examples:
  ungrow report network.tsv -o report.html
  ungrow report network.tsv --model dmc --groups complexes.tsv -o report.html
  ungrow report network.tsv --history history.tsv --known dates.csv -o report.html")]
pub struct Args {
    #[command(flatten)]
    input: GraphArgs,
    #[command(flatten)]
    output: OutputArgs,
    /// Show this history, under its model, instead of inferring one
    #[arg(long, value_name = "FILE")]
    history: Option<PathBuf>,
    /// The ages of some nodes: columns node and time, as numbers or dates (see --older)
    #[arg(long, value_name = "FILE")]
    known: Option<PathBuf>,
    /// A table with a row for each node and group that it is in
    #[arg(long, value_name = "FILE")]
    groups: Option<PathBuf>,
    /// The page's heading [default: the network's file name]
    #[arg(long, value_name = "TEXT")]
    title: Option<String>,
    /// Decides every random choice
    #[arg(long, default_value_t = 0)]
    seed: u64,
    #[command(flatten)]
    model: ModelArgs,
    #[command(flatten)]
    time_flags: TimeFlags,
    #[command(flatten)]
    group_flags: GroupFlags,
}

pub fn run(args: &Args, session: &Session) -> Outcome {
    let extras = [("History", &args.history), ("Known ages", &args.known), ("Groups", &args.groups)];
    let extras: Vec<(&str, &Path)> = extras.iter().filter_map(|(what, path)| Some((*what, path.as_deref()?))).collect();
    let mut options = ReportOptions {
        model: args.model.choice(args.input.flags.directed),
        seed: args.seed,
        control: session.control.clone(),
        ..Default::default()
    };
    options.validate()?;
    let inputs = args.input.paths_with(&extras.iter().map(|extra| extra.1).collect::<Vec<_>>());
    let output = args.output.open(Report::FORMATS, session, &inputs)?;
    if args.output.output.is_none() && !session.json && io::stdout().is_terminal() {
        return Err(Failure::Usage("a page is of no use in a terminal: give -o FILE.html".into()));
    }

    options.history = args.history.as_deref().map(|path| read_history_of(&args.input, path, session)).transpose()?;

    let mut input = args.input.clone();
    input.flags.directed |= options.history.as_ref().is_some_and(|history| history.parameters().directed);
    let (graph, summary) = input.read_for_dating(session)?;
    options.known = args.known.as_ref().map(|path| args.time_flags.read(path, &graph, session)).transpose()?;
    options.groups = args.groups.as_ref().map(|path| args.group_flags.read(path, &graph, session)).transpose()?;
    let name = file_name(&input.graph);
    options.title = args.title.clone().or_else(|| (input.graph != Path::new("-")).then(|| name.clone()));
    options.sources.push(summary.to_string().replace(&*input.graph.to_string_lossy(), &name));
    options.sources.extend(extras.iter().map(|(what, path)| format!("{what}: {}", file_name(path))));

    let report = report(&graph, &options)?;
    let text = if output.format == FileFormat::Json { report.json() + "\n" } else { report.html() };
    output.write(|output| output.write_all(text.as_bytes()))?;
    session.note(report.advice());
    suggest_direction(&summary, session);
    session.summary(format_args!("wrote {:.1} MB on {}", text.len() as f64 / 1e6, counted(graph.node_count(), "node")));
    Ok(())
}

/// Without its folder, as the page may be passed on.
fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into()
}
