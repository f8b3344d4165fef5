//! GraphML and GEXF, which both declare `<node id>` and `<edge source target>` inside a `<graph>`.
//! Nested graphs are flattened. A document's own entities are never expanded.

use std::borrow::Cow;

use hashbrown::HashSet;
use quick_xml::XmlVersion;
use quick_xml::events::{BytesRef, BytesStart, Event};

use super::declared::Declared;
use crate::base::error::Result;
use crate::graph::{Labels, NodeId};
use crate::io::read::limits::{DEEPEST_NESTING, LONGEST_CELL};
use crate::io::read::network::{Direction, Links, Network};
use crate::io::read::stream::{Scanner, Text};
use crate::io::read::summary::shown;
use crate::io::read::table::number::is_integer;
use crate::io::read::{GraphFormat, ReadOptions, ReadSummary};

/// An element that has started and not ended.
#[derive(Clone, Copy)]
enum Open {
    /// The root, or GEXF's `<nodes>`, `<edges>`, `<attributes>` and `<attvalues>`.
    Container,
    Graph(Direction),
    Node(NodeId),
    Edge((NodeId, NodeId), Direction),
    /// Its text names a node; of several such, the one with the highest rank is kept.
    Name(NodeId, usize),
    Score,
    /// Nothing inside is a node or an edge.
    Other,
}

struct Reader<'o> {
    format: Option<GraphFormat>,
    open: Vec<Open>,
    has_graph: bool,
    nodes: Declared,
    links: Links,
    /// The ids of GraphML's keys for a node's name, each with its rank.
    name_keys: Vec<(String, usize)>,
    /// The node that was last named, and the rank of that name.
    last_name: Option<(NodeId, usize)>,
    score_name: &'o str,
    score_key: Option<String>,
    /// Of the edge that is open.
    score: Option<f64>,
    text: String,
}

impl Reader<'_> {
    fn start(&mut self, element: &BytesStart, line: u64) -> Result<(), String> {
        if self.open.len() == DEEPEST_NESTING {
            return Err(format!("elements are nested deeper than the limit of {DEEPEST_NESTING}"));
        }
        let name = element.local_name();
        let open = match (self.open.last().copied(), name.as_ref()) {
            (None, name) => self.start_root(name)?,
            // yEd keeps a node's name deep within its drawing.
            (Some(Open::Other), "NodeLabel") => self.node().map_or(Open::Other, |node| Open::Name(node, 0)),
            (Some(Open::Other | Open::Name(..) | Open::Score), _) => Open::Other,
            (_, "graph") => self.start_graph(element)?,
            (_, "node") => {
                let node = self.nodes.declare(&required(element, "id")?)?;
                *self.nodes.name(node) = attribute(element, "label")?.unwrap_or_default().into();
                Open::Node(node)
            }
            (_, "edge") => self.start_edge(element, line)?,
            (_, "hyperedge") => return Err("hyperedges are not read; replace each with ordinary edges".into()),
            (_, "key" | "attribute") => self.declare_key(element)?,
            (Some(parent), "data") => {
                let key = attribute(element, "key")?.unwrap_or_default();
                match (parent, self.name_keys.iter().find(|(id, _)| *id == key)) {
                    (Open::Node(node), Some(&(_, rank))) => Open::Name(node, rank),
                    (Open::Edge(..), _) if self.score_key.as_deref() == Some(&key) => Open::Score,
                    _ => Open::Other,
                }
            }
            (_, "attvalue")
                if self.score_key.is_some() && attribute(element, "for")?.as_deref() == self.score_key.as_deref() =>
            {
                self.score = attribute(element, "value")?.and_then(|value| value.trim().parse().ok());
                Open::Other
            }
            (_, "nodes" | "edges" | "attributes" | "attvalues") => Open::Container,
            _ => Open::Other,
        };
        if matches!(open, Open::Name(..) | Open::Score) {
            self.text.clear();
        }
        self.open.push(open);
        Ok(())
    }

    fn start_root(&mut self, name: &str) -> Result<Open, String> {
        let format = match name {
            _ if self.format.is_some() => return Err("a second document starts here".into()),
            "graphml" => GraphFormat::GraphMl,
            "gexf" => GraphFormat::Gexf,
            _ => return Err(format!("the file is XML whose root is {}, not GraphML or GEXF", shown(name))),
        };
        self.format = Some(format);
        Ok(Open::Container)
    }

    fn start_graph(&mut self, element: &BytesStart) -> Result<Open, String> {
        if self.open.len() == 1 && std::mem::replace(&mut self.has_graph, true) {
            return Err("a second graph starts here; save each in its own file".into());
        }
        let default = attribute(element, "edgedefault")?.or(attribute(element, "defaultedgetype")?);
        Ok(Open::Graph(default.as_deref().map_or(Direction::Unstated, direction)))
    }

    fn start_edge(&mut self, element: &BytesStart, line: u64) -> Result<Open, String> {
        let source = self.nodes.refer(&required(element, "source")?, line)?;
        let target = self.nodes.refer(&required(element, "target")?, line)?;
        let own = attribute(element, if self.format == Some(GraphFormat::Gexf) { "type" } else { "directed" })?;
        let default =
            self.open.iter().rev().find_map(|open| if let Open::Graph(default) = open { Some(*default) } else { None });
        self.score = attribute(element, self.score_name)?.and_then(|weight| weight.trim().parse().ok());
        Ok(Open::Edge((source, target), own.as_deref().map(direction).or(default).unwrap_or(Direction::Unstated)))
    }

    fn declare_key(&mut self, element: &BytesStart) -> Result<Open, String> {
        let id = attribute(element, "id")?.unwrap_or_default();
        let name =
            attribute(element, "attr.name")?.or(attribute(element, "title")?).unwrap_or(id.clone()).to_lowercase();
        let domain = attribute(element, "for")?.unwrap_or_default();
        if let Some(rank) = ["id", "label", "name"].iter().position(|&known| known == name).filter(|_| domain != "edge")
        {
            if self.name_keys.len() < DEEPEST_NESTING {
                self.name_keys.push((id.into(), rank));
            }
        } else if name.eq_ignore_ascii_case(self.score_name) && domain != "node" {
            self.score_key = Some(id.into());
        }
        Ok(Open::Other)
    }

    fn node(&self) -> Option<NodeId> {
        self.open.iter().rev().find_map(|open| if let Open::Node(node) = open { Some(*node) } else { None })
    }

    fn end(&mut self) {
        match self.open.pop() {
            Some(Open::Edge(ends, direction)) => self.links.add(ends, direction, self.score.take()),
            Some(Open::Score) => self.score = self.text.trim().parse().ok(),
            Some(Open::Name(node, rank)) => {
                let is_bettered = self.last_name.is_some_and(|(last, best)| last == node && best >= rank);
                if !is_bettered && !self.text.trim().is_empty() {
                    *self.nodes.name(node) = std::mem::take(&mut self.text);
                    self.last_name = Some((node, rank));
                }
            }
            _ => {}
        }
    }

    fn add_text(&mut self, text: &str) -> Result<(), String> {
        if matches!(self.open.last(), Some(Open::Name(..) | Open::Score)) {
            self.text.push_str(text);
        }
        if self.text.len() > LONGEST_CELL {
            return Err(format!("a name is longer than the limit of {} MiB", LONGEST_CELL >> 20));
        }
        Ok(())
    }

    /// False at the end of the document.
    fn take(&mut self, event: Event, line: u64) -> Result<bool, String> {
        match event {
            Event::Start(element) => self.start(&element, line)?,
            Event::End(_) => self.end(),
            Event::Text(text) => self.add_text(&text.xml10_content())?,
            Event::CData(text) => self.add_text(&text.xml10_content())?,
            Event::GeneralRef(reference) if matches!(self.open.last(), Some(Open::Name(..) | Open::Score)) => {
                self.add_text(&resolve(&reference)?)?;
            }
            Event::Eof if !self.open.is_empty() => {
                return Err("the file is cut short: an element is never closed".into());
            }
            Event::Eof => return Ok(false),
            _ => {}
        }
        Ok(true)
    }
}

