//! The shrinking graph, laid out for finding the links among a node's neighbours.
//!
//! An edge between two present nodes never changes, so a removal updates nothing but degrees. Removed
//! nodes are dropped from a list when it is next read.
//!
//! Finding the links is costly beside hubs, and often their number is enough. So a large node can keep a
//! *tally* for each of its neighbours: the links from there to its other neighbours.

use std::cmp::Ordering;

use super::marks::{FewMarks, Marks};
use crate::base::machine::{huge_vec, prefetch, set_bits};
use crate::graph::{Graph, NodeId};
use crate::model::ForestFire;
use crate::model::ff::{BACKWARD, Census, Cycles, FORWARD, Neighbourhood, Score};

/// A node's list is `lists[start..][..len]`. Its first `upward` entries are the neighbours that
/// began with a higher degree. Each edge is upward from one end, and even a hub has few such edges.
#[derive(Clone, Copy)]
#[repr(align(32))]
struct Record {
    start: usize,
    len: u32,
    upward: u32,
    /// Edges to present nodes along each pass.
    degrees: [u32; 2],
    rank: u32,
    /// Whether it keeps tallies.
    tallied: bool,
}

pub(super) struct Network {
    graph: Graph,
    records: Vec<Record>,
    lists: Vec<NodeId>,
    /// For each entry of `lists`, a count for each pass. It counts links to entries of the same list.
    tallies: Vec<u32>,
    /// One bit for each node.
    removed: Vec<u64>,
    cycles: Option<Cycles>,
    /// Clear between calls.
    marks: Marks,
    /// Scratch space.
    dropped: Vec<NodeId>,
    edges_cut: usize,
    /// List entries read in search of links.
    pub(super) scanned: u64,
}

impl Network {
    pub(super) fn new(graph: &Graph, model: ForestFire, ranks: &[u32]) -> Self {
        let (graph, degrees) = model.view(graph);
        let heights: Vec<u32> = graph.nodes().map(|node| graph.degree(node) as u32).collect();
        let height = |node: NodeId| (heights[node as usize], node);
        let mut lists = huge_vec(2 * graph.edge_count());
        let record = |node: NodeId| {
            let (start, neighbours) = (lists.len(), graph.neighbours(node));
            lists.extend(neighbours.iter().filter(|&&other| height(other) > height(node)));
            let upward = (lists.len() - start) as u32;
            lists.extend(neighbours.iter().filter(|&&other| height(other) < height(node)));
            Record {
                start,
                len: neighbours.len() as u32,
                upward,
                degrees: degrees[node as usize],
                rank: ranks[node as usize],
                tallied: false,
            }
        };
        let mut records = huge_vec(graph.node_count());
        records.extend(graph.nodes().map(record));
        Self {
            records,
            // Pages that are never written cost no memory.
            tallies: vec![0; lists.len() * (1 + usize::from(graph.is_directed()))],
            lists,
            removed: vec![0; graph.node_count().div_ceil(64)],
            cycles: graph.is_directed().then(|| Cycles::new(&graph)),
            marks: Marks::new(graph.node_count()),
            dropped: Vec::new(),
            edges_cut: 0,
            scanned: 0,
            graph,
        }
    }

    pub(super) fn is_directed(&self) -> bool {
        self.cycles.is_some()
    }

    fn passes(&self) -> usize {
        1 + usize::from(self.is_directed())
    }

    pub(super) fn contains(&self, node: NodeId) -> bool {
        self.removed[node as usize / 64] >> (node % 64) & 1 == 0
    }

    pub(super) fn prefetch(&self, node: NodeId) {
        prefetch(&self.records, node as usize);
    }

    pub(super) fn prefetch_list(&self, node: NodeId) {
        prefetch(&self.lists, self.records[node as usize].start);
    }

    pub(super) fn degrees(&self, node: NodeId) -> [u32; 2] {
        self.records[node as usize].degrees
    }

    /// What each pass of `node` could light if one node that links to it were gone.
    pub(super) fn fuel(&self, node: NodeId) -> [u32; 2] {
        let mut fuel = self.degrees(node);
        let pass = usize::from(self.is_directed());
        fuel[pass] = fuel[pass].saturating_sub(1);
        fuel
    }

    /// The score of a node that has incoming edges.
    pub(super) fn blocked(&self, node: NodeId) -> Option<Score> {
        self.cycles.as_ref()?.score(node, self.degrees(node))
    }

