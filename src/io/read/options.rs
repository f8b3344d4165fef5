//! What a caller may settle instead of leaving it to be worked out from the file.

use std::fmt;
use std::str::FromStr;

use super::cells::names;
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::base::message::{Hint, message};

/// How to read a graph. The default works everything out from the file. An option that does not
/// apply to the file's format is an error.
///
/// ```
/// let file = "protein1 protein2 combined_score\nA B 900\nB C 400\nC D 750\nD E 800\n";
/// let mut options = ungrow::ReadOptions::default();
/// options.min_score = Some(700.0);
/// options.largest_component = true;
/// let (graph, _) = ungrow::read_graph_from(file.as_bytes(), "links.txt", &options)?;
/// assert_eq!((graph.node_count(), graph.edge_count()), (3, 2));
/// # Ok::<(), ungrow::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The format.
    pub format: Option<GraphFormat>,
    /// The text's encoding, and the layout of a file that is a table.
    pub table: TableOptions,
    /// Keep only edges whose score is at least this. In an edge list, a node that is only in
    /// dropped rows is dropped too.
    pub min_score: Option<f64>,
    /// The column (a name, or a number from 1) or the attribute that holds the score.
    pub score_column: Option<String>,
    /// Labels that stand for no node, such as `NULL`. Their edges are dropped, and the other ends stay.
    pub missing: Vec<String>,
    /// What separates the nodes in a label that lists several. Each of them gets the label's edges.
    pub split: Option<char>,
    /// Which labels are the same node. If this is not given they are exact, and doubtful ones get a note.
    pub labels: Option<LabelMatch>,
    /// Labels of nodes to add if the file lacks them, as [`read_nodes`](crate::read_nodes) gives them.
    pub extra_nodes: Vec<String>,
    /// Keep only the largest connected component; of several, the one with the smallest label.
    pub largest_component: bool,
    /// Keep the direction of the edges.
    pub directed: bool,
    /// If it is not kept, still look at whether it follows [one order](super::ReadSummary::arcs_in_order).
    pub check_direction: bool,
    /// Progress, cancellation and threads.
    pub control: Control,
}

/// How to read a table. The default works everything out from the file.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct TableOptions {
    /// Whether the first row that is not a comment names the columns.
    pub header: Option<bool>,
    /// The two columns to read, each by its name or its number from 1: the ends of an edge, or a
    /// node and then its time or group.
    pub columns: Option<[String; 2]>,
    /// The ASCII character between cells. A space stands for any run of spaces and tabs.
    pub delimiter: Option<char>,
    /// The characters that always start a comment line. If it is empty, none does.
    pub comment: Option<String>,
    /// Double quotes are part of the labels.
    pub no_quotes: bool,
    /// The encoding of text that has no byte-order mark, by its WHATWG name.
    pub encoding: Option<String>,
    /// The sheet of a workbook, by its name or its number from 1.
    pub sheet: Option<String>,
    /// The decimal mark of scores and times: `.` or `,`.
    pub decimal: Option<char>,
    /// How to read a date such as 01/02/2024.
    pub date_order: Option<DateOrder>,
    /// Which way a column of times runs. By default larger is older if its name speaks of age.
    pub older: Option<Older>,
    /// Any [note](crate::ReadSummary::notes) is an error.
    pub strict: bool,
}

/// Which labels stand for the same node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LabelMatch {
    /// `exact`: every label is a node, just as it is written.
    Exact,
    /// `folded`: labels that differ only in case, number format, padding or Unicode form are one node.
    Folded,
}

impl FromStr for LabelMatch {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        either("labels", name, [("exact", Self::Exact), ("folded", Self::Folded)])
    }
}

/// Which way a column of times runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize), serde(rename_all = "lowercase"))]
#[non_exhaustive]
pub enum Older {
    /// `smaller`: as with dates and arrivals.
    Smaller,
    /// `larger`: as with ages.
    Larger,
}

