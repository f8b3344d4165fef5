//! The tables of STRING, BioGRID and PSI-MITAB (IntAct and the other IMEx databases).

use hashbrown::HashMap;

use super::rules::{EdgeRules, Tally};
use crate::base::error::Result;
use crate::base::message::Message;
use crate::graph::{GraphBuilder, Labels, NodeId};
use crate::io::read::GraphFormat;
use crate::io::read::stream::Text;
use crate::io::read::table::{Row, Table, names};

pub(super) const MITAB_CONFIDENCE: usize = 14;
pub(super) const MITAB_NEGATIVE: usize = 35;
const MITAB_WIDTH: usize = 15;
/// Where tab2 and tab3 have the official symbols.
const BIOGRID_SYMBOLS: [usize; 2] = [7, 8];

type Pairs = Vec<(NodeId, NodeId)>;

/// The database that an edge table comes from, if any.
pub(crate) fn recognise(table: &Table) -> GraphFormat {
    let names = table.names();
    let has = |word: &str| names.iter().any(|name| name == word);
    if both(table, "officialsymbolinteractor").is_some() {
        GraphFormat::BioGrid
    } else if has("combinedscore") && (has("protein1") || has("node1")) {
        GraphFormat::String
    } else if both(table, "idsinteractor").is_some() || table.body.first().is_some_and(is_headless_mitab) {
        GraphFormat::Mitab
    } else {
        GraphFormat::EdgeList
    }
}

/// Whether a row is MITAB's: `database:identifier` first, and terms of the PSI-MI vocabulary later.
pub(crate) fn is_headless_mitab(row: &Row) -> bool {
    row.width >= MITAB_WIDTH && row.cell(0).contains(':') && row.filled().any(|cell| cell.contains("MI:"))
}

/// Whether the format writes `-` for a missing value.
pub(super) fn marks_missing(format: GraphFormat) -> bool {
    matches!(format, GraphFormat::BioGrid | GraphFormat::Mitab)
}

pub(super) fn columns(table: &Table, format: GraphFormat) -> Option<[usize; 2]> {
    match format {
        GraphFormat::BioGrid if table.layout.has_header() => both(table, "officialsymbolinteractor"),
        GraphFormat::BioGrid => Some(BIOGRID_SYMBOLS),
        GraphFormat::String => {
            let named = |words| names::first_named(&table.names(), words);
            Some([named("protein1 node1")?, named("protein2 node2")?])
        }
        GraphFormat::Mitab => both(table, "idsinteractor").or((table.width() >= MITAB_WIDTH).then_some([0, 1])),
        _ => None,
    }
}

/// The columns whose names are `stem` with A and with B.
fn both(table: &Table, stem: &str) -> Option<[usize; 2]> {
    let names = table.names();
    Some([names::first_named(&names, &format!("{stem}a"))?, names::first_named(&names, &format!("{stem}b"))?])
}

/// The number in a cell such as `author score:high|intact-miscore:0.56`: the MIscore, or else the
/// only score. It is empty if there is none.
pub(super) fn mitab_score(cell: &str) -> &str {
    let entry = cell.split('|').find(|entry| entry.contains("miscore:")).or((!cell.contains('|')).then_some(cell));
    let value =
        entry.and_then(|entry| entry.split('(').next()?.rsplit(':').next()).map(|value| value.trim_matches('"'));
    value.filter(|value| value.parse::<f64>().is_ok()).unwrap_or("")
}

/// Names each gene by its official symbol, or else its systematic name or BioGRID id. A symbol that
/// several species use stays several nodes: the file's main species keeps it, and the others add their taxon.
pub(super) fn load_biogrid(
    text: &mut Text,
    table: &Table,
    rules: &EdgeRules,
    notes: &mut Vec<Message>,
) -> Result<(Labels, Pairs, Tally)> {
    let fallbacks = ["systematicnameinteractor", "biogrididinteractor"].map(|stem| both(table, stem));
    let taxa = both(table, "organismidinteractor").or(both(table, "organisminteractor"));
    let system = names::first_named(&table.names(), "experimentalsystemtype");
    let (mut builder, mut tally, mut genetic) = (GraphBuilder::new(), Tally::default(), 0);
    let comments = rules.layout.for_each_row(text, |row, is_unended| {
        let Some(columns) = rules.entry(row, is_unended, &mut tally)? else { return Ok(()) };
        genetic += u64::from(system.is_some_and(|column| row.cell(column) == "genetic"));
        let key = |side: usize| {
            let side = if columns[0] == columns[1] { 0 } else { side };
            let candidates = [columns[side]].into_iter().chain(fallbacks.iter().flatten().map(|pair| pair[side]));
            let name = candidates.map(|column| row.cell(column)).find(|&name| name != "-" && !name.is_empty());
            let taxon = taxa.map_or("", |pair| row.cell(pair[side]));
            name.map(|name| format!("{name}\0{taxon}")).ok_or("an interactor has no symbol, name or id")
        };
        builder.add_edge(&key(0)?, &key(1)?).map_err(|error| error.to_string().into())
    })?;
    tally.skipped += comments;
    if genetic > 0 {
        notes.push(format!("{genetic} of the rows are genetic interactions, not physical ones; they are kept").into());
    }

    let (keys, pairs) = builder.into_parts();
    let genes: Vec<(&str, &str)> = keys.iter().filter_map(|key| key.split_once('\0')).collect();
    let (mut uses, mut species) = (HashMap::<&str, usize>::new(), HashMap::<&str, usize>::new());
    for &(name, taxon) in &genes {
        *uses.entry(name).or_default() += 1;
        *species.entry(taxon).or_default() += 1;
    }
    let main = species.iter().map(|(&taxon, &count)| (count, taxon)).max().map(|(_, taxon)| taxon);
    let is_plain = |&(name, taxon): &(&str, &str)| uses[name] == 1 || Some(taxon) == main;
    let labels =
        genes.iter().map(|gene| if is_plain(gene) { gene.0.into() } else { format!("{} ({})", gene.0, gene.1) });
    if species.len() > 1 {
        notes.push(
            format!(
                "the genes are of {} species; where they share a symbol, the rarer ones add their taxon",
                species.len()
            )
            .into(),
        );
    }
    Ok((crate::io::read::formats::distinct_labels(labels.collect(), |node| node.to_string()).0, pairs, tally))
}
