//! A run under DMC: a short chain of sampled histories.
//!
//! A greedy history has much of the right tree, in a poor order. So its splits are first ranked by
//! the tree's shape alone, and the sampler then mends both. Which side of a split was the copy is a
//! coin's toss, and everything here is a mean over those tosses.

use super::findings::{Findings, Partner, TRAVELLING_SEED, likeliest};
use super::times::Times;
use crate::base::control::Control;
use crate::base::error::Result;
use crate::base::random::stream;
use crate::graph::Graph;
use crate::history::History;
use crate::inference::learn::Column;
use crate::inference::sampler::leaves::Leaves;
use crate::inference::sampler::ranked::RankedTree;
use crate::inference::sampler::{Sampler, Tariff};
use crate::inference::{cost, mean};
use crate::model::Dmc;

/// Starts from `history`, and takes a sample after each sweep but the first quarter. With no sweeps,
/// the start stands for them.
pub(super) fn sample(
    graph: &Graph,
    history: &History,
    model: Dmc,
    sweeps: u32,
    seed: u64,
    control: &Control,
) -> Result<Findings> {
    let leaves = Leaves::new(graph, TRAVELLING_SEED);
    let start = leaves.tree_of(history)?.ranked_by_shape();
    if sweeps == 0 {
        return Ok(findings(&[start]));
    }
    let tariff = Tariff::new(model.qmod, model.qcon);
    let mut sampler = Sampler::new(&start, &leaves.edges(), tariff, stream(seed, "sweeps"));
    let (mut samples, each) = (Vec::new(), cost::of_sweep(graph));
    for done in 1..=sweeps {
        control.begin(each, f64::from(sweeps - done) * each);
        sampler.sweep(1.0, control)?;
        samples.extend((done > sweeps / 4).then(|| sampler.tree()));
    }
    Ok(findings(&samples))
}

fn findings(samples: &[RankedTree]) -> Findings {
    let leaves = samples[0].leaves();
    let by_leaf = |of_tree: fn(&RankedTree) -> Vec<f64>, scale: &dyn Fn(f64) -> f64| -> Column {
        let values: Vec<Vec<f64>> = samples.iter().map(of_tree).collect();
        (0..leaves).map(|leaf| scale(mean(values.iter().map(|values| values[leaf]))) as f32).collect()
    };
    let share = |arrival: f64| (arrival - 0.5) / leaves as f64;
    let siblings: Vec<Vec<Partner>> = samples.iter().map(siblings).collect();
    Findings {
        times: Times {
            expected: by_leaf(RankedTree::expected_arrivals, &share),
            latest: by_leaf(|tree| tree.hand_down(1.0, |_, merge| tree.size_after(merge)), &share),
        },
        first: by_leaf(|tree| tree.hand_down(1.0, |chance, _| chance / 2.0), &|chance| chance),
        partners: (0..leaves).map(|leaf| likeliest(siblings.iter().map(|of_tree| of_tree[leaf]))).collect(),
    }
}

/// For each leaf, the likeliest other node of its latest duplication. If the other side split again,
/// that node is whichever stayed the anchor all the way down, so the leaf with the fewest splits to pass.
fn siblings(tree: &RankedTree) -> Vec<Partner> {
    let nearer = |a: Partner, b: Partner| if a.chance >= b.chance { a } else { b };
    let heirs = tree.fold(
        |place| Partner { place, chance: 1.0 },
        |a, b| Partner { chance: nearer(a, b).chance / 2.0, ..nearer(a, b) },
    );
    let mut siblings = vec![Partner::NONE; heirs.len()];
    for &[a, b] in tree.merges() {
        (siblings[a as usize], siblings[b as usize]) = (heirs[b as usize], heirs[a as usize]);
    }
    siblings.truncate(tree.leaves());
    siblings
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_small_trees_have_the_findings_worked_out_on_paper() {
        // Leaf 2 is the outsider of one, with arrival 3/2 against 9/4, and leaf 0 is that of the other.
        let found = findings(&[RankedTree::new([[0, 1], [2, 3]]), RankedTree::new([[1, 2], [0, 3]])]);
        assert_eq!(found.times.expected, [1.375 / 3.0, 1.75 / 3.0, 1.375 / 3.0]);
        assert_eq!(found.times.latest, [2.0 / 3.0, 2.5 / 3.0, 2.0 / 3.0]);
        assert_eq!(found.first, [0.375, 0.25, 0.375]);
        assert_eq!(found.partners[0], Partner { place: 1, chance: 0.75 });
        assert_eq!(found.partners[1].chance, 0.5);
    }
}
