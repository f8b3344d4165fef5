//! Text as a byte stream that knows its line, for formats in which lines do not matter.

use std::io::{self, BufRead, Read};

use super::lines::count_lines;
use super::stream::{Block, Text};
use crate::base::error::{Error, Result};
use crate::base::message::Message;
use crate::io::read::limits::{LONGEST_CELL, LONGEST_LINE, too_long};

pub(crate) struct Scanner<'t, 'a> {
    text: &'t mut Text<'a>,
    /// `first_line` is kept up to date with `counted`.
    block: Block,
    counted: usize,
    position: usize,
    token_length: usize,
    /// Why a read failed, which `io::Error` cannot carry through a parser.
    failure: Option<Error>,
}

impl<'t, 'a> Scanner<'t, 'a> {
    pub(crate) fn new(text: &'t mut Text<'a>) -> Self {
        let block = Block { text: String::new(), first_line: 1 };
        Self { text, block, counted: 0, position: 0, token_length: 0, failure: None }
    }

    /// Parsers hold a token in memory, so each is held to the limit on a line.
    pub(crate) fn start_token(&mut self) {
        self.token_length = 0;
    }

    pub(crate) fn line(&mut self) -> u64 {
        let passed = &self.block.text.as_bytes()[self.counted..self.position];
        let passed = passed.strip_suffix(b"\r").unwrap_or(passed);
        self.block.first_line += count_lines(passed);
        self.counted += passed.len();
        self.block.first_line
    }

    /// The error for a parser that stopped here: the failed read, if there was one, or else `cause`.
    pub(crate) fn error(&mut self, cause: impl Into<Message>) -> Error {
        let line = self.line();
        self.failure.take().unwrap_or_else(|| self.text.error(line, cause))
    }
}

impl BufRead for Scanner<'_, '_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.position == self.block.text.len() {
            if self.token_length > LONGEST_LINE {
                return Err(io::Error::other(format!(
                    "a token is longer than the limit of {} MiB",
                    LONGEST_LINE >> 20
                )));
            }
            self.block = self.text.next_piece().map_err(|error| {
                self.failure = Some(error);
                io::ErrorKind::InvalidData
            })?;
            (self.counted, self.position) = (0, 0);
        }
        Ok(&self.block.text.as_bytes()[self.position..])
    }

    fn consume(&mut self, count: usize) {
        self.position += count;
        self.token_length += count;
    }
}

impl Read for Scanner<'_, '_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(buffer)?;
        self.consume(count);
        Ok(count)
    }
}

/// Moves up to the first byte that `stops`, and gives it. What is passed is added to any `word`.
pub(crate) fn advance(
    source: &mut impl BufRead,
    stops: impl Fn(u8) -> bool,
    mut word: Option<&mut Vec<u8>>,
) -> Result<Option<u8>, String> {
    loop {
        let bytes = source.fill_buf().map_err(|error| error.to_string())?;
        let length = bytes.iter().position(|&byte| stops(byte)).unwrap_or(bytes.len());
        let stop = bytes.get(length).copied();
        if let Some(word) = &mut word {
            word.extend_from_slice(&bytes[..length]);
            if word.len() > LONGEST_CELL {
                return Err(too_long("a word or string"));
            }
        }
        source.consume(length);
        if stop.is_some() || length == 0 {
            return Ok(stop);
        }
    }
}
