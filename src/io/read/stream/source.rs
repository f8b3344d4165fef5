//! The bytes of a file or a pipe, taken out of any compression or archive.

use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::Path;

use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::base::message::Message;
use crate::io::read::limits::DEEPEST_PACKING;

pub(super) type Bytes<'a> = Box<dyn Read + Send + 'a>;

/// What is done with a source once it is unpacked. A member borrows its archive, so it is handed
/// on and not returned.
pub(super) type Then<'a, T> = &'a mut dyn FnMut(Source<'_>) -> Result<T>;

pub(crate) struct Source<'a> {
    /// The name for messages.
    pub(crate) name: String,
    /// The name whose extension hints at the format, in lower case: an archive member's, if any.
    pub(super) inner_name: String,
    /// The first bytes, which `bytes` also starts with.
    pub(crate) magic: Vec<u8>,
    pub(super) bytes: Bytes<'a>,
    /// What was unpacked, outermost first.
    pub(crate) packing: Vec<String>,
    /// The bytes are a sheet's cells as tab-separated UTF-8.
    pub(super) is_sheet: bool,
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

    /// Removes every layer of packing, and hands the rest to `then`. Of a workbook it takes `sheet`.
    pub(crate) fn unpack<T>(mut self, sheet: Option<&str>, then: Then<T>) -> Result<T> {
        let Some(kind) = packing(&self.magic) else {
            if sheet.is_some() && !self.is_sheet {
                return Err(Error::parameter("sheet", format!("does not apply: {} is not a workbook", self.name)));
            }
            return then(self);
        };
        if self.packing.len() == DEEPEST_PACKING {
            return Err(self.error(format!("is packed more than the limit of {DEEPEST_PACKING} layers deep")));
        }
        self.packing.push(kind.into());
        self.bytes = match kind {
            "gzip" => Box::new(flate2::read::MultiGzDecoder::new(self.bytes)),
            #[cfg(feature = "compression")]
            "bzip2" => Box::new(bzip2::read::MultiBzDecoder::new(self.bytes)),
            #[cfg(feature = "compression")]
            "xz" => {
                let kilobytes = (crate::io::read::limits::LARGEST_WINDOW >> 10) as u32;
                Box::new(lzma_rust2::XzReader::new_mem_limit(io::BufReader::new(self.bytes), true, kilobytes))
            }
            #[cfg(feature = "compression")]
            "zstd" => Box::new(super::zstd::Frames::new(self.bytes)),
            #[cfg(feature = "compression")]
            "zip" => return super::archive::unzip(self, sheet, then),
            #[cfg(feature = "compression")]
            "tar" => return super::archive::untar(self, sheet, then),
            _ => return Err(self.error(format!("is packed with {kind}, which needs the `compression` feature"))),
        };
        self.peeked()?.unpack(sheet, then)
    }

    /// All the bytes.
    pub(crate) fn read_all(&mut self) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        self.bytes.read_to_end(&mut bytes).map_err(|error| self.read_error(None, error))?;
        Ok(bytes)
    }

    /// A source for something inside this one.
    #[cfg(feature = "compression")]
    pub(super) fn member<'b>(&self, name: &str, bytes: impl Read + Send + 'b) -> Result<Source<'b>> {
        let mut packing = self.packing.clone();
        packing.last_mut().expect("a member is in an archive").push_str(&format!(" member {name:?}"));
        let (inner_name, bytes) = (name.to_lowercase(), Box::new(bytes));
        Source { name: self.name.clone(), inner_name, magic: Vec::new(), bytes, packing, is_sheet: false }.peeked()
    }

    pub(super) fn error(&self, cause: impl Into<Message>) -> Error {
        Error::input(&self.name, None, cause)
    }

    /// Blames the system for its own errors, and the packing for the rest.
    pub(super) fn read_error(&self, line: Option<u64>, error: io::Error) -> Error {
        match self.packing.first() {
            Some(kind) if error.raw_os_error().is_none() => {
                Error::input(&self.name, line, format!("the {kind} data is cut short or damaged ({error})"))
            }
            _ => Error::io(&self.name, error),
        }
    }

    fn peeked(mut self) -> Result<Self> {
        self.magic.clear();
        (&mut self.bytes).take(512).read_to_end(&mut self.magic).map_err(|error| self.read_error(None, error))?;
        self.bytes = Box::new(Cursor::new(self.magic.clone()).chain(self.bytes));
        Ok(self)
    }
}

fn packing(magic: &[u8]) -> Option<&'static str> {
    match magic {
        [0x1f, 0x8b, ..] => Some("gzip"),
        [b'B', b'Z', b'h', b'1'..=b'9', b'1', b'A', b'Y', b'&', ..] => Some("bzip2"),
        [b'B', b'Z', b'h', b'1'..=b'9', 0x17, ..] => Some("bzip2"),
        [0xfd, b'7', b'z', b'X', b'Z', 0, ..] => Some("xz"),
        [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => Some("zstd"),
        [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] => Some("zip"),
        _ if matches!(
            magic.get(257..),
            Some([b'u', b's', b't', b'a', b'r', 0, ..] | [b'u', b's', b't', b'a', b'r', b' ', b' ', 0, ..])
        ) =>
        {
            Some("tar")
        }
        _ => None,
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
