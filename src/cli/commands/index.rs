use std::io::{self, IsTerminal};
use std::path::PathBuf;

use crate::cli::failure::{Failure, Outcome};
use crate::cli::input::GraphArgs;
use crate::cli::output::{GraphReceipt, Output};
use crate::cli::session::Session;
use crate::io::FileFormat;

/// Write a network as a .ugr file, which every command opens without parsing
#[derive(clap::Args)]
#[command(after_help = "\
The input flags are applied now, so later commands need none of them but --directed.
With --json, the counts and the fingerprint go to standard output.

Examples:
  ungrow index network.tsv.gz -o network.ugr
  ungrow reverse network.ugr -o history.tsv")]
pub struct Args {
    #[command(flatten)]
    input: GraphArgs,
    /// The file to write, or - for standard output
    #[arg(long, short, value_name = "FILE.ugr")]
    output: PathBuf,
}

pub fn run(args: &Args, session: &Session) -> Outcome {
    let inputs = args.input.paths_with(&[]);
    let output = Output::open(Some(&args.output), &[FileFormat::Ugr], session, &inputs)?;
    if output.is_stdout() && io::stdout().is_terminal() {
        return Err(Failure::Usage("a .ugr file is binary; refusing to write it to a terminal".into()));
    }
    let receipt = GraphReceipt::open(&output, session, &inputs)?;

    let (graph, _) = args.input.read(session)?;
    output.save(&graph)?;
    receipt.write("indexed", &graph)
}
