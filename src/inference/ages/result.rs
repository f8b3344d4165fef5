//! Estimated ages.

use super::age::{Age, arrival};
use crate::analysis::{Chronology, Timetable};
use crate::graph::{Graph, Labels, NodeId, TimeUnit};
use crate::inference::fit::Fit;
use crate::inference::mean;
use crate::model::Model;

/// Each node's estimated arrival, and what the estimates rest on.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Ages {
    /// What the estimates rest on.
    pub basis: Basis,
    /// The model that was run backwards. None if none was given and none fits.
    pub model: Option<Model>,
    /// The number of runs that were averaged, each of which began with a reversal.
    pub runs: u32,
    /// Under [`Basis::Model`], Kendall's tau that the same method reached on graphs grown by the model.
    pub expected_kendall: Option<f64>,
    /// Under [`Basis::Known`], how well known ages were recovered while hidden.
    pub validation: Option<Validation>,
    /// What was made of the arcs, if their directions were asked for.
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub direction: Option<Direction>,
    /// The nodes that may have been first, if they were asked for.
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub founders: Option<Founders>,
    /// The fit that chose the model.
    pub fit: Fit,
    /// Every node, oldest first. Ties are in random order.
    pub nodes: Vec<NodeAge>,
}

/// What estimated ages rest on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(rename_all = "lowercase"))]
#[non_exhaustive]
pub enum Basis {
    /// A growth model, which fits or was given.
    Model,
    /// Degree alone, because no model fits.
    Degree,
    /// The known ages of some nodes.
    Known,
    /// The direction of the arcs, which agree with one order though no model fits.
    Direction,
}

/// Whether the arcs of a directed graph tell which of their ends is older.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Direction {
    /// How they were taken.
    pub used: DirectionUse,
    /// The share of them that agree with the best order found.
    pub agreement: f64,
    /// The same share once their targets are shuffled.
    pub by_chance: f64,
}

impl Direction {
    /// Whether the arcs were taken to run along time, one way or the other.
    pub fn is_used(&self) -> bool {
        matches!(self.used, DirectionUse::Followed | DirectionUse::Reversed)
    }
}

/// How the arcs of a directed graph were taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum DirectionUse {
    /// As pointing from newer nodes to older.
    Followed,
    /// As pointing from older nodes to newer, because the known ages show that.
    Reversed,
    /// As no sign of age: they agree with one order little better than chance would, or only lead
    /// from one kind of node to another. Known ages may still find a use for them.
    Unordered,
    /// Likewise, because they merely follow the order of the labels.
    SortedList,
}

/// The smallest set of nodes that holds the first one with 90% confidence.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Founders {
    /// The sum of their probabilities, which is at least 0.9.
    pub confidence: f64,
    /// Whether the probabilities hold, as they do under a model that fits.
    pub is_calibrated: bool,
    /// The likeliest first.
    pub nodes: Vec<Founder>,
}

/// A node that may have been the first.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Founder {
    /// The node's label.
    pub node: String,
    /// Its id in the graph, which is not serialised.
    #[cfg_attr(feature = "serde", serde(skip))]
    pub id: NodeId,
    /// The probability that it was.
    pub probability: f64,
}

/// When one node arrived. An arrival is the size of the network once the node was in it, from 1.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct NodeAge {
    /// The node's label.
    pub node: String,
    /// Its id in the graph. This is not serialised, since it depends on the order of a file's lines.
    #[cfg_attr(feature = "serde", serde(skip))]
    pub id: NodeId,
    /// Under [`Basis::Model`], its expected arrival. Otherwise its place in the estimated order.
    pub expected_arrival: f64,
    /// The earliest arrival in its 90% interval.
    pub low: u32,
    /// The latest arrival in that interval.
    pub high: u32,
    /// The label of its likeliest anchor under the forest fire, or sibling under DMC.
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub anchor: Option<String>,
    /// The share of the runs' histories that give it that anchor. They can agree and be wrong.
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub support: Option<f64>,
    /// Under [`Basis::Known`], the estimate in the units of the known ages.
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub time: Option<TimeEstimate>,
}

/// A node's age in the user's own [units](Validation::unit). The estimate is one of the known times,
/// so known classes give classes, and over all nodes the estimates are distributed as those are.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct TimeEstimate {
    /// The estimate, or the time that was given.
    pub value: f64,
    /// The low end of the 90% interval.
    pub low: f64,
    /// The high end of that interval.
    pub high: f64,
    /// If the node's age was given: the expected arrival that it got while that age was hidden.
    pub held_out_arrival: Option<f64>,
}

/// Accuracy on the known nodes, each estimated while its own age and those of its fold were hidden.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Validation {
    /// The number of known nodes that are in the graph.
    pub known: usize,
    /// The number that are not, and were ignored.
    pub unmatched: usize,
    /// What the known times stand for.
    pub unit: TimeUnit,
    /// Kendall's tau-b between the estimates and the known ages.
    pub kendall: f64,
    /// The standard deviation of that score if the estimates were random.
    pub chance: f64,
    /// What sorting by degree scores on the same nodes.
    pub degree_kendall: f64,
    /// The median distance from estimate to known time, in the user's units.
    pub median_error: f64,
    /// Whether the known ages run, beyond chance, against a model that fits or against the arcs.
    #[cfg_attr(feature = "serde", serde(default))]
    pub runs_backwards: bool,
}

impl TimeEstimate {
    /// From times of which smaller is older to the user's own, with `low` still the smaller.
    pub(super) fn as_written(self, unit: TimeUnit) -> Self {
        let [value, one_end, other_end] = [self.value, self.low, self.high].map(|time| unit.as_written(time));
        Self { value, low: one_end.min(other_end), high: one_end.max(other_end), ..self }
    }
}

impl NodeAge {
    pub(super) fn new(graph: &Graph, id: NodeId, age: Age) -> Self {
        let expected_arrival = arrival(age.expected, graph);
        // Whole arrivals whose slices of the range from 0 to 1 are mostly inside the interval.
        let nodes = graph.node_count() as f64;
        let low = ((age.interval[0] * nodes).round() + 1.0).min(expected_arrival.floor()) as u32;
        let high = (age.interval[1] * nodes).round().max(expected_arrival.ceil()) as u32;
        Self { node: graph.label(id).into(), id, expected_arrival, low, high, anchor: None, support: None, time: None }
    }

    /// Whether the node's age was given.
    pub fn is_known(&self) -> bool {
        self.time.is_some_and(|time| time.held_out_arrival.is_some())
    }
}

impl Ages {
    /// The mean width of the intervals of the nodes that were estimated, as a share of all arrivals.
    pub fn mean_width(&self) -> f64 {
        let estimated = self.nodes.iter().filter(|node| !node.is_known());
        mean(estimated.map(|node| f64::from(node.high - node.low + 1))) / self.nodes.len() as f64
    }
}

/// By rank, as when a table of ages is read back, so that ties earn nothing.
impl From<&Ages> for Chronology {
    fn from(ages: &Ages) -> Self {
        let labels = Labels::new(ages.nodes.iter().map(|node| &node.node));
        Self::new(labels, (1..=ages.nodes.len()).map(|rank| rank as f64).collect())
    }
}

impl From<&Ages> for Timetable {
    fn from(ages: &Ages) -> Self {
        let unit = ages.validation.map(|validation| validation.unit).unwrap_or_default();
        let times = ages.nodes.iter().map(|node| Some(unit.as_written(node.time?.value))).collect();
        Self { order: Chronology { unit, ..ages.into() }, times }
    }
}
