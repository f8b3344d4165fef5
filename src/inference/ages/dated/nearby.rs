//! The features of a node when many ages are known: how old its surroundings are.
//!
//! A known node must look to the learner as an unknown one will. So the known nodes are dealt into
//! folds, and each one's features are computed with its own fold hidden.

use rayon::prelude::*;

use super::diffusion::{Diffusion, LANES, Lanes, sum_over};
use super::passes::Passes;
use crate::base::error::Result;
use crate::graph::{Graph, NodeId};
use crate::inference::known::Known;
use crate::inference::learn::{Column, standardised};

/// A view is a set of known nodes, and takes two lanes: their ages less 1/2, and their count.
const VIEWS: usize = LANES / 2;
/// View `i` hides fold `i`. The last hides nothing, and is for the unknown nodes.
const FOLDS: usize = VIEWS - 1;
/// The lengths of the walks over which ages are spread.
const WALKS: [usize; 2] = [4, 20];
/// The weight of the overall mean in a local one, in votes.
const SCEPTICISM: f32 = 15.0;
/// Ages are also averaged over neighbours repeatedly, and kept after each of these many rounds.
const ROUNDS: [usize; 4] = [1, 2, 3, 6];

/// About how often the graph is read by [`Nearby::new`], and by each [`Nearby::given`].
pub(super) const PASSES: [usize; 2] = [4 * (WALKS[0] + WALKS[1]), 2 * (WALKS[0] + WALKS[1]) + 8];

/// What does not depend on the known ages.
pub(super) struct Nearby<'a> {
    graph: &'a Graph,
    diffusions: Vec<Diffusion<'a>>,
}

impl<'a> Nearby<'a> {
    /// The graph's ids are places in the seeded order.
    pub(super) fn new(graph: &'a Graph, seed: u64, passes: &Passes) -> Result<Self> {
        let diffusions =
            WALKS.iter().map(|&steps| Diffusion::new(graph, steps, seed, passes)).collect::<Result<_>>()?;
        Ok(Self { graph, diffusions })
    }

    /// Standardised features of every node. No age but those in `known` is seen.
    pub(super) fn given(&self, known: &Known, passes: &Passes) -> Result<Vec<Column>> {
        let mut views = vec![FOLDS; self.graph.node_count()];
        let mut votes = vec![[0.0; LANES]; self.graph.node_count()];
        for (index, (&node, &time)) in known.places.iter().zip(&known.times).enumerate() {
            let (node, fold, age) = (node as usize, index % FOLDS, known.age(time) as f32);
            views[node] = fold;
            for view in (0..VIEWS).filter(|&view| view != fold) {
                (votes[node][view], votes[node][VIEWS + view]) = (age - 0.5, 1.0);
            }
        }
        let column = |value: &(dyn Fn(usize, usize) -> f32 + Sync)| -> Column {
            standardised(views.par_iter().enumerate().map(|(node, &view)| value(node, view)).collect())
        };
        let local_mean = |sums: &[Lanes], scepticism: f32| {
            column(&|node, view| sums[node][view] / (sums[node][VIEWS + view] + scepticism))
        };

        let mut features = Vec::new();
        for diffusion in &self.diffusions {
            features.push(local_mean(&diffusion.spread(&votes, passes)?, SCEPTICISM));
        }
        let density = known.len() as f32 / self.graph.node_count() as f32;
        let mut sums = votes.clone();
        for round in 1..=ROUNDS[ROUNDS.len() - 1] {
            passes.count(1)?;
            sums = self.average_neighbours(&sums);
            if ROUNDS.contains(&round) {
                features.push(local_mean(&sums, 0.1 * density));
            }
            if round == 2 {
                // The ages of a node's oldest and youngest neighbours bound its own in many networks.
                let guess = |node: NodeId, view: usize| match votes[node as usize][VIEWS + view] > 0.0 {
                    true => votes[node as usize][view],
                    false => sums[node as usize][view] / (sums[node as usize][VIEWS + view] + 0.1 * density),
                };
                for extreme in [f32::min, f32::max] {
                    let neighbours = |node: usize| self.graph.neighbours(node as NodeId).iter();
                    features.push(column(&|node, view| {
                        neighbours(node).map(|&other| guess(other, view)).reduce(extreme).unwrap_or(0.0)
                    }));
                }
            }
        }
        Ok(features)
    }

    /// A hub says little about any one of its neighbours, so each counts by the inverse root of its degree.
    fn average_neighbours(&self, values: &[Lanes]) -> Vec<Lanes> {
        let graph = self.graph;
        let weights: Vec<f32> = graph.nodes().map(|node| 1.0 / (graph.degree(node).max(1) as f32).sqrt()).collect();
        let weighted: Vec<Lanes> = values.iter().zip(&weights).map(|(lanes, by)| lanes.map(|x| x * by)).collect();
        let average = |node: NodeId| {
            let total: f32 = graph.neighbours(node).iter().map(|&other| weights[other as usize]).sum();
            sum_over(graph.neighbours(node), &weighted).map(|sum| sum / total.max(f32::MIN_POSITIVE))
        };
        graph.nodes().into_par_iter().map(average).collect()
    }
}
