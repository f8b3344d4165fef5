//! The bytes of a file or a pipe, or of something inside one.

use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::Path;

use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::base::message::Message;
use crate::io::read::room::NO_ROOM;

pub(crate) type Bytes<'a> = Box<dyn Read + Send + 'a>;

/// What is done with a source once it is unpacked. A member borrows its archive, so it is handed
/// on and not returned.
pub(crate) type Then<'a, T> = &'a mut dyn FnMut(Source<'_>) -> Result<T>;

pub(crate) struct Source<'a> {
    /// The name for messages.
    pub(crate) name: String,
    /// The name whose extension hints at the format, in lower case: an archive member's, if any.
    pub(crate) inner_name: String,
    /// The first bytes, which `bytes` also starts with.
    pub(crate) magic: Vec<u8>,
    pub(crate) bytes: Bytes<'a>,
    /// What was unpacked, outermost first.
    pub(crate) packing: Vec<String>,
    /// The bytes are a sheet's cells as tab-separated UTF-8.
    pub(crate) is_sheet: bool,
}

impl<'a> Source<'a> {
    /// Opens a file, or standard input for `-`.
    pub(crate) fn open(path: &Path, control: &Control) -> Result<Self> {
        if path == Path::new("-") {
            return Self::new("standard input", io::stdin());
        }
        let name = path.display().to_string();
        let file = File::open(path).map_err(|error| Error::io(&name, error))?;
        let total = file.metadata().map_or(0, |metadata| metadata.len() as usize);
        Self::new(&name, Watched { file, done: 0, total, control: control.clone() })
    }

    pub(crate) fn new(name: &str, bytes: impl Read + Send + 'a) -> Result<Self> {
        let (name, inner_name, bytes) = (name.into(), name.to_lowercase(), Box::new(bytes));
        Self { name, inner_name, magic: Vec::new(), bytes, packing: Vec::new(), is_sheet: false }.peeked()
    }

    /// All the bytes.
    pub(crate) fn read_all(&mut self) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        self.bytes.read_to_end(&mut bytes).map_err(|error| self.read_error(None, error))?;
        Ok(bytes)
    }

    /// A source for something inside this one.
    #[cfg(feature = "compression")]
    pub(crate) fn member<'b>(&self, name: &str, bytes: impl Read + Send + 'b) -> Result<Source<'b>> {
        let mut packing = self.packing.clone();
        packing.last_mut().expect("a member is in an archive").push_str(&format!(" member {name:?}"));
        let (inner_name, bytes) = (name.to_lowercase(), Box::new(bytes));
        Source { name: self.name.clone(), inner_name, magic: Vec::new(), bytes, packing, is_sheet: false }.peeked()
    }

    pub(crate) fn error(&self, cause: impl Into<Message>) -> Error {
        Error::input(&self.name, None, cause)
    }

    /// The same source with all its bytes in memory, so that it can outlive its archive.
    #[cfg(feature = "compression")]
    pub(crate) fn kept(mut self) -> Result<Source<'static>> {
        let bytes = Box::new(Cursor::new(self.read_all()?));
        let Self { name, inner_name, magic, packing, is_sheet, .. } = self;
        Ok(Source { name, inner_name, magic, bytes, packing, is_sheet })
    }

    /// Blames the system for its own errors, and the packing for the rest.
    pub(crate) fn read_error(&self, line: Option<u64>, error: io::Error) -> Error {
        match self.packing.first() {
            _ if error.kind() == io::ErrorKind::OutOfMemory => self.error(NO_ROOM),
            Some(kind) if error.raw_os_error().is_none() => {
                Error::input(&self.name, line, format!("the {kind} data is cut short or damaged ({error})"))
            }
            _ => Error::io(&self.name, error),
        }
    }

    pub(crate) fn peeked(mut self) -> Result<Self> {
        self.magic.clear();
        (&mut self.bytes).take(512).read_to_end(&mut self.magic).map_err(|error| self.read_error(None, error))?;
        self.bytes = Box::new(Cursor::new(self.magic.clone()).chain(self.bytes));
        Ok(self)
    }
}

/// A file that reports how much of it has been read.
struct Watched {
    file: File,
    done: usize,
    total: usize,
    control: Control,
}

impl Read for Watched {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        const REPORT_BITS: u32 = 22;
        let count = self.file.read(buffer)?;
        if (self.done + count) >> REPORT_BITS != self.done >> REPORT_BITS && self.done + count <= self.total {
            // Whoever takes the text notices a cancellation.
            _ = self.control.report("reading", self.done + count, self.total);
        }
        self.done += count;
        Ok(count)
    }
}
