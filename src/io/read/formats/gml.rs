//! GML: keys, each followed by a number, a quoted string or a `[ list ]` of more keys. A `graph`
//! holds `node [ id label ]` and `edge [ source target ]`; every other list is skipped. Keys have case,
//! so `ID` beside `id` is another attribute.

use std::io::BufRead;

use crate::base::error::Result;
use crate::io::read::limits::DEEPEST_NESTING;
use crate::io::read::network::declared::{Best, Declared, Item, key_rank, unescape};
use crate::io::read::network::links::{Direction, Links, Network};
use crate::io::read::options::ReadOptions;
use crate::io::read::phrases::shown;
use crate::io::read::summary::ReadSummary;
use crate::io::read::text::scanner::{Scanner, advance};
use crate::io::read::text::stream::Text;

/// Whether the text starts with `graph [`, after any keys such as `Creator`.
pub(crate) fn is_start(start: &str) -> bool {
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

    fn advance(&mut self, stops: impl Fn(u8) -> bool, keeps: bool) -> Result<Option<u8>, String> {
        advance(&mut self.bytes, stops, keeps.then_some(&mut self.word))
    }
}

struct Reader<'o> {
    /// The keys of the open lists, in lower case.
    path: Vec<String>,
    item: Item,
    has_graph: bool,
    nodes: Declared,
    /// `directed 1` may follow the edges, so their direction is settled at the end.
    links: Links,
    is_directed: Best<bool>,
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
                String::from_utf8_lossy(&tokens.word).into_owned()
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
                let key = key.to_lowercase();
                if self.path.is_empty() && key == "graph" && std::mem::replace(&mut self.has_graph, true) {
                    return Err("a second graph starts here; save each in its own file".into());
                }
                self.path.push(key);
            }
        }
        Ok(true)
    }

    fn set(&mut self, key: &str, value: &str) {
        if self.path.len() == 1 {
            key_rank(key, &["directed"]).inspect(|&rank| self.is_directed.offer(rank, value != "0"));
        }
        if self.path.len() != 2 || value.is_empty() {
            return;
        }
        let Item { id, name, source, target, score: weight, .. } = &mut self.item;
        let scores = self.score_key.as_ref().map_or(&["weight", "value"][..], std::slice::from_ref);
        if let Some((rank, score)) = key_rank(key, scores).zip(value.parse().ok()) {
            weight.offer(rank, score);
        }
        for (field, keys) in
            [(id, &["id"][..]), (name, &["label", "name"]), (source, &["source"]), (target, &["target"])]
        {
            key_rank(key, keys).inspect(|&rank| field.offer(rank, unescape(value)));
        }
    }

    fn close(&mut self, line: u64) -> Result<(), String> {
        let key = self.path.pop().ok_or("a `]` closes no list")?;
        if self.path.len() != 1 {
            return Ok(());
        }
        let mut item = std::mem::take(&mut self.item);
        match (&*self.path[0], &*key) {
            ("graph", "node") => {
                let name = item.name.take();
                let node =
                    self.nodes.declare(item.id.take().as_ref().or(name.as_ref()).ok_or("the node has no id")?)?;
                self.nodes.name(node, name.unwrap_or_default())?;
            }
            ("graph", "edge") => {
                let (source, target) = item.take_ends()?;
                let ends = (self.nodes.refer(&source, line)?, self.nodes.refer(&target, line)?);
                self.links.add(ends, Direction::Unstated, item.score.take());
            }
            _ => {}
        }
        Ok(())
    }
}

pub(crate) fn read(text: &mut Text, options: &ReadOptions, summary: &mut ReadSummary) -> Result<Network> {
    let mut reader = Reader {
        path: Vec::new(),
        item: Item::default(),
        has_graph: false,
        nodes: Declared::default(),
        links: Links::new(options),
        is_directed: Best::default(),
        score_key: options.score_column.as_deref(),
    };
    let mut tokens = Tokens { bytes: Scanner::new(text), word: Vec::new() };
    while reader.step(&mut tokens).map_err(|cause| tokens.bytes.error(cause))? {}
    let Reader { nodes, mut links, mut is_directed, .. } = reader;
    let is_directed = is_directed.take().unwrap_or(false);
    (links.has_directed, links.has_undirected) = (is_directed, !is_directed);
    nodes.finish(links, |_, _| true, &mut summary.remarks).map_err(|(line, cause)| text.error(line, cause))
}
