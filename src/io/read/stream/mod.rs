//! From a file or a pipe to UTF-8 text: unpacking, decoding and cutting into lines.

#[cfg(feature = "compression")]
mod archive;
mod encoding;
mod scanner;
#[cfg(feature = "xlsx")]
mod sheet;
mod source;
mod text;
#[cfg(feature = "compression")]
mod zstd;

pub(super) use scanner::Scanner;
pub(super) use source::Source;
pub(super) use text::{Block, Sample, Text, count_lines, lines, split_line};
