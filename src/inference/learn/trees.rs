//! Boosted regression trees (Friedman 2001), on binned features.
//!
//! A split is made only if chance would rarely gain as much. So the forest stops growing by itself,
//! and stays empty when there are few examples, with no examples held back to tell when.

use rayon::prelude::*;

use super::{Column, logistic};
use crate::base::control::Control;
use crate::base::error::Result;

const MOST_TREES: usize = 80;
const DEPTH: u32 = 4;
const BINS: usize = 64;
const LEARNING_RATE: f64 = 0.25;
const SMALLEST_LEAF: u32 = 30;
/// The square of the z-score that a split must reach.
const SIGNIFICANT: f64 = 13.0;

pub(super) struct Forest(Vec<Tree>);

enum Tree {
    Leaf(f64),
    /// The second branch is for values above the threshold.
    Split {
        feature: usize,
        threshold: f32,
        branches: Box<[Tree; 2]>,
    },
}

impl Forest {
    /// Learns what to add to `scores`.
    pub(super) fn train(features: &[Column], ages: &[f32], mut scores: Vec<f64>, control: &Control) -> Result<Self> {
        let binned: Vec<Binned> = features.par_iter().map(Binned::new).collect();
        let mut trees = Vec::new();
        while trees.len() < MOST_TREES {
            control.check()?;
            let losses: Vec<Sums> = scores.iter().zip(ages).map(|(&score, &age)| Sums::of(score, age)).collect();
            let tree = Grower { binned: &binned, losses: &losses }.grow((0..ages.len() as u32).collect(), DEPTH);
            if matches!(tree, Tree::Leaf(_)) {
                break;
            }
            scores.iter_mut().enumerate().for_each(|(example, score)| *score += tree.value(features, example));
            trees.push(tree);
        }
        Ok(Self(trees))
    }

    pub(super) fn correction(&self, features: &[Column], example: usize) -> f64 {
        self.0.iter().map(|tree| tree.value(features, example)).sum()
    }
}

impl Tree {
    fn value(&self, features: &[Column], example: usize) -> f64 {
        let mut tree = self;
        loop {
            match tree {
                Self::Leaf(value) => return *value,
                Self::Split { feature, threshold, branches } => {
                    tree = &branches[usize::from(features[*feature][example] > *threshold)];
                }
            }
        }
    }
}

/// A feature cut at its quantiles. An example's bin is the number of thresholds below its value.
struct Binned {
    thresholds: Vec<f32>,
    bins: Vec<u8>,
}

impl Binned {
    fn new(column: &Column) -> Self {
        let mut sorted = column.clone();
        sorted.sort_unstable_by(f32::total_cmp);
        // Midway to the next value, so that a value met later falls on the side that it is nearer.
        let above = |value: f32| Some((value + sorted.get(sorted.partition_point(|&other| other <= value))?) / 2.0);
        let mut thresholds: Vec<f32> = (1..BINS).filter_map(|bin| above(sorted[bin * sorted.len() / BINS])).collect();
        thresholds.dedup();
        let bins = column.iter().map(|&value| thresholds.partition_point(|&edge| edge < value) as u8).collect();
        Self { thresholds, bins }
    }
}

/// What the loss needs to know of some examples.
#[derive(Clone, Copy, Default)]
struct Sums {
    residual: f64,
    curvature: f64,
    count: u32,
}

impl Sums {
    fn of(score: f64, age: f32) -> Self {
        let expected = logistic(score);
        Self { residual: f64::from(age) - expected, curvature: expected * (1.0 - expected), count: 1 }
    }

    fn plus(self, other: Self) -> Self {
        let (residual, curvature) = (self.residual + other.residual, self.curvature + other.curvature);
        Self { residual, curvature, count: self.count + other.count }
    }

    fn minus(self, other: Self) -> Self {
        let (residual, curvature) = (self.residual - other.residual, self.curvature - other.curvature);
        Self { residual, curvature, count: self.count - other.count }
    }

    /// The Newton step, damped.
    fn step(self) -> f64 {
        self.residual / (self.curvature + 1.0)
    }

    fn gain(self) -> f64 {
        self.residual * self.step()
    }
}

struct Grower<'a> {
    binned: &'a [Binned],
    losses: &'a [Sums],
}

impl Grower<'_> {
    fn grow(&self, examples: Vec<u32>, depth: u32) -> Tree {
        let losses = || examples.iter().map(|&example| self.losses[example as usize]);
        let total = losses().fold(Sums::default(), Sums::plus);
        let leaf = Tree::Leaf(LEARNING_RATE * total.step());
        if depth == 0 {
            return leaf;
        }
        // What a split made at random gains on average.
        let chance = losses().map(|loss| loss.residual * loss.residual).sum::<f64>() / (total.curvature + 1.0);
        let cuts: Vec<_> = self.binned.par_iter().map(|feature| self.best_cut(feature, &examples, total)).collect();
        let best = cuts.into_iter().enumerate().max_by(|(_, x), (_, y)| x.0.total_cmp(&y.0));
        let Some((feature, (_, cut))) = best.filter(|&(_, (gain, _))| gain > SIGNIFICANT * chance) else {
            return leaf;
        };
        let Binned { thresholds, bins } = &self.binned[feature];
        let (low, high) = examples.iter().partition(|&&example| usize::from(bins[example as usize]) <= cut);
        let branches = Box::new([self.grow(low, depth - 1), self.grow(high, depth - 1)]);
        Tree::Split { feature, threshold: thresholds[cut], branches }
    }

    /// The greatest gain, or 0, and the last bin on the low side.
    fn best_cut(&self, feature: &Binned, examples: &[u32], total: Sums) -> (f64, usize) {
        let mut histogram = [Sums::default(); BINS];
        for &example in examples {
            let bin = &mut histogram[usize::from(feature.bins[example as usize])];
            *bin = bin.plus(self.losses[example as usize]);
        }
        let (mut low, mut best) = (Sums::default(), (0.0, 0));
        for (cut, &bin) in histogram[..feature.thresholds.len()].iter().enumerate() {
            low = low.plus(bin);
            let high = total.minus(low);
            let gain = low.gain() + high.gain() - total.gain();
            if low.count.min(high.count) >= SMALLEST_LEAF && gain > best.0 {
                best = (gain, cut);
            }
        }
        best
    }
}
