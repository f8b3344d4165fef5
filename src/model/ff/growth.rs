//! The fire run forwards.

use rand::RngExt;
use rayon::prelude::*;

use super::neighbourhood::Neighbourhood;
use super::parameters::ForestFire;
use super::scorer::{Scorer, Thresholds};
use crate::base::control::Control;
use crate::base::error::Result;
use crate::base::random::Random;
use crate::graph::NodeId;
use crate::model::{Growth, watch_growth};

/// The graph so far. Node `i` arrived `i`-th.
struct Forest {
    directed: bool,
    /// Node `i` linked on arrival to `older[starts[i]..starts[i + 1]]`, its anchor first.
    starts: Vec<usize>,
    older: Vec<NodeId>,
    /// The nodes that have linked to each node since, ascending.
    newer: Vec<Vec<NodeId>>,
}

impl ForestFire {
    /// Grows from two linked nodes.
    pub(crate) fn grow(&self, nodes: usize, random: &mut Random, control: &Control) -> Result<Growth> {
        let burns = self.burns();
        let mut forest = Forest {
            directed: self.is_directed(),
            starts: vec![0, 0],
            older: Vec::new(),
            newer: vec![Vec::new(); nodes],
        };
        let mut fire = Fire { node: 0, burnt: Vec::new(), burnt_by: vec![0; nodes] };
        for node in 1..nodes as NodeId {
            fire.node = node;
            fire.light(random.random_range(0..node));
            let mut turn = 0;
            while let Some(&burning) = fire.burnt.get(turn) {
                turn += 1;
                for (pass, &burn) in burns.iter().enumerate() {
                    while random.random_bool(burn) && fire.light_one_of(forest.fuel(burning, pass), random) {}
                }
            }
            for &other in &fire.burnt {
                forest.newer[other as usize].push(node);
            }
            forest.older.append(&mut fire.burnt);
            forest.starts.push(forest.older.len());
            watch_growth(control, node as usize, nodes, forest.older.len())?;
        }

        let scorer = Scorer::new(ForestFire { simulations: None, ..*self }, random.random(), Thresholds::default());
        let all = 0..nodes as NodeId;
        let log_likelihoods = control.install(|| {
            let score = |(scorer, around): &mut (Scorer, Neighbourhood), node| {
                if control.is_cancelled() { None } else { forest.log_likelihood(node, scorer, around) }
            };
            all.clone().into_par_iter().map_init(|| (scorer.clone(), scorer.neighbourhood()), score).collect()
        });
        control.check()?;
        Ok(Growth {
            edges: all.clone().flat_map(|node| forest.older(node).iter().map(move |&other| (node, other))).collect(),
            anchors: all.map(|node| forest.older(node).first().copied()).collect(),
            log_likelihoods,
        })
    }
}

impl Forest {
    fn older(&self, node: NodeId) -> &[NodeId] {
        &self.older[self.starts[node as usize]..self.starts[node as usize + 1]]
    }

    /// What `node` can light in `pass`, in two parts.
    fn fuel(&self, node: NodeId, pass: usize) -> [&[NodeId]; 2] {
        let both = [self.older(node), &self.newer[node as usize]];
        if self.directed { [both[pass], &[]] } else { both }
    }

    /// Scores a node's arrival in the graph as it was then. The largest fires are left unscored:
    /// their estimate is rough, and would cost far more than growing them did.
    fn log_likelihood(&self, node: NodeId, scorer: &mut Scorer, around: &mut Neighbourhood) -> Option<f64> {
        let members = self.older(node);
        if members.is_empty() || members.len() > Thresholds::default().sampled {
            return None;
        }
        around.reset(node);
        for (source, &member) in members.iter().enumerate() {
            let (older, newer) = (self.older(member), &self.newer[member as usize]);
            let (outgoing, incoming) = (older.len() as u32, newer.partition_point(|&other| other <= node) as u32);
            around.add(member, member, if self.directed { [outgoing, incoming] } else { [outgoing + incoming, 0] });
            for (target, other) in members.iter().enumerate() {
                if *other < member && older.contains(other) {
                    around.link(source as u32, target as u32);
                }
            }
        }
        around.finish();
        Some(scorer.of_anchor(around, around.position(members[0])?).log_likelihood(node as usize))
    }
}

/// The fire of one new node.
struct Fire {
    node: NodeId,
    burnt: Vec<NodeId>,
    /// The last node whose fire burnt each node.
    burnt_by: Vec<NodeId>,
}

impl Fire {
    fn light(&mut self, other: NodeId) {
        self.burnt_by[other as usize] = self.node;
        self.burnt.push(other);
    }

    /// Lights a uniformly random unburnt node of `fuel`, if there is one.
    fn light_one_of(&mut self, [first, second]: [&[NodeId]; 2], random: &mut Random) -> bool {
        /// Blind picks before the list is read through, which a hub's seldom needs to be.
        const TRIES: usize = 4;
        let len = first.len() + second.len();
        let unburnt = |other: &&NodeId| self.burnt_by[**other as usize] != self.node;
        let picks = (0..TRIES.min(len)).map(|_| random.random_range(0..len as u32) as usize);
        let blind = picks.map(|index| first.get(index).unwrap_or_else(|| &second[index - first.len()])).find(unburnt);
        let lit = blind.or_else(|| {
            let mut left = first.iter().chain(second).filter(unburnt);
            let count = left.clone().count() as u32;
            left.nth(random.random_range(0..count.max(1)) as usize)
        });
        lit.copied().map(|other| self.light(other)).is_some()
    }
}
