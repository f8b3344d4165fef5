use std::path::{Path, PathBuf};

use crate::analysis::{Snapshot, snapshot};
use crate::base::Result;
use crate::base::phrases::counted;
use crate::cli::failure::{Failure, Outcome};
use crate::cli::input::GraphArgs;
use crate::cli::output::{Output, OutputArgs, asked_format, commit, one_of};
use crate::cli::past::PastArgs;
use crate::cli::session::Session;
use crate::io::{FileFormat, Save};

/// Write the ancestral network at a given size or time, which also down-samples a graph with its labels
#[derive(clap::Args)]
#[command(after_help = "\
With several sizes or times, each gets a file: its value replaces {} in the name, or goes before its extension.
GraphML, GEXF and JSON (networkx's node-link form) also hold each node's arrival and anchor.

Examples:
  ungrow snapshot network.tsv history.tsv --nodes 1300 -o ancestor.tsv
  ungrow snapshot network.tsv history.tsv --nodes 100,500,1000 -o 'past-{}.graphml'
  ungrow snapshot network.tsv ages.tsv --time 1995       from `ungrow ages --known`, or a table of times")]
pub struct Args {
    #[command(flatten)]
    input: GraphArgs,
    #[command(flatten)]
    past: PastArgs,
    /// The size of the network, or several with commas between
    #[arg(long, value_name = "N", required_unless_present = "time", value_delimiter = ',')]
    nodes: Vec<usize>,
    /// A time instead, or several: a number, or a date such as 1995 or 1995-06-30, which is taken to its end
    #[arg(long, value_name = "T", value_delimiter = ',', conflicts_with = "nodes", allow_negative_numbers = true)]
    time: Vec<String>,
    #[command(flatten)]
    output: OutputArgs,
    /// [default: by the output's extension, else tsv, an edge list]
    #[arg(long, value_name = "FORMAT", value_parser = one_of(Snapshot::FORMATS))]
    output_format: Option<FileFormat>,
}

pub fn run(args: &Args, session: &Session) -> Outcome {
    let path = args.output.output.as_deref();
    let asked = asked_format(args.output_format, session)?;
    let mut moments: Vec<String> = args.nodes.iter().map(usize::to_string).chain(args.time.clone()).collect();
    moments.sort_unstable();
    moments.dedup();
    if moments.len() > 1 && path.is_none_or(|path| path == Path::new("-")) {
        let what = if args.time.is_empty() { "sizes" } else { "times" };
        return Err(Failure::Usage(format!("several {what} need a file each: give -o a name such as 'past-{{}}.tsv'")));
    }
    let inputs = args.input.paths_with(&[args.past.path()]);
    let open = |moment: &String| {
        let path = path.map(|path| named_for(moment, path, moments.len() > 1));
        Output::open_as(path.as_deref(), Snapshot::FORMATS, asked, session, &inputs)
    };
    let outputs = moments.iter().map(open).collect::<Outcome<Vec<_>>>()?;

    let dated = args.past.read_with(&args.input, session)?;
    let size_at = |moment: &String| match moment.parse() {
        Ok(nodes) if args.time.is_empty() => dated.history.check_size(nodes).map(|()| nodes),
        _ => dated.size_at(dated.parse_time(moment)?),
    };
    let sizes = moments.iter().map(size_at).collect::<Result<Vec<usize>>>()?;
    let (mut staged, mut largest) = (Vec::new(), (0, 0));
    for (&nodes, output) in sizes.iter().zip(outputs) {
        let past = snapshot(&dated.graph, &dated.history, nodes)?;
        staged.push(output.stage_result(&past)?);
        largest = largest.max((nodes, past.graph.edge_count()));
    }
    let largest = format!("{} and {}", counted(largest.0, "node"), counted(largest.1, "edge"));
    commit(staged)?;
    match sizes.len() {
        1 => session.summary(format_args!("wrote a network of {largest}")),
        count => session.summary(format_args!("wrote {count} networks of up to {largest}")),
    }
    Ok(())
}

fn named_for(moment: &str, path: &Path, is_one_of_several: bool) -> PathBuf {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    match path.to_str() {
        Some(pattern) if pattern.contains("{}") => pattern.replace("{}", moment).into(),
        _ if is_one_of_several => {
            let uncompressed = name.strip_suffix(".gz").unwrap_or(&name);
            let (stem, extensions) = name.split_at(uncompressed.rfind('.').unwrap_or(uncompressed.len()));
            path.with_file_name(format!("{stem}-{moment}{extensions}"))
        }
        _ => path.into(),
    }
}
