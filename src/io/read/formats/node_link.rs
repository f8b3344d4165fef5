//! Networks in JSON. All the forms list nodes and edges, and differ in where, and in their keys:
//!
//! - networkx, D3 and graphology: `{"nodes": [{"id"}], "edges" or "links": [{"source", "target"}]}`.
//! - networkx's adjacency form: `nodes`, and under `adjacency` a list of each one's neighbours.
//! - Cytoscape's JSON: the same under `elements`, with each one's keys under `data`.
//! - CX and CX2: an array of aspects, such as `{"edges": [{"s", "t"}]}`. CX2 has attributes under `v`,
//!   and may declare a short name and a default for each.

use hashbrown::HashMap;

use crate::base::error::Result;
use crate::base::message::Message;
use crate::graph::NodeId;
use crate::io::read::cells::number::is_integer;
use crate::io::read::network::declared::{Best, Declared, Item, key_rank, prefers_names};
use crate::io::read::network::links::{Direction, Links, Network, Nodes};
use crate::io::read::options::ReadOptions;
use crate::io::read::phrases::shown;
use crate::io::read::room::Room;
use crate::io::read::summary::ReadSummary;
use crate::io::read::text::json::Json;
use crate::io::read::text::scanner::Scanner;
use crate::io::read::text::stream::Text;

struct Reader<'o> {
    score_keys: Vec<&'o str>,
    /// CX2's short names for the attributes of nodes and of edges, with the full ones.
    aliases: [HashMap<String, String>; 2],
    default_score: Best<f64>,
    /// Each node's id and name, which are empty if it has none.
    nodes: Vec<[String; 2]>,
    room: Room,
    /// What the edges call their ends, which is matched to the nodes once all are known.
    ends: Nodes,
    links: Links,
    has_edge_list: bool,
    is_directed: Option<bool>,
    /// What the file is, if this crate wrote it and it is no network.
    result: Option<&'static str>,
}

