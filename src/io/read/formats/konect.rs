//! KONECT's edge lists, which Network Repository copies. A first comment gives the kind of network and
//! of weights, as in `% sym unweighted`, and a second may count the edges and the nodes on each side.
//! The columns are always the two ends, a weight and a time.

use hashbrown::HashMap;

use super::edge_list;
use super::edge_list::{Loader, broken_promise};
use crate::base::error::{Error, Result};
use crate::base::phrases::counted;
use crate::graph::{Labels, NodeId};
use crate::io::read::edges::collector::Collector;
use crate::io::read::edges::rules::EdgeRules;
use crate::io::read::network::links::{Network, Pair, SIDES, two_mode_note};
use crate::io::read::network::numbered;
use crate::io::read::options::{GraphFormat, ReadOptions};
use crate::io::read::room::Room;
use crate::io::read::rows::table::Table;
use crate::io::read::summary::ReadSummary;
use crate::io::read::text::stream::{Sample, Text};

pub(crate) struct Konect {
    is_directed: bool,
    is_two_mode: bool,
    /// A weight of -1 removes an edge.
    is_dynamic: bool,
    edges: Option<usize>,
    sides: [usize; 2],
}

impl Konect {
    pub(crate) fn of(sample: &Sample) -> Option<Self> {
        let mut comments = sample.comments().filter(|_| sample.top().starts_with('%'));
        let kinds = comments.find(|words| matches!(words[..], ["sym" | "asym" | "bip", ..]))?;
        let counts = comments.find_map(|words| match words[..] {
            [edges, left, right] => Some([edges.parse().ok()?, left.parse().ok()?, right.parse().ok()?]),
            _ => None,
        });
        Some(Self {
            is_directed: kinds[0] == "asym",
            is_two_mode: kinds[0] == "bip",
            is_dynamic: kinds.get(1) == Some(&"dynamic"),
            edges: counts.map(|[edges, ..]| edges),
            sides: counts.map_or([0; 2], |[_, left, right]| [left, right]),
        })
    }

    pub(crate) fn read(
        &self,
        text: &mut Text,
        table: &Table,
        options: &ReadOptions,
        loader: Loader,
        summary: &mut ReadSummary,
    ) -> Result<Network> {
        let (mut network, listed) = if self.is_dynamic && options.table.columns.is_none() {
            self.read_events(text, table, options, summary)?
        } else {
            let network = edge_list::read(text, table, Some([0, 1]), options, loader, summary)?;
            let listed = network.links.listed();
            (network, listed)
        };
        network.expects_repeats = true;
        network.links.has_directed = self.is_directed;
        // The edges of a two-mode network may be taken to run from one side to the other.
        network.links.has_undirected = !self.is_directed && !self.is_two_mode;
        summary.remarks.extend(broken_promise(self.edges, listed));
        if self.is_two_mode {
            separate_sides(&mut network);
            summary.note(two_mode_note());
        }
        if self.edges == Some(listed) && options.min_score.is_none() {
            self.add_lone_nodes(&mut network).map_err(|cause| text.error(2, cause))?;
        }
        Ok(network)
    }

    /// The edges that are there in the end, and the number of rows.
    fn read_events(
        &self,
        text: &mut Text,
        table: &Table,
        options: &ReadOptions,
        summary: &mut ReadSummary,
    ) -> Result<(Network, usize)> {
        if options.min_score.is_some() {
            return Err(Error::parameter(
                "min-score",
                "does not apply to this file, whose weights add and remove edges",
            ));
        }
        let rules = EdgeRules::new(table, GraphFormat::EdgeList, [0, 1], None, options);
        table.begin(text, &[0, 1], summary);
        let (mut collector, mut room, mut rows) = (Collector::new(options), Room::default(), 0);
        // Each edge's latest time, and whether it was added then.
        let mut latest = HashMap::<Pair, (f64, bool)>::new();
        collector.for_each_entry(text, &rules, |collector, row, [source, target]| {
            let (u, v) = (collector.nodes.add(row.cell(source))?, collector.nodes.add(row.cell(target))?);
            let pair = if self.is_directed || self.is_two_mode { (u, v) } else { (u.min(v), u.max(v)) };
            let event = (row.cell(3).parse().unwrap_or(0.0), !row.cell(2).starts_with('-'));
            if !latest.contains_key(&pair) {
                room.take(0)?;
            }
            let last = latest.entry(pair).or_insert(event);
            *last = if event.0 >= last.0 { event } else { *last };
            rows += 1;
            Ok(())
        })?;
        let mut present: Vec<Pair> = latest.iter().filter(|(_, event)| event.1).map(|(&pair, _)| pair).collect();
        present.sort_unstable();
        let removed = (latest.len() - present.len()) as u64;
        summary.remarks.extend(
            (removed > 0)
                .then(|| format!("{} left out, which the file removes again", counted(removed, "edge")).into()),
        );
        collector.links.pairs = present;
        Ok((collector.finish(table, [0, 1], options, summary), rows))
    }

    /// Adds the numbers that are counted and have no edge, unless the nodes are numbered some other way.
    fn add_lone_nodes(&self, network: &mut Network) -> Result<(), String> {
        let sides = match self.is_two_mode {
            true => vec![(SIDES[0], self.sides[0]), (SIDES[1], self.sides[1])],
            false => vec![("", self.sides[0].max(self.sides[1]))],
        };
        let count = sides.iter().fold(0, |count: usize, side| count.saturating_add(side.1));
        let is_counted = |label: &str| {
            let is_on = |&(prefix, count): &(&str, usize)| {
                label
                    .strip_prefix(prefix)
                    .is_some_and(|number| !number.starts_with(['0', '+']) && numbered::node(number, count).is_ok())
            };
            sides.iter().any(is_on)
        };
        if count <= network.labels.len() || !network.labels.iter().all(is_counted) {
            return Ok(());
        }
        numbered::check_unlisted(count, network.labels.len())?;
        let known = network.labels.index();
        let all = sides.iter().flat_map(|&(prefix, count)| (1..=count).map(move |number| format!("{prefix}{number}")));
        let lone = all.filter(|label| !known.contains_key(&**label));
        let labels = Labels::new(network.labels.iter().map(String::from).chain(lone));
        drop(known);
        network.labels = labels;
        Ok(())
    }
}

/// Makes a label in the first column a different node from the same label in the second.
fn separate_sides(network: &mut Network) {
    let mut ids = vec![[None::<NodeId>; 2]; network.labels.len()];
    let mut labels = Vec::new();
    for (u, v) in &mut network.links.pairs {
        for (side, node) in [u, v].into_iter().enumerate() {
            *node = *ids[*node as usize][side].get_or_insert_with(|| {
                labels.push(format!("{}{}", SIDES[side], network.labels.get(*node)));
                labels.len() as NodeId - 1
            });
        }
    }
    network.labels = Labels::new(labels);
    network.links.lone_rows = 0;
    network.links.merged_edges += std::mem::take(&mut network.links.merged_loops);
}
