//! The table of nodes that the page searches.

use serde_json::{Value, json};

use super::Findings;
use crate::analysis::{Lineage, Snapshot};
use crate::graph::{NodeId, positions};

/// Of a page's 10 MB, this leaves room for the libraries, the drawing and some edges for close-ups.
const MOST_BYTES: usize = 6_000_000;
const LONGEST_TEXT: usize = 200;
const MOST_GROUPS: usize = 10;

/// `anchor` is a row's number. A row leaves out the nulls at its end.
pub(super) const COLUMNS: [&str; 14] = [
    "label",
    "arrival",
    "degree",
    "expected",
    "low",
    "high",
    "anchor",
    "depth",
    "anchored",
    "descendants",
    "partner",
    "support",
    "time",
    "groups",
];

/// The oldest nodes that there is room for, in the order shown. If that is the history's, every
/// row's anchor has a row. Also gives their size in bytes.
pub(super) fn table(findings: &Findings, lineages: Option<&[Lineage]>) -> (Vec<Value>, usize) {
    let Findings { present: Snapshot { graph, history }, ages, shown, groups, .. } = findings;
    let [row_of, step_of] = [&shown.history, history]
        .map(|order| positions(&order.steps().iter().map(|step| step.node).collect::<Vec<_>>()));
    let age_of = positions(&ages.nodes.iter().map(|age| age.id).collect::<Vec<_>>());
    let groups_of = |node: NodeId| {
        let (memberships, names) = groups.as_ref()?;
        let mut names: Vec<&str> = memberships.of(node).iter().map(|&group| names[group as usize]).collect();
        names.sort_unstable();
        let mut shown: Vec<String> = names.iter().take(MOST_GROUPS).map(|name| shortened(name)).collect();
        shown.extend((names.len() > MOST_GROUPS).then(|| format!("and {} more", names.len() - MOST_GROUPS)));
        (!shown.is_empty()).then_some(shown)
    };
    let rows = shown.history.steps().iter().map(|step| {
        let in_history = step_of[step.node as usize] as usize;
        let age = &ages.nodes[age_of[step.node as usize] as usize];
        let lineage = lineages.map(|lineages| lineages[in_history]);
        let time = age.time.zip(ages.validation).map(|(time, validation)| {
            let [value, low, high] =
                [time.value, time.low, time.high].map(|time| validation.unit.display_written(time));
            if age.is_known() { json!([value]) } else { json!([value, low, high]) }
        });
        let mut cells = vec![
            json!(shortened(graph.label(step.node))),
            json!(step.arrival),
            json!(graph.degree(step.node)),
            json!(age.expected_arrival.round() as u32),
            json!(age.low),
            json!(age.high),
            json!(history.steps()[in_history].anchor.map(|anchor| row_of[anchor as usize])),
            json!(lineage.map(|lineage| lineage.depth)),
            json!(lineage.map(|lineage| lineage.anchored)),
            json!(lineage.map(|lineage| lineage.descendants)),
            json!(age.anchor.as_deref().map(shortened).zip(age.support)),
            json!(history.support(&history.steps()[in_history])),
            json!(time),
            json!(groups_of(step.node)),
        ];
        while cells.pop_if(|cell| cell.is_null()).is_some() {}
        Value::Array(cells)
    });
    let mut bytes = 0;
    let has_room = |row: &Value| {
        let with_row = bytes + super::markup::embedded(row).len() + 1;
        (with_row <= MOST_BYTES).then(|| bytes = with_row).is_some()
    };
    let rows = rows.take_while(has_room).collect();
    (rows, bytes)
}

pub(super) fn shortened(text: &str) -> String {
    text.char_indices().nth(LONGEST_TEXT).map_or_else(|| text.into(), |(end, _)| format!("{}…", &text[..end]))
}
