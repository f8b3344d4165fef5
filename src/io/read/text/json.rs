//! Walks JSON as it streams by, keeping nothing that the caller does not ask for.
//!
//! serde_json decodes the strings. It is not given the whole text because it refuses the `NaN` that
//! Python writes for a missing attribute, and sets no limit to a string.

use std::io::BufRead;

use super::scanner::{Scanner, advance};
use crate::base::error::Result;
use crate::io::read::limits::{DEEPEST_NESTING, LONGEST_CELL, too_long};
use crate::io::read::phrases::shown;

const CUT_SHORT: &str = "the JSON is cut short";

pub(crate) struct Json<'t, 'a> {
    pub(crate) bytes: Scanner<'t, 'a>,
    depth: usize,
    word: Vec<u8>,
}

impl<'t, 'a> Json<'t, 'a> {
    pub(crate) fn new(bytes: Scanner<'t, 'a>) -> Self {
        Self { bytes, depth: 0, word: Vec::new() }
    }

    /// The first byte of what comes next, or nothing at the end.
    pub(crate) fn peek(&mut self) -> Result<Option<u8>, String> {
        self.bytes.start_token();
        advance(&mut self.bytes, |byte| !byte.is_ascii_whitespace(), None)
    }

    /// Calls `visit` at each member of an object, with its key. It must take the value. Any other value is skipped.
    pub(crate) fn object(
        &mut self,
        mut visit: impl FnMut(&mut Self, &str) -> Result<(), String>,
    ) -> Result<(), String> {
        self.sequence(*b"{}", &mut |json| {
            let key = json.string()?;
            json.expect(b':')?;
            visit(json, &key)
        })
    }

    /// Likewise for the items of an array.
    pub(crate) fn array(&mut self, mut visit: impl FnMut(&mut Self) -> Result<(), String>) -> Result<(), String> {
        self.sequence(*b"[]", &mut visit)
    }

    /// A string, number or truth value as text, and an array as Python prints a tuple. Nothing for
    /// `null` or an object.
    pub(crate) fn text(&mut self) -> Result<Option<String>, String> {
        match self.peek()?.ok_or(CUT_SHORT)? {
            b'"' => self.string().map(Some),
            b'{' => self.skip().map(|()| None),
            b'[' => {
                let mut items = String::new();
                self.array(|json| {
                    items += if items.is_empty() { "" } else { ", " };
                    items += &json.text()?.unwrap_or_default();
                    if items.len() > LONGEST_CELL { Err(too_long("a label")) } else { Ok(()) }
                })?;
                Ok(Some(format!("({items})")))
            }
            _ => {
                self.word.clear();
                advance(
                    &mut self.bytes,
                    |byte| byte.is_ascii_whitespace() || b",]}:".contains(&byte),
                    Some(&mut self.word),
                )?;
                match &*String::from_utf8_lossy(&self.word) {
                    "null" | "NaN" => Ok(None),
                    word if matches!(word, "true" | "false") || word.parse::<f64>().is_ok() => Ok(Some(word.into())),
                    word => Err(format!("the JSON is cut short or malformed: {} is not a value", shown(word))),
                }
            }
        }
    }

    pub(crate) fn skip(&mut self) -> Result<(), String> {
        match self.peek()? {
            Some(b'{') => self.object(|json, _| json.skip()),
            Some(b'[') => self.array(Self::skip),
            // An image may be stored in one, so it is not held to the limit on a label.
            Some(b'"') => self.pass_string(false),
            _ => self.text().map(drop),
        }
    }

    fn sequence(
        &mut self,
        [open, close]: [u8; 2],
        item: &mut dyn FnMut(&mut Self) -> Result<(), String>,
    ) -> Result<(), String> {
        if self.peek()? != Some(open) {
            return self.skip();
        }
        if self.depth == DEEPEST_NESTING {
            return Err(format!("the JSON is nested deeper than the limit of {DEEPEST_NESTING}"));
        }
        self.bytes.consume(1);
        self.depth += 1;
        while self.peek()? != Some(close) {
            item(self)?;
            if self.peek()? != Some(close) {
                self.expect(b',')?;
            }
        }
        self.bytes.consume(1);
        self.depth -= 1;
        Ok(())
    }

    fn expect(&mut self, byte: u8) -> Result<(), String> {
        if self.peek()?.ok_or(CUT_SHORT)? != byte {
            return Err(format!("the JSON is malformed: `{}` should come here", char::from(byte)));
        }
        self.bytes.consume(1);
        Ok(())
    }

    fn string(&mut self) -> Result<String, String> {
        self.pass_string(true)?;
        self.word.push(b'"');
        serde_json::from_slice(&self.word)
            .map_err(|_| "the JSON is malformed: a string has a bad escape or a control character".into())
    }

    /// If it `keeps`, `word` gets the string as written, without its closing quote.
    fn pass_string(&mut self, keeps: bool) -> Result<(), String> {
        self.expect(b'"')?;
        self.word.clear();
        self.word.push(b'"');
        loop {
            let stop = advance(&mut self.bytes, |byte| matches!(byte, b'"' | b'\\'), keeps.then_some(&mut self.word))?;
            let stop = stop.ok_or(CUT_SHORT)?;
            self.bytes.consume(1);
            if stop == b'"' {
                return Ok(());
            }
            let escaped = advance(&mut self.bytes, |_| true, None)?.ok_or(CUT_SHORT)?;
            self.bytes.consume(1);
            self.word.extend([b'\\', escaped].into_iter().filter(|_| keeps));
        }
    }
}
