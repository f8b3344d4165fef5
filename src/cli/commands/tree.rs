use std::path::PathBuf;

use crate::analysis::{Lineage, lineages, newick};
use crate::base::phrases::counted;
use crate::cli::failure::{Failure, Outcome};
use crate::cli::output::{OutputArgs, TABLE, one_of};
use crate::cli::session::Session;
use crate::history::History;
use crate::io::{FileFormat, read_history, write_lineages};

const FORMATS: &[FileFormat] = &[FileFormat::Newick, FileFormat::Tsv, FileFormat::Csv, FileFormat::Json];

/// Write the anchor tree as Newick, or a table of each node's lineage
#[derive(clap::Args)]
#[command(after_help = "\
Each arrival splits its anchor in two, so the tree is binary and its leaves are today's nodes.
A refined history's supports label the inner nodes.
In the table, depth counts a node's duplications and anchored counts the nodes that copied from it.

Examples:
  ungrow tree history.tsv -o tree.nwk
  ungrow tree history.tsv --table -o lineages.csv")]
pub struct Args {
    /// The history: ungrow's or NetArch's file, or - for standard input
    history: PathBuf,
    /// Write the table instead of Newick
    #[arg(long)]
    table: bool,
    #[command(flatten)]
    output: OutputArgs,
    /// [default: by the output's extension, else newick]
    #[arg(long, value_name = "FORMAT", value_parser = one_of(FORMATS))]
    output_format: Option<FileFormat>,
}

pub fn run(args: &Args, session: &Session) -> Outcome {
    if args.table && args.output_format == Some(FileFormat::Newick) {
        return Err(Failure::Usage("--table contradicts --output-format newick".into()));
    }
    let offered = if args.table { TABLE } else { FORMATS };
    let output = args.output.open_as(offered, args.output_format, session, &[&args.history])?;
    let history = read_history(&args.history)?;
    let lineages = lineages(&history)?;
    match output.format {
        FileFormat::Newick => {
            let tree = newick(&history)?;
            output.write(|output| writeln!(output, "{tree}"))?;
            if tree.is_percent_encoded() {
                session.note("some labels hold what Newick readers mistake, so the labels are percent-encoded");
            }
        }
        FileFormat::Json => {
            output.write_json(&lineages.iter().map(|node| Row::of(node, &history)).collect::<Vec<_>>())?
        }
        _ => output.write_table(|format, output| write_lineages(&history, &lineages, format, output))?,
    }
    let mean_depth = lineages.iter().map(|node| u64::from(node.depth)).sum::<u64>() as f64 / lineages.len() as f64;
    session.summary(format_args!(
        "wrote a tree of {} with a mean depth of {mean_depth:.1}",
        counted(lineages.len(), "node")
    ));
    Ok(())
}

/// A lineage with labels for ids.
#[derive(serde::Serialize)]
struct Row<'a> {
    node: &'a str,
    arrival: u32,
    anchor: Option<&'a str>,
    depth: u32,
    anchored: u32,
    descendants: u32,
}

impl<'a> Row<'a> {
    fn of(
        &Lineage { node, arrival, anchor, depth, anchored, descendants, .. }: &Lineage,
        history: &'a History,
    ) -> Self {
        let anchor = anchor.map(|anchor| history.label(anchor));
        Self { node: history.label(node), arrival, anchor, depth, anchored, descendants }
    }
}
