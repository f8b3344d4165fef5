//! A source as a stream of UTF-8, in blocks of whole lines.

use std::io::Read;

use super::decoder::Decoder;
use super::foreign;
use super::lines::{count_lines, is_padding, lines, split_line};
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::base::message::{Hint, Message, message};
use crate::io::read::bytes::source::Source;
use crate::io::read::limits::LONGEST_LINE;
use crate::io::read::options::TableOptions;
use crate::io::read::room::NO_ROOM;
use crate::io::read::summary::ReadSummary;

/// Bytes read at a time. Tests use few, so that small files span many blocks.
const CHUNK: usize = if cfg!(any(test, fuzzing)) { 200 } else { 1 << 19 };
/// Lines, other than comments and blank ones, from which a file's layout is worked out.
const SAMPLE_LINES: usize = if cfg!(any(test, fuzzing)) { 20 } else { 2000 };
/// A sample of long lines stops at this size, once it has a few.
const SAMPLE_BYTES: usize = 4 << 20;
/// A sample holds at most this many comments and blank lines above the data, and as many among it.
const SAMPLE_COMMENTS: usize = if cfg!(any(test, fuzzing)) { 50 } else { 1 << 15 };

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
    /// 1, unless the file starts with more comments than a sample holds.
    pub(crate) first_line: u64,
    /// The first of the comments that were passed over.
    passed: Option<String>,
    /// There are no more.
    pub(crate) is_complete: bool,
    /// Of the file's name, in lower case, under any for compression.
    pub(crate) extension: String,
    pub(crate) is_sheet: bool,
}

impl Sample {
    /// The start of the file.
    pub(crate) fn top(&self) -> &str {
        self.passed.as_deref().unwrap_or(&self.text)
    }

    /// The first few words of each comment at the top.
    pub(crate) fn comments(&self) -> impl Iterator<Item = Vec<&str>> {
        let comments = lines(self.top()).map_while(|line| line.trim().strip_prefix(['#', '%']));
        comments.map(|comment| comment.split_whitespace().take(5).collect())
    }
}

impl<'a> Text<'a> {
    /// The text of a source that is meant to be data.
    pub(crate) fn open(source: Source<'a>, options: &TableOptions, control: &Control) -> Result<Self> {
        if let Some(cause) = foreign::of_bytes(&source.magic) {
            return Err(Error::input(&source.name, None, cause));
        }
        let has_controls = foreign::is_binary(&source.magic) && options.delimiter.is_none_or(|c| c >= '\t');
        let mut text = Self::new(source, options.encoding.as_deref(), control)?;
        // UTF-16 is full of zeros, so it is judged once decoded.
        let is_utf16 = text.is_utf16();
        match text.start() {
            Ok("") => Err(text.error(None, "the file is empty")),
            Ok(start) if !has_controls || !foreign::is_binary(start.as_bytes()) => Ok(text),
            Err(error @ (Error::Cancelled | Error::Io { .. })) => Err(error),
            Err(error) if !has_controls || is_utf16 => Err(error),
            _ => Err(text.error(None, foreign::BINARY)),
        }
    }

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
        let end =
            (0..=ENOUGH.min(self.pending.len())).rev().find(|&end| self.pending.is_char_boundary(end)).unwrap_or(0);
        Ok(&self.pending[..end])
    }

    /// Copies the first lines. It takes none but the bulk of a long run of comments at the top, which
    /// start with one of `marks` and a space.
    pub(crate) fn sample(&mut self, marks: &str) -> Result<Sample> {
        let is_comment = |line: &str| {
            let rest = line.trim_start_matches(|c| marks.contains(c));
            rest.trim().is_empty() || rest.len() < line.len() && rest.starts_with(' ')
        };
        let (mut end, mut whole, mut count, mut comments, mut passed) = (0, 0, 0, 0, None);
        while count < SAMPLE_LINES
            && comments < 2 * SAMPLE_COMMENTS
            && end < if count < 3 { LONGEST_LINE } else { SAMPLE_BYTES }
        {
            if end == whole {
                whole = self.fill_lines(end)?;
            }
            if end == whole {
                break;
            }
            let (line, rest) = split_line(&self.pending[end..whole]);
            let (is_comment, next) = (is_comment(line), whole - rest.len());
            if is_comment && count == 0 && (comments == SAMPLE_COMMENTS || end > SAMPLE_BYTES) {
                let taken = self.take(end).text;
                passed.get_or_insert(taken);
                (end, whole, comments) = (0, whole - end, 0);
                continue;
            }
            *(if is_comment { &mut comments } else { &mut count }) += 1;
            end = next;
        }
        let is_complete = self.fill_lines(end)? == end;
        let mut parts = self.source.inner_name.rsplit('.');
        let extension =
            parts.find(|part| !matches!(*part, "gz" | "bz2" | "xz" | "zst")).filter(|_| parts.next().is_some());
        let (extension, is_sheet) = (extension.unwrap_or("").into(), self.source.is_sheet);
        Ok(Sample { text: self.pending[..end].into(), first_line: self.line, passed, is_complete, extension, is_sheet })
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
    pub(crate) fn next_piece(&mut self) -> Result<Block> {
        while !self.ended && self.settled().is_empty() {
            self.fill()?;
        }
        Ok(self.take(self.settled().len()))
    }

    /// Takes each line, trimmed. An error from `visit` is blamed on its line.
    pub(crate) fn for_each_line(&mut self, mut visit: impl FnMut(&str) -> Result<(), String>) -> Result<()> {
        while let Some(block) = self.next_block()? {
            for (line, number) in lines(&block.text).zip(block.first_line..) {
                let line = line.trim_matches(is_padding);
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
            rest.try_reserve(block.text.len()).map_err(|_| self.error(None, NO_ROOM))?;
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