    /// The present nodes that `node` has an edge to or from.
    pub(super) fn neighbours(&mut self, node: NodeId) -> &[NodeId] {
        let Record { start, len, upward, degrees, tallied, .. } = self.records[node as usize];
        if len == degrees[FORWARD] && !self.is_directed() {
            return &self.lists[start..][..len as usize];
        }
        let (len, upward) = (len as usize, upward as usize);
        let (kept, kept_upward) = if tallied {
            self.drop_with_tallies(start, len, upward)
        } else {
            let (mut kept, mut kept_upward) = (0, 0);
            for index in 0..len {
                let other = self.lists[start + index];
                self.lists[start + kept] = other;
                let present = self.contains(other);
                kept += usize::from(present);
                kept_upward += usize::from(present && index < upward);
            }
            (kept, kept_upward)
        };
        let record = &mut self.records[node as usize];
        (record.len, record.upward) = (kept as u32, kept_upward as u32);
        &self.lists[start..][..kept]
    }

    /// Closes up a list and its tallies, which have usually lost few entries. Returns its new `len` and `upward`.
    fn drop_with_tallies(&mut self, start: usize, len: usize, upward: usize) -> (usize, usize) {
        let (passes, end) = (self.passes(), start + len);
        let (mut from, mut kept_upward) = (start, upward);
        while from < end {
            let gone = self.lists[from..end].iter().position(|&other| !self.contains(other)).map(|place| from + place);
            let (until, to) = (gone.unwrap_or(end), from - self.dropped.len());
            self.lists.copy_within(from..until, to);
            self.tallies.copy_within(from * passes..until * passes, to * passes);
            if let Some(gone) = gone {
                self.dropped.push(self.lists[gone]);
                kept_upward -= usize::from(gone < start + upward);
            }
            from = until + 1;
        }
        let kept = len - self.dropped.len();
        if kept < len {
            self.discount_dropped(start, kept);
        }
        (kept, kept_upward)
    }

    /// Takes the links to the dropped nodes out of a list's tallies. A removed node keeps its last list.
    fn discount_dropped(&mut self, start: usize, len: usize) {
        let passes = self.passes();
        let (members, tallies) = (&self.lists[start..][..len], &mut self.tallies[start * passes..]);
        self.marks.mark(members);
        for gone in self.dropped.drain(..) {
            let Record { start, len, .. } = self.records[gone as usize];
            self.scanned += u64::from(len);
            self.marks.find(&self.lists[start..][..len as usize], |member, place| {
                let [outgoing, incoming] = arcs_between(&self.graph, member, gone);
                tallies[place as usize * passes] -= u32::from(outgoing);
                tallies[(place as usize + 1) * passes - 1] -= u32::from(incoming);
            });
        }
        self.marks.clear(members);
    }

    /// Marks a node as gone. Each of its edges must then be [cut](Self::cut).
    pub(super) fn remove(&mut self, node: NodeId) {
        self.removed[node as usize / 64] |= 1 << (node % 64);
    }

    pub(super) fn cut(&mut self, removed: NodeId, other: NodeId) {
        self.edges_cut += 1;
        let degrees = &mut self.records[other as usize].degrees;
        let Some(cycles) = &mut self.cycles else {
            degrees[FORWARD] -= 1;
            return;
        };
        degrees[FORWARD] -= u32::from(points_to(&self.graph, other, removed));
        if points_to(&self.graph, removed, other) {
            degrees[BACKWARD] -= 1;
            cycles.remove_edge(removed, other);
        }
    }

    /// The share of the edges that are gone.
    pub(super) fn share_cut(&self) -> f64 {
        (self.edges_cut + 1) as f64 / (self.graph.edge_count() + 1) as f64
    }

    /// A node's list, which holds removed nodes too unless its [`neighbours`](Self::neighbours) have been read
    /// since the last removal. The functions below need that they have, and a node with no incoming edges.
    pub(super) fn members(&self, node: NodeId) -> &[NodeId] {
        let Record { start, len, .. } = self.records[node as usize];
        &self.lists[start..][..len as usize]
    }

    /// Fills and surveys a small neighbourhood, whose members are in `marks`. Returns the number of list entries read.
    pub(super) fn gather_small(&self, node: NodeId, marks: &FewMarks, around: &mut Neighbourhood) -> u64 {
        let (members, mut scanned) = (self.members(node), 0);
        members.iter().for_each(|&member| self.prefetch_list(member));
        self.add_members(node, around);
        for (place, &member) in members.iter().enumerate() {
            let Record { start, upward, .. } = self.records[member as usize];
            scanned += u64::from(upward);
            let linked = marks.find(&self.lists[start..][..upward as usize]);
            if !self.is_directed() {
                around.link_to_set(place, linked);
                continue;
            }
            for other in set_bits(linked) {
                let [outgoing, incoming] = arcs_between(&self.graph, member, members[other]);
                around.link_to_set(place, u64::from(outgoing) << other);
                around.link_to_set(other, u64::from(incoming) << place);
            }
        }
        around.survey();
        scanned
    }

