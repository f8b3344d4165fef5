//! GraphML and GEXF, which both declare `<node id>` and `<edge source target>` inside a `<graph>`.
//! Nested graphs are flattened. A document's own entities are never expanded.

use std::borrow::Cow;

use quick_xml::XmlVersion;
use quick_xml::events::{BytesRef, BytesStart, Event};

use crate::base::error::Result;
use crate::graph::{Labels, NodeId};
use crate::io::read::limits::{DEEPEST_NESTING, LONGEST_CELL, too_long};
use crate::io::read::network::declared::{Best, Declared, key_rank, prefers_names};
use crate::io::read::network::links::{Direction, Links, Network};
use crate::io::read::options::{GraphFormat, ReadOptions};
use crate::io::read::phrases::shown;
use crate::io::read::summary::ReadSummary;
use crate::io::read::text::scanner::Scanner;
use crate::io::read::text::stream::Text;

/// An element that has started and not ended.
#[derive(Clone, Copy)]
enum Open {
    /// The root, or GEXF's `<nodes>`, `<edges>` and `<attvalues>`.
    Container,
    Graph(Direction),
    Node(NodeId),
    Edge((NodeId, NodeId), Direction),
    /// Its text names a node; of several such, the one with the highest rank is kept.
    Name(NodeId, usize),
    /// GEXF's `<attributes>`, and whether they are those of edges.
    Attributes(bool),
    /// The declaration of a key for the score, with the key's rank.
    ScoreKey(usize),
    /// Its text is the open edge's score, or the score of edges that give none; with the key's rank.
    Score(usize),
    DefaultScore(usize),
    /// Nothing inside is a node or an edge.
    Other,
}

