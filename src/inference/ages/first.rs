//! The chance that each node was the first, if one history has the right tree.

use crate::graph::{Graph, NodeId, positions};
use crate::history::History;
use crate::inference::learn::Column;
use crate::model::Model;

/// By node. `history` is a whole reversal of `graph` under `model`.
pub(super) fn chances(graph: &Graph, history: &History, model: Model) -> Column {
    let order: Vec<NodeId> = history.steps().iter().map(|step| step.node).collect();
    let places = positions(&order);
    let anchors = || history.steps().iter().map(|step| step.anchor.map(|anchor| places[anchor as usize]));
    let by_place = match model {
        // Directions leave no choice of root.
        Model::Ff(ff) if ff.back_burn.is_some() => (0..order.len()).map(|place| f64::from(place == 0)).collect(),
        Model::Ff(_) | Model::Dmc(_) => by_counting_orders(&anchors().collect::<Vec<_>>()),
        Model::Pa(_) => {
            // A node is held back by the latest of its older neighbours more than by the others.
            let elder = |(&node, place): (&NodeId, u32)| {
                graph.neighbours(node).iter().map(|&other| places[other as usize]).filter(|&other| other < place).max()
            };
            by_counting_orders(&order.iter().zip(0..).map(elder).collect::<Vec<_>>())
        }
    };
    places.iter().map(|&place| by_place[place as usize] as f32).collect()
}

/// Each node's share of the orders in which a tree can grow, from whichever root. Moving the root
/// to a child with `s` of the `n` nodes below it multiplies their number by `s / (n - s)`.
///
/// Parents come before their children. A node without one hangs from the first.
fn by_counting_orders(parents: &[Option<u32>]) -> Vec<f64> {
    let parent = |node: usize| parents[node].unwrap_or(0) as usize;
    let mut sizes = vec![1usize; parents.len()];
    for node in (1..parents.len()).rev() {
        sizes[parent(node)] += sizes[node];
    }
    let mut logs = vec![0.0; parents.len()];
    for node in 1..parents.len() {
        logs[node] = logs[parent(node)] + libm::log(sizes[node] as f64 / (parents.len() - sizes[node]) as f64);
    }
    let best = logs.iter().copied().fold(f64::MIN, f64::max);
    let counts: Vec<f64> = logs.into_iter().map(|log| libm::exp(log - best)).collect();
    let total: f64 = counts.iter().sum();
    counts.into_iter().map(|count| count / total).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_path_has_the_chances_worked_out_on_paper() {
        // A path of four grows in one order from an end, and in three from a middle node.
        let path = by_counting_orders(&[None, Some(0), Some(1), Some(2)]);
        assert!(path.iter().zip([1.0, 3.0, 3.0, 1.0]).all(|(found, orders)| (found - orders / 8.0).abs() < 1e-12));
    }
}