impl Older {
    /// Which way numbers run under a column's name: larger is older if it says age, years ago or mya.
    ///
    /// ```
    /// # use ungrow::io::Older;
    /// assert_eq!(["GeneAge", "stage"].map(Older::under), [Older::Larger, Older::Smaller]);
    /// ```
    pub fn under(name: &str) -> Self {
        if names::speaks_of_age(name) && !names::has_word(name, "rank order") { Self::Larger } else { Self::Smaller }
    }
}

impl FromStr for Older {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        either("older", name, [("smaller", Self::Smaller), ("larger", Self::Larger)])
    }
}

impl fmt::Display for Older {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(if *self == Self::Smaller { "smaller" } else { "larger" })
    }
}

/// The value that `name` stands for, of an option that has two.
fn either<T: Copy>(option: &'static str, name: &str, values: [(&str, T); 2]) -> Result<T> {
    let found = values.iter().find(|(known, _)| name.eq_ignore_ascii_case(known));
    let cause = || format!("must be {} or {}, not {name:?}", values[0].0, values[1].0);
    found.map(|&(_, value)| value).ok_or_else(|| Error::parameter(option, cause()))
}

/// Whether the day or the month comes first in a date that ends with the year.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DateOrder {
    /// `dmy`: 01/02/2024 is in February.
    DayFirst,
    /// `mdy`: 01/02/2024 is in January.
    MonthFirst,
}

impl FromStr for DateOrder {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        either("date-order", name, [("dmy", Self::DayFirst), ("mdy", Self::MonthFirst)])
    }
}

/// A kind of file that holds a graph. It parses from, and displays as, the name given first below.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize), serde(into = "String"))]
#[non_exhaustive]
pub enum GraphFormat {
    /// `edgelist`: a row for each edge, in delimited text or a sheet.
    EdgeList,
    /// `adjlist`: a row for each node, with its neighbours after it.
    AdjacencyList,
    /// `matrix`: an adjacency matrix, with or without labels.
    AdjacencyMatrix,
    /// `mtx`: Matrix Market.
    MatrixMarket,
    /// `metis`: METIS, as in the tenth DIMACS challenge.
    Metis,
    /// `pajek`: a Pajek network or project.
    Pajek,
    /// `gml`: the Graph Modelling Language.
    Gml,
    /// `graphml`: GraphML. Needs the `xml` feature.
    GraphMl,
    /// `gexf`: Gephi's GEXF. Needs the `xml` feature.
    Gexf,
    /// `sif`: Cytoscape's simple interaction format.
    Sif,
    /// `string`: links from the STRING database.
    String,
    /// `biogrid`: BioGRID tab2 or tab3.
    BioGrid,
    /// `mitab`: PSI-MITAB 2.5 to 2.8, as from IntAct.
    Mitab,
    /// `ugr`: this crate's memory-mapped file.
    Ugr,
    /// `json`: the node-link JSON of networkx and D3, or Cytoscape's JSON, CX or CX2.
    Json,
}

/// Each format, the names that it parses from, and what it is called in a sentence.
const FORMATS: [(GraphFormat, &[&str], &str); 15] = [
    (GraphFormat::EdgeList, &["edgelist", "edges", "tsv", "csv"], "edge list"),
    (GraphFormat::AdjacencyList, &["adjlist", "adjacencylist"], "adjacency list"),
    (GraphFormat::AdjacencyMatrix, &["matrix", "adjacencymatrix"], "adjacency matrix"),
    (GraphFormat::MatrixMarket, &["mtx", "matrixmarket"], "Matrix Market"),
    (GraphFormat::Metis, &["metis"], "METIS"),
    (GraphFormat::Pajek, &["pajek", "net"], "Pajek"),
    (GraphFormat::Gml, &["gml"], "GML"),
    (GraphFormat::GraphMl, &["graphml"], "GraphML"),
    (GraphFormat::Gexf, &["gexf"], "GEXF"),
    (GraphFormat::Sif, &["sif"], "SIF"),
    (GraphFormat::String, &["string"], "STRING links"),
    (GraphFormat::BioGrid, &["biogrid", "tab3"], "BioGRID"),
    (GraphFormat::Mitab, &["mitab", "psimitab"], "PSI-MITAB"),
    (GraphFormat::Ugr, &["ugr"], "indexed graph"),
    (GraphFormat::Json, &["json", "nodelink", "cyjs", "cx", "cx2"], "JSON"),
];

