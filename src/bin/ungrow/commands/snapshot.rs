use std::path::{Path, PathBuf};

use ungrow::Snapshot;
use ungrow::io::{FileFormat, Save};

use crate::failure::{Failure, Outcome};
use crate::input::GraphArgs;
use crate::model::HistoryArgs;
use crate::output::{Output, OutputArgs, asked_format, commit, one_of};
use crate::session::Session;

/// Write the ancestral network at a given size, which also down-samples a graph with its labels
#[derive(clap::Args)]
#[command(after_help = "\
With several sizes, each gets a file: the size replaces {} in the name, or goes before its extension.
GraphML, GEXF and JSON (networkx's node-link form) also hold each node's arrival and anchor.

Examples:
  ungrow snapshot network.tsv history.tsv --nodes 1300 -o ancestor.tsv
  ungrow snapshot network.tsv history.tsv --nodes 100,500,1000 -o 'past-{}.graphml'")]
pub struct Args {
    #[command(flatten)]
    input: GraphArgs,
    #[command(flatten)]
    history: HistoryArgs,
    /// The size of the network, or several with commas between
    #[arg(long, value_name = "N", required = true, value_delimiter = ',')]
    nodes: Vec<usize>,
    #[command(flatten)]
    output: OutputArgs,
    /// [default: by the output's extension, else tsv, an edge list]
    #[arg(long, value_name = "FORMAT", value_parser = one_of(Snapshot::FORMATS))]
    output_format: Option<FileFormat>,
}

pub fn run(args: &Args, session: &Session) -> Outcome {
    let path = args.output.output.as_deref().filter(|&path| path != Path::new("-"));
    let asked = asked_format(args.output_format, session)?;
    let mut sizes = args.nodes.clone();
    sizes.sort_unstable();
    sizes.dedup();
    if sizes.len() > 1 && path.is_none() {
        return Err(Failure::Usage("several sizes need a file each: give -o a name such as 'past-{}.tsv'".into()));
    }
    let inputs = args.input.paths_with(&[&args.history.history]);
    let open = |&nodes: &usize| {
        let path = path.map(|path| sized_name(path, nodes, sizes.len() > 1));
        Output::open_as(path.as_deref(), Snapshot::FORMATS, asked, session, &inputs)
    };
    let outputs = sizes.iter().map(open).collect::<Outcome<Vec<_>>>()?;

    let (graph, history) = args.history.read_with(&args.input, session)?;
    sizes.iter().try_for_each(|&nodes| history.check_size(nodes))?;
    let (mut staged, mut largest) = (Vec::new(), String::new());
    for (&nodes, output) in sizes.iter().zip(outputs) {
        let past = ungrow::snapshot(&graph, &history, nodes)?;
        staged.push(output.stage_result(&past)?);
        largest = format!("{nodes} nodes and {} edges", past.graph.edge_count());
    }
    commit(staged)?;
    match sizes.len() {
        1 => session.summary(format_args!("wrote a network of {largest}")),
        count => session.summary(format_args!("wrote {count} networks of up to {largest}")),
    }
    Ok(())
}

fn sized_name(path: &Path, nodes: usize, is_one_of_several: bool) -> PathBuf {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    match path.to_str() {
        Some(pattern) if pattern.contains("{}") => pattern.replace("{}", &nodes.to_string()).into(),
        _ if is_one_of_several => {
            let uncompressed = name.strip_suffix(".gz").unwrap_or(&name);
            let (stem, extensions) = name.split_at(uncompressed.rfind('.').unwrap_or(uncompressed.len()));
            path.with_file_name(format!("{stem}-{nodes}{extensions}"))
        }
        _ => path.into(),
    }
}
