use std::path::PathBuf;

use crate::analysis::{TimelineOptions, edge_origins};
use crate::base::Result;
use crate::base::phrases::counted;
use crate::cli::failure::Outcome;
use crate::cli::input::GraphArgs;
use crate::cli::output::{Output, OutputArgs, SIDE_TABLE, TABLE};
use crate::cli::past::PastArgs;
use crate::cli::session::Session;
use crate::io::{FileFormat, write_edge_origins, write_timeline};

/// Measure the network through time: density, clustering, path length and core number
#[derive(clap::Args)]
#[command(after_help = "\
A name ending in .csv gives CSV. Where mean_path is an estimate, path_sample says from how many nodes.

Examples:
  ungrow timeline network.tsv history.tsv --points 50 -o timeline.tsv
  ungrow timeline network.tsv history.tsv --nodes 1300,2599 --edges edge-ages.tsv
  ungrow timeline network.tsv ages.tsv --time 1990,1995,2000")]
pub struct Args {
    #[command(flatten)]
    input: GraphArgs,
    #[command(flatten)]
    past: PastArgs,
    /// Measure this many evenly spaced sizes
    #[arg(long, value_name = "N", default_value_t = TimelineOptions::default().points)]
    points: usize,
    /// Measure these sizes instead, with commas between
    #[arg(long, value_name = "N", value_delimiter = ',', conflicts_with = "points")]
    nodes: Vec<usize>,
    /// Or these times: numbers, or dates such as 1995 or 1995-06-30, each taken to its end
    #[arg(long, value_name = "T", value_delimiter = ',', conflicts_with_all = ["points", "nodes"])]
    #[arg(allow_negative_numbers = true)]
    time: Vec<String>,
    /// Also write when each of today's edges first appears to this file
    #[arg(long, value_name = "FILE")]
    edges: Option<PathBuf>,
    /// Measure shortest paths from at most this many nodes [default: all; 64 to 512 on large graphs]
    #[arg(long, value_name = "N")]
    path_sources: Option<usize>,
    /// Decides which nodes those are
    #[arg(long, default_value_t = 0)]
    seed: u64,
    #[command(flatten)]
    output: OutputArgs,
}

pub fn run(args: &Args, session: &Session) -> Outcome {
    let inputs = args.input.paths_with(&[args.past.path()]);
    let output = args.output.open(TABLE, session, &inputs)?;
    let edge_output =
        args.edges.as_deref().map(|path| Output::open(Some(path), SIDE_TABLE, session, &inputs)).transpose()?;
    let options = TimelineOptions {
        points: args.points,
        nodes: args.nodes.clone(),
        path_sources: args.path_sources,
        seed: args.seed,
        control: session.control.clone(),
        ..Default::default()
    };

    let dated = args.past.read_with(&args.input, session)?;
    let times = args.time.iter().map(|time| dated.parse_time(time)).collect::<Result<Vec<_>>>()?;
    let moments = dated.timeline(&times, &options)?;
    if let Some(output) = edge_output {
        let edges = edge_origins(&dated.graph, &dated.history)?;
        output.write_table(|format, output| write_edge_origins(&dated.graph, &edges, format, output))?;
    }
    if output.format == FileFormat::Json {
        output.write_json(&moments)?;
    } else {
        output.write_table(|format, output| write_timeline(&moments, format, output))?;
    }
    let samples = || moments.iter().filter_map(|moment| moment.path_sample);
    if let Some(fewest) = samples().min() {
        let sampled = samples().count();
        session.note(format_args!(
            "mean_path is sampled at {sampled} of the sizes, from {} or more",
            counted(fewest, "node")
        ));
    }
    session.summary(format_args!("measured the network at {}", counted(moments.len(), "size")));
    Ok(())
}
