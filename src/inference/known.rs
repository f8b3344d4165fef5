//! The nodes whose ages are known, and the map between their times and ages.

use crate::analysis::Chronology;
use crate::analysis::rank::by_value;
use crate::base::error::{Error, Result};
use crate::base::phrases::agreeing;
use crate::graph::{Graph, NodeId, NodeTimes, TimeUnit, positions};
use crate::inference::learn::standardised_ranks;
use crate::inference::mean;

pub(crate) const FEWEST_KNOWN: usize = 5;

/// The known nodes that are in the graph, oldest first, with ties in seeded order.
pub(super) struct Known {
    /// Each one's place in the seeded order.
    pub(super) places: Vec<u32>,
    pub(super) times: Vec<f64>,
    pub(super) unit: TimeUnit,
    pub(super) unmatched: usize,
}

impl Known {
    pub(super) fn new(given: &NodeTimes, graph: &Graph, order: &[NodeId]) -> Result<Self> {
        let nodes = Chronology::new(graph.labels.clone(), vec![0.0; graph.node_count()]);
        let places = positions(order);
        let matched = Chronology::from(given).shared_with(&nodes)?.into_iter();
        let mut matched: Vec<(f64, u32)> =
            matched.map(|(row, node)| (given.times[row as usize].1, places[node as usize])).collect();
        if matched.len() < FEWEST_KNOWN {
            let mut fault = format!("at least {FEWEST_KNOWN} known ages are needed, and {} of", matched.len());
            fault += &format!(
                " the {} given {} in the graph",
                given.times.len(),
                agreeing(matched.len(), "is of a node", "are of nodes")
            );
            if let (true, Some((label, _)), Some(&node)) = (matched.is_empty(), given.times.first(), order.first()) {
                fault += &format!(" (they have labels such as {label:?}, and it has {:?})", graph.label(node));
            }
            return Err(Error::Data(fault));
        }
        matched.sort_unstable_by(|x, y| by_value(&x.0, &y.0).then(x.1.cmp(&y.1)));
        let (times, places): (Vec<f64>, Vec<u32>) = matched.into_iter().unzip();
        if times.first() == times.last() {
            return Err(Error::Data("the known ages are all the same, so they put no node before another".into()));
        }
        Ok(Self { unmatched: given.times.len() - times.len(), places, times, unit: given.unit })
    }

    pub(super) fn len(&self) -> usize {
        self.times.len()
    }

    /// The known nodes whose index passes `keep`.
    pub(super) fn only(&self, keep: impl Fn(usize) -> bool) -> Self {
        let kept = (0..self.len()).filter(|&index| keep(index));
        let (places, times) = kept.map(|index| (self.places[index], self.times[index])).unzip();
        Self { places, times, ..*self }
    }

    /// The range of ages that the nodes of this time take up.
    pub(super) fn span(&self, time: f64) -> [f64; 2] {
        let ends =
            [self.times.partition_point(|&other| other < time), self.times.partition_point(|&other| other <= time)];
        ends.map(|count| count as f64 / self.len() as f64)
    }

    /// The middle of that range.
    pub(super) fn age(&self, time: f64) -> f64 {
        let [from, to] = self.span(time);
        from.midpoint(to)
    }

    /// The age nearest to `age` that a known node of this time could have.
    pub(super) fn nearest_age(&self, time: f64, age: f64) -> f64 {
        let ([from, to], half_a_node) = (self.span(time), 0.5 / self.len() as f64);
        age.max(from + half_a_node).min(to - half_a_node)
    }

    /// The known time whose range holds this age.
    pub(super) fn time(&self, age: f64) -> f64 {
        self.times[((age * self.len() as f64) as usize).min(self.len() - 1)]
    }

    /// Whether the known ages run against `scores`, strongly or beyond chance.
    pub(super) fn contradict(&self, scores: &[f64]) -> bool {
        const STRONG: f64 = 0.5;
        let correlation = self.correlation_with(scores);
        correlation <= -STRONG || self.is_significant(-correlation)
    }

    /// Whether they do so beyond chance.
    pub(super) fn refute(&self, scores: &[f64]) -> bool {
        self.is_significant(-self.correlation_with(scores))
    }

    /// Two standard deviations, which five ages just reach if they are in perfect order.
    fn is_significant(&self, correlation: f64) -> bool {
        correlation * ((self.len() - 1) as f64).sqrt() >= 1.96
    }

    /// Spearman's, with `scores` by place.
    fn correlation_with(&self, scores: &[f64]) -> f64 {
        let estimates: Vec<f64> = self.places.iter().map(|&place| scores[place as usize]).collect();
        let [estimates, times] = [&estimates, &self.times].map(|values| standardised_ranks(values));
        mean(estimates.iter().zip(&times).map(|(x, y)| f64::from(x * y)))
    }
}
