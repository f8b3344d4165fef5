//! METIS: a line `nodes edges [format [weights per node]]`, then a line for each node that lists its
//! neighbours. An empty line is a node with none, and each edge is listed at both ends.

use hashbrown::HashSet;

use crate::base::error::Result;
use crate::base::phrases::counted;
use crate::base::random::mix;
use crate::graph::NodeId;
use crate::io::read::network::links::{Direction, Links, Network};
use crate::io::read::network::numbered;
use crate::io::read::options::ReadOptions;
use crate::io::read::phrases::shown;
use crate::io::read::text::lines::lines;
use crate::io::read::text::stream::{Sample, Text};

struct Header {
    nodes: usize,
    edges: usize,
    /// Numbers before the first neighbour: the node's size and weights.
    leading: usize,
    has_edge_weights: bool,
}

impl Header {
    fn parse(line: &str) -> Result<Self, String> {
        let mut words = line.split_whitespace();
        let (nodes, edges) = (numbered::node_count(words.next())?, numbered::count(words.next(), "edges")?);
        let format = words.next().unwrap_or("0");
        let flags = u8::from_str_radix(format, 2).ok().filter(|&flags| flags < 8);
        let flags =
            flags.ok_or_else(|| format!("{} is not a METIS format code, such as 0, 1 or 011", shown(format)))?;
        let weights = numbered::count(words.next().or(Some("1")), "weights")?.max(1);
        if words.next().is_some() {
            return Err("a METIS header has at most four numbers".into());
        }
        let leading = usize::from(flags & 4 != 0).saturating_add(if flags & 2 != 0 { weights } else { 0 });
        Ok(Self { nodes, edges, leading, has_edge_weights: flags & 1 != 0 })
    }

    fn for_each_neighbour(&self, line: &str, mut visit: impl FnMut(NodeId, Option<f64>)) -> Result<(), String> {
        let mut words = line.split_ascii_whitespace().skip(self.leading);
        while let Some(word) = words.next() {
            let neighbour = numbered::node(word, self.nodes)?;
            let weight = self.has_edge_weights.then(|| words.next().and_then(|weight| weight.parse().ok()).ok_or(()));
            visit(neighbour, weight.transpose().map_err(|()| format!("neighbour {word} has no weight"))?);
        }
        Ok(())
    }
}

/// Whether the sample is METIS, whole or not, rather than an edge list whose first line happens to fit.
pub(crate) fn fits(sample: &Sample) -> bool {
    let mut rows =
        lines(&sample.text).map(str::trim).filter(|line| !line.starts_with('%')).skip_while(|line| line.is_empty());
    let Some(Ok(header)) = rows.next().map(Header::parse) else { return false };
    let lengths: HashSet<usize> =
        rows.clone().filter(|row| !row.is_empty()).map(|row| row.split_whitespace().count()).collect();
    // Rows of one length, and of lone nodes, may be an edge list under any name.
    let is_ragged = lengths.iter().filter(|&&length| length > 1).count() > 1;
    if matches!(&*sample.extension, "graph" | "metis") && is_ragged {
        return true;
    }
    let (mut links, mut count) = (HashSet::new(), 0);
    for (row, node) in rows.zip(0..) {
        let is_past_end = node as usize >= header.nodes;
        if is_past_end && !row.is_empty()
            || header.for_each_neighbour(row, |other, _| _ = links.insert((node, other))).is_err()
        {
            return false;
        }
        count += NodeId::from(!is_past_end);
    }
    let mut testable = links.iter().filter(|&&(_, other)| other < count);
    let mutual = testable.clone().count();
    let is_whole = sample.is_complete && mutual == links.len() && mutual == header.edges.saturating_mul(2);
    let is_convincing = (is_whole && (mutual > 0 || lengths.is_empty() && count > 1 && count as usize == header.nodes))
        || mutual >= 6
        || (is_ragged && count > 3);
    is_convincing && testable.all(|&(node, other)| node != other && links.contains(&(other, node)))
}

pub(crate) fn read(text: &mut Text, options: &ReadOptions) -> Result<Network> {
    let (mut header, mut links) = (None::<Header>, Links::new(options));
    let (mut count, mut last_named) = (0, 0);
    // A hash of each edge is added at one end and taken off at the other.
    let mut imbalance = 0u64;
    text.for_each_line(|line| match &header {
        _ if line.starts_with('%') => Ok(()),
        None if line.is_empty() => Ok(()),
        None => Header::parse(line).map(|parsed| header = Some(parsed)),
        Some(header) if count == header.nodes && line.is_empty() => Ok(()),
        Some(header) if count == header.nodes => {
            Err(format!("there are more rows than the {} declared", counted(count, "node")))
        }
        Some(header) => {
            let node = count as NodeId;
            count += 1;
            header.for_each_neighbour(line, |other, weight| {
                let hash = mix(u64::from(node.min(other)) << 32 | u64::from(node.max(other)));
                imbalance = imbalance.wrapping_add(hash.wrapping_mul(node.cmp(&other) as i64 as u64));
                last_named = last_named.max(other as usize + 1);
                if node <= other {
                    links.add((node, other), Direction::Undirected, weight);
                }
            })
        }
    })?;
    let header = header.ok_or_else(|| text.error_at_end("the file has no METIS header"))?;
    let listed = links.listed();
    // Editors drop the empty lines at the end, which is harmless if every edge is accounted for.
    if count < header.nodes && (count < last_named || listed < header.edges) {
        return Err(text.error_at_end(format!(
            "the file is cut short: it declares {} and has {count}",
            counted(header.nodes, "node")
        )));
    }
    if imbalance != 0 {
        return Err(
            text.error_at_end("an edge is listed at only one of its ends: the file is cut short or inconsistent")
        );
    }
    if listed != header.edges && !options.directed {
        return Err(text.error(1, format!("the file declares {} and has {listed}", counted(header.edges, "edge"))));
    }
    numbered::check_unlisted(header.nodes, count).map_err(|cause| text.error(1, cause))?;
    Ok(Network::new(numbered::labels(header.nodes), links))
}
