//! Cytoscape's edge table, which has both ends of an edge in one cell: `A (interacts with) B`.

use crate::base::error::Result;
use crate::io::read::cells::names;
use crate::io::read::columns::score::Threshold;
use crate::io::read::edges::collector::Collector;
use crate::io::read::edges::rules::EdgeRules;
use crate::io::read::network::links::Network;
use crate::io::read::options::{GraphFormat, ReadOptions};
use crate::io::read::phrases::shown;
use crate::io::read::rows::split::Row;
use crate::io::read::rows::table::Table;
use crate::io::read::summary::ReadSummary;
use crate::io::read::text::stream::Text;

#[derive(Clone, Copy)]
pub(crate) struct EdgeNames {
    column: usize,
    /// The column that repeats what stands in the brackets, which the labels may have too.
    interaction: usize,
}

impl EdgeNames {
    /// Nothing if the table is not Cytoscape's, or has columns for the ends as well.
    pub(crate) fn find(table: &Table) -> Option<Self> {
        let names = table.names();
        let column = names::first_named(&names, "sharedname name")?;
        let interaction = names::first_named(&names, "sharedinteraction interaction")?;
        let found = Self { column, interaction };
        found.ends(table.body.first()?)?;
        (!names::edge_ends(&names).is_some_and(|ends| ends.of_nodes)).then_some(found)
    }

    pub(crate) fn read(
        self,
        text: &mut Text,
        table: &Table,
        options: &ReadOptions,
        summary: &mut ReadSummary,
    ) -> Result<Network> {
        let columns = [self.column; 2];
        let rules =
            EdgeRules::new(table, GraphFormat::EdgeList, columns, Threshold::new(table, columns, options)?, options);
        table.begin(text, &[self.column], summary);
        let mut collector = Collector::new(options);
        collector.for_each_entry(text, &rules, |collector, row, _| {
            collector.add(self.ends(row).ok_or_else(|| {
                format!(
                    "{} does not name two nodes; export the network as SIF or GraphML",
                    shown(row.cell(self.column))
                )
            })?)
        })?;
        Ok(Network { expects_repeats: true, ..collector.finish(table, columns, options, summary) })
    }

    fn ends<'a>(self, row: &'a Row) -> Option<[&'a str; 2]> {
        let (source, target) = row.cell(self.column).split_once(&format!(" ({}) ", row.cell(self.interaction)))?;
        (!source.is_empty() && !target.is_empty()).then_some([source, target])
    }
}
