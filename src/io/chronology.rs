//! Reads either side of a comparison.

use std::path::Path;

use hashbrown::HashMap;

use crate::analysis::Chronology;
use crate::base::error::Result;
use crate::graph::{Labels, NodeId, NodeTimes};
use crate::history::{History, Provenance, Step};
use crate::io::history::{is_history, read_history_from};
use crate::io::read::annotations::times::times_in;
use crate::io::read::bytes::source::Source;
use crate::io::read::cells::number::is_missing;
use crate::io::read::phrases::shown;
use crate::io::read::whole::{read_bytes, read_text};
use crate::io::read::{ReadSummary, TableOptions};

/// Reads whichever a file holds: a [history](crate::read_history), or [times](crate::read_times) such
/// as ages or a truth. Only times come with a summary. The path may be `-` for standard input.
///
/// A table of times keeps its column `anchor`, in whatever order its rows are.
///
/// # Errors
///
/// If the file cannot be read, or is neither a valid history nor a table of times.
pub fn read_chronology(path: impl AsRef<Path>, options: &TableOptions) -> Result<(Chronology, Option<ReadSummary>)> {
    read(path.as_ref(), None, options)
}

/// Like [`read_chronology`], for a truth to compare with `other`. Of several columns of names in a table of times,
/// it takes the one that matches the other's nodes best.
///
/// # Errors
///
/// As for [`read_chronology`].
pub fn read_chronology_for(
    other: &Chronology,
    path: impl AsRef<Path>,
    options: &TableOptions,
) -> Result<(Chronology, Option<ReadSummary>)> {
    read(path.as_ref(), Some(&other.labels), options)
}

fn read(path: &Path, nodes: Option<&Labels>, options: &TableOptions) -> Result<(Chronology, Option<ReadSummary>)> {
    let (name, bytes) = read_bytes(path)?;
    let text = read_text(&bytes[..], &name, options)?;
    if options.columns.is_none() && is_history(&text) {
        return Ok(((&read_history_from(text.as_bytes(), &name)?).into(), None));
    }
    let (table, mut summary) = times_in(Source::new(&name, &bytes[..])?, nodes, options)?;
    let mut chronology = Chronology::from(&table.times);
    match table.anchors.map(|anchors| as_history(&table.times, &anchors, chronology.labels.clone())) {
        Some(Ok(history)) => chronology.history = Some(history).filter(History::has_anchors),
        Some(Err(cause)) => summary.note(format!("the anchors are not used, since {cause}")),
        None => {}
    }
    Ok((chronology, Some(summary.finish(options.strict)?)))
}

/// The nodes in order of time; where times tie, each comes after its anchor.
fn as_history(NodeTimes { times, .. }: &NodeTimes, anchors: &[String], labels: Labels) -> Result<History, String> {
    let index: HashMap<&str, usize> = times.iter().map(|(label, _)| &**label).zip(0..).collect();
    let fault = |node: usize, fault| format!("the anchor of {} {fault}", shown(&times[node].0));
    let anchor_of = |node: usize| match index.get(&*anchors[node]) {
        Some(&anchor) if times[anchor].1 > times[node].1 => Err(fault(node, "is younger than it")),
        None if !is_missing(&anchors[node]) => Err(fault(node, "has no time")),
        anchor => Ok(anchor.copied().filter(|&anchor| anchor != node)),
    };
    let mut order: Vec<usize> = (0..times.len()).collect();
    order.sort_by(|&x, &y| times[x].1.total_cmp(&times[y].1));
    let (mut steps, mut is_placed) = (Vec::new(), vec![false; times.len()]);
    for youngest in order {
        let (mut line, mut next) = (Vec::new(), Some(youngest));
        while let Some(node) = next.filter(|&node| !is_placed[node]) {
            if line.len() == times.len() {
                return Err(fault(node, "descends from it"));
            }
            next = anchor_of(node)?;
            line.push((node, next));
        }
        for (node, anchor) in line.into_iter().rev() {
            is_placed[node] = true;
            let (arrival, anchor) = (steps.len() as u32 + 1, anchor.map(|anchor| anchor as NodeId));
            steps.push(Step { arrival, node: node as NodeId, anchor, log_likelihood: None });
        }
    }
    Ok(History::new(labels, steps, Provenance::default()))
}
