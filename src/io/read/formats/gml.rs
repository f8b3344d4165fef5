//! GML: keys, each followed by a number, a quoted string or a `[ list ]` of more keys. A `graph`
//! holds `node [ id label ]` and `edge [ source target ]`; every other list is skipped.

use std::io::BufRead;

use super::declared::{Declared, unescape};
use crate::base::error::Result;
use crate::io::read::limits::{DEEPEST_NESTING, LONGEST_CELL};
use crate::io::read::network::{Direction, Links, Network};
use crate::io::read::stream::{Scanner, Text};
use crate::io::read::summary::shown;
use crate::io::read::{ReadOptions, ReadSummary};

/// Whether the text starts with `graph [`, after any keys such as `Creator`.
pub(super) fn is_start(start: &str) -> bool {
    let mut tokens = Tokens { bytes: start.as_bytes(), word: Vec::new() };
    for _ in 0..20 {
        let is_key = tokens.next() == Ok(Token::Word) && tokens.word[0].is_ascii_alphabetic();
        let is_graph = tokens.word.eq_ignore_ascii_case(b"graph");
        match tokens.next() {
            Ok(Token::Open) if is_key => return is_graph,
            Ok(Token::Word | Token::Quoted) if is_key => {}
            _ => break,
        }
    }
    false
}

#[derive(Clone, Copy, PartialEq)]
enum Token {
    Word,
    Quoted,
    Open,
    Close,
    End,
}

struct Tokens<R> {
    bytes: R,
    /// The text of the last word or quoted string.
    word: Vec<u8>,
}

impl<R: BufRead> Tokens<R> {
    fn next(&mut self) -> Result<Token, String> {
        self.word.clear();
        loop {
            let Some(first) = self.advance(|byte| !byte.is_ascii_whitespace(), false)? else { return Ok(Token::End) };
            if !matches!(first, b'#' | b'[' | b']' | b'"') {
                self.advance(|byte| byte.is_ascii_whitespace() || matches!(byte, b'[' | b']' | b'"'), true)?;
                return Ok(Token::Word);
            }
            self.bytes.consume(1);
            match first {
                b'[' => return Ok(Token::Open),
                b']' => return Ok(Token::Close),
                b'#' => _ = self.advance(|byte| matches!(byte, b'\n' | b'\r'), false)?,
                _ => {
                    self.advance(|byte| byte == b'"', true)?.ok_or("a quote is never closed: the file is cut short")?;
                    self.bytes.consume(1);
                    return Ok(Token::Quoted);
                }
            }
        }
    }

    /// Moves up to the first byte that `stops`, and gives it. Adds what is passed to `word` if it `keeps`.
    fn advance(&mut self, stops: impl Fn(u8) -> bool, keeps: bool) -> Result<Option<u8>, String> {
        loop {
            let bytes = self.bytes.fill_buf().map_err(|error| error.to_string())?;
            let length = bytes.iter().position(|&byte| stops(byte)).unwrap_or(bytes.len());
            let stop = bytes.get(length).copied();
            self.word.extend_from_slice(if keeps { &bytes[..length] } else { &[] });
            self.bytes.consume(length);
            if self.word.len() > LONGEST_CELL {
                return Err(format!("a word or string is longer than the limit of {} MiB", LONGEST_CELL >> 20));
            }
            if stop.is_some() || length == 0 {
                return Ok(stop);
            }
        }
    }
}

/// The keys of a node or an edge that matter.
#[derive(Default)]
struct Item {
    id: Option<String>,
    label: Option<String>,
    name: Option<String>,
    source: Option<String>,
    target: Option<String>,
    weight: Option<f64>,
}

struct Reader<'o> {
    /// The keys of the open lists, in lower case.
    path: Vec<String>,
    item: Item,
    has_graph: bool,
    nodes: Declared,
    /// `directed 1` may follow the edges, so their direction is settled at the end.
    links: Links,
    is_directed: bool,
    score_key: Option<&'o str>,
}

