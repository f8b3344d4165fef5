//! *Circles* of twins: nodes with the same neighbours, which count as each other's [friends](super::friends).
//!
//! All pairs in a circle cost the same, and there may be millions. Only a node's pair with the earliest
//! of its fellows can win, so that one stands for the rest. Twins stay twins until one merges with a node
//! that is not.
//!
//! **Invariant.** Where a circle has two members or more, none has a level above the cost of their pairs.

use std::collections::BTreeSet;

use hashbrown::HashMap;

use super::level::Slot;
use crate::model::dmc::ties::Key;

#[derive(Default)]
pub(super) struct Circles {
    /// Each member as its circle, key and slot, so that a circle's members are together and in order.
    members: BTreeSet<(Circle, Key, Slot)>,
    places: HashMap<Slot, (Circle, Key)>,
    formed: Circle,
}

type Circle = u64;

impl Circles {
    /// Starts a new circle.
    pub(super) fn open(&mut self) {
        self.formed += 1;
    }

    /// Moves a node to the newest circle.
    pub(super) fn admit(&mut self, slot: Slot, key: Key) {
        self.leave(slot);
        self.join(self.formed, key, slot);
    }

    fn join(&mut self, circle: Circle, key: Key, slot: Slot) {
        self.members.insert((circle, key, slot));
        self.places.insert(slot, (circle, key));
    }

    #[inline(always)]
    pub(super) fn leave(&mut self, slot: Slot) -> Option<Circle> {
        let (circle, key) = if self.places.is_empty() { None } else { self.places.remove(&slot) }?;
        self.members.remove(&(circle, key, slot));
        Some(circle)
    }

    /// Gives a node its new key, and says whether it is in a circle.
    pub(super) fn rekey(&mut self, slot: Slot, key: Key) -> bool {
        self.leave(slot).map(|circle| self.join(circle, key, slot)).is_some()
    }

    /// The other members of a node's circle, earliest first.
    #[inline(always)]
    pub(super) fn fellows(&self, slot: Slot) -> impl Iterator<Item = Slot> {
        let members = |&(circle, _): &(Circle, Key)| self.members.range((circle, 0, 0)..(circle + 1, 0, 0));
        self.places.get(&slot).into_iter().flat_map(members).map(|member| member.2).filter(move |&other| other != slot)
    }

    /// The same circles, after each node has moved to its new slot.
    pub(super) fn renumbered(self, new_slots: &[Slot]) -> Self {
        let moved = |(circle, key, slot): (Circle, Key, Slot)| (circle, key, new_slots[slot as usize]);
        let members: BTreeSet<_> = self.members.into_iter().map(moved).collect();
        let places = members.iter().map(|&(circle, key, slot)| (slot, (circle, key))).collect();
        Self { members, places, formed: self.formed }
    }
}
