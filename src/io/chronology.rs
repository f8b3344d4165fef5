//! Reads either side of a comparison.

use std::path::Path;

use crate::analysis::Chronology;
use crate::base::error::Result;
use crate::io::history::{is_history, read_history_from};
use crate::io::read::{ReadSummary, TableOptions, read_bytes, read_text, read_times_from};

/// Reads whichever a file holds: a [history](crate::read_history), or [times](crate::read_times) such
/// as ages or a truth. Only times come with a summary. The path may be `-` for standard input.
///
/// # Errors
///
/// If the file cannot be read, or is neither a valid history nor a table of times.
pub fn read_chronology(path: impl AsRef<Path>, options: &TableOptions) -> Result<(Chronology, Option<ReadSummary>)> {
    let (name, bytes) = read_bytes(path.as_ref())?;
    let text = read_text(&bytes[..], &name, options)?;
    if options.columns.is_none() && is_history(&text) {
        return Ok(((&read_history_from(text.as_bytes(), &name)?).into(), None));
    }
    let (times, summary) = read_times_from(&bytes[..], &name, options)?;
    Ok(((&times).into(), Some(summary)))
}
