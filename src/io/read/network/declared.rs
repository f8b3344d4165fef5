//! Nodes that a file declares with an id, by which edges name them, and perhaps a name to show.

use hashbrown::{HashMap, HashSet};

use super::links::{Links, Network, Nodes};
use crate::base::error::Result;
use crate::base::message::Message;
use crate::base::phrases::counted;
use crate::graph::{Labels, NodeId};
use crate::io::read::cells::number::is_integer;
use crate::io::read::limits::{LONGEST_CELL, too_long};
use crate::io::read::phrases::shown;
use crate::io::read::room::Room;

#[derive(Default)]
pub(crate) struct Declared {
    ids: Nodes,
    /// Empty for a node with no name.
    names: Vec<String>,
    /// The nodes that edges have named and nothing has declared yet, with the line of the first.
    awaited: HashMap<NodeId, u64>,
    room: Room,
}

impl Declared {
    pub(crate) fn declare(&mut self, id: &str) -> Result<NodeId, String> {
        let (node, is_new) = self.intern(id)?;
        if is_new || self.awaited.remove(&node).is_some() {
            Ok(node)
        } else {
            Err(format!("node {} is declared twice", shown(id)))
        }
    }

    /// The node that an edge on `line` names.
    pub(crate) fn refer(&mut self, id: &str, line: u64) -> Result<NodeId, String> {
        let (node, is_new) = self.intern(id)?;
        if is_new {
            self.awaited.insert(node, line);
        }
        Ok(node)
    }

    pub(crate) fn name(&mut self, node: NodeId, name: impl Into<String>) -> Result<(), String> {
        let name = name.into();
        if name.len() > LONGEST_CELL {
            return Err(too_long("a label"));
        }
        self.room.take(name.len())?;
        self.names[node as usize] = name;
        Ok(())
    }

    /// Labels the nodes with their names if `shows_names` agrees, given the ids and the names.
    /// Fails with the line of an edge whose node was never declared.
    pub(crate) fn finish(
        self,
        links: Links,
        shows_names: impl FnOnce(&Labels, &[String]) -> bool,
        notes: &mut Vec<Message>,
    ) -> Result<Network, (u64, String)> {
        let ids = self.ids.into_labels();
        if let Some((line, node)) = self.awaited.iter().map(|(&node, &line)| (line, node)).min() {
            return Err((line, format!("an edge names node {}, which is not declared", shown(ids.get(node)))));
        }
        if !shows_names(&ids, &self.names) {
            return Ok(Network::new(ids, links));
        }
        Ok(Network::new(display_labels(self.names, |node| ids.get(node as NodeId).into(), notes), links))
    }

    fn intern(&mut self, id: &str) -> Result<(NodeId, bool), String> {
        let node = self.ids.add(id)?;
        let is_new = self.ids.len() > self.names.len();
        self.names.resize(self.ids.len(), String::new());
        Ok((node, is_new))
    }
}

/// Whether nodes go by their names. Ids that are mere serial numbers give way to names,
/// unless those are classes that many nodes share; other ids are names already.
pub(crate) fn prefers_names(ids: &Labels, names: &[String]) -> bool {
    let is_count = |part: &str| is_integer(part.strip_prefix('n').or(part.strip_suffix(".0")).unwrap_or(part));
    let is_serial = |id: &str| id.split("::").all(is_count);
    let distinct: HashSet<&String> = names.iter().filter(|name| !name.is_empty()).collect();
    ids.iter().all(is_serial) && distinct.len() * 2 > names.len()
}

/// What matters of a node or an edge, in the formats where each is a list of keys and values.
#[derive(Default)]
pub(crate) struct Item {
    pub(crate) id: Best<String>,
    pub(crate) name: Best<String>,
    pub(crate) source: Best<String>,
    pub(crate) target: Best<String>,
    pub(crate) score: Best<f64>,
    pub(crate) is_edge: bool,
}

impl Item {
    pub(crate) fn take_ends(&mut self) -> Result<(String, String), &'static str> {
        self.source.take().zip(self.target.take()).ok_or("the edge lacks a source or a target")
    }
}

