//! How the library's hints are spelt as keyword arguments.

use ungrow::base::{Hint, HintValue};
use ungrow::io::ReadSummary;

/// A hint as a keyword. Those for the layout of a second table start with `prefix`.
pub fn keyword(hint: &Hint, prefix: &str) -> String {
    let name = format!("{}{}", if hint.is_of_one_table() { prefix } else { "" }, hint.option.replace('-', "_"));
    match &hint.value {
        None => name,
        Some(HintValue::Switch(is_on)) => format!("{name}={}", if *is_on { "True" } else { "False" }),
        Some(HintValue::Word(word)) => format!("{name}={word:?}"),
        Some(HintValue::Columns([first, second])) => format!("{name}=({first}, {second})"),
        Some(value) => format!("{name}={value}"),
    }
}

/// Spells the notes, and gives all that reading decided, for a Python user.
pub fn summary_text(summary: &mut ReadSummary, prefix: &str) -> String {
    summary.word_notes(|hint| keyword(hint, prefix));
    summary.to_string()
}