impl Reader<'_> {
    /// Reads one key and its value, or the end of a list. False at the end of the text.
    fn step(&mut self, tokens: &mut Tokens<Scanner>) -> Result<bool, String> {
        const CUT_SHORT: &str = "the file is cut short: a list is never closed";
        tokens.bytes.start_token();
        let key = match tokens.next()? {
            Token::End if self.path.is_empty() => return Ok(false),
            Token::End => return Err(CUT_SHORT.into()),
            Token::Close => return self.close(tokens.bytes.line()).map(|()| true),
            Token::Word if tokens.word[0].is_ascii_alphabetic() || tokens.word[0] == b'_' => {
                String::from_utf8_lossy(&tokens.word).to_lowercase()
            }
            _ => return Err(format!("a key should come here, not {}", shown(&String::from_utf8_lossy(&tokens.word)))),
        };
        match tokens.next()? {
            Token::End => return Err(CUT_SHORT.into()),
            Token::Close => return Err(format!("the key {} has no value", shown(&key))),
            Token::Word | Token::Quoted => self.set(&key, &String::from_utf8_lossy(&tokens.word)),
            Token::Open if self.path.len() == DEEPEST_NESTING => {
                return Err(format!("lists are nested deeper than the limit of {DEEPEST_NESTING}"));
            }
            Token::Open => {
                if self.path.is_empty() && key == "graph" && std::mem::replace(&mut self.has_graph, true) {
                    return Err("a second graph starts here; save each in its own file".into());
                }
                self.path.push(key);
            }
        }
        Ok(true)
    }

    fn set(&mut self, key: &str, value: &str) {
        let is_score =
            self.score_key.map_or(matches!(key, "weight" | "value"), |score| score.eq_ignore_ascii_case(key));
        let item = &mut self.item;
        let field = match (self.path.len(), key) {
            (1, "directed") => return self.is_directed = value != "0",
            (2, _) if is_score => return item.weight = value.parse().ok(),
            (2, "id") => &mut item.id,
            (2, "label") => &mut item.label,
            (2, "name") => &mut item.name,
            (2, "source") => &mut item.source,
            (2, "target") => &mut item.target,
            _ => return,
        };
        *field = Some(unescape(value));
    }

    fn close(&mut self, line: u64) -> Result<(), String> {
        let key = self.path.pop().ok_or("a `]` closes no list")?;
        if self.path.len() != 1 {
            return Ok(());
        }
        let item = std::mem::take(&mut self.item);
        match (&*self.path[0], &*key) {
            ("graph", "node") => {
                let name = item.label.filter(|label| !label.is_empty()).or(item.name);
                let node = self.nodes.declare(item.id.as_ref().or(name.as_ref()).ok_or("the node has no id")?)?;
                *self.nodes.name(node) = name.unwrap_or_default();
            }
            ("graph", "edge") => {
                let (source, target) = item.source.zip(item.target).ok_or("the edge lacks a source or a target")?;
                let ends = (self.nodes.refer(&source, line)?, self.nodes.refer(&target, line)?);
                self.links.add(ends, Direction::Unstated, item.weight);
            }
            _ => {}
        }
        Ok(())
    }
}

pub(super) fn read(text: &mut Text, options: &ReadOptions, summary: &mut ReadSummary) -> Result<Network> {
    let mut reader = Reader {
        path: Vec::new(),
        item: Item::default(),
        has_graph: false,
        nodes: Declared::default(),
        links: Links::new(options),
        is_directed: false,
        score_key: options.score_column.as_deref(),
    };
    let mut tokens = Tokens { bytes: Scanner::new(text), word: Vec::new() };
    while reader.step(&mut tokens).map_err(|cause| tokens.bytes.error(cause))? {}
    let Reader { nodes, mut links, is_directed, .. } = reader;
    (links.has_directed, links.has_undirected) = (is_directed, !is_directed);
    nodes.finish(links, |_, _| true, &mut summary.remarks).map_err(|(line, cause)| text.error(line, cause))
}
