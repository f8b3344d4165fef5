//! The flags of the commands that read a graph or a table about its nodes.

use std::path::{Path, PathBuf};

use crate::analysis::Chronology;
use crate::base::Result;
use crate::cli::failure::{Failure, Outcome};
use crate::cli::session::Session;
use crate::cli::wording::Wording;
use crate::graph::{Graph, NodeGroups, NodeTimes};
use crate::inference::Direction;
use crate::io::{
    DateOrder, GraphFormat, LabelMatch, Older, ReadOptions, ReadSummary, TableOptions, read_chronology,
    read_chronology_for, read_graph, read_groups_for, read_nodes, read_times_for,
};

#[derive(Clone, clap::Args)]
pub struct GraphArgs {
    /// The network: a file, or - for standard input. Its format and layout are worked out from its content
    #[arg(value_name = "GRAPH")]
    pub graph: PathBuf,
    #[command(flatten)]
    pub flags: InputFlags,
}

// The flags that settle a doubt are shown by `--help` and not by `-h`: a message names them when they are needed.
#[derive(Clone, clap::Args)]
pub struct InputFlags {
    /// edgelist, adjlist, matrix, mtx, metis, pajek, gml, graphml, gexf, json, sif, string, biogrid, mitab or ugr
    #[arg(long, help_heading = "Input")]
    format: Option<GraphFormat>,
    /// The first row names the columns
    #[arg(long, help_heading = "Input", conflicts_with = "no_header")]
    header: bool,
    /// The first row is data
    #[arg(long, help_heading = "Input")]
    no_header: bool,
    /// The columns that hold an edge's ends, by name or by number from 1
    #[arg(long, value_name = "A,B", value_parser = two_columns, help_heading = "Input")]
    columns: Option<[String; 2]>,
    /// What separates the cells: tab, space, comma, semicolon or one character
    #[arg(long, value_name = "CHAR", value_parser = character, help_heading = "Input")]
    delimiter: Option<char>,
    /// Keep only edges with at least this score (STRING's downloads score out of 1000)
    #[arg(long, value_name = "SCORE", allow_negative_numbers = true, help_heading = "Input")]
    min_score: Option<f64>,
    /// The column or attribute that holds the score
    #[arg(long, value_name = "COLUMN", help_heading = "Input")]
    score_column: Option<String>,
    /// Add the nodes that this file lists, even if they have no edge
    #[arg(long, value_name = "FILE", help_heading = "Input")]
    node_list: Option<PathBuf>,
    /// Keep only the largest connected component
    #[arg(long, help_heading = "Input")]
    largest_component: bool,
    /// Keep the direction of the edges, for dating by direction and for the directed forest fire
    #[arg(long, help_heading = "Input")]
    pub directed: bool,
    #[arg(skip)]
    check_direction: bool,
    /// This label stands for no node, as NULL does: drop its edges. May be given several times
    #[arg(long, value_name = "LABEL", help_heading = "Input", hide_short_help = true)]
    missing: Vec<String>,
    /// A label lists several nodes, with this between them
    #[arg(long, value_name = "CHAR", value_parser = character, help_heading = "Input", hide_short_help = true)]
    split: Option<char>,
    /// exact: every label is meant as written. folded: ignore case, number format and Unicode form
    #[arg(long, value_name = "MATCH", help_heading = "Input", hide_short_help = true)]
    labels: Option<LabelMatch>,
    /// The sheet of a workbook, by name or by number from 1
    #[arg(long, help_heading = "Input", hide_short_help = true)]
    sheet: Option<String>,
    /// The text's encoding, such as windows-1252 or shift_jis
    #[arg(long, help_heading = "Input", hide_short_help = true)]
    encoding: Option<String>,
    /// Lines that start with one of these characters are comments, and no others are
    #[arg(long, value_name = "CHARS", help_heading = "Input", hide_short_help = true)]
    comment: Option<String>,
    /// Double quotes are part of the labels
    #[arg(long, help_heading = "Input", hide_short_help = true)]
    no_quotes: bool,
    /// The decimal mark of the scores: point or comma
    #[arg(long, value_name = "MARK", value_parser = character, help_heading = "Input", hide_short_help = true)]
    decimal: Option<char>,
}

