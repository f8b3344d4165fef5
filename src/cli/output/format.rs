//! The formats that results offer, and the flag that picks one. The library chooses among them.

use clap::builder::{PossibleValuesParser, TypedValueParser};

use crate::io::FileFormat;

/// Words for a person, or the same as JSON.
pub const SUMMARY: &[FileFormat] = &[FileFormat::Text, FileFormat::Json];
/// A command's main table.
pub const TABLE: &[FileFormat] = &[FileFormat::Tsv, FileFormat::Csv, FileFormat::Json];
/// A table that a flag of its own asks for.
pub const SIDE_TABLE: &[FileFormat] = &[FileFormat::Tsv, FileFormat::Csv];

/// Parses `--output-format`.
pub fn one_of(offered: &[FileFormat]) -> impl TypedValueParser<Value = FileFormat> + use<> {
    PossibleValuesParser::new(offered.iter().map(|format| format.name())).try_map(|name| name.parse::<FileFormat>())
}
