//! The history file, and the other forms that a history can take.

mod assemble;
mod comment;
mod keys;
mod parameters;
mod read;
#[cfg(feature = "serde")]
mod serialize;
mod table;
mod write;

pub(crate) use read::is_history;
pub use read::{read_history, read_history_from};
pub use write::{write_history, write_history_as};

/// The last is written only if there are supports.
const COLUMNS: [&str; 5] = ["arrival", "node", "anchor", "log_likelihood", "support"];
const NETARCH_COLUMNS: [&str; 2] = ["#ANCHOR", "NODE_REMOVED"];
const NETARCH_PA_COLUMNS: [&str; 1] = ["#NODE_REMOVED"];
const VERSION: u32 = 1;

/// A form in which to write a history. [`read_history`] recognises all of them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum HistoryFormat {
    /// The history file: a comment line, a header, then a tab-separated row per node, oldest first.
    #[default]
    Tsv,
    /// The same rows for a spreadsheet, in which no label can become a formula. No comment line.
    Csv,
    /// The history as serde gives it. Needs the `serde` feature.
    Json,
    /// What NetArch, the original program, prints: anchors and nodes, newest first. It cannot hold
    /// a reversal that was stopped early.
    Netarch,
}
crate::base::names::named_variants!(
    HistoryFormat,
    "output-format",
    Tsv = "tsv",
    Csv = "csv",
    Json = "json",
    Netarch = "netarch"
);
