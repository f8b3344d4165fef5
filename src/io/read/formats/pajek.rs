//! Pajek: `*Vertices N` with optional labels, then sections of arcs and edges as pairs, lists or a
//! matrix. A project file may add partitions and vectors, which are skipped.

use hashbrown::HashMap;

use crate::base::error::Result;
use crate::base::phrases::counted;
use crate::graph::NodeId;
use crate::io::read::cells::number::is_integer;
use crate::io::read::limits::{LONGEST_CELL, too_long};
use crate::io::read::network::declared::{display_labels, unescape};
use crate::io::read::network::links::{Direction, Links, Network};
use crate::io::read::network::numbered;
use crate::io::read::options::ReadOptions;
use crate::io::read::phrases::shown;
use crate::io::read::room::Room;
use crate::io::read::summary::ReadSummary;
use crate::io::read::text::lines::lines;
use crate::io::read::text::stream::Text;

/// Pajek ignores what comes before the first keyword, and people put titles there.
pub(crate) fn is_start(start: &str) -> bool {
    const MOST_TITLES: usize = 20;
    let rows = lines(start).map(str::trim).filter(|line| !line.is_empty() && !is_comment(line));
    rows.take(MOST_TITLES).enumerate().any(|(index, line)| {
        let mut words = line.split_whitespace();
        match &*words.next().unwrap_or("").to_lowercase() {
            "*vertices" => index == 0 || words.next().is_some_and(is_integer),
            keyword => index == 0 && matches!(keyword, "*network" | "*partition"),
        }
    })
}

fn is_comment(line: &str) -> bool {
    line.starts_with(['%', '#']) || line.starts_with("/*")
}

#[derive(Clone, Copy, PartialEq)]
enum Section {
    Start,
    Vertices,
    Pairs(Direction),
    Lists(Direction),
    /// With the number of entries so far.
    Matrix(usize),
    /// A partition or the like, which has a `*Vertices` line of its own.
    Skipped,
}

struct Reader {
    section: Section,
    count: Option<usize>,
    /// The size of the first kind, in a network of two kinds of node.
    first_mode: Option<usize>,
    names: HashMap<NodeId, String>,
    room: Room,
    /// Lines above the first keyword.
    titles: u64,
    has_edge_section: bool,
    links: Links,
}

impl Reader {
    fn start_section(&mut self, line: &str) -> Result<(), String> {
        self.end_section()?;
        let mut words = line.split_whitespace();
        let keyword = words.next().unwrap_or("").to_lowercase();
        self.section = match keyword.split(':').next().unwrap_or("") {
            "*vertices" if self.section == Section::Skipped => Section::Skipped,
            "*vertices" if self.count.is_some() => {
                return Err("a second network starts here; save each in its own file".into());
            }
            "*vertices" => {
                let count = numbered::node_count(words.next())?;
                self.first_mode =
                    words.next().and_then(|word| word.parse().ok()).filter(|first| (1..count).contains(first));
                self.count = Some(count);
                Section::Vertices
            }
            "*network" => Section::Start,
            "*partition" | "*vector" | "*permutation" | "*cluster" | "*hierarchy" => Section::Skipped,
            "*arcs" => Section::Pairs(Direction::Directed),
            "*edges" => Section::Pairs(Direction::Undirected),
            "*arcslist" => Section::Lists(Direction::Directed),
            "*edgeslist" => Section::Lists(Direction::Undirected),
            "*matrix" => Section::Matrix(0),
            _ => return Err(format!("{} is not a section of a Pajek network", shown(&keyword))),
        };
        self.has_edge_section |= matches!(self.section, Section::Pairs(_) | Section::Lists(_) | Section::Matrix(_));
        Ok(())
    }

    /// A matrix's rows, its columns, and the node of its first column.
    fn matrix_shape(&self) -> (usize, usize, usize) {
        let count = self.count.unwrap_or(0);
        self.first_mode.map_or((count, count, 0), |first| (first, count - first, first))
    }

    fn end_section(&self) -> Result<(), String> {
        let (height, width, _) = self.matrix_shape();
        match self.section {
            Section::Matrix(seen) if seen < height.saturating_mul(width) => {
                Err(format!("the matrix is cut short: it is {height} by {width} and has {}", counted(seen, "entry")))
            }
            _ => Ok(()),
        }
    }

