//! Scores a prediction against the truth (section 3 of the paper).

use super::anchor::anchor_score;
use super::chronology::{Chronology, nothing_matched};
use super::rank::{PairCounts, by_value, footrule, kendall_tau, mid_ranks};
use super::significance::{Tails, check_permutations, trend};
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::graph::{Graph, NodeId, TimeUnit, positions};

/// A truth with ties and at most this many distinct times is a set of age classes.
const MOST_CLASSES: usize = 50;

/// What to add to a comparison.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct CompareOptions {
    /// The network, to show what sorting by degree scores.
    pub graph: Option<Graph>,
    /// Shuffles in the test of age classes. By default 9,999, and fewer above 20,000 nodes.
    pub permutations: Option<u32>,
    /// Decides the shuffles, and the order of nodes with equal degree.
    pub seed: u64,
    /// Cancellation and threads.
    pub control: Control,
}

/// How well a prediction agrees with the truth, on the nodes that both have.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Comparison {
    /// Nodes in the truth.
    pub truth_nodes: usize,
    /// Nodes in the prediction.
    pub predicted_nodes: usize,
    /// Nodes in both.
    pub matched: usize,
    /// [Kendall's tau](kendall_tau). `None` if either side gives every node the same time.
    pub kendall: Option<f64>,
    /// Whether ties entered into it.
    pub kendall_variant: KendallVariant,
    /// What a perfect order without ties would score: below 1 if the truth has ties.
    pub kendall_ceiling: Option<f64>,
    /// [Spearman's footrule](footrule). `None` if only one node matched.
    pub footrule: Option<f64>,
    /// The share of predicted subtrees that the true anchor tree has. `None` unless both sides are
    /// histories with anchors.
    pub anchor: Option<f64>,
    /// What taking higher degree for older scores, if the graph was given.
    pub degree: Option<OrderScores>,
    /// The result by class, if the truth has ties and from 2 to 50 distinct times.
    pub age_classes: Option<AgeClasses>,
}

/// Which of Kendall's measures was taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize), serde(rename_all = "kebab-case"))]
#[non_exhaustive]
pub enum KendallVariant {
    /// The paper's, as neither side has ties.
    TauA,
    /// Corrected for ties.
    TauB,
}
crate::base::names::named_variants!(KendallVariant, "kendall variant", TauA = "tau-a", TauB = "tau-b");

/// How well another order of the same nodes agrees with the truth.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct OrderScores {
    /// As [`Comparison::kendall`].
    pub kendall: Option<f64>,
    /// As [`Comparison::footrule`].
    pub footrule: Option<f64>,
}

/// Predicted arrival by true age class (section 4.3 of the paper).
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct AgeClasses {
    /// Oldest first.
    pub classes: Vec<AgeClass>,
    /// What the classes' times stand for.
    pub unit: TimeUnit,
    /// Whether each class has a later mean arrival than the one before.
    pub in_order: bool,
    /// The share of shuffles in which arrival rises with class at least as much, by Spearman's
    /// correlation. The data count as one shuffle, so it is never 0.
    pub p_value: f64,
    /// The number of shuffles; 0 if the prediction gives every node the same time.
    pub permutations: u32,
}

/// The nodes that share one true time.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct AgeClass {
    /// Their true time.
    pub time: f64,
    /// How many they are.
    pub nodes: usize,
    /// Their mean predicted arrival.
    pub mean_arrival: f64,
}

/// Scores `predicted` against `truth`. Each may be a [`History`](crate::History) or any other
/// [`Chronology`]; nodes are matched by label.
///
/// Takes O(n log n) time, of which Anchor takes O(n), and O(n) more for each shuffle of age classes.
///
/// ```
/// use ungrow::analysis::CompareOptions;
/// use ungrow::{GrowOptions, Model, ReverseOptions};
///
/// let model = Model::dmc(0.1, 0.9);
/// let (graph, truth) = ungrow::grow(&GrowOptions::new(model, 50))?;
/// let history = ungrow::reverse(&graph, &ReverseOptions::new(model))?;
///
/// let comparison = ungrow::analysis::compare(&truth, &history, &CompareOptions::default())?;
/// assert_eq!(comparison.matched, 50);
/// assert!(comparison.anchor.unwrap() > 0.2);
/// # Ok::<(), ungrow::Error>(())
/// ```
///
/// # Errors
///
/// If no label is on both sides, a side lists a node twice or gives it no finite time, the prediction belongs
/// to another graph than the options', `permutations` is 0, or the call is cancelled.
pub fn compare(
    truth: impl Into<Chronology>,
    predicted: impl Into<Chronology>,
    options: &CompareOptions,
) -> Result<Comparison> {
    let (truth, predicted) = (truth.into(), predicted.into());
    options.control.install(|| score(&truth, &predicted, options))
}

