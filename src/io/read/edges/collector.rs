//! Gathers the edges of a table's rows.

use super::doubts::layout_doubts;
use super::rules::{EdgeRules, Tally};
use crate::base::error::Result;
use crate::base::message::Message;
use crate::io::read::network::links::{Links, Network, Nodes};
use crate::io::read::options::ReadOptions;
use crate::io::read::rows::split::Row;
use crate::io::read::rows::table::Table;
use crate::io::read::summary::ReadSummary;
use crate::io::read::text::stream::Text;

pub(crate) struct Collector {
    pub(crate) nodes: Nodes,
    pub(crate) links: Links,
    pub(crate) tally: Tally,
}

impl Collector {
    pub(crate) fn new(options: &ReadOptions) -> Self {
        Self { nodes: Nodes::default(), links: Links::new(options), tally: Tally::default() }
    }

    pub(crate) fn add(&mut self, [source, target]: [&str; 2]) -> Result<(), Message> {
        let pair = (self.nodes.add(source)?, self.nodes.add(target)?);
        self.links.push(pair);
        Ok(())
    }

    /// Takes one row after another, with the columns that hold its labels.
    pub(crate) fn for_each_entry(
        &mut self,
        text: &mut Text,
        rules: &EdgeRules,
        mut visit: impl FnMut(&mut Self, &Row, [usize; 2]) -> Result<(), Message>,
    ) -> Result<()> {
        let comments = rules.layout.for_each_row(text, |row, is_unended| {
            rules.entry(row, is_unended, &mut self.tally)?.map_or(Ok(()), |columns| visit(self, row, columns))
        })?;
        self.tally.skipped += comments;
        Ok(())
    }

    /// The network, with a note for each decision about the table that the file does not settle.
    pub(crate) fn finish(
        self,
        table: &Table,
        columns: [usize; 2],
        options: &ReadOptions,
        summary: &mut ReadSummary,
    ) -> Network {
        let Self { nodes, mut links, tally } = self;
        (links.lone_rows, links.zero_weights) = (tally.lone, tally.zero_weights);
        links.below_min_score = tally.below_min_score;
        let useful = table.useful_columns();
        links.has_weights = useful.len() > 2 || options.min_score.is_some();
        summary.skipped_lines += tally.skipped;
        summary.missing_ends = tally.endless;
        let mut network = Network::new(nodes.into_labels(), links);
        network.has_sure_labels = table.layout.is_exact;
        network.expects_repeats = useful.iter().any(|column| !columns.contains(column) && table.is_timed(*column));
        summary.remarks.extend(layout_doubts(table, columns, &network, &tally, options));
        network
    }
}
