//! Classes of nodes that will score the same however the degrees of the hubs fall.
//!
//! Two nodes look alike if their neighbourhoods have the same links, the same hubs in the same
//! places, and equal degrees elsewhere. Only the one whose turn comes first can be the next to go,
//! so a hub that loses a leaf costs one new rating for each class and not one for each leaf.

use std::collections::BTreeSet;

use hashbrown::HashMap;
use xxhash_rust::xxh3::xxh3_128;

use crate::graph::NodeId;
use crate::model::ff::Neighbourhood;
use crate::model::ff::ties::Turn;

/// A 128-bit hash of what the members of a class share.
type Look = [u64; 2];

#[derive(Default)]
pub(super) struct Lookalikes {
    /// Each class is a stretch of this, in order of turn.
    classes: BTreeSet<(Look, Turn, NodeId)>,
    places: HashMap<NodeId, (Look, Turn)>,
    description: Vec<u32>,
}

impl Lookalikes {
    /// Puts a node in the class of its connected neighbourhood. Fuel of `hub_fuel` or more makes a hub.
    /// If its score rests `on_counts` of links, the links themselves may differ.
    pub(super) fn join(&mut self, node: NodeId, turn: Turn, around: &Neighbourhood, hub_fuel: u32, on_counts: bool) {
        self.description.clear();
        self.description.push(around.len() as u32);
        for member in around.members() {
            let fuel = member.fuel.map(|fuel| fuel.min(hub_fuel));
            self.description.extend(fuel);
            self.description.push(if fuel.contains(&hub_fuel) { member.node } else { 0 });
        }
        self.description.extend(around.members().iter().flat_map(|member| member.inside));
        if !on_counts {
            around.describe_links(&mut self.description);
        }
        let look = bytemuck::cast(xxh3_128(bytemuck::cast_slice(&self.description)));
        self.classes.insert((look, turn, node));
        self.places.insert(node, (look, turn));
    }

    /// The first of the class that a node has joined.
    pub(super) fn leader_of(&self, node: NodeId) -> Option<NodeId> {
        self.leader(self.places[&node].0)
    }

    /// Takes a node out of its class, and returns the first of those that are left.
    pub(super) fn leave(&mut self, node: NodeId) -> Option<NodeId> {
        let (look, turn) = self.places.remove(&node)?;
        self.classes.remove(&(look, turn, node));
        self.leader(look)
    }

    fn leader(&self, look: Look) -> Option<NodeId> {
        self.classes.range((look, Turn(0), 0)..).next().filter(|first| first.0 == look).map(|first| first.2)
    }
}
