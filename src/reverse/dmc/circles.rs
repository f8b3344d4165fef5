//! *Circles* of twins: nodes with the same neighbours, which count as each other's [friends](super::friends).
//!
//! All pairs in a circle cost the same, and there may be millions. Only a node's pair with the earliest
//! of its fellows can win, so that one stands for the rest. Twins stay twins until one merges with a node
//! that is not.
//!
//! **Invariant.** Where a circle has two members or more, none has a level above the cost of their pairs.

use std::collections::BTreeSet;
use std::num::NonZero;

use super::level::Slot;
use crate::model::dmc::ties::Key;

/// Nearly every node of a graph of leaves is a member, so these are kept small.
#[derive(Default)]
pub(super) struct Circles {
    /// A circle's members are together, and in order.
    members: BTreeSet<(Circle, Key, Slot)>,
    /// By slot, as far as the last that has been a member.
    circles: Vec<Option<Circle>>,
    newest: u32,
}

type Circle = NonZero<u32>;

impl Circles {
    /// Moves these nodes to a circle of their own.
    pub(super) fn form(&mut self, twins: impl IntoIterator<Item = (Key, Slot)>) {
        let circle = loop {
            self.newest = self.newest.wrapping_add(1);
            if let Some(unused) = Circle::new(self.newest).filter(|&circle| self.members_of(circle).next().is_none()) {
                break unused;
            }
        };
        for twin in twins {
            self.leave(twin);
            self.join(circle, twin);
        }
    }

    /// The node must be in no circle.
    pub(super) fn join(&mut self, circle: Circle, (key, slot): (Key, Slot)) {
        self.members.insert((circle, key, slot));
        self.circles.resize(self.circles.len().max(slot as usize + 1), None);
        self.circles[slot as usize] = Some(circle);
    }

    /// The key must be the one that the node joined with.
    #[inline(always)]
    pub(super) fn leave(&mut self, (key, slot): (Key, Slot)) -> Option<Circle> {
        let circle = self.circles.get_mut(slot as usize)?.take()?;
        let was_member = self.members.remove(&(circle, key, slot));
        debug_assert!(was_member);
        Some(circle)
    }

    /// The other members of a node's circle, earliest first.
    #[inline(always)]
    pub(super) fn fellows(&self, slot: Slot) -> impl Iterator<Item = Slot> {
        let circle = self.circles.get(slot as usize).copied().flatten();
        circle.into_iter().flat_map(|circle| self.members_of(circle)).filter(move |&other| other != slot)
    }

    fn members_of(&self, circle: Circle) -> impl Iterator<Item = Slot> {
        self.members.range((circle, 0, 0)..=(circle, Key::MAX, Slot::MAX)).map(|&(_, _, slot)| slot)
    }

    /// The same circles among this many `slots`, after each node has moved to its new one.
    pub(super) fn renumbered(self, new_slots: &[Slot], slots: usize) -> Self {
        let moved = |(circle, key, slot): (Circle, Key, Slot)| (circle, key, new_slots[slot as usize]);
        let members: BTreeSet<_> = self.members.into_iter().map(moved).collect();
        let mut circles = vec![None; if members.is_empty() { 0 } else { slots }];
        members.iter().for_each(|&(circle, _, slot)| circles[slot as usize] = Some(circle));
        Self { members, circles, newest: self.newest }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_circle_that_lasts_is_not_joined_when_the_numbers_come_round_again() {
        let mut circles = Circles::default();
        circles.form([(7, 0), (5, 1), (6, 2)]);
        circles.newest = u32::MAX;
        circles.form([(8, 3), (9, 4)]);
        assert_eq!([0, 3].map(|slot| Vec::from_iter(circles.fellows(slot))), [vec![1, 2], vec![4]]);
    }
}
