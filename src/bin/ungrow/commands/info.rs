use std::io::{self, Write};

use ungrow::graph::GraphStatistics;
use ungrow::io::ReadSummary;

use crate::failure::Outcome;
use crate::input::GraphArgs;
use crate::output::{OutputArgs, SUMMARY};
use crate::session::Session;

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
    session.summary(format_args!("read {} nodes and {} edges", graph.node_count(), graph.edge_count()));
    Ok(())
}

fn write_text(Info { statistics, fingerprint, read }: &Info, output: &mut dyn Write) -> io::Result<()> {
    let GraphStatistics { min_degree, median_degree, mean_degree, max_degree, .. } = statistics;
    writeln!(output, "{read}\n")?;
    writeln!(output, "nodes        {}", statistics.nodes)?;
    writeln!(output, "edges        {}", statistics.edges)?;
    if let Some(arcs) = statistics.arcs {
        writeln!(output, "arcs         {arcs}")?;
    }
    writeln!(output, "isolated     {}", statistics.isolated)?;
    writeln!(output, "components   {} (largest {})", statistics.components, statistics.largest_component)?;
    writeln!(output, "degree       min {min_degree}, median {median_degree}, mean {mean_degree:.2}, max {max_degree}")?;
    match statistics.density {
        density if density > 0.0 && density < 0.001 => writeln!(output, "density      {density:.2e}"),
        density => writeln!(output, "density      {density:.4}"),
    }?;
    writeln!(output, "fingerprint  {fingerprint}")
}