    /// Fills and surveys a neighbourhood of any size.
    pub(super) fn gather(&mut self, node: NodeId, around: &mut Neighbourhood) {
        self.add_members(node, around);
        self.find_links(node, |source, target| around.link(source, target));
        around.survey();
    }

    /// A neighbour with no link to the others, the greatest in `order` of those that are quick to test.
    pub(super) fn find_loner(
        &mut self,
        node: NodeId,
        order: impl Fn(&Self, NodeId, NodeId) -> Ordering,
    ) -> Option<NodeId> {
        let Record { start, len, .. } = self.records[node as usize];
        let members = &self.lists[start..][..len as usize];
        self.marks.mark(members);
        members.iter().for_each(|&member| self.prefetch(member));
        members.iter().for_each(|&member| self.prefetch_list(member));
        let mut best = None;
        for &member in members {
            let list = self.members(member);
            if list.len() <= members.len()
                && !list.iter().any(|&other| self.marks.contains(other))
                && best.is_none_or(|best| order(self, member, best).is_gt())
            {
                best = Some(member);
            }
        }
        self.marks.clear(members);
        best
    }

    pub(super) fn is_tallied(&self, node: NodeId) -> bool {
        self.records[node as usize].tallied
    }

    /// Has a node keep tallies from now on.
    pub(super) fn start_tallies(&mut self, node: NodeId) {
        self.records[node as usize].tallied = true;
        let (start, passes) = (self.records[node as usize].start, self.passes());
        let mut all = std::mem::take(&mut self.tallies);
        let tallies = &mut all[start * passes..];
        self.find_links(node, |source, target| {
            tallies[source as usize * passes] += 1;
            tallies[(target as usize + 1) * passes - 1] += 1;
        });
        self.tallies = all;
    }

    fn tallies(&self, node: NodeId) -> &[u32] {
        let Record { start, len, .. } = self.records[node as usize];
        &self.tallies[start * self.passes()..][..len as usize * self.passes()]
    }

    /// Fills a neighbourhood with a node's tallies in place of its links.
    pub(super) fn count(&self, node: NodeId, around: &mut Neighbourhood) {
        self.add_members(node, around);
        around.survey_counts(self.tallies(node));
    }

    /// The same for a census, in the order of [`members`](Self::members).
    pub(super) fn take_census(&self, node: NodeId, census: &mut Census) {
        let (members, tallies, passes) = (self.members(node), self.tallies(node), self.passes());
        for (pass, (fuel, inside)) in census.fuel.iter_mut().zip(&mut census.inside).enumerate() {
            fuel.clear();
            inside.clear();
            if pass < passes {
                let to_candidate = u32::from(pass == passes - 1);
                fuel.extend(members.iter().map(|&member| self.records[member as usize].degrees[pass] - to_candidate));
                match passes {
                    1 => inside.extend_from_slice(tallies),
                    _ => inside.extend(tallies.chunks(passes).map(|tallies| tallies[pass])),
                }
            }
            fuel.resize(members.len(), 0);
            inside.resize(members.len(), 0);
        }
    }

    fn add_members(&self, node: NodeId, around: &mut Neighbourhood) {
        around.reset(self.records[node as usize].rank);
        for &member in self.members(node) {
            let Record { rank, degrees, .. } = self.records[member as usize];
            around.add(member, rank, degrees);
        }
    }

    /// Visits each link among a node's neighbours, as the places of its source and its target.
    fn find_links(&mut self, node: NodeId, mut visit: impl FnMut(u32, u32)) {
        let Record { start, len, .. } = self.records[node as usize];
        let members = &self.lists[start..][..len as usize];
        members.iter().for_each(|&member| self.prefetch_list(member));
        self.marks.mark(members);
        for (place, &member) in (0..).zip(members) {
            let Record { start, upward, .. } = self.records[member as usize];
            self.scanned += u64::from(upward);
            self.marks.find(&self.lists[start..][..upward as usize], |other, other_place| {
                let [outgoing, incoming] = arcs_between(&self.graph, member, other);
                if outgoing {
                    visit(place, other_place);
                }
                if incoming {
                    visit(other_place, place);
                }
            });
        }
        self.marks.clear(members);
    }
}

/// Whether an edge runs from `node` to `other`, and whether one runs back. If undirected, only the first.
#[inline(always)]
fn arcs_between(graph: &Graph, node: NodeId, other: NodeId) -> [bool; 2] {
    if graph.is_directed() { [points_to(graph, node, other), points_to(graph, other, node)] } else { [true, false] }
}

fn points_to(graph: &Graph, source: NodeId, target: NodeId) -> bool {
    graph.successors(source).binary_search(&target).is_ok()
}
