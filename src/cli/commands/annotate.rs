use std::io::{self, Write};
use std::path::PathBuf;

use crate::analysis::{AnnotateOptions, GroupCheck, PairCheck, check_groups, check_pairs};
use crate::base::phrases::counted;
use crate::cli::failure::Outcome;
use crate::cli::input::{GraphArgs, GroupFlags, announce, plain_table};
use crate::cli::model::read_history_of;
use crate::cli::output::{Output, OutputArgs, SIDE_TABLE, SUMMARY};
use crate::cli::session::Session;
use crate::cli::wording::Wording;
use crate::io::{read_pairs, write_coreness};

/// Check a history against groups of nodes, such as complexes, or known pairs, such as paralogs
#[derive(clap::Args)]
#[command(
    group(clap::ArgGroup::new("annotations").required(true).multiple(true)),
    after_help = "\
Shows how often a node and its anchor share an annotation, beside how often the ends of an edge do.
With --groups it also tests whether older nodes are more central to their group.

Examples:
  ungrow annotate network.tsv history.tsv --groups complexes.tsv --coreness coreness.tsv
  ungrow annotate network.tsv history.tsv --pairs paralogs.tsv --json"
)]
pub struct Args {
    #[command(flatten)]
    input: GraphArgs,
    /// The history: ungrow's or NetArch's file, or - for standard input
    history: PathBuf,
    /// The groups: a row for each node and group, lists of members, GMT or GAF
    #[arg(long, value_name = "FILE", group = "annotations")]
    groups: Option<PathBuf>,
    /// A table with a row for each known pair of nodes
    #[arg(long, value_name = "FILE", group = "annotations")]
    pairs: Option<PathBuf>,
    /// Also write each node's coreness and arrival to this file
    #[arg(long, value_name = "FILE", requires = "groups")]
    coreness: Option<PathBuf>,
    /// Shuffles in the test of coreness [default: 9999; fewer above 20000 nodes]
    #[arg(long, value_name = "N", requires = "groups")]
    permutations: Option<u32>,
    /// Decides the shuffles
    #[arg(long, default_value_t = 0)]
    seed: u64,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    group_flags: GroupFlags,
}

#[derive(serde::Serialize)]
struct Checks {
    groups: Option<GroupCheck>,
    pairs: Option<PairCheck>,
}

pub fn run(args: &Args, session: &Session) -> Outcome {
    let mut inputs = args.input.paths_with(&[&args.history]);
    inputs.extend([&args.groups, &args.pairs].into_iter().filter_map(Option::as_deref));
    let output = args.output.open(SUMMARY, session, &inputs)?;
    let coreness_output =
        args.coreness.as_deref().map(|path| Output::open(Some(path), SIDE_TABLE, session, &inputs)).transpose()?;
    let history = read_history_of(&args.input, &args.history, session)?;
    let (graph, _) = args.input.read(session)?;
    let options = AnnotateOptions {
        permutations: args.permutations,
        seed: args.seed,
        control: session.control.clone(),
        ..Default::default()
    };

    let mut checks = Checks { groups: None, pairs: None };
    if let Some(path) = &args.groups {
        let groups = args.group_flags.read(path, &graph, session)?;
        checks.groups = Some(check_groups(&graph, &history, &groups, &options)?);
    }
    if let Some(path) = &args.pairs {
        let pairs = announce(read_pairs(path, &plain_table(session)), Wording::Flagless, session)?;
        checks.pairs = Some(check_pairs(&graph, &history, &pairs)?);
    }
    if let Some((output, groups)) = coreness_output.zip(checks.groups.as_ref()) {
        output.write_table(|format, output| write_coreness(&groups.coreness.nodes, format, output))?;
    }
    output.write_summary(&checks, write_text)?;
    if !history.has_anchors() {
        session.note("the history has no anchors, so there are no inferred pairs to check");
    }
    session.summary(format_args!("checked a history of {}", counted(history.node_count(), "node")));
    Ok(())
}

fn write_text(Checks { groups, pairs }: &Checks, output: &mut dyn Write) -> io::Result<()> {
    let parts = groups.iter().map(ToString::to_string).chain(pairs.iter().map(ToString::to_string));
    write!(output, "{}", parts.collect::<Vec<_>>().join("\n"))
}