impl GraphArgs {
    /// Every file that is read for the graph, and `others`: what an output must not replace.
    pub fn paths_with<'a>(&'a self, others: &[&'a Path]) -> Vec<&'a Path> {
        self.flags.paths_with(&[&[self.graph.as_path()], others].concat())
    }

    pub fn read(&self, session: &Session) -> Outcome<(Graph, ReadSummary)> {
        self.flags.read(&self.graph, session)
    }

    /// For the commands that date nodes, which go on to [`suggest_direction`].
    pub fn read_for_dating(&self, session: &Session) -> Outcome<(Graph, ReadSummary)> {
        InputFlags { check_direction: true, ..self.flags.clone() }.read(&self.graph, session)
    }
}

impl InputFlags {
    /// The files that these flags name, and `others`.
    pub fn paths_with<'a>(&'a self, others: &[&'a Path]) -> Vec<&'a Path> {
        others.iter().copied().chain(self.node_list.as_deref()).collect()
    }

    /// Reads a graph and says on standard error what was decided and dropped.
    pub fn read(&self, path: &Path, session: &Session) -> Outcome<(Graph, ReadSummary)> {
        let mut options = ReadOptions {
            format: self.format,
            table: TableOptions {
                header: (self.header || self.no_header).then_some(self.header),
                columns: self.columns.clone(),
                delimiter: self.delimiter,
                comment: self.comment.clone(),
                no_quotes: self.no_quotes,
                encoding: self.encoding.clone(),
                sheet: self.sheet.clone(),
                decimal: self.decimal,
                ..plain_table(session)
            },
            missing: self.missing.clone(),
            split: self.split,
            labels: self.labels,
            min_score: self.min_score,
            score_column: self.score_column.clone(),
            largest_component: self.largest_component,
            directed: self.directed,
            check_direction: self.check_direction,
            control: session.control.clone(),
            ..Default::default()
        };
        if let Some(list) = &self.node_list {
            options.extra_nodes = announce(read_nodes(list, &plain_table(session)), Wording::Flagless, session)?;
        }
        let (graph, mut summary) = read_graph(path, &options)?;
        session.note(Wording::Plain.summary(&mut summary));
        Ok((graph, summary))
    }
}

/// Defines the flags for a command's second table, which are the graph's with a prefix, and any others.
macro_rules! table_flags {
    ($name:ident, $prefix:literal, $heading:literal, $second:literal, { $($others:tt)* }) => {
        #[derive(Clone, clap::Args)]
        pub struct $name {
            /// The two columns to read, by name or by number from 1
            #[arg(id = concat!($prefix, "columns"), long = concat!($prefix, "columns"), help_heading = $heading)]
            #[arg(value_name = concat!("NODE,", $second), value_parser = two_columns)]
            columns: Option<[String; 2]>,
            /// The first row names the columns
            #[arg(id = concat!($prefix, "header"), long = concat!($prefix, "header"), help_heading = $heading)]
            #[arg(hide_short_help = true, conflicts_with = concat!($prefix, "no-header"))]
            header: bool,
            /// The first row is data
            #[arg(id = concat!($prefix, "no-header"), long = concat!($prefix, "no-header"), help_heading = $heading)]
            #[arg(hide_short_help = true)]
            no_header: bool,
            /// What separates the cells: tab, space, comma, semicolon or one character
            #[arg(id = concat!($prefix, "delimiter"), long = concat!($prefix, "delimiter"), help_heading = $heading)]
            #[arg(hide_short_help = true, value_name = "CHAR", value_parser = character)]
            delimiter: Option<char>,
            /// Double quotes are part of the labels
            #[arg(id = concat!($prefix, "no-quotes"), long = concat!($prefix, "no-quotes"), help_heading = $heading)]
            #[arg(hide_short_help = true)]
            no_quotes: bool,
            /// The sheet of a workbook, by name or by number from 1
            #[arg(id = concat!($prefix, "sheet"), long = concat!($prefix, "sheet"), help_heading = $heading)]
            #[arg(hide_short_help = true, value_name = "SHEET")]
            sheet: Option<String>,
            /// The text's encoding, such as windows-1252 or shift_jis
            #[arg(id = concat!($prefix, "encoding"), long = concat!($prefix, "encoding"), help_heading = $heading)]
            #[arg(hide_short_help = true, value_name = "ENCODING")]
            encoding: Option<String>,
            $($others)*
        }

        impl $name {
            pub const WORDING: Wording = Wording::Prefixed($prefix);

            fn layout(&self, session: &Session) -> TableOptions {
                let mut options = plain_table(session);
                options.columns.clone_from(&self.columns);
                options.header = (self.header || self.no_header).then_some(self.header);
                options.delimiter = self.delimiter;
                options.no_quotes = self.no_quotes;
                options.sheet.clone_from(&self.sheet);
                options.encoding.clone_from(&self.encoding);
                options
            }
        }
    };
}

table_flags!(GroupFlags, "group-", "Table of groups", "GROUP", {});
table_flags!(TimeFlags, "time-", "Table of times", "TIME", {
    /// Which values are older: smaller or larger [default: larger if the column's name says age, else smaller]
    #[arg(long, value_name = "VALUES", help_heading = "Table of times")]
    older: Option<Older>,
    /// How to read a date such as 01/02/2024: dmy or mdy
    #[arg(long, value_name = "ORDER", help_heading = "Table of times")]
    date_order: Option<DateOrder>,
    /// The decimal mark of the times: point or comma
    #[arg(long, value_name = "MARK", value_parser = character, help_heading = "Table of times", hide_short_help = true)]
    time_decimal: Option<char>,
});

impl TimeFlags {
    pub fn options(&self, session: &Session) -> TableOptions {
        let mut options = self.layout(session);
        options.older = self.older;
        options.date_order = self.date_order;
        options.decimal = self.time_decimal;
        options
    }

