//! PSI-MITAB 2.5 to 2.8. A cell is `-` or a list such as `uniprotkb:P04637|intact:EBI-366083`, in any
//! order. Two columns identify the interactors, and two more give other identifiers.

mod columns;

use columns::Columns;
pub(crate) use columns::{are_names, has_header, is_row};
use hashbrown::HashMap;

use crate::base::error::{Error, Result};
use crate::base::message::{Hint, message};
use crate::base::phrases::counted;
use crate::graph::NodeId;
use crate::io::read::edges::collector::Collector;
use crate::io::read::edges::rules::EdgeRules;
use crate::io::read::network::links::{Network, Nodes};
use crate::io::read::options::{GraphFormat, LabelMatch, ReadOptions};
use crate::io::read::room::Room;
use crate::io::read::rows::split::Row;
use crate::io::read::rows::table::Table;
use crate::io::read::summary::ReadSummary;
use crate::io::read::text::stream::Text;

pub(crate) fn read(
    text: &mut Text,
    table: &Table,
    options: &ReadOptions,
    summary: &mut ReadSummary,
) -> Result<Network> {
    let own = Columns::find(table);
    let columns = match table.asked_columns(&options.table)? {
        Some(asked) => asked,
        None => own.ends(table, &mut summary.remarks).map_err(|cause| text.error(table.first_line(), cause))?,
    };
    let other_ids = own.other_ids.filter(|_| own.ids == Some(columns));
    let threshold =
        options.min_score.map(|least| Confidence::new(table, own.confidence, least, options)).transpose()?;
    let mut rules = EdgeRules::new(table, GraphFormat::Mitab, columns, None, options);
    rules.negation = own.negative;
    table.begin(text, &columns, summary);

    let (mut collector, mut room) = (Collector::new(options), Room::default());
    // By node: the first other identifiers that were given for it.
    let mut others = Vec::<String>::new();
    collector.for_each_entry(text, &rules, |collector, row, ends| {
        if ends[0] != ends[1] && threshold.as_ref().is_some_and(|threshold| !threshold.passes(row)) {
            collector.tally.below_min_score += 1;
            return Ok(());
        }
        let pair = (collector.nodes.add(row.cell(ends[0]))?, collector.nodes.add(row.cell(ends[1]))?);
        collector.links.push(pair);
        others.resize(collector.nodes.len(), String::new());
        for (node, end) in [(pair.0, ends[0]), (pair.1, ends[1])] {
            let given = other_ids.map_or("-", |other_ids| row.cell(other_ids[usize::from(end == columns[1])]));
            if others[node as usize].is_empty() && given != "-" {
                room.take(given.len())?;
                others[node as usize] = given.into();
            }
        }
        Ok(())
    })?;
    let mut network = collector.finish(table, columns, options, summary);
    network.expects_repeats = true;
    if own.ids == Some(columns) {
        network.has_sure_labels = true;
        if options.labels != Some(LabelMatch::Exact) {
            merge_interactors(&mut network, &others, summary).map_err(|cause| text.error(None, cause))?;
        }
    }
    Ok(network)
}

/// The entries of a cell, without the text that each may have in brackets.
fn entries(cell: &str) -> impl Iterator<Item = &str> + Clone {
    cell.split('|').map(|entry| entry.split('(').next().unwrap_or(entry).trim()).filter(|entry| entry.contains(':'))
}

/// Orders identifiers from the best to name a node by: UniProt's, and then by their database's name.
fn preference(id: &str) -> (bool, &str) {
    let database = id.split(':').next().unwrap_or(id);
    (!database.starts_with("uniprot"), database)
}

