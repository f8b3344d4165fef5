//! A source as a stream of UTF-8, in blocks of whole lines. A line ends at LF, CRLF or CR.

use std::io::Read;

use super::encoding::Decoder;
use super::source::Source;
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::base::message::{Hint, Message, message};
use crate::io::read::ReadSummary;
use crate::io::read::limits::LONGEST_LINE;

/// Bytes read at a time. Tests use few, so that small files span many blocks.
const CHUNK: usize = if cfg!(any(test, fuzzing)) { 200 } else { 1 << 19 };
/// Lines, other than comments and blank ones, from which a file's layout is worked out.
const SAMPLE_LINES: usize = if cfg!(any(test, fuzzing)) { 20 } else { 2000 };
/// A sample of long lines stops at this size, once it has a few.
const SAMPLE_BYTES: usize = 4 << 20;

pub(crate) struct Text<'a> {
    source: Source<'a>,
    decoder: Decoder,
    control: Control,
    raw: Vec<u8>,
    /// Decoded, and not yet handed out.
    pending: String,
    /// The line that `pending` starts on.
    line: u64,
    ended: bool,
}

/// A stretch of the text.
pub(crate) struct Block {
    pub(crate) text: String,
    pub(crate) first_line: u64,
}

/// The first lines.
pub(crate) struct Sample {
    pub(crate) text: String,
    /// There are no more.
    pub(crate) is_complete: bool,
    /// Of the file's name, in lower case, under any for compression.
    pub(crate) extension: String,
    pub(crate) is_sheet: bool,
}

impl<'a> Text<'a> {
    pub(crate) fn new(source: Source<'a>, encoding: Option<&str>, control: &Control) -> Result<Self> {
        let decoder = Decoder::new(&source.magic, if source.is_sheet { Some("utf-8") } else { encoding })?;
        let (raw, pending) = (Vec::new(), String::new());
        Ok(Self { source, decoder, control: control.clone(), raw, pending, line: 1, ended: false })
    }

    pub(crate) fn name(&self) -> &str {
        &self.source.name
    }

    pub(crate) fn error(&self, line: impl Into<Option<u64>>, cause: impl Into<Message>) -> Error {
        Error::input(self.name(), line.into(), cause)
    }

    pub(crate) fn is_utf16(&self) -> bool {
        self.decoder.name().is_some_and(|name| name.starts_with("UTF-16"))
    }

    /// Records how the text was unpacked and decoded. Call it once all has been read.
    pub(crate) fn describe(&self, summary: &mut ReadSummary) {
        summary.file = self.name().into();
        summary.packing.clone_from(&self.source.packing);
        summary.encoding = self.decoder.name().map(String::from);
        if let Some(encoding) = self.decoder.name().filter(|_| self.decoder.is_guess()) {
            summary.remarks.push(message![
                format!("the text is not UTF-8, and {encoding} is a guess; "),
                Hint::ENCODING,
                " names another"
            ]);
        }
    }

    /// The first few kilobytes, which may stop within a line.
    pub(crate) fn start(&mut self) -> Result<&str> {
        const ENOUGH: usize = 1 << 14;
        while !self.ended && self.pending.len() < ENOUGH {
            self.fill()?;
        }
        let end = (0..=ENOUGH).rev().find(|&end| self.pending.is_char_boundary(end)).unwrap_or(0);
        Ok(&self.pending[..end])
    }

    /// Copies the first lines without taking them.
    pub(crate) fn sample(&mut self) -> Result<Sample> {
        let (mut end, mut whole, mut count) = (0, 0, 0);
        while count < SAMPLE_LINES && end < if count < 3 { LONGEST_LINE } else { SAMPLE_BYTES } {
            if end == whole {
                whole = self.fill_lines(end)?;
            }
            if end == whole {
                break;
            }
            let (line, rest) = split_line(&self.pending[end..whole]);
            count += usize::from(!line.trim().is_empty() && !line.starts_with("# ") && !line.starts_with("% "));
            end = whole - rest.len();
        }
        let is_complete = self.fill_lines(end)? == end;
        let mut parts = self.source.inner_name.rsplit('.');
        let extension =
            parts.find(|part| !matches!(*part, "gz" | "bz2" | "xz" | "zst")).filter(|_| parts.next().is_some());
        let (extension, is_sheet) = (extension.unwrap_or("").into(), self.source.is_sheet);
        Ok(Sample { text: self.pending[..end].into(), is_complete, extension, is_sheet })
    }

