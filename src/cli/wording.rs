//! How the library's hints are spelt as flags, and phrases that the commands share.

use std::cell::Cell;

use crate::base::phrases::counted;
use crate::base::{Error, Hint, HintValue};
use crate::graph::Graph;
use crate::io::ReadSummary;

/// Whose flags a message means.
#[derive(Clone, Copy)]
pub enum Wording {
    /// The command's own, and the network's.
    Plain,
    /// Those of a second table, which start with this.
    Prefixed(&'static str),
    /// Those of a table that has no flags for its layout.
    Flagless,
}

impl Wording {
    pub fn error(self, error: &Error) -> String {
        self.text(|word| error.worded(word))
    }

    /// Spells the summary's notes, and gives all its lines.
    pub fn summary(self, summary: &mut ReadSummary) -> String {
        self.text(|word| {
            summary.word_notes(word);
            summary.to_string()
        })
    }

    fn text(self, write: impl FnOnce(&dyn Fn(&Hint) -> String) -> String) -> String {
        let names_layout = Cell::new(false);
        let text = write(&|hint| {
            names_layout
                .set(names_layout.get() || hint.is_of_one_table() || ["older", "date-order"].contains(&hint.option));
            self.flag(hint)
        });
        match self {
            Self::Flagless if names_layout.get() => {
                format!("{text} (those flags are another file's: save this one as plain UTF-8 with a header)")
            }
            _ => text,
        }
    }

    pub fn flag(self, hint: &Hint) -> String {
        let (option, is_own) = (hint.option, hint.is_of_one_table());
        let prefix = if let (Self::Prefixed(prefix), true) = (self, is_own) { prefix } else { "" };
        match &hint.value {
            None | Some(HintValue::Switch(true)) => format!("--{prefix}{option}"),
            Some(HintValue::Switch(false)) => format!("--{prefix}no-{option}"),
            // A value that starts with a dash would be taken for a flag.
            Some(HintValue::Word(word)) if word.starts_with('-') => {
                format!("--{prefix}{option}={}", for_shell(word.clone()))
            }
            Some(value) => format!("--{prefix}{option} {}", for_shell(value.to_string())),
        }
    }
}

/// "3 nodes and 1 edge".
pub fn size_of_graph(graph: &Graph) -> String {
    format!("{} and {}", counted(graph.node_count(), "node"), counted(graph.edge_count(), "edge"))
}

pub fn for_shell(value: String) -> String {
    let is_plain = !value.is_empty() && value.chars().all(|c| c.is_alphanumeric() || "-_.,/:".contains(c));
    if is_plain { value } else { format!("'{}'", value.replace('\'', r"'\''")) }
}