fn score(truth: &Chronology, predicted: &Chronology, options: &CompareOptions) -> Result<Comparison> {
    check_permutations(options.permutations)?;
    options.control.check()?;
    let shared = truth.shared_with(predicted)?;
    if shared.is_empty() {
        let examples = [truth, predicted].map(|side| side.labels.iter().next());
        return Err(nothing_matched("node", ["the truth", "the prediction"], examples));
    }
    let true_times: Vec<f64> = shared.iter().map(|&(node, _)| truth.times[node as usize]).collect();
    let predicted_times: Vec<f64> = shared.iter().map(|&(_, node)| predicted.times[node as usize]).collect();
    let pairs = PairCounts::of(&true_times, &predicted_times);

    let by_degree = |graph: &Graph| -> Result<OrderScores> {
        if let Some(history) = &predicted.history {
            history.aligned_to(graph)?;
        }
        let labels = shared.iter().map(|&(node, _)| truth.labels.get(node));
        let ranks = degree_ranks(graph, labels, options.seed)?;
        Ok(OrderScores { kendall: kendall_tau(&true_times, &ranks), footrule: footrule(&true_times, &ranks) })
    };
    let histories = truth.history.as_ref().zip(predicted.history.as_ref());
    Ok(Comparison {
        truth_nodes: truth.times.len(),
        predicted_nodes: predicted.times.len(),
        matched: shared.len(),
        kendall: pairs.tau_b(),
        kendall_variant: if pairs.has_ties() { KendallVariant::TauB } else { KendallVariant::TauA },
        kendall_ceiling: pairs.ceiling(),
        footrule: footrule(&true_times, &predicted_times),
        anchor: histories.and_then(|(truth, predicted)| anchor_score(truth, predicted, &shared)),
        degree: options.graph.as_ref().map(by_degree).transpose()?,
        age_classes: age_classes(&true_times, &predicted_times, truth.unit, options)?,
    })
}

/// The place of each labelled node, from 1, when the graph's nodes are sorted by falling degree.
///
/// Ties are broken at random, as a history's are: tau-b would otherwise reward degree for
/// declining to guess.
pub(crate) fn degree_ranks<'a>(graph: &Graph, labels: impl Iterator<Item = &'a str>, seed: u64) -> Result<Vec<f64>> {
    let mut order: Vec<NodeId> = graph.seeded_order(seed);
    order.sort_by_key(|&node| std::cmp::Reverse(graph.degree(node)));
    let (places, index) = (positions(&order), graph.labels.index());
    let missing =
        |label| Error::Data(format!("the prediction belongs to another graph: this one has no node {label:?}"));
    labels.map(|label| Ok(f64::from(places[*index.get(label).ok_or_else(|| missing(label))? as usize] + 1))).collect()
}

fn age_classes(
    truth: &[f64],
    predicted: &[f64],
    unit: TimeUnit,
    options: &CompareOptions,
) -> Result<Option<AgeClasses>> {
    let mut points: Vec<(f64, f64)> = truth.iter().copied().zip(predicted.iter().copied()).collect();
    points.sort_unstable_by(|a, b| by_value(&a.0, &b.0).then(by_value(&a.1, &b.1)));
    let class = |members: &[(f64, f64)]| AgeClass {
        time: members[0].0,
        nodes: members.len(),
        mean_arrival: members.iter().map(|member| member.1).sum::<f64>() / members.len() as f64,
    };
    let classes: Vec<AgeClass> = points.chunk_by(|a, b| a.0 == b.0).take(MOST_CLASSES + 1).map(class).collect();
    if !(2..=MOST_CLASSES).contains(&classes.len()) || classes.len() == points.len() {
        return Ok(None);
    }
    let ranks = mid_ranks(truth).into_iter().zip(mid_ranks(predicted)).collect();
    let trend = trend(ranks, Tails::Positive, options.permutations, options.seed, &options.control)?;
    let (p_value, permutations) = trend.map_or((1.0, 0), |trend| (trend.p_value, trend.permutations));
    let in_order = classes.is_sorted_by(|older, newer| older.mean_arrival < newer.mean_arrival);
    Ok(Some(AgeClasses { classes, unit, in_order, p_value, permutations }))
}