impl Reader<'_> {
    /// An object that may hold lists of nodes and edges. In an array at the top it may be one of them itself.
    fn container(&mut self, json: &mut Json, is_listed: bool) -> Result<(), String> {
        let mut item = Item::default();
        json.object(|json, key| match (key, json.peek()?) {
            ("nodes", Some(b'[')) => json.array(|json| self.element(json, false)),
            ("nodes", Some(b'{')) => json.object(|json, id| {
                let mut node = Item::default();
                node.id.offer(usize::MAX, id.into());
                json.object(|json, key| self.member(json, key, &mut node))?;
                self.add(node)
            }),
            ("edges" | "links", Some(b'[')) => {
                self.has_edge_list = true;
                json.array(|json| self.element(json, true))
            }
            ("adjacency", Some(b'[')) => self.adjacency(json),
            ("elements" | "graph", _) => self.document(json),
            ("graphs", Some(b'[')) => json.array(|json| match self.has_edge_list {
                true => Err("a second graph starts here; save each in its own file".into()),
                false => self.container(json, false),
            }),
            ("directed", _) => json
                .text()
                .map(|truth| self.is_directed = truth.and_then(|truth| truth.parse().ok()).or(self.is_directed)),
            ("attributeDeclarations", _) => json.array(|json| self.declarations(json)),
            ("status", _) if is_listed => json.array(check_status),
            ("steps", _) => json.skip().map(|()| self.result = Some("a history")),
            ("group", _) if is_listed => json.text().map(|group| item.is_edge = group.as_deref() == Some("edges")),
            _ if is_listed => self.member(json, key, &mut item),
            _ => json.skip(),
        })?;
        // A node may have an attribute `source`, for where it was found.
        item.is_edge |= item.source.get().is_some() && (item.target.get().is_some() || item.id.get().is_none());
        self.has_edge_list |= item.is_edge;
        if item.is_edge || item.id.get().is_some() { self.add(item) } else { Ok(()) }
    }

    fn document(&mut self, json: &mut Json) -> Result<(), String> {
        if json.peek()? == Some(b'[') {
            json.array(|json| self.container(json, true))
        } else {
            self.container(json, false)
        }
    }

    fn adjacency(&mut self, json: &mut Json) -> Result<(), String> {
        self.has_edge_list = true;
        let mut places = 0..self.nodes.len();
        json.array(|json| {
            let place = places.next().ok_or("the lists of neighbours must follow the nodes, one for each")?;
            json.array(|json| {
                let mut edge = Item { is_edge: true, ..Item::default() };
                json.object(|json, key| match key {
                    "id" => self.member(json, "target", &mut edge),
                    _ => self.attribute(json, key, &mut edge),
                })?;
                edge.source.offer(0, self.nodes[place][0].clone());
                self.add(edge)
            })
        })
    }

    /// An item in a list of nodes or of edges. It may be no more than an id, or a pair of them.
    fn element(&mut self, json: &mut Json, is_edge: bool) -> Result<(), String> {
        let mut item = Item { is_edge, ..Item::default() };
        match json.peek()? {
            Some(b'{') => json.object(|json, key| self.member(json, key, &mut item))?,
            _ if is_edge => {
                let mut keys = ["source", "target", "weight"].into_iter();
                json.array(|json| self.member(json, keys.next().unwrap_or(""), &mut item))?
            }
            _ => self.member(json, "id", &mut item)?,
        }
        self.add(item)
    }

    fn member(&mut self, json: &mut Json, key: &str, item: &mut Item) -> Result<(), String> {
        let is_object = json.peek()? == Some(b'{');
        let fields = [
            (&mut item.id, key_rank(key, &["id", "@id", "key"])),
            (&mut item.source, key_rank(key, &["source", "s", "from"])),
            (&mut item.target, key_rank(key, &["target", "t", "to"])),
        ];
        if let Some((field, rank)) = fields.into_iter().find_map(|(field, rank)| Some((field, rank?))) {
            let mut value = None;
            if is_object {
                // D3 replaces each end by its node.
                json.object(|json, key| if key == "id" { json.text().map(|id| value = id) } else { json.skip() })?;
            } else {
                value = json.text()?;
            }
            value.into_iter().for_each(|value| field.offer(rank, value));
            return Ok(());
        }
        match key {
            "data" if is_object && item.id.get().is_none() && item.source.get().is_none() => {
                json.object(|json, key| self.member(json, key, item))
            }
            "data" | "v" | "attributes" if is_object => json.object(|json, key| self.attribute(json, key, item)),
            "expected_arrival" => json.skip().map(|()| self.result = Some("a table of ages")),
            _ => self.attribute(json, key, item),
        }
    }

    fn attribute(&self, json: &mut Json, key: &str, item: &mut Item) -> Result<(), String> {
        let key = self.aliases[usize::from(item.is_edge)].get(key).map_or(key, String::as_str);
        if let Some(rank) = key_rank(key, &self.score_keys) {
            json.text()?.and_then(|score| score.parse().ok()).inspect(|&score| item.score.offer(rank, score));
        } else if let Some(rank) = key_rank(key, &["name", "label", "shared_name", "n"]).filter(|_| !item.is_edge) {
            json.text()?.into_iter().for_each(|name| item.name.offer(rank, name));
        } else {
            json.skip()?;
        }
        Ok(())
    }

    /// As in `{"edges": {"weight": {"a": "w", "v": 1}}}`.
    fn declarations(&mut self, json: &mut Json) -> Result<(), String> {
        json.object(|json, aspect| {
            let Some(kind) = ["nodes", "edges"].iter().position(|&known| known == aspect) else { return json.skip() };
            json.object(|json, name| {
                json.object(|json, key| {
                    match (key, json.text()?, key_rank(name, &self.score_keys)) {
                        ("a", Some(alias), _) => {
                            self.room.take(alias.len() + name.len())?;
                            self.aliases[kind].insert(alias, name.into());
                        }
                        ("v", Some(default), Some(rank)) if aspect == "edges" => {
                            default.parse().into_iter().for_each(|default| self.default_score.offer(rank, default));
                        }
                        _ => {}
                    }
                    Ok(())
                })
            })
        })
    }

    fn add(&mut self, mut item: Item) -> Result<(), String> {
        if item.is_edge {
            let (source, target) = item.take_ends()?;
            let ends = (self.ends.add(&source)?, self.ends.add(&target)?);
            self.links.add(ends, Direction::Unstated, item.score.take().or(self.default_score.get().copied()));
        } else {
            let node = [item.id.take(), item.name.take()].map(Option::unwrap_or_default);
            self.room.take(node[0].len() + node[1].len())?;
            self.nodes.push(node);
        }
        Ok(())
    }

    /// Edges name their ends by id. Where nodes have none, or no end is one, it is by name or by place in the list.
    fn into_network(self, notes: &mut Vec<Message>) -> Result<Network, String> {
        let Self { nodes, mut links, .. } = self;
        (links.has_directed, links.has_undirected) = (self.is_directed == Some(true), self.is_directed == Some(false));
        let ends = self.ends.into_labels();
        match self.result {
            Some(result) if !self.has_edge_list => return Err(format!("the file is {result}, not a network")),
            _ if !self.has_edge_list || nodes.is_empty() && ends.len() == 0 => {
                return Err("the JSON has no lists of nodes and edges, as networkx and Cytoscape write them".into());
            }
            _ if nodes.is_empty() => return Ok(Network::new(ends, links)),
            _ => {}
        }
        let mut declared = Declared::default();
        for ([id, name], place) in nodes.iter().zip(0..) {
            let node = declared.declare(&if id.is_empty() { format!("{place}") } else { id.clone() })?;
            debug_assert_eq!(node, place);
            declared.name(node, name)?;
        }
        let index = |field: usize| nodes.iter().map(|node| &*node[field]).zip(0..).collect::<HashMap<&str, NodeId>>();
        let (by_id, by_name) = (index(0), index(1));
        let has_ids = ends.iter().any(|end| by_id.contains_key(end));
        let has_names = ends.iter().all(|end| by_name.contains_key(end)) && !ends.iter().all(is_integer);
        let find = |end: &str| match (has_ids, has_names) {
            (true, _) => by_id.get(end).copied(),
            (_, true) => by_name.get(end).copied(),
            _ => end.parse().ok().filter(|&place| (place as usize) < nodes.len()),
        };
        let undeclared = |end| format!("an edge names node {}, which is not declared", shown(end));
        let found: Vec<NodeId> =
            ends.iter().map(|end| find(end).ok_or_else(|| undeclared(end))).collect::<Result<_, _>>()?;
        links.pairs.iter_mut().for_each(|(u, v)| (*u, *v) = (found[*u as usize], found[*v as usize]));
        declared.finish(links, prefers_names, notes).map_err(|(_, cause)| cause)
    }
}

/// A server that fails while it sends CX says so at the end.
fn check_status(json: &mut Json) -> Result<(), String> {
    json.object(|json, key| match (key, json.text()?.as_deref()) {
        ("success", Some("false")) => {
            Err("the file's status says that its export failed, so it may be cut short".into())
        }
        _ => Ok(()),
    })
}

pub(crate) fn read(text: &mut Text, options: &ReadOptions, summary: &mut ReadSummary) -> Result<Network> {
    let mut reader = Reader {
        score_keys: options.score_column.as_deref().map_or(vec!["weight", "score", "value"], |key| vec![key]),
        aliases: Default::default(),
        default_score: Best::default(),
        nodes: Vec::new(),
        room: Room::default(),
        ends: Nodes::default(),
        links: Links::new(options),
        has_edge_list: false,
        is_directed: None,
        result: None,
    };
    let mut json = Json::new(Scanner::new(text));
    match reader.document(&mut json).and_then(|()| json.peek()) {
        Ok(None) => reader.into_network(&mut summary.remarks).map_err(|cause| text.error(None, cause)),
        Ok(Some(_)) => Err(json.bytes.error("a second JSON document starts here; save each network in its own file")),
        Err(cause) => Err(json.bytes.error(cause)),
    }
}
