//! Tables with a row for each edge, STRING's among them.

use crate::base::error::Result;
use crate::base::message::Message;
use crate::base::phrases::counted;
use crate::io::read::cells::names;
use crate::io::read::columns::ends::choose_ends;
use crate::io::read::columns::score::Threshold;
use crate::io::read::edges::collector::Collector;
use crate::io::read::edges::parallel::load_in_parallel;
use crate::io::read::edges::rules::EdgeRules;
use crate::io::read::network::links::{Links, Network};
use crate::io::read::options::{GraphFormat, ReadOptions};
use crate::io::read::rows::table::Table;
use crate::io::read::summary::ReadSummary;
use crate::io::read::text::stream::Text;

/// Which of the two loaders reads the rows. They give the same graph, ids and errors.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Loader {
    Parallel,
    /// One row after another: what the parallel one is tested against.
    #[cfg_attr(not(any(test, feature = "internals")), expect(dead_code, reason = "only tests choose it"))]
    Plain,
}

pub(crate) fn is_from_string(table: &Table) -> bool {
    let has = |words| names::first_named(&table.names(), words).is_some();
    has("combinedscore") && has("protein1 node1")
}

/// Reads the columns that are asked for, or else those that the format has `fixed`, or else the likeliest.
pub(crate) fn read(
    text: &mut Text,
    table: &Table,
    fixed: Option<[usize; 2]>,
    options: &ReadOptions,
    loader: Loader,
    summary: &mut ReadSummary,
) -> Result<Network> {
    let format = summary.format.unwrap_or(GraphFormat::EdgeList);
    let named = |words| names::first_named(&table.names(), words).filter(|_| format == GraphFormat::String);
    let of_string = named("protein1 node1").zip(named("protein2 node2")).map(<[usize; 2]>::from);
    let columns = match table.asked_columns(&options.table)?.or(fixed).or(of_string) {
        Some(columns) => columns,
        None => choose_ends(table, &mut summary.remarks).map_err(|cause| text.error(table.first_line(), cause))?,
    };
    let rules = EdgeRules::new(table, format, columns, Threshold::new(table, columns, options)?, options);
    table.begin(text, &columns, summary);
    let mut collector = Collector::new(options);
    match loader {
        Loader::Parallel => load_in_parallel(text, &rules, &mut collector)?,
        Loader::Plain => collector
            .for_each_entry(text, &rules, |collector, row, ends| collector.add(ends.map(|end| row.cell(end))))?,
    }
    let mut network = collector.finish(table, columns, options, summary);
    heed_snap_comments(table, &mut network.links, summary);
    Ok(network)
}

fn heed_snap_comments(table: &Table, links: &mut Links, summary: &mut ReadSummary) {
    for words in table.sample.comments() {
        match words[..] {
            ["Nodes:", _, "Edges:", edges] => {
                summary.remarks.extend(broken_promise(edges.parse().ok(), links.listed()))
            }
            ["Directed", ..] => links.has_directed = true,
            _ => {}
        }
    }
}

/// A note, if a comment gives more edges than the file has.
pub(crate) fn broken_promise(promised: Option<usize>, listed: usize) -> Option<Message> {
    let promised = promised.filter(|&promised| promised > listed)?;
    Some(
        format!("a comment promises {} and the file has {listed}; it may be cut short", counted(promised, "edge"))
            .into(),
    )
}