/// Of the values that a node or an edge offers for one purpose, the first of the highest rank.
pub(crate) struct Best<T>(Option<(usize, T)>);

impl<T> Default for Best<T> {
    fn default() -> Self {
        Self(None)
    }
}

impl<T> Best<T> {
    pub(crate) fn offer(&mut self, rank: usize, value: T) {
        if self.0.as_ref().is_none_or(|(best, _)| rank > *best) {
            self.0 = Some((rank, value));
        }
    }

    pub(crate) fn get(&self) -> Option<&T> {
        self.0.as_ref().map(|(_, value)| value)
    }

    pub(crate) fn take(&mut self) -> Option<T> {
        self.0.take().map(|(_, value)| value)
    }
}

/// The rank of a key among `names`, which are listed best first, for [`Best`]. A key in another case
/// is a different key, so it counts only for want of the exact one.
pub(crate) fn key_rank(key: &str, names: &[&str]) -> Option<usize> {
    let place = names.iter().rposition(|name| key.eq_ignore_ascii_case(name))?;
    Some(names.len() - place + if key == names[place] { names.len() } else { 0 })
}

/// Each node's name, or its id if it has none; with a note if some had to be told apart.
pub(crate) fn display_labels(mut names: Vec<String>, id: impl Fn(usize) -> String, notes: &mut Vec<Message>) -> Labels {
    for (node, name) in names.iter_mut().enumerate().filter(|(_, name)| name.trim().is_empty()) {
        *name = id(node);
    }
    let (labels, shared) = distinct_labels(names, id);
    if let Some(&example) = shared.first() {
        let nodes = counted(shared.len(), "node");
        notes.push(
            format!("{nodes} share a name, so each has its id added, as in {}", shown(labels.get(example as NodeId)))
                .into(),
        );
    }
    labels
}

/// Labels in which nodes that share a name have their id added, and which nodes those are.
pub(crate) fn distinct_labels(mut names: Vec<String>, id: impl Fn(usize) -> String) -> (Labels, Vec<usize>) {
    let mut uses = HashMap::<&str, usize>::new();
    for name in &names {
        *uses.entry(name).or_default() += 1;
    }
    let shared: Vec<usize> = (0..names.len()).filter(|&node| uses[&*names[node]] > 1).collect();
    let mut made = HashSet::new();
    let mut rename = |&node: &usize| {
        let mut label = names[node].clone();
        while uses.contains_key(&*label) || !made.insert(label.clone()) {
            label = format!("{label} ({})", id(node));
        }
        label
    };
    let renamed: Vec<String> = shared.iter().map(&mut rename).collect();
    drop(uses);
    for (&node, label) in shared.iter().zip(renamed) {
        names[node] = label;
    }
    (Labels::new(names), shared)
}

/// Replaces the character references that GML and Pajek borrow from HTML. Any other `&` is text.
pub(crate) fn unescape(text: &str) -> String {
    const LATIN: &str = "Agrave Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml Igrave Iacute Icirc \
        Iuml ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave Uacute Ucirc Uuml Yacute THORN szlig agrave \
        aacute acirc atilde auml aring aelig ccedil egrave eacute ecirc euml igrave iacute icirc iuml eth ntilde ograve \
        oacute ocirc otilde ouml divide oslash ugrave uacute ucirc uuml yacute thorn yuml";
    let character = |name: &str| match name.strip_prefix('#') {
        Some(code) => {
            char::from_u32(code.strip_prefix(['x', 'X']).map_or(code.parse(), |hex| u32::from_str_radix(hex, 16)).ok()?)
        }
        None => {
            (LATIN.split(' ').zip('À'..).chain([("amp", '&'), ("quot", '"'), ("apos", '\''), ("lt", '<'), ("gt", '>')]))
                .find_map(|(known, character)| (known == name).then_some(character))
        }
    };
    let mut pieces = text.split('&');
    let mut plain = pieces.next().unwrap_or("").to_string();
    for piece in pieces {
        let (character, rest) =
            piece.split_once(';').and_then(|(name, rest)| Some((character(name)?, rest))).unwrap_or(('&', piece));
        plain.push(character);
        plain.push_str(rest);
    }
    plain
}
