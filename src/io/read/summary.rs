//! What reading a file decided and dropped.

use std::fmt;

use super::options::{GraphFormat, Older};
use super::phrases::delimiter_name;
use crate::base::error::{Error, Result};
use crate::base::message::{Hint, Message, message, printable};
use crate::base::phrases::counted;

/// What reading a file decided and dropped. It displays as a line or two for the user, and a line
/// for each note.
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct ReadSummary {
    /// The file's name, as the caller gave it.
    pub file: String,
    /// The format of a graph; nothing for a table about nodes.
    pub format: Option<GraphFormat>,
    /// The compression, archive member or sheet that was opened, outermost first.
    pub packing: Vec<String>,
    /// The text's encoding, unless it is UTF-8.
    pub encoding: Option<String>,
    /// What separates the cells of delimited text. A space stands for any run of blanks.
    pub delimiter: Option<char>,
    /// Whether a table has a header.
    pub header: Option<bool>,
    /// The columns of a table that were read, by name or else by number.
    pub columns: Vec<String>,
    /// Which way a table of times was taken to run.
    pub older: Option<Older>,
    /// Lines of a table that were taken as comments, titles or footnotes.
    pub skipped_lines: u64,
    /// Edges from a node to itself, which are dropped. The node stays.
    pub self_loops: u64,
    /// Edges that repeat another, or reverse it if directions are not kept.
    pub duplicates: u64,
    /// Edges dropped for a score that is too low or missing.
    pub below_min_score: u64,
    /// Edges dropped because an end is missing.
    pub missing_ends: u64,
    /// Whether the file says that its edges are directed, and the directions were not kept.
    pub directions_ignored: bool,
    /// If [asked for](super::ReadOptions::check_direction), what [`Graph::arcs_in_order`](crate::Graph::arcs_in_order)
    /// would have given had the directions been kept.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Option::is_none"))]
    pub arcs_in_order: Option<f64>,
    /// Whether the edges have weights or other columns, which the graph does not keep.
    pub weights_ignored: bool,
    /// Nodes that came only from the extra node list.
    pub added_nodes: u64,
    /// Nodes dropped for being outside the largest component.
    pub outside_largest_component: u64,
    /// Doubts and unusual decisions, each a sentence for the user.
    pub notes: Vec<String>,
    /// The notes, with their hints apart from their text.
    #[cfg_attr(feature = "serde", serde(skip))]
    pub(crate) remarks: Vec<Message>,
    /// What was read, such as "3 nodes, 2 edges".
    #[cfg_attr(feature = "serde", serde(skip))]
    pub(crate) contents: String,
}

impl ReadSummary {
    /// Rewrites the [notes](Self::notes), with each option that they name as `word` spells it.
    pub fn word_notes(&mut self, word: impl Fn(&Hint) -> String) {
        self.notes = self.remarks.iter().map(|remark| remark.worded(&word)).collect();
    }

    /// Words the notes, once all are made. If reading `is_strict`, any note is an error.
    pub(crate) fn finish(mut self, is_strict: bool) -> Result<Self> {
        if is_strict && !self.remarks.is_empty() {
            let start = message![Hint::STRICT, " allows no notes"];
            let cause = self.remarks.into_iter().fold(start, |cause, note| message![cause, ". Note: ", note]);
            return Err(Error::input(self.file, None, cause));
        }
        self.word_notes(Hint::to_string);
        Ok(self)
    }

    pub(crate) fn note(&mut self, note: impl Into<Message>) {
        self.remarks.push(note.into());
    }

    fn decisions(&self) -> Vec<String> {
        let mut parts = self.packing.clone();
        parts.extend(self.encoding.clone());
        parts.extend(self.format.map(|format| format.title().into()));
        parts.extend(self.delimiter.map(|delimiter| format!("{}-separated", delimiter_name(delimiter))));
        parts.extend(self.header.map(|header| if header { "header" } else { "no header" }.into()));
        match &self.columns[..] {
            [] => {}
            [column] => parts.push(format!("column {column}")),
            columns => parts.push(format!("columns {}", columns.join(" and "))),
        }
        parts.extend(self.older.map(|older| format!("{older} is older")));
        parts
    }

    fn changes(&self) -> Vec<String> {
        let counts = [
            (self.skipped_lines, "comment or title line", "skipped"),
            (self.self_loops, "self-loop", "dropped"),
            (self.duplicates, "duplicate edge", "merged"),
            (self.below_min_score, "edge", "dropped for a low or missing score"),
            (self.missing_ends, "edge", "dropped for a missing end"),
            (self.added_nodes, "node", "added from the list"),
            (self.outside_largest_component, "node", "outside the largest component dropped"),
        ];
        let counts = counts.into_iter().filter(|&(count, ..)| count > 0);
        let mut parts: Vec<_> = counts.map(|(count, noun, fate)| format!("{} {fate}", counted(count, noun))).collect();
        parts.extend(self.directions_ignored.then(|| "directions ignored".into()));
        parts.extend(self.weights_ignored.then(|| "weights and other attributes ignored".into()));
        parts
    }
}

impl fmt::Display for ReadSummary {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            formatter,
            "read {}: {} ({})",
            printable(&self.file),
            self.contents,
            printable(&self.decisions().join(", "))
        )?;
        let changes = self.changes();
        if !changes.is_empty() {
            write!(formatter, "\n  {}", changes.join(", "))?;
        }
        self.notes.iter().try_for_each(|note| write!(formatter, "\n  note: {note}"))
    }
}
