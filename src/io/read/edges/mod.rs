//! Tables with a row for each edge.

mod columns;
mod cytoscape;
mod databases;
mod parallel;
mod remarks;
mod rules;

pub(super) use columns::{choose as choose_columns, naming};
pub(super) use databases::{is_headless_mitab, recognise};
use rules::{EdgeRules, Tally};

use super::network::{Links, Network};
use super::stream::Text;
use super::table::Table;
use crate::base::error::Result;
use crate::graph::GraphBuilder;
use crate::io::read::{GraphFormat, ReadOptions, ReadSummary};

/// Which of the twin loaders reads the rows. They give the same graph, ids and errors.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Loader {
    Parallel,
    #[cfg_attr(not(any(test, feature = "internals")), expect(dead_code, reason = "only tests choose it"))]
    Plain,
}

/// Reads an edge list, or the table of an interaction database.
pub(super) fn read(
    text: &mut Text,
    table: &Table,
    format: GraphFormat,
    options: &ReadOptions,
    loader: Loader,
    summary: &mut ReadSummary,
) -> Result<Network> {
    let asked = table.asked_columns(&options.table)?;
    let edge_names = cytoscape::EdgeNames::find(table).filter(|_| asked.is_none() && format == GraphFormat::EdgeList);
    let known = edge_names.map(|names| [names.column; 2]).or_else(|| databases::columns(table, format));
    let columns = match asked.or(known) {
        Some(columns) => columns,
        None => columns::choose(table).map_err(|cause| text.error(table.first_line(), cause))?,
    };
    let rules = EdgeRules::new(table, format, columns, options)?;
    table.begin(text, &columns[usize::from(edge_names.is_some())..], summary);

    let mut builder = GraphBuilder::new();
    let (labels, pairs, tally);
    if format == GraphFormat::BioGrid && asked.is_none() {
        (labels, pairs, tally) = databases::load_biogrid(text, table, &rules, &mut summary.remarks)?;
    } else {
        tally = match (edge_names, loader) {
            (Some(names), _) => names.load(text, &rules, &mut builder)?,
            (None, Loader::Parallel) => parallel::load(text, &rules, &mut builder)?,
            (None, Loader::Plain) => load_plainly(text, &rules, &mut builder)?,
        };
        (labels, pairs) = builder.into_parts();
    }

    let mut links = Links::new(options);
    links.pairs = pairs;
    links.lone_rows = tally.lone;
    links.below_min_score = tally.below_min_score;
    links.has_weights = table.useful_columns().len() > 2 || options.min_score.is_some();
    summary.skipped_lines += tally.skipped;
    let mut network = Network { labels, links };
    remarks::apply_comments(table, &mut network, &mut summary.remarks);
    summary.remarks.extend(remarks::doubts(table, columns, &network, &tally, options));
    Ok(network)
}

/// One row after another: the twin that the parallel loader is tested against.
fn load_plainly(text: &mut Text, rules: &EdgeRules, builder: &mut GraphBuilder) -> Result<Tally> {
    let mut tally = Tally::default();
    let comments =
        rules.layout.for_each_row(text, |row, is_unended| match rules.entry(row, is_unended, &mut tally)? {
            Some([source, target]) => {
                builder.add_edge(row.cell(source), row.cell(target)).map_err(|error| error.to_string().into())
            }
            None => Ok(()),
        })?;
    tally.skipped += comments;
    Ok(tally)
}