/// Makes one node of an interactor that rows identify in different ways. If there is any such, every
/// node goes by one identifier; otherwise the labels stay as the file has them.
fn merge_interactors(network: &mut Network, others: &[String], summary: &mut ReadSummary) -> Result<(), String> {
    let cells: Vec<&str> = network.labels.iter().collect();
    let best: Vec<&str> =
        cells.iter().map(|cell| entries(cell).min_by_key(|id| (preference(id), *id)).unwrap_or(cell)).collect();
    // Each identifier's better one, or nothing if it has several: a gene may have two proteins.
    let mut better = HashMap::<&str, Option<&str>>::new();
    let in_use: hashbrown::HashSet<&str> = best.iter().copied().collect();
    for ((cell, others), &own) in cells.iter().zip(others).zip(&best) {
        for id in entries(cell).chain(entries(others)).filter(|id| in_use.contains(id)) {
            let (worse, good) = if preference(id) < preference(own) { (own, id) } else { (id, own) };
            if preference(worse) != preference(good) {
                let known = better.entry(worse).or_insert(Some(good));
                *known = known.and_then(|known| match preference(known).cmp(&preference(good)) {
                    std::cmp::Ordering::Less => Some(known),
                    std::cmp::Ordering::Greater => Some(good),
                    std::cmp::Ordering::Equal => (known == good).then_some(good),
                });
            }
        }
    }
    let mut nodes = Nodes::default();
    // Each step is to a better database, so the chain ends.
    let last = |id| std::iter::successors(Some(id), |id| better.get(id).copied().flatten()).last().unwrap_or(id);
    let merged: Vec<NodeId> = best.iter().map(|&id| nodes.add(last(id))).collect::<Result<_, _>>()?;
    let (before, after) = (merged.len(), nodes.len());
    drop((better, in_use));
    if after < before {
        let done = format!(
            "the file's {before} ways to identify an interactor stand for {}, each named by one identifier; ",
            counted(after, "node")
        );
        summary.note(message![done, Hint::LABELS.word("exact"), " keeps them apart"]);
        network.links.pairs.iter_mut().for_each(|(u, v)| (*u, *v) = (merged[*u as usize], merged[*v as usize]));
        network.labels = nodes.into_labels();
    }
    Ok(())
}

/// A least score of one type, as the cell `author score:high|intact-miscore:0.56` has two.
struct Confidence {
    column: usize,
    /// Nothing if the sample has no scores, and then a cell's only one counts.
    kind: Option<String>,
    least: f64,
}

impl Confidence {
    /// The option may name a type of score, or else a column.
    fn new(table: &Table, usual: Option<usize>, least: f64, options: &ReadOptions) -> Result<Self> {
        let kinds_in = |column| {
            let mut kinds: Vec<&str> = table.column(column).flat_map(scores).map(|(kind, _)| kind).collect();
            kinds.sort_unstable();
            kinds.dedup();
            kinds
        };
        let column = match (options.score_column.as_deref(), usual) {
            (Some(kind), Some(column)) if kinds_in(column).contains(&kind) => {
                return Ok(Self { column, kind: Some(kind.into()), least });
            }
            (Some(asked), _) => table.find(asked, "score-column")?,
            (None, Some(column)) => column,
            (None, None) => {
                let cause = message!["needs ", Hint::SCORE_COLUMN, ", as no column is plainly one of scores"];
                return Err(Error::parameter("min-score", cause));
            }
        };
        let kinds = kinds_in(column);
        let overall =
            kinds.iter().find(|kind| kind.ends_with("miscore")).or(kinds.iter().find(|&&kind| kind == "score"));
        if overall.is_none() && kinds.len() > 1 {
            let choice = format!(", as the file has scores of the types {}", kinds.join(", "));
            return Err(Error::parameter("min-score", message!["needs ", Hint::SCORE_COLUMN, choice]));
        }
        Ok(Self { column, kind: overall.or(kinds.first()).map(|kind| kind.to_string()), least })
    }

    fn passes(&self, row: &Row) -> bool {
        let mut scores =
            scores(row.cell(self.column)).filter(|(kind, _)| self.kind.as_deref().is_none_or(|own| own == *kind));
        scores.next().is_some_and(|(_, score)| score >= self.least)
    }
}

/// The type and value of each score in a cell that is a number.
fn scores(cell: &str) -> impl Iterator<Item = (&str, f64)> {
    cell.split('|').filter_map(|entry| {
        let entry = entry.split('(').next()?;
        let (kind, value) = entry.rsplit_once(':').unwrap_or(("", entry));
        Some((kind.trim_matches('"'), value.trim_matches('"').parse().ok()?))
    })
}