fn direction(word: &str) -> Direction {
    if matches!(&*word.to_ascii_lowercase(), "directed" | "true" | "1") {
        Direction::Directed
    } else {
        Direction::Undirected
    }
}

fn attribute<'a>(element: &'a BytesStart, name: &str) -> Result<Option<Cow<'a, str>>, String> {
    let found = element.try_get_attribute(name).map_err(|error| error.to_string())?;
    found.map(|found| found.normalized_value(XmlVersion::Implicit1_0).map_err(|error| error.to_string())).transpose()
}

fn required<'a>(element: &'a BytesStart, name: &str) -> Result<Cow<'a, str>, String> {
    attribute(element, name)?.ok_or_else(|| format!("the {} has no {name}", element.local_name().as_ref()))
}

fn resolve(reference: &BytesRef) -> Result<String, String> {
    let character = reference.resolve_char_ref().map_err(|error| error.to_string())?.map(String::from);
    (character.or_else(|| quick_xml::escape::resolve_xml_entity(reference).map(String::from)))
        .ok_or_else(|| format!("the entity {} is not one of XML's own", shown(reference)))
}

/// Whether GraphML's nodes go by their names. Ids that are mere serial numbers give way to names,
/// unless those are classes that many nodes share; other ids are names already.
fn prefers_names(ids: &Labels, names: &[String]) -> bool {
    let is_serial = |id: &str| id.split("::").all(|part| is_integer(part.strip_prefix('n').unwrap_or(part)));
    let distinct: HashSet<&String> = names.iter().filter(|name| !name.is_empty()).collect();
    ids.iter().all(is_serial) && distinct.len() * 2 > names.len()
}

pub(super) fn read(text: &mut Text, options: &ReadOptions, summary: &mut ReadSummary) -> Result<Network> {
    let mut reader = Reader {
        format: None,
        open: Vec::new(),
        has_graph: false,
        nodes: Declared::default(),
        links: Links::new(options),
        name_keys: Vec::new(),
        last_name: None,
        score_name: options.score_column.as_deref().unwrap_or("weight"),
        score_key: None,
        score: None,
        text: String::new(),
    };
    let mut parser = quick_xml::Reader::from_reader(Scanner::new(text));
    parser.config_mut().expand_empty_elements = true;
    let mut buffer = Vec::new();
    loop {
        buffer.clear();
        parser.get_mut().start_token();
        let event =
            parser.read_event_into(&mut buffer).map_err(|error| format!("the XML is cut short or malformed: {error}"));
        let scanner = parser.get_mut();
        if !event.and_then(|event| reader.take(event, scanner.line())).map_err(|cause| scanner.error(cause))? {
            break;
        }
    }
    summary.format = Some(reader.format.ok_or_else(|| text.error(None, "the file holds no GraphML or GEXF"))?);
    let is_gexf = reader.format == Some(GraphFormat::Gexf);
    let shows_names = |ids: &Labels, names: &[String]| is_gexf || prefers_names(ids, names);
    reader
        .nodes
        .finish(reader.links, shows_names, &mut summary.remarks)
        .map_err(|(line, cause)| text.error(line, cause))
}
