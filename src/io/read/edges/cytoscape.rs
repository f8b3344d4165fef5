//! Cytoscape's edge table, which has both ends of an edge in one cell: `A (interacts with) B`.

use super::rules::{EdgeRules, Tally};
use crate::base::error::Result;
use crate::graph::GraphBuilder;
use crate::io::read::stream::Text;
use crate::io::read::summary::shown;
use crate::io::read::table::{Table, names};

#[derive(Clone, Copy)]
pub(super) struct EdgeNames {
    pub(super) column: usize,
    /// The column that repeats what stands in the brackets, which the labels may have too.
    interaction: usize,
}

impl EdgeNames {
    /// Nothing if the table is not Cytoscape's, or has columns for the ends as well.
    pub(super) fn find(table: &Table) -> Option<Self> {
        let names = table.names();
        let column = names::first_named(&names, "sharedname name")?;
        let interaction = names::first_named(&names, "sharedinteraction interaction")?;
        let found = Self { column, interaction };
        let first = table.body.first()?;
        ends(first.cell(column), first.cell(interaction))?;
        (!names::edge_ends(&names).is_some_and(|ends| ends.of_nodes)).then_some(found)
    }

    pub(super) fn load(self, text: &mut Text, rules: &EdgeRules, builder: &mut GraphBuilder) -> Result<Tally> {
        let mut tally = Tally::default();
        let comments = rules.layout.for_each_row(text, |row, is_unended| {
            if rules.entry(row, is_unended, &mut tally)?.is_none() {
                return Ok(());
            }
            let name = row.cell(self.column);
            let (source, target) = ends(name, row.cell(self.interaction)).ok_or_else(|| {
                format!("{} does not name two nodes; export the network as SIF or GraphML", shown(name))
            })?;
            builder.add_edge(source, target).map_err(|error| error.to_string().into())
        })?;
        tally.skipped += comments;
        Ok(tally)
    }
}

fn ends<'a>(name: &'a str, interaction: &str) -> Option<(&'a str, &'a str)> {
    name.split_once(&format!(" ({interaction}) ")).filter(|(source, target)| !source.is_empty() && !target.is_empty())
}
