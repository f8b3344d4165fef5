//! The table of nodes that an archive or a workbook holds beside its table of edges. It adds the
//! nodes that have no edge, and gives names to those that the edges only number.

use hashbrown::HashMap;

use super::records::{DistinctPairs, for_each_record, open_table, with_header};
use crate::base::error::{Error, Result};
use crate::base::message::message;
use crate::base::phrases::counted;
use crate::graph::NodeId;
use crate::io::read::bytes::source::Source;
use crate::io::read::cells::names;
use crate::io::read::cells::names::node_naming;
use crate::io::read::network::declared::{display_labels, prefers_names};
use crate::io::read::network::links::{Network, Nodes};
use crate::io::read::options::{ReadOptions, TableOptions};
use crate::io::read::rows::table::{Rows, Table};
use crate::io::read::summary::ReadSummary;
use crate::io::read::text::stream::Text;

pub(crate) fn join_node_table(
    source: Source,
    network: &mut Network,
    options: &ReadOptions,
    summary: &mut ReadSummary,
) -> Result<()> {
    let own = TableOptions { encoding: options.table.encoding.clone(), ..TableOptions::default() };
    let known = network.labels.index();
    let (listed, read) = open_table(source, &own, |text, sample, summary| {
        let table = with_header(text, Rows::new(text, sample, &own)?, None, node_naming)?;
        list_nodes(text, &table, &known, summary)
    })?;
    let member = read.packing.last().cloned().unwrap_or_default();
    summary.packing.push(format!("nodes from {member}"));
    summary.remarks.extend(read.remarks.into_iter().map(|note| message!["in the table of nodes, ", note]));

    let (mut ids, mut names) = (Nodes::default(), vec![String::new(); known.len()]);
    let fail = |cause| Error::input(&read.file, None, cause);
    network.labels.iter().try_for_each(|id| ids.add(id).map(drop)).map_err(fail)?;
    let mut is_listed = vec![false; known.len()];
    for (id, name) in listed {
        let node = ids.add(&id).map_err(fail)? as usize;
        names.resize(ids.len(), String::new());
        names[node] = name;
        is_listed.get_mut(node).into_iter().for_each(|is_listed| *is_listed = true);
    }
    let unlisted = is_listed.iter().filter(|&&is_listed| !is_listed).count();
    if unlisted * 2 > known.len() {
        return Err(fail(format!(
            "{member} does not list the nodes that the edges name; take the table of edges alone"
        )));
    }
    if unlisted > 0 {
        summary.note(format!("the table of nodes lacks {} that the edges name", counted(unlisted, "node")));
    }
    drop(known);
    let ids = ids.into_labels();
    network.labels = match prefers_names(&ids, &names) {
        true => display_labels(names, |node| ids.get(node as NodeId).into(), &mut summary.remarks),
        false => ids,
    };
    Ok(())
}

/// Each row's id and any name. The ids are in the column that has most of the `known` labels.
fn list_nodes(
    text: &mut Text,
    table: &Table,
    known: &HashMap<&str, NodeId>,
    summary: &mut ReadSummary,
) -> Result<Vec<(String, String)>> {
    let names = table.names();
    let named = names::first_named(&names, "id nodeid node index");
    let matches = |column: usize| table.values(column).iter().filter(|cell| known.contains_key(*cell)).count();
    let columns = (0..table.width().min(names::MOST_COLUMNS)).rev();
    let id = columns.max_by_key(|&column| (matches(column), Some(column) == named)).unwrap_or(0);
    // Row numbers may match numbered nodes a little better than their ids do.
    let id = named.filter(|&named| matches(named) * 10 >= matches(id) * 8).unwrap_or(id);
    let name = names::first_named(&names, "label name sharedname").filter(|&name| name != id);
    let mut listed = DistinctPairs::default();
    for_each_record(text, table, &[id], summary, |row| match row.cell(id) {
        "" => Ok(()),
        id => Ok(listed.add(id, name.map_or("", |name| row.cell(name)))?),
    })?;
    Ok(listed.pairs)
}
