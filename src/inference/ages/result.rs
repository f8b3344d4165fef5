//! Estimated ages, and plain words on how far to trust them.

use crate::analysis::Chronology;
use crate::graph::{Graph, Labels, NodeId, TimeUnit};
use crate::inference::{Fit, mean, rounded};
use crate::model::Model;

/// A node's expected age and the ends of its interval, as shares of the final size.
#[derive(Clone, Copy)]
pub(in crate::inference) struct Age {
    pub(in crate::inference) expected: f64,
    pub(in crate::inference) interval: [f64; 2],
}

/// Each node's estimated arrival, and what the estimates rest on.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Ages {
    /// What the estimates rest on.
    pub basis: Basis,
    /// The model that was run backwards. None if none was given and none fits.
    pub model: Option<Model>,
    /// The number of reversals that were averaged.
    pub runs: u32,
    /// Under [`Basis::Model`], Kendall's tau that the same method reached on graphs grown by the model.
    pub expected_kendall: Option<f64>,
    /// Under [`Basis::Known`], how well known ages were recovered while hidden.
    pub validation: Option<Validation>,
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
    /// Its expected arrival; under [`Basis::Degree`], its rank by degree.
    pub expected_arrival: f64,
    /// The earliest arrival in its 90% interval.
    pub low: u32,
    /// The latest arrival in that interval.
    pub high: u32,
    /// The label of its likeliest anchor under the forest fire, or sibling under DMC.
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub anchor: Option<String>,
    /// The share of the runs that gave it that anchor. Runs can agree and be wrong.
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub support: Option<f64>,
    /// Under [`Basis::Known`], the estimate in the units of the known ages.
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub time: Option<TimeEstimate>,
}

/// A node's age in the user's own [units](Validation::unit). Each value is one of the known times,
/// so known classes give classes.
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
}

impl NodeAge {
    pub(in crate::inference) fn new(graph: &Graph, id: NodeId, age: Age) -> Self {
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

/// An age as an arrival.
pub(in crate::inference) fn arrival(age: f64, graph: &Graph) -> f64 {
    let nodes = graph.node_count() as f64;
    rounded((age * nodes + 0.5).clamp(1.0, nodes), 3)
}

/// A Kendall's tau under this is of no use to anyone.
const NEAR_CHANCE: f64 = 0.1;

impl Ages {
    /// The mean width of the intervals of the nodes that were estimated, as a share of all arrivals.
    pub fn mean_width(&self) -> f64 {
        let estimated = self.nodes.iter().filter(|node| !node.is_known());
        mean(estimated.map(|node| f64::from(node.high - node.low + 1))) / self.nodes.len() as f64
    }

    /// A few sentences for the user: what the estimates rest on, and how far to trust them.
    pub fn advice(&self) -> String {
        if let Some(validation) = &self.validation {
            return validation.advice();
        }
        let trust = match self.expected_kendall {
            Some(kendall) if self.fit.fits && kendall < NEAR_CHANCE => {
                "On such graphs these estimates are hardly better than chance: do not rely on them.".into()
            }
            Some(kendall) if self.fit.fits => format!(
                "On such graphs these estimates reach a Kendall's tau of about {kendall:.2} (0 is chance, 1 is perfect), \
                 and the 90% intervals span {:.0}% of all arrivals on average.",
                100.0 * self.mean_width()
            ),
            Some(_) => "It was used as asked, but the estimates may be poor and the intervals too narrow.".into(),
            None => "So nodes are ranked by degree, and the intervals claim nothing. Topology alone says little \
                     about age in many real networks; the known ages of a few nodes say much more."
                .into(),
        };
        format!("{} {trust}", self.fit.verdict())
    }
}

impl Validation {
    fn advice(&self) -> String {
        const SECONDS_A_DAY: f64 = 86_400.0;
        let Self { known, kendall, chance, degree_kendall, median_error, .. } = *self;
        let error = match self.unit {
            TimeUnit::Date => format!("{:.1} days", median_error / SECONDS_A_DAY),
            // Six significant digits, whatever the scale of the user's numbers.
            TimeUnit::Number | TimeUnit::Age => {
                format!("{median_error:.5e}").parse().unwrap_or(median_error).to_string()
            }
        };
        let mut advice = format!(
            "Cross-validated on the {known} known nodes, Kendall's tau is {kendall:.3} (chance: 0 ± {chance:.3}; \
             degree: {degree_kendall:.3}) and the median error is {error}. "
        );
        advice += if kendall < 2.0 * chance {
            "That cannot be told from chance: do not rely on these estimates."
        } else {
            "Expect the same of the other nodes if the known ones are a fair sample."
        };
        if self.unmatched > 0 {
            advice += &format!(" Ignored, as not in the graph: {} of the known ages.", self.unmatched);
        }
        advice
    }
}

/// By rank, as when a table of ages is read back, so that ties earn nothing.
impl From<&Ages> for Chronology {
    fn from(ages: &Ages) -> Self {
        let labels = Labels::new(ages.nodes.iter().map(|node| &node.node));
        Self::new(labels, (1..=ages.nodes.len()).map(|rank| rank as f64).collect())
    }
}