    /// Drops the lines before `line`, which must be within the sample.
    pub(crate) fn skip_to(&mut self, line: u64) {
        let rest = (self.line..line).fold(&*self.pending, |rest, _| split_line(rest).1);
        self.pending.drain(..self.pending.len() - rest.len());
        self.line = line;
    }

    /// Takes the next whole lines.
    pub(crate) fn next_block(&mut self) -> Result<Option<Block>> {
        let mut end = self.fill_lines(0)?;
        // A sample may have read far ahead.
        if let Some(later) = self.pending.as_bytes().get(2 * CHUNK..end) {
            end = memchr::memchr(b'\n', later).map_or(end, |at| 2 * CHUNK + at + 1);
        }
        Ok((end > 0).then(|| self.take(end)))
    }

    /// Takes some more text, whole lines or not. It is empty only at the end.
    pub(super) fn next_piece(&mut self) -> Result<Block> {
        while !self.ended && self.settled().is_empty() {
            self.fill()?;
        }
        Ok(self.take(self.settled().len()))
    }

    /// Takes each line, trimmed. An error from `visit` is blamed on its line.
    pub(crate) fn for_each_line(&mut self, mut visit: impl FnMut(&str) -> Result<(), String>) -> Result<()> {
        while let Some(block) = self.next_block()? {
            for (line, number) in lines(&block.text).zip(block.first_line..) {
                let line = line.trim_matches(crate::io::read::table::is_padding);
                visit(line).map_err(|cause| self.error(number, cause))?;
            }
        }
        Ok(())
    }

    /// An error that is found on reaching the end.
    pub(crate) fn error_at_end(&self, cause: impl Into<Message>) -> Error {
        self.error(self.line, cause)
    }

    /// Takes all that is left.
    pub(crate) fn rest(&mut self) -> Result<String> {
        let mut rest = String::new();
        while let Some(block) = self.next_block()? {
            rest.push_str(&block.text);
        }
        Ok(rest)
    }

    fn take(&mut self, end: usize) -> Block {
        let rest = self.pending.split_off(end);
        let block = Block { text: std::mem::replace(&mut self.pending, rest), first_line: self.line };
        self.line += count_lines(block.text.as_bytes());
        block
    }

    /// `pending` without a final CR, which may be half of a CRLF.
    fn settled(&self) -> &str {
        self.pending.strip_suffix('\r').filter(|_| !self.ended).unwrap_or(&self.pending)
    }

    /// Reads until `pending` holds a whole line after `start`, and says where its last whole line ends.
    fn fill_lines(&mut self, start: usize) -> Result<usize> {
        let mut searched = start;
        while !self.ended {
            let settled = self.settled().as_bytes();
            if let Some(last) = memchr::memrchr2(b'\n', b'\r', &settled[searched..]) {
                return Ok(searched + last + 1);
            }
            searched = settled.len();
            if searched - start > LONGEST_LINE {
                let cause = format!("the line is longer than the limit of {} MiB", LONGEST_LINE >> 20);
                return Err(self.error(self.last_line(), cause));
            }
            self.fill()?;
        }
        Ok(self.pending.len())
    }

    fn fill(&mut self) -> Result<()> {
        self.control.check()?;
        self.raw.clear();
        let read = (&mut self.source.bytes).take(CHUNK as u64).read_to_end(&mut self.raw);
        if let Err(error) = read {
            return Err(self.source.read_error(Some(self.last_line() + count_lines(&self.raw)), error));
        }
        self.ended = self.raw.len() < CHUNK;
        let decoded = self.decoder.decode(&self.raw, self.ended, &mut self.pending);
        decoded.map_err(|cause| self.error(self.last_line(), cause))
    }

    fn last_line(&self) -> u64 {
        self.line + count_lines(self.pending.as_bytes())
    }
}

/// The number of line ends.
pub(crate) fn count_lines(text: &[u8]) -> u64 {
    let feeds = memchr::memchr_iter(b'\n', text).count();
    let bare_returns = memchr::memchr_iter(b'\r', text).filter(|&at| text.get(at + 1) != Some(&b'\n')).count();
    (feeds + bare_returns) as u64
}

/// Splits off the first line, without its end.
pub(crate) fn split_line(text: &str) -> (&str, &str) {
    let (line, rest) = text.split_at(memchr::memchr2(b'\n', b'\r', text.as_bytes()).unwrap_or(text.len()));
    (line, rest.strip_prefix("\r\n").or(rest.get(1..)).unwrap_or(rest))
}

pub(crate) fn lines(mut text: &str) -> impl Iterator<Item = &str> + Clone {
    std::iter::from_fn(move || {
        let (line, rest) = split_line(text);
        (!std::mem::replace(&mut text, rest).is_empty()).then_some(line)
    })
}
