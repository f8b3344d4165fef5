//! Duplication-mutation with complementarity (section 2.1 of the paper).
//!
//! A new node copies a random anchor's edges. With probability `qmod` each copied edge is then lost
//! by one of the two, and with probability `qcon` the two are linked. So a pair with `c` common
//! neighbours and `s` unshared ones is the latest duplication with probability
//! `qmod^s * (1 - qmod)^c * (qcon or 1 - qcon) / n`.

pub(crate) mod ties;

use std::fmt;

use rand::RngExt;

use super::{Growth, Scoring, check_probability};
use crate::base::control::Control;
use crate::base::error::Result;
use crate::base::fixed;
use crate::base::random::Random;
use crate::graph::NodeId;

/// The parameters of duplication-mutation with complementarity.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Dmc {
    /// The probability that one of the two copies of an edge is lost.
    pub qmod: f64,
    /// The probability that a duplicate is linked to its anchor.
    pub qcon: f64,
    /// Whose formula scores a step.
    pub scoring: Scoring,
}

impl Default for Dmc {
    /// The paper's optimum for yeast.
    fn default() -> Self {
        Self { qmod: 0.4, qcon: 0.9, scoring: Scoring::Paper }
    }
}

impl fmt::Display for Dmc {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "qmod={} qcon={} scoring={}", self.qmod, self.qcon, self.scoring)
    }
}

/// All that a pair's score depends on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Overlap {
    /// Neighbours of both nodes.
    pub(crate) common: u32,
    /// Neighbours of exactly one, the two nodes themselves aside.
    pub(crate) unshared: u32,
    pub(crate) adjacent: bool,
}

impl Overlap {
    pub(crate) fn from_degrees(degree_sum: u32, common: u32, adjacent: bool) -> Self {
        Self { common, unshared: degree_sum - 2 * common - 2 * u32::from(adjacent), adjacent }
    }
}

/// Minus the logarithm of each factor of the likelihood, in fixed point. All are positive.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Costs {
    pub(crate) unshared: i64,
    pub(crate) common: i64,
    pub(crate) adjacent: i64,
    pub(crate) apart: i64,
}

impl Costs {
    /// The dearer kind of neighbour costs under 2^BITS, so no sum of costs overflows.
    const BITS: u32 = 29;

    pub(crate) fn of(&self, overlap: Overlap) -> i64 {
        let link = if overlap.adjacent { self.adjacent } else { self.apart };
        self.unshared * i64::from(overlap.unshared) + self.common * i64::from(overlap.common) + link
    }
}

/// The logarithm of each factor of the likelihood, for reporting.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Logarithms {
    unshared: f64,
    common: f64,
    adjacent: f64,
    apart: f64,
}

impl Logarithms {
    /// The log-probability of a duplication with this outcome in a graph of `nodes_before` nodes.
    pub(crate) fn of(&self, overlap: Overlap, nodes_before: usize) -> f64 {
        let link = if overlap.adjacent { self.adjacent } else { self.apart };
        self.unshared * f64::from(overlap.unshared) + self.common * f64::from(overlap.common) + link
            - libm::log(nodes_before as f64)
    }
}

impl Dmc {
    pub(super) fn validate(&self) -> Result<()> {
        check_probability("qmod", self.qmod)?;
        check_probability("qcon", self.qcon)
    }

    /// What `qmod` is multiplied by for an unshared neighbour: NetArch counts the coin that says
    /// which copy was lost.
    fn side_probability(&self) -> f64 {
        match self.scoring {
            Scoring::Paper => 1.0,
            Scoring::Netarch => 0.5,
        }
    }

    pub(crate) fn costs(&self) -> Costs {
        let rarest = -fixed::ln(self.qmod.min(1.0 - self.qmod)) - fixed::ln(self.side_probability());
        let dropped_bits = (i64::BITS - rarest.leading_zeros()).saturating_sub(Costs::BITS);
        let cost = |probability: f64| -fixed::ln(probability) >> dropped_bits;
        Costs {
            // A sum of logarithms, so that at qmod = 1/2 NetArch's is exactly twice `common`.
            unshared: (cost(self.qmod) + cost(self.side_probability())).max(1),
            common: cost(1.0 - self.qmod).max(1),
            adjacent: cost(self.qcon).max(1),
            apart: cost(1.0 - self.qcon).max(1),
        }
    }

    pub(crate) fn logarithms(&self) -> Logarithms {
        Logarithms {
            unshared: libm::log(self.qmod) + libm::log(self.side_probability()),
            common: libm::log(1.0 - self.qmod),
            adjacent: libm::log(self.qcon),
            apart: libm::log(1.0 - self.qcon),
        }
    }

    /// Grows from two linked nodes.
    pub(crate) fn grow(&self, nodes: usize, random: &mut Random, control: &Control) -> Result<Growth> {
        let mut graph = EdgeLists::default();
        let mut growth = Growth::default();
        let logarithms = self.logarithms();
        for node in 0..nodes as NodeId {
            graph.incident.push(Vec::new());
            let anchor = (node > 0).then(|| random.random_range(0..node));
            let overlap = anchor.map(|anchor| self.duplicate(&mut graph, anchor, node, random));
            growth.anchors.push(anchor);
            growth.log_likelihoods.push(overlap.map(|overlap| logarithms.of(overlap, node as usize)));
            super::watch_growth(control, node as usize, nodes, graph.ends.len())?;
        }
        growth.edges = graph.ends;
        Ok(growth)
    }

    fn duplicate(&self, graph: &mut EdgeLists, anchor: NodeId, copy: NodeId, random: &mut Random) -> Overlap {
        let mut overlap = Overlap { common: 0, unshared: 0, adjacent: copy == 1 || random.random_bool(self.qcon) };
        let mut kept = std::mem::take(&mut graph.incident[anchor as usize]);
        kept.retain(|&edge| {
            let (u, v) = graph.ends[edge as usize];
            let neighbour = if u == anchor { v } else { u };
            if !random.random_bool(self.qmod) {
                overlap.common += 1;
                graph.link(copy, neighbour);
                return true;
            }
            overlap.unshared += 1;
            let anchor_keeps_it = random.random_bool(0.5);
            if !anchor_keeps_it {
                graph.ends[edge as usize] = (copy, neighbour);
                graph.incident[copy as usize].push(edge);
            }
            anchor_keeps_it
        });
        graph.incident[anchor as usize] = kept;
        if overlap.adjacent {
            graph.link(copy, anchor);
        }
        overlap
    }
}

/// Nodes list edge numbers, so that an edge moves to a duplicate without a search at its far end.
#[derive(Default)]
struct EdgeLists {
    ends: Vec<(NodeId, NodeId)>,
    incident: Vec<Vec<u32>>,
}

impl EdgeLists {
    fn link(&mut self, u: NodeId, v: NodeId) {
        self.incident[u as usize].push(self.ends.len() as u32);
        self.incident[v as usize].push(self.ends.len() as u32);
        self.ends.push((u, v));
    }
}
