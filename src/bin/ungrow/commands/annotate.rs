use std::io::{self, Write};
use std::path::PathBuf;

use ungrow::{AnnotateOptions, Coreness, GroupCheck, PairCheck, Sharing};

use crate::failure::Outcome;
use crate::input::{GraphArgs, GroupFlags, announce, plain_table};
use crate::model::read_history;
use crate::output::{Output, OutputArgs, SIDE_TABLE, SUMMARY};
use crate::session::Session;
use crate::wording::Wording;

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
    let history = read_history(&args.history)?;
    let (graph, _) = args.input.read(session)?;
    let mut options = AnnotateOptions::default();
    options.permutations = args.permutations;
    options.seed = args.seed;
    options.control = session.control.clone();

    let mut checks = Checks { groups: None, pairs: None };
    if let Some(path) = &args.groups {
        let groups = args.group_flags.read(path, &graph, session)?;
        checks.groups = Some(ungrow::check_groups(&graph, &history, &groups, &options)?);
    }
    if let Some(path) = &args.pairs {
        let pairs = announce(ungrow::read_pairs(path, &plain_table(session)), Wording::Flagless, session)?;
        checks.pairs = Some(ungrow::check_pairs(&graph, &history, &pairs)?);
    }
    if let Some((output, groups)) = coreness_output.zip(checks.groups.as_ref()) {
        output.write_table(|format, output| ungrow::write_coreness(&groups.coreness.nodes, format, output))?;
    }
    output.write_summary(&checks, write_text)?;
    if !history.has_anchors() {
        session.note("the history has no anchors, so there are no inferred pairs to check");
    }
    session.summary(format_args!("checked a history of {} nodes", history.node_count()));
    Ok(())
}

fn write_text(checks: &Checks, output: &mut dyn Write) -> io::Result<()> {
    if let Some(GroupCheck { sharing, coreness, .. }) = &checks.groups {
        writeln!(output, "{} nodes are in a group. Pairs of them that share one:", sharing.annotated_nodes)?;
        write_shares(sharing, output)?;
        let Coreness { permutations, nodes, .. } = coreness;
        write!(output, "Coreness against age, over {} nodes: ", nodes.len())?;
        match coreness.correlation.zip(coreness.p_value) {
            Some((r, p)) => writeln!(output, "r = {r:.3}, p = {p:.4} ({permutations} permutations)"),
            None => writeln!(output, "undefined, as it does not vary"),
        }?;
    }
    if let Some(PairCheck { known_pairs, sharing, .. }) = &checks.pairs {
        let (gap, nodes) = (if checks.groups.is_some() { "\n" } else { "" }, sharing.annotated_nodes);
        writeln!(output, "{gap}{nodes} nodes are in {known_pairs} known pairs. Pairs of them that are known:")?;
        write_shares(sharing, output)?;
    }
    Ok(())
}

fn write_shares(sharing: &Sharing, output: &mut dyn Write) -> io::Result<()> {
    let rows = [
        ("present-day node/anchor pairs", sharing.present_day_pairs),
        ("all node/anchor pairs", sharing.all_pairs),
        ("edges", sharing.edges),
    ];
    rows.iter().try_for_each(|(name, pairs)| {
        let share = pairs.share.map_or("-".into(), |share| format!("{:.1}%", 100.0 * share));
        writeln!(output, "  {name:<30}{share:>7}  ({} of {})", pairs.shared, pairs.testable)
    })
}