    fn add(&mut self, line: &str) -> Result<(), String> {
        if self.section == Section::Skipped {
            return Ok(());
        }
        if self.section == Section::Start && self.count.is_none() {
            self.titles += 1;
            return Ok(());
        }
        let count = self.count.filter(|_| self.section != Section::Start).ok_or("`*Vertices` must come first")?;
        let mut words = line.split_ascii_whitespace();
        if matches!(self.section, Section::Matrix(_)) {
            return words.try_for_each(|word| self.add_entry(word));
        }
        // In a network of several relations, a line may start with the number of its own, as `2:`.
        let first = words.find(|word| !word.ends_with(':')).unwrap_or(line);
        let node = numbered::node(first, count)?;
        match self.section {
            Section::Pairs(direction) => {
                let other =
                    numbered::node(words.next().ok_or("the edge has only one end: the file is cut short")?, count)?;
                self.links.add((node, other), direction, words.next().and_then(|weight| weight.parse().ok()));
            }
            Section::Lists(direction) => {
                for word in words {
                    self.links.add((node, numbered::node(word.trim_start_matches('-'), count)?), direction, None);
                }
            }
            _ => {
                let name = match line.strip_prefix(first).unwrap_or("").trim_start().strip_prefix('"') {
                    Some(rest) => quoted(rest).ok_or("the label's quote is never closed")?,
                    None => words.next().unwrap_or(""),
                };
                if name.len() > LONGEST_CELL {
                    return Err(too_long("a label"));
                }
                self.room.take(name.len())?;
                if self.names.insert(node, unescape(name).replace("\\\"", "\"")).is_some() {
                    return Err(format!("vertex {first} is listed twice; is `*Edges` or `*Arcs` missing?"));
                }
            }
        }
        Ok(())
    }

    fn add_entry(&mut self, word: &str) -> Result<(), String> {
        let (height, width, first_column) = self.matrix_shape();
        let Section::Matrix(seen) = self.section else { return Ok(()) };
        if seen == height.saturating_mul(width) {
            return Err(format!("the matrix has more than {height} by {width} entries"));
        }
        self.section = Section::Matrix(seen + 1);
        let value: f64 = word.parse().map_err(|_| format!("{} is not a number", shown(word)))?;
        if value != 0.0 {
            self.links.add(
                ((seen / width) as NodeId, (first_column + seen % width) as NodeId),
                Direction::Directed,
                Some(value),
            );
        }
        Ok(())
    }
}

/// The text up to the first quote that ends a word and is not escaped.
fn quoted(rest: &str) -> Option<&str> {
    let closes = |&(at, _): &(usize, &str)| rest[at + 1..].chars().next().is_none_or(char::is_whitespace);
    let mut ends = rest.match_indices('"').filter(closes).map(|(at, _)| &rest[..at]);
    ends.clone().find(|name| !name.ends_with('\\')).or_else(|| ends.next())
}

pub(crate) fn read(text: &mut Text, options: &ReadOptions, summary: &mut ReadSummary) -> Result<Network> {
    let links = Links::new(options);
    let mut reader = Reader {
        section: Section::Start,
        count: None,
        first_mode: None,
        names: HashMap::new(),
        room: Room::default(),
        titles: 0,
        has_edge_section: false,
        links,
    };
    text.for_each_line(|line| match line {
        _ if line.is_empty() || is_comment(line) => Ok(()),
        _ if line.starts_with('*') => reader.start_section(line),
        _ => reader.add(line),
    })?;
    reader.end_section().map_err(|cause| text.error_at_end(cause))?;
    let Reader { count, mut names, has_edge_section, links, titles, .. } = reader;
    summary.skipped_lines = titles;
    let count = count.ok_or_else(|| text.error_at_end("the file has no `*Vertices` line"))?;
    if !has_edge_section {
        return Err(text.error_at_end("the file is cut short: it has no `*Edges` or `*Arcs` section"));
    }
    numbered::check_unlisted(count, names.len() + 2 * links.listed()).map_err(|cause| text.error(1, cause))?;
    if names.is_empty() {
        return Ok(Network::new(numbered::labels(count), links));
    }
    let names = (0..count as NodeId).map(|node| names.remove(&node).unwrap_or_default()).collect();
    Ok(Network::new(display_labels(names, |node| (node + 1).to_string(), &mut summary.remarks), links))
}
