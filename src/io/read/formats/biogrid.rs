//! BioGRID's tab2 and tab3, with or without their header. `-` stands for no value.

use hashbrown::{HashMap, HashSet};

use crate::base::error::Result;
use crate::base::phrases::agreeing;
use crate::graph::Labels;
use crate::io::read::cells::names;
use crate::io::read::cells::number::is_integer;
use crate::io::read::columns::score::Threshold;
use crate::io::read::edges::collector::Collector;
use crate::io::read::edges::rules::EdgeRules;
use crate::io::read::network::declared::display_labels;
use crate::io::read::network::links::Network;
use crate::io::read::options::{GraphFormat, ReadOptions};
use crate::io::read::rows::split::Row;
use crate::io::read::rows::table::Table;
use crate::io::read::summary::ReadSummary;
use crate::io::read::text::stream::Text;

/// The first columns of both versions.
const HEADER: &str = "BioGRID Interaction ID,Entrez Gene Interactor A,Entrez Gene Interactor B,BioGRID ID Interactor A,\
    BioGRID ID Interactor B,Systematic Name Interactor A,Systematic Name Interactor B,Official Symbol Interactor A,\
    Official Symbol Interactor B,Synonyms Interactor A,Synonyms Interactor B,Experimental System,\
    Experimental System Type,Author,Publication,Organism Interactor A,Organism Interactor B,Throughput,Score";

pub(crate) fn is_header(names: &[String]) -> bool {
    names::a_and_b(names, "officialsymbolinteractor").is_some()
}

/// Whether a row of data is BioGRID's.
pub(crate) fn is_row(row: &Row) -> bool {
    [0, 3, 4].into_iter().all(|column| is_integer(row.cell(column))) && matches!(row.cell(12), "physical" | "genetic")
}

/// Names each gene by its official symbol, or else its systematic name or BioGRID id.
pub(crate) fn read(
    text: &mut Text,
    table: &Table,
    options: &ReadOptions,
    summary: &mut ReadSummary,
) -> Result<Network> {
    let names = if table.layout.has_header() { table.names() } else { HEADER.split(',').map(names::squash).collect() };
    let both = |stem| names::a_and_b(&names, stem);
    let symbols = both("officialsymbolinteractor").ok_or_else(|| {
        text.error(table.first_line(), "the table has no columns of official symbols, as BioGRID's have")
    })?;
    let fallbacks = ["systematicnameinteractor", "biogrididinteractor"].map(both);
    let (ids, taxa) = (both("biogrididinteractor"), both("organismidinteractor").or(both("organisminteractor")));
    let system = names::first_named(&names, "experimentalsystemtype");
    let mut scored = options.clone();
    let unnamed_score = names::first_named(&names, "score").filter(|_| !table.layout.has_header());
    scored.score_column = scored.score_column.or(unnamed_score.map(|column| (column + 1).to_string()));
    let mut rules =
        EdgeRules::new(table, GraphFormat::BioGrid, symbols, Threshold::new(table, symbols, &scored)?, options);
    // A gene with no symbol has other names.
    rules.dash_is_blank = false;
    table.begin(text, &symbols, summary);

    let (mut collector, mut genetic) = (Collector::new(options), 0);
    collector.for_each_entry(text, &rules, |collector, row, ends| {
        genetic += u64::from(system.is_some_and(|column| row.cell(column) == "genetic"));
        let key = |end: usize| {
            let side = usize::from(end == symbols[1]);
            let candidates = [end].into_iter().chain(fallbacks.iter().flatten().map(|pair| pair[side]));
            let name = candidates.map(|column| row.cell(column)).find(|&name| name != "-" && !name.is_empty());
            let [taxon, id] = [taxa, ids].map(|pair| pair.map_or("", |pair| row.cell(pair[side])));
            name.map(|name| format!("{name}\0{taxon}\0{id}")).ok_or("an interactor has no symbol, name or id")
        };
        collector.add([&key(ends[0])?, &key(ends[1])?])
    })?;
    if genetic > 0 {
        let fate = agreeing(
            genetic,
            "is a genetic interaction, not a physical one; it is",
            "are genetic interactions, not physical ones; they are",
        );
        summary.note(format!("{genetic} of the rows {fate} kept"));
    }
    let network = collector.finish(table, symbols, options, summary);
    let labels = name_genes(&network.labels, summary);
    Ok(Network { labels, has_sure_labels: true, expects_repeats: true, ..network })
}

/// Genes that share a symbol stay apart. Those of the file's main species keep it and the others
/// add their taxon; within one species, each adds its id.
fn name_genes(keys: &Labels, summary: &mut ReadSummary) -> Labels {
    let genes: Vec<[&str; 3]> = (keys.iter().map(|key| key.splitn(3, '\0')))
        .map(|mut parts| std::array::from_fn(|_| parts.next().unwrap_or("")))
        .collect();
    let (mut taxa, mut species) = (HashMap::<&str, HashSet<&str>>::new(), HashMap::<&str, usize>::new());
    for &[name, taxon, _] in &genes {
        taxa.entry(name).or_default().insert(taxon);
        *species.entry(taxon).or_default() += 1;
    }
    if species.len() > 1 {
        let count = species.len();
        summary.note(format!(
            "the genes are of {count} species; where they share a symbol, the rarer ones add their taxon"
        ));
    }
    let main = species.iter().map(|(&taxon, &count)| (count, taxon)).max().map(|(_, taxon)| taxon);
    let label = |&[name, taxon, _]: &[&str; 3]| {
        if taxa[name].len() == 1 || Some(taxon) == main { name.into() } else { format!("{name} ({taxon})") }
    };
    display_labels(genes.iter().map(label).collect(), |node| genes[node][2].into(), &mut summary.remarks)
}
