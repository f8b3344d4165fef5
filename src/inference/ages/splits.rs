//! Arrival times under DMC, given only the tree of duplications.
//!
//! Anchors are chosen uniformly, so a lineage that begins at time `t` and ends with `s` nodes first
//! splits at `t + (1 - t)/s` on average. Either side of a split is the newcomer with probability
//! 1/2, so a node's expected arrival is half the time of its last split, plus a quarter of that of
//! the one before, and so on.

use super::times::Times;
use crate::history::History;

/// The expected time of each node, and that of its last split, which is the latest it can be.
pub(super) fn time_splits(history: &History) -> Times {
    let nodes = history.node_count();
    let splits = || history.steps().iter().filter_map(|step| Some((step.node as usize, step.anchor? as usize)));
    let mut descendants = vec![1u32; nodes];
    let mut lineage_sizes = vec![0; nodes];
    for (copy, anchor) in splits().rev() {
        descendants[anchor] += descendants[copy];
        lineage_sizes[copy] = descendants[anchor];
    }
    let mut times = Times { expected: vec![0.0; nodes], latest: vec![0.0; nodes] };
    for (copy, anchor) in splits() {
        let split = times.latest[anchor] + (1.0 - times.latest[anchor]) / lineage_sizes[copy] as f32;
        let expected = (split + times.expected[anchor]) / 2.0;
        for side in [copy, anchor] {
            (times.expected[side], times.latest[side]) = (expected, split);
        }
    }
    times
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::history::{GrowOptions, grow};
    use crate::model::Model;

    #[test]
    fn three_nodes_have_the_times_worked_out_on_paper() {
        // The root splits at 1/3, and one side again at 1/3 + (2/3)/2.
        let mut times = time_splits(&grow(&GrowOptions::new(Model::default(), 3)).unwrap().1).expected;
        times.sort_by(f32::total_cmp);
        for (found, expected) in times.into_iter().zip([1.0 / 6.0, 5.0 / 12.0, 5.0 / 12.0]) {
            assert!((found - expected).abs() < 1e-6);
        }
    }
}
