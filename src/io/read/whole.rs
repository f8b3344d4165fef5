//! Whole files in memory, for the readers of histories.

use std::io::Read;
use std::path::Path;

use super::bytes::source::Source;
use super::bytes::unpack::unpack_table;
use super::options::TableOptions;
use super::text::stream::Text;
use crate::base::control::Control;
use crate::base::error::Result;

/// The name for messages and the bytes of a file or of `-`, as they are stored.
pub(crate) fn read_bytes(path: &Path) -> Result<(String, Vec<u8>)> {
    let mut source = Source::open(path, &Control::new())?;
    let bytes = source.read_all()?;
    Ok((source.name, bytes))
}

/// The whole text of a stream, unpacked and decoded.
pub(crate) fn read_text(reader: impl Read + Send, name: &str, options: &TableOptions) -> Result<String> {
    let mut decode = |source: Source<'_>| Text::new(source, options.encoding.as_deref(), &Control::new())?.rest();
    unpack_table(Source::new(name, reader)?, options.sheet.as_deref(), &mut decode)
}