    pub fn read(&self, path: &Path, graph: &Graph, session: &Session) -> Outcome<NodeTimes> {
        announce(read_times_for(graph, path, &self.options(session)), Self::WORDING, session)
    }
}

impl GroupFlags {
    pub fn read(&self, path: &Path, graph: &Graph, session: &Session) -> Outcome<NodeGroups> {
        announce(read_groups_for(graph, path, &self.layout(session)), Self::WORDING, session)
    }
}

/// The options for a table that has no flags of its own.
pub fn plain_table(session: &Session) -> TableOptions {
    TableOptions { strict: session.strict, ..Default::default() }
}

/// Says, if it is so, that the edges which were read follow one order.
pub fn suggest_direction(summary: &ReadSummary, session: &Session) {
    if let Some(share) = summary.arcs_in_order {
        session.note(Direction::suggestion(share).worded(|hint| Wording::Plain.flag(hint)));
    }
}

/// Says on standard error what reading a table decided.
pub fn announce<T>(read: Result<(T, ReadSummary)>, wording: Wording, session: &Session) -> Outcome<T> {
    let (value, mut summary) = read.map_err(|error| Failure::worded(error, wording))?;
    session.note(wording.summary(&mut summary));
    Ok(value)
}

/// Reads the two sides of a comparison. The flags are the truth's, which is matched to the prediction's nodes.
pub fn read_chronologies(
    [truth, predicted]: [&Path; 2],
    flags: &TimeFlags,
    session: &Session,
) -> Outcome<[Chronology; 2]> {
    let worded = |wording| move |error| Failure::worded(error, wording);
    let predicted = read_chronology(predicted, &plain_table(session)).map_err(worded(Wording::Flagless))?;
    let truth =
        read_chronology_for(&predicted.0, truth, &flags.options(session)).map_err(worded(TimeFlags::WORDING))?;
    Ok([(truth, TimeFlags::WORDING), (predicted, Wording::Flagless)].map(|((chronology, summary), wording)| {
        if let Some(mut summary) = summary {
            session.note(wording.summary(&mut summary));
        }
        chronology
    }))
}

fn two_columns(text: &str) -> Result<[String; 2], &'static str> {
    match text.split(',').map(str::trim).collect::<Vec<_>>()[..] {
        [first, second] if !first.is_empty() && !second.is_empty() => Ok([first.into(), second.into()]),
        _ => Err("give two names or numbers with a comma between them, as in 1,2"),
    }
}

fn character(text: &str) -> Result<char, &'static str> {
    match &*text.to_lowercase() {
        "tab" | "\\t" => Ok('\t'),
        "space" | "spaces" | "whitespace" => Ok(' '),
        "comma" => Ok(','),
        "semicolon" => Ok(';'),
        "pipe" => Ok('|'),
        "point" | "dot" => Ok('.'),
        _ => text.parse().map_err(|_| "give one character, or its name: tab, space, comma, semicolon, pipe or point"),
    }
}
