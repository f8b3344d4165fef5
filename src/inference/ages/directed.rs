//! Ages from the direction of the arcs, where they run from newer nodes to older ones.

use super::ordering::sample_orders;
use super::result::{Direction, DirectionUse};
use crate::base::control::Control;
use crate::base::error::Result;
use crate::graph::direction::Arcs;
use crate::graph::{Graph, NodeId, positions};
use crate::inference::known::Known;
use crate::inference::learn::{Column, standardised_ranks};
use crate::inference::{cost, mean, rounded};

/// What the arcs say of each node, by its place in the seeded order.
pub(super) struct Directed {
    pub(super) verdict: Direction,
    /// Smaller is older if arcs point to older nodes. None unless they agree with an order.
    pub(super) scores: Option<Vec<f64>>,
    /// What known ages may make use of, whether or not the arcs agree with an order.
    pub(super) clues: Vec<Column>,
}

pub(super) fn estimate(
    graph: &Graph,
    order: &[NodeId],
    known: Option<&Known>,
    seed: u64,
    control: &Control,
) -> Result<Directed> {
    control.begin(cost::of_ordering_arcs(graph), cost::of_sampling_orders(graph));
    let report = |done| control.report("ordering", done, 4);
    let places = positions(order);
    let renumbered: Vec<_> = graph.links().map(|(u, v)| (places[u as usize], places[v as usize])).collect();
    let arcs = Arcs::new(order.len(), &renumbered);
    drop(renumbered);
    let potential = arcs.potential();
    report(1)?;
    let oldest_first = arcs.order(&potential);
    report(2)?;
    let evidence = arcs.evidence(&oldest_first, |place| graph.label(order[place as usize]));

    report(4)?;
    let nodes = || 0..order.len() as NodeId;
    let of_neighbours = |values: &[f32]| -> Column {
        let around = |node| arcs.targets(node).iter().chain(arcs.sources(node));
        nodes().map(|node| mean(around(node).map(|&other| values[other as usize].into())) as f32).collect()
    };
    let balance = |node| {
        let (outward, inward) = (arcs.targets(node).len() as f32, arcs.sources(node).len() as f32);
        (outward - inward) / (outward + inward + 1.0)
    };
    let height = standardised_ranks(&potential);
    let score = || -> Result<Vec<f64>> {
        // The orders that the arcs allow bound each node, and the potential places it within its
        // bounds. Its neighbours count too, as most links span a short time.
        control.begin(cost::of_sampling_orders(graph), 0.0);
        let time =
            standardised_ranks(&sample_orders(&oldest_first, |node| arcs.targets(node), seed, control)?.expected);
        let around = standardised_ranks(&of_neighbours(&time));
        Ok((0..order.len()).map(|node| f64::from(time[node] + height[node] + 0.5 * around[node])).collect())
    };
    let scores = evidence.is_credible().then(score).transpose()?;
    let used = match (&scores, known) {
        (Some(scores), Some(known)) if known.contradict(scores) => DirectionUse::Reversed,
        (Some(_), _) => DirectionUse::Followed,
        (None, _) if evidence.is_sorted_list() => DirectionUse::SortedList,
        (None, _) => DirectionUse::Unordered,
    };
    let [agreement, by_chance] = [evidence.agreement(), evidence.agreement_by_chance()].map(|share| rounded(share, 4));
    let clues = vec![of_neighbours(&height), nodes().map(balance).collect(), height];
    Ok(Directed { verdict: Direction { used, agreement, by_chance }, scores, clues })
}
