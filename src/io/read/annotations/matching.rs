//! Matches the names in a table to a graph's `nodes`, which are none if the graph is not known.

use hashbrown::HashSet;

use crate::base::message::{Hint, Message, message};
use crate::base::phrases::{agreeing, counted};
use crate::io::read::cells::lists::{LIST_SEPARATORS, find_lists, list_items};
use crate::io::read::cells::number::is_number;
use crate::io::read::phrases::shown;

/// No more columns than this are tried as the names of the nodes.
pub(crate) const MOST_CANDIDATES: usize = 8;

/// A way to take a column's cells as nodes, with how many distinct labels it gives and how many are in the graph.
pub(crate) struct Split {
    pub(crate) separator: Option<char>,
    pub(crate) items: usize,
    pub(crate) matches: usize,
}

/// The separator that finds most of the graph's nodes, or else the one that these distinct cells show.
pub(crate) fn best_split(cells: &[&str], nodes: &HashSet<&str>) -> Split {
    let split = |separator| {
        let items: HashSet<&str> = cells.iter().flat_map(|cell| items(cell, separator, nodes)).collect();
        Split { separator, items: items.len(), matches: items.iter().filter(|item| nodes.contains(*item)).count() }
    };
    let present = LIST_SEPARATORS.into_iter().filter(|&separator| cells.iter().any(|cell| cell.contains(separator)));
    let splits = [None].into_iter().chain(present.map(Some)).map(split);
    let best = splits.rev().max_by_key(|split| split.matches).filter(|best| best.matches > 0);
    best.unwrap_or_else(|| split(find_lists(cells).map(|(separator, _)| separator)))
}

/// A cell's items. One that is itself a node is never split.
pub(crate) fn items<'a>(cell: &'a str, separator: Option<char>, nodes: &HashSet<&str>) -> Vec<&'a str> {
    match separator.filter(|_| !nodes.contains(cell)) {
        Some(separator) => list_items(cell, separator).map(|item| without_amount(item, nodes)).collect(),
        None => vec![without_amount(cell, nodes)],
    }
}

/// The node in `P04637(2)`, as the Complex Portal counts a subunit, or in `TP53,1.0`, as Enrichr weighs a gene.
pub(crate) fn without_amount<'a>(member: &'a str, nodes: &HashSet<&str>) -> &'a str {
    let counted = member.strip_suffix(')').and_then(|rest| rest.rsplit_once('('));
    let weighed = member.rsplit_once(',').filter(|(_, weight)| weight.contains('.'));
    match counted.or(weighed) {
        Some((name, amount)) if is_number(amount) && nodes.contains(name) && !nodes.contains(member) => name,
        _ => member,
    }
}

pub(crate) fn distinct<'a>(cells: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
    cells.collect::<HashSet<_>>().into_iter().collect()
}

/// A table may cover far more than the graph, or far less, but should share much of the smaller of the two.
pub(crate) fn few_matches<'a>(
    mut names: impl Iterator<Item = &'a str> + Clone,
    nodes: &HashSet<&str>,
) -> Option<Message> {
    let all = names.clone();
    let stranger = names.find(|name| !nodes.contains(name)).filter(|_| !nodes.is_empty())?;
    let named = distinct(all);
    let matched = named.iter().filter(|name| nodes.contains(*name)).count();
    (matched * 4 < named.len().min(nodes.len())).then(|| {
        let (count, example) = (counted(named.len(), "node"), shown(stranger));
        let are = agreeing(matched, "is", "are");
        let doubt = format!("only {matched} of the table's {count} {are} in the network, which lacks {example}; ");
        message![doubt, "if another column names them as it does, pass ", Hint::COLUMNS]
    })
}
