//! Edges that suggest the wrong columns were read, or rows that were not meant as edges.

use crate::base::message::{Hint, Message, message};
use crate::graph::Graph;
use crate::io::read::network::build::link_count;
use crate::io::read::network::links::Links;
use crate::io::read::options::ReadOptions;
use crate::io::read::summary::ReadSummary;

/// Fewer rows than this show nothing.
const FEW_ROWS: u64 = 10;

/// Whether most rows came to nothing, as loops or as repeats.
pub(crate) fn collapse(
    graph: &Graph,
    expects_repeats: bool,
    options: &ReadOptions,
    summary: &ReadSummary,
) -> Option<Message> {
    let (kept, loops, repeats) = (link_count(graph) as u64, summary.self_loops, summary.duplicates);
    let rows = kept + loops + repeats;
    let has_columns = !summary.columns.is_empty();
    // A list that gives each edge both ways is half repeats. Where there are no columns to mistake, a
    // file is only doubted if next to nothing is left of it.
    let least_percent = if has_columns { 45 } else { 10 };
    let fate = if rows < FEW_ROWS || options.table.columns.is_some() {
        return None;
    } else if loops * 2 > rows && loops > graph.node_count() as u64 || loops * 10 > rows * 9 {
        format!("{loops} of the {rows} edges join a node to itself")
    } else if !expects_repeats && kept * 100 < (kept + repeats) * least_percent {
        format!("{repeats} of the {rows} edges are duplicates")
    } else {
        return None;
    };
    Some(match has_columns {
        true => message![fate, "; check that the right columns are read, and name them with ", Hint::COLUMNS],
        false => message![fate, "; check that the file is in this format, or name another with ", Hint::FORMAT],
    })
}

/// Whether the file is a matrix in long form: a row for every pair, with zero where there is no edge.
pub(crate) fn all_pairs(graph: &Graph, links: &Links, options: &ReadOptions) -> Option<Message> {
    let (zeros, rows) = (links.zero_weights as usize, links.listed());
    if options.min_score.is_some() || (rows as u64) < FEW_ROWS || zeros * 10 < rows {
        return None;
    }
    // In a network of two kinds of node, only pairs across can be listed.
    let mut sides = vec![[false; 2]; graph.node_count()];
    for &(u, v) in &links.pairs {
        (sides[u as usize][0], sides[v as usize][1]) = (true, true);
    }
    let count = |side: [bool; 2]| sides.iter().filter(|&&other| other == side).count();
    let (sources, targets, both) = (count([true, false]), count([false, true]), count([true, true]));
    let possible = sources * targets + both * (sources + targets) + both * both.saturating_sub(1) / 2;
    // A star has every pair that it could.
    let is_full = graph.edge_count() * 10 >= possible * 9 && sources.min(targets) + both > 1;
    is_full.then(|| {
        let doubt = format!("nearly every pair of nodes is listed, and {zeros} of the {rows} weights are zero; ");
        message![doubt, "all are read as edges unless ", Hint::MIN_SCORE, " is given, above zero"]
    })
}
