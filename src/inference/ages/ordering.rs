//! Arrival times given only which end of each edge is older.
//!
//! Many orders agree with those directions, and under PA they are about equally likely (Sreedharan,
//! Magner, Grama & Szpankowski 2019). They are sampled by giving each node a time from 0 to 1 and
//! redrawing it between its latest older neighbour and its earliest younger one.

use super::times::Times;
use crate::base::control::Control;
use crate::base::error::Result;
use crate::base::machine::prefetch;
use crate::base::random::{mix, salt};
use crate::graph::{NodeId, positions};

const WARM_UP_SWEEPS: u32 = 32;
const COUNTED_SWEEPS: u32 = 96;
/// The other sweeps mirror each time within its bounds, which is as valid and moves further.
const REDRAW_EVERY: u32 = 4;
/// The clocks of more nodes than this outgrow the cache, and are fetched so many edges ahead.
const CACHED_NODES: usize = 50_000;
const READ_AHEAD: usize = 32;

/// Times are in units of 2^-32. Both fields are wanted together, so they share a cache line.
#[derive(Clone, Copy)]
struct Clock {
    time: u32,
    /// The earliest time of the younger neighbours that have moved since this node did.
    deadline: u32,
}

/// The mean time of each node, and the mean of the latest that it could have been. A node must
/// follow those that it is `linked` to and that come before it in `order`.
pub(super) fn sample_orders<'a>(
    order: &[NodeId],
    linked: impl Fn(NodeId) -> &'a [NodeId],
    seed: u64,
    control: &Control,
) -> Result<Times> {
    // Nodes go by their place in the order from here on.
    let places = positions(order);
    let (mut elders, mut ends) = (Vec::new(), Vec::with_capacity(order.len()));
    for (&node, place) in order.iter().zip(0..) {
        elders.extend(linked(node).iter().map(|&other| places[other as usize]).filter(|&other| other < place));
        ends.push(elders.len());
    }

    let evenly = |place: u64| (((2 * place + 1) << 31) / order.len() as u64) as u32;
    let mut clocks: Vec<Clock> =
        (0..order.len() as u64).map(|place| Clock { time: evenly(place), deadline: 0 }).collect();
    let mut sums = vec![[0u64; 2]; order.len()];
    let (salt, is_large) = (salt(seed, "orders"), order.len() > CACHED_NODES);
    for sweep in 0..WARM_UP_SWEEPS + COUNTED_SWEEPS {
        control.report("estimating", sweep as usize, (WARM_UP_SWEEPS + COUNTED_SWEEPS) as usize)?;
        let mut start = 0;
        for (place, &end) in ends.iter().enumerate() {
            if is_large {
                let ahead = elders.get(start + READ_AHEAD..end + READ_AHEAD).unwrap_or_default();
                ahead.iter().for_each(|&elder| prefetch(&clocks, elder as usize));
            }
            let elders = &elders[std::mem::replace(&mut start, end)..end];
            let Clock { time, deadline } = clocks[place];
            let earliest = elders.iter().map(|&elder| clocks[elder as usize].time).max().unwrap_or(0);
            let time = match sweep {
                // The first sweep only finds the deadlines.
                0 => time,
                _ if sweep % REDRAW_EVERY != 1 => deadline - (time - earliest),
                _ => {
                    let draw = mix(salt.wrapping_add(u64::from(sweep) << 32 | place as u64)) >> 32;
                    earliest + ((draw * u64::from(deadline - earliest)) >> 32) as u32
                }
            };
            clocks[place] = Clock { time, deadline: u32::MAX };
            for &elder in elders {
                let deadline = &mut clocks[elder as usize].deadline;
                *deadline = time.min(*deadline);
            }
            if sweep >= WARM_UP_SWEEPS {
                // The midpoint has the same mean as the time, and less noise.
                sums[place][0] += u64::from(earliest.midpoint(deadline));
                sums[place][1] += u64::from(deadline);
            }
        }
    }
    let unit = f64::from(COUNTED_SWEEPS) * f64::from(u32::MAX);
    let [expected, latest] =
        [0, 1].map(|which| places.iter().map(|&place| (sums[place as usize][which] as f64 / unit) as f32).collect());
    Ok(Times { expected, latest })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::Graph;
    use crate::history::{GrowOptions, grow};
    use crate::inference::mean;
    use crate::model::Model;

    /// The plain way: each node's total place over every order that agrees with the true directions.
    fn list_orders(graph: &Graph, arrivals: &[u32], order: &mut Vec<NodeId>, totals: &mut [f64]) -> f64 {
        if order.len() == graph.node_count() {
            order.iter().zip(1..).for_each(|(&node, place)| totals[node as usize] += f64::from(place));
            return 1.0;
        }
        let mut count = 0.0;
        for node in graph.nodes() {
            let mut elders = graph.neighbours(node).iter().filter(|&&u| arrivals[u as usize] < arrivals[node as usize]);
            if !order.contains(&node) && elders.all(|elder| order.contains(elder)) {
                order.push(node);
                count += list_orders(graph, arrivals, order, totals);
                order.pop();
            }
        }
        count
    }

    #[test]
    fn mean_times_are_those_of_listing_every_order() {
        for k in [1, 2] {
            let (graph, truth) = grow(&GrowOptions::new(Model::pa(k), 8)).unwrap();
            let mut totals = [0.0; 8];
            let count = list_orders(&graph, &truth.arrivals(), &mut Vec::new(), &mut totals);
            let order: Vec<NodeId> = truth.steps().iter().map(|step| step.node).collect();
            let runs: Vec<Times> = (0..200)
                .map(|seed| sample_orders(&order, |node| graph.neighbours(node), seed, &Control::new()).unwrap())
                .collect();
            for (node, total) in totals.iter().enumerate() {
                let sampled = mean(runs.iter().map(|times| times.expected[node].into()));
                assert!((sampled - total / count / 9.0).abs() < 0.01, "k={k}: {sampled} for {}", total / count / 9.0);
            }
        }
    }
}