impl Open {
    fn keeps_text(self) -> bool {
        matches!(self, Self::Name(..) | Self::Score(_) | Self::DefaultScore(_))
    }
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
    /// Likewise for the score. networkx declares one key for whole weights and another for the rest.
    score_keys: Vec<(String, usize)>,
    default_score: Best<f64>,
    /// Of the edge that is open.
    score: Best<f64>,
    has_min_score: bool,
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
            (Some(Open::ScoreKey(rank)), "default") => Open::DefaultScore(rank),
            (Some(parent), _) if parent.keeps_text() || matches!(parent, Open::Other | Open::ScoreKey(_)) => {
                Open::Other
            }
            (_, "graph") => self.start_graph(element)?,
            (_, "node") => {
                let node = self.nodes.declare(&required(element, "id")?)?;
                self.nodes.name(node, attribute(element, "label")?.unwrap_or_default())?;
                Open::Node(node)
            }
            (_, "edge") => self.start_edge(element, line)?,
            (_, "hyperedge") => return Err("hyperedges are not read; replace each with ordinary edges".into()),
            (Some(Open::Attributes(of_edges)), "attribute") => {
                self.declare_key(element, if of_edges { "edge" } else { "node" })?
            }
            (_, "key") => self.declare_key(element, &attribute(element, "for")?.unwrap_or("all".into()))?,
            (Some(parent), "data") => {
                let key = attribute(element, "key")?.unwrap_or_default();
                match parent {
                    Open::Node(node) => {
                        rank_of(&self.name_keys, &key).map_or(Open::Other, |rank| Open::Name(node, rank))
                    }
                    Open::Edge(..) => rank_of(&self.score_keys, &key).map_or(Open::Other, Open::Score),
                    _ => Open::Other,
                }
            }
            (_, "attvalue") if matches!(self.open[..], [.., Open::Edge(..), _]) => {
                // GEXF 1.0 has `id` where later versions have `for`.
                let key = attribute(element, "for")?.or(attribute(element, "id")?).unwrap_or_default();
                let score = attribute(element, "value")?.and_then(|value| value.trim().parse().ok());
                rank_of(&self.score_keys, &key).zip(score).inspect(|&(rank, score)| self.score.offer(rank, score));
                Open::Other
            }
            (_, "attributes") => Open::Attributes(attribute(element, "class")?.as_deref() != Some("node")),
            (_, "nodes" | "edges" | "attvalues") => Open::Container,
            _ => Open::Other,
        };
        if open.keeps_text() {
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
        // In GEXF an edge weighs 1 unless it says otherwise.
        if format == GraphFormat::Gexf && self.score_name.eq_ignore_ascii_case("weight") {
            self.default_score.offer(0, 1.0);
        }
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
        let weight = attribute(element, self.score_name)?.and_then(|weight| weight.trim().parse().ok());
        weight.inspect(|&weight| self.score.offer(0, weight));
        Ok(Open::Edge((source, target), own.as_deref().map(direction).or(default).unwrap_or(Direction::Unstated)))
    }

    /// `domain` is what the key is for: nodes, edges, all or something else.
    fn declare_key(&mut self, element: &BytesStart, domain: &str) -> Result<Open, String> {
        const MOST_KEYS: usize = 256;
        let id = attribute(element, "id")?.unwrap_or_default();
        let name = attribute(element, "attr.name")?.or(attribute(element, "title")?).unwrap_or(id.clone());
        if self.name_keys.len() + self.score_keys.len() == MOST_KEYS || id.len() > LONGEST_CELL {
            return Ok(Open::Other);
        }
        let as_name = ["id", "label", "name"].iter().position(|known| name.eq_ignore_ascii_case(known));
        self.name_keys.extend(as_name.filter(|_| matches!(domain, "node" | "all")).map(|rank| (id.to_string(), rank)));
        let as_score = key_rank(&name, &[self.score_name]).filter(|_| matches!(domain, "edge" | "all"));
        self.score_keys.extend(as_score.map(|rank| (id.to_string(), rank)));
        Ok(as_score.map_or(Open::Other, Open::ScoreKey))
    }

    fn node(&self) -> Option<NodeId> {
        self.open.iter().rev().find_map(|open| if let Open::Node(node) = open { Some(*node) } else { None })
    }

    fn end(&mut self) -> Result<(), String> {
        let number = self.text.trim().parse().ok();
        match self.open.pop() {
            Some(Open::Edge(ends, direction)) => {
                let default = self.default_score.get().filter(|_| self.has_min_score).copied();
                self.links.add(ends, direction, self.score.take().or(default));
            }
            Some(Open::Score(rank)) => _ = number.inspect(|&score| self.score.offer(rank, score)),
            Some(Open::DefaultScore(rank)) => _ = number.inspect(|&score| self.default_score.offer(rank, score)),
            Some(Open::Name(node, rank)) => {
                let is_bettered = self.last_name.is_some_and(|(last, best)| last == node && best >= rank);
                if !is_bettered && !self.text.trim().is_empty() {
                    self.nodes.name(node, std::mem::take(&mut self.text))?;
                    self.last_name = Some((node, rank));
                }
            }
            _ => {}
        }
        self.text.truncate(if self.keeps_text() { usize::MAX } else { 0 });
        Ok(())
    }

    fn keeps_text(&self) -> bool {
        self.open.iter().any(|open| open.keeps_text())
    }

    fn add_text(&mut self, text: &str) -> Result<(), String> {
        if self.open.last().is_some_and(|open| open.keeps_text()) {
            self.text.push_str(text);
        }
        if self.text.len() > LONGEST_CELL {
            return Err(too_long("a label"));
        }
        Ok(())
    }

    /// False at the end of the document.
    fn take(&mut self, event: Event, line: u64) -> Result<bool, String> {
        match event {
            Event::Start(element) => self.start(&element, line)?,
            Event::End(_) => self.end()?,
            Event::Text(text) => self.add_text(&text.xml10_content())?,
            Event::CData(text) => self.add_text(&text.xml10_content())?,
            Event::GeneralRef(reference) if self.keeps_text() => {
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

fn rank_of(keys: &[(String, usize)], key: &str) -> Option<usize> {
    keys.iter().find(|(id, _)| id == key).map(|&(_, rank)| rank)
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

pub(crate) fn read(text: &mut Text, options: &ReadOptions, summary: &mut ReadSummary) -> Result<Network> {
    let mut reader = Reader {
        format: None,
        open: Vec::new(),
        has_graph: false,
        nodes: Declared::default(),
        links: Links::new(options),
        name_keys: Vec::new(),
        last_name: None,
        score_name: options.score_column.as_deref().unwrap_or("weight"),
        score_keys: Vec::new(),
        default_score: Best::default(),
        score: Best::default(),
        has_min_score: options.min_score.is_some(),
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