impl GraphFormat {
    /// Whether it is made of rows of cells.
    pub(crate) fn is_table(self) -> bool {
        self.has_columns() || matches!(self, Self::AdjacencyList | Self::AdjacencyMatrix | Self::Sif)
    }

    fn has_columns(self) -> bool {
        matches!(self, Self::EdgeList | Self::String | Self::BioGrid | Self::Mitab)
    }

    pub(crate) fn title(self) -> &'static str {
        FORMATS[self as usize].2
    }
}

impl FromStr for GraphFormat {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let plain = name.to_lowercase().replace(['-', '_'], "");
        FORMATS.iter().find(|(_, names, _)| names.contains(&&*plain)).map(|&(format, ..)| format).ok_or_else(|| {
            let names = FORMATS.map(|(_, names, _)| names[0]).join(", ");
            Error::parameter("format", format!("must be one of {names}; not {name:?}"))
        })
    }
}

impl fmt::Display for GraphFormat {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(FORMATS[*self as usize].1[0])
    }
}

impl From<GraphFormat> for String {
    fn from(format: GraphFormat) -> Self {
        format.to_string()
    }
}

impl TableOptions {
    /// The characters that may start a comment.
    pub(crate) fn comment_marks(&self) -> &str {
        self.comment.as_deref().unwrap_or("#%")
    }

    pub(crate) fn check(&self) -> Result<()> {
        if self.delimiter.is_some_and(|c| !c.is_ascii() || c.is_alphanumeric() || matches!(c, '"' | '\n' | '\r' | '\0'))
        {
            return Err(Error::parameter(
                "delimiter",
                "must be a tab, a space or ASCII punctuation other than a quote",
            ));
        }
        if self.decimal.is_some_and(|mark| !matches!(mark, '.' | ',')) {
            return Err(Error::parameter("decimal", "must be . or ,"));
        }
        Ok(())
    }
}

impl ReadOptions {
    pub(crate) fn check(&self) -> Result<()> {
        if self.min_score.is_some_and(|score| !score.is_finite()) {
            return Err(Error::parameter("min-score", "must be a finite number"));
        }
        if self.score_column.is_some() && self.min_score.is_none() {
            return Err(Error::parameter("score-column", message!["needs ", Hint::MIN_SCORE]));
        }
        self.table.check()
    }

    /// Refuses options that would have no effect on a file of this format.
    pub(crate) fn check_for(&self, format: GraphFormat) -> Result<()> {
        use GraphFormat as F;
        let (has_columns, is_table) = (format.has_columns(), format.is_table());
        let table = &self.table;
        let misplaced = [
            ("columns", table.columns.is_some() && !has_columns),
            (if table.header == Some(true) { "header" } else { "no-header" }, table.header.is_some() && !is_table),
            ("delimiter", table.delimiter.is_some() && !is_table),
            ("comment", table.comment.is_some() && !is_table),
            ("no-quotes", table.no_quotes && !is_table),
            ("decimal", table.decimal.is_some() && !is_table),
            ("encoding", table.encoding.is_some() && format == F::Ugr),
            ("sheet", table.sheet.is_some() && format == F::Ugr),
            ("missing", !self.missing.is_empty() && format == F::Ugr),
            ("split", self.split.is_some() && format == F::Ugr),
            ("labels", self.labels == Some(LabelMatch::Folded) && format == F::Ugr),
            ("min-score", self.min_score.is_some() && matches!(format, F::AdjacencyList | F::Sif | F::Ugr)),
            (
                "score-column",
                self.score_column.is_some()
                    && !has_columns
                    && !matches!(format, F::Gml | F::GraphMl | F::Gexf | F::Json),
            ),
        ];
        match misplaced.into_iter().find(|&(_, is_misplaced)| is_misplaced) {
            Some((name, _)) => Err(Error::parameter(name, format!("does not apply to this file ({})", format.title()))),
            None => Ok(()),
        }
    }
}
