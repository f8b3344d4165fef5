use std::io::{self, Write};

use crate::cli::failure::Outcome;
use crate::cli::input::GraphArgs;
use crate::cli::output::{OutputArgs, SUMMARY};
use crate::cli::session::Session;
use crate::cli::wording::size_of_graph;
use crate::graph::GraphStatistics;
use crate::io::ReadSummary;

/// Show what was read from a network file, what was dropped, and basic statistics
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  ungrow info network.tsv
  ungrow info network.graphml --json")]
pub struct Args {
    #[command(flatten)]
    input: GraphArgs,
    #[command(flatten)]
    output: OutputArgs,
}

#[derive(serde::Serialize)]
struct Info {
    #[serde(flatten)]
    statistics: GraphStatistics,
    fingerprint: String,
    read: ReadSummary,
}

pub fn run(args: &Args, session: &Session) -> Outcome {
    let output = args.output.open(SUMMARY, session, &args.input.paths_with(&[]))?;
    // What reading decided is the result here, so it is not a note as well.
    let (graph, read) = session.without_notes(|| args.input.read(session))?;
    let info = Info { statistics: graph.statistics(), fingerprint: format!("{:016x}", graph.fingerprint()), read };
    output.write_summary(&info, write_text)?;
    session.summary(format_args!("read {}", size_of_graph(&graph)));
    Ok(())
}

fn write_text(Info { statistics, fingerprint, read }: &Info, output: &mut dyn Write) -> io::Result<()> {
    writeln!(output, "{read}\n\n{statistics}fingerprint  {fingerprint}")
}
