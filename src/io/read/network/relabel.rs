//! Drops, splits and merges labels, as the options ask.

use std::borrow::Cow;

use hashbrown::{HashMap, HashSet};
use unicode_normalization::UnicodeNormalization;

use super::links::{Network, Nodes, Pair};
use crate::base::error::Result;
use crate::graph::NodeId;
use crate::io::read::cells::lists::list_items;
use crate::io::read::cells::number::{is_integer, parse_with};
use crate::io::read::options::{LabelMatch, ReadOptions};
use crate::io::read::room::{Room, ensure_room};
use crate::io::read::summary::ReadSummary;
use crate::io::read::text::lines::is_padding;

/// What is left of a label without its case, number format, padding and Unicode form.
pub(crate) fn folded(label: &str) -> Cow<'_, str> {
    let label = label.trim_matches(is_padding);
    if let Some(number) = plain_number(label) {
        number
    } else if !label.is_ascii() {
        label.nfkc().flat_map(char::to_lowercase).collect()
    } else if label.bytes().any(|byte| byte.is_ascii_uppercase()) {
        label.to_ascii_lowercase().into()
    } else {
        label.into()
    }
}

/// One spelling for `7`, `007`, `7.0` and `7e+00`. Long ids keep every digit.
fn plain_number(label: &str) -> Option<Cow<'_, str>> {
    if !label.starts_with(|c: char| c.is_ascii_digit() || matches!(c, '+' | '-' | '.')) {
        return None;
    }
    let whole = label.split_once('.').filter(|(_, rest)| rest.bytes().all(|byte| byte == b'0'));
    let whole = whole.map_or(label, |(whole, _)| whole);
    if is_integer(whole) {
        return Some(whole[(whole.len() - whole.trim_start_matches('0').len()).min(whole.len() - 1)..].into());
    }
    // Beyond fifteen digits, different numbers would round to one.
    parse_with(label, '.').filter(|_| label.len() <= 16).map(|number| number.to_string().into())
}

pub(crate) fn relabel(network: &mut Network, options: &ReadOptions, summary: &mut ReadSummary) -> Result<(), String> {
    let is_folded = options.labels == Some(LabelMatch::Folded);
    let missing: HashSet<&str> = options.missing.iter().chain(&network.missing).map(String::as_str).collect();
    if missing.is_empty() && options.split.is_none() && !is_folded {
        return Ok(());
    }
    // Old node `u` becomes `members[starts[u]..starts[u + 1]]`.
    let (mut nodes, mut members, mut starts) = (Nodes::default(), Vec::new(), vec![0]);
    let mut by_fold = HashMap::<String, NodeId>::new();
    let mut room = Room::default();
    for label in network.labels.iter() {
        let items = options.split.map_or(vec![label], |separator| list_items(label, separator).collect());
        for item in items.into_iter().filter(|item| !missing.contains(item)) {
            let key = is_folded.then(|| folded(item));
            let known = key.as_ref().and_then(|key| by_fold.get(&**key).copied());
            let node = known.map_or_else(|| nodes.add(item), Ok)?;
            by_fold.extend(key.map(|key| (key.into_owned(), node)));
            room.take(item.len())?;
            members.push(node);
        }
        starts.push(members.len());
    }

    let links = &mut network.links;
    let members_of = |node: NodeId| &members[starts[node as usize]..starts[node as usize + 1]];
    for (u, v) in std::mem::take(&mut links.pairs) {
        if u == v {
            links.merged_loops += 1;
            continue;
        }
        let (sources, targets) = (members_of(u), members_of(v));
        summary.missing_ends += u64::from(sources.is_empty() || targets.is_empty());
        ensure_room(sources.len().saturating_mul(targets.len()).saturating_mul(size_of::<Pair>()))?;
        sources.iter().for_each(|&source| targets.iter().for_each(|&target| links.push((source, target))));
    }
    network.labels = nodes.into_labels();
    Ok(())
}
