//! Each node's closest partners, which let most searches skip all the others.
//!
//! Besides its level a node has an *outer level*, which covers only its pairs with strangers. Those
//! are far dearer than its best pair, so the outer level outlasts many merges. Until it runs out, a
//! search need price only the node's friends.
//!
//! **Invariants.** Friendship is mutual. `level <= outer level`, and outer levels cover every pair of
//! nodes that are neither friends nor in one [circle](super::circles).

use super::circles::Circles;
use super::level::{Level, Slot, allowance};

/// The highest outer level, up to `reach`, that all but `most_friends` of a node's `close` partners
/// allow. Those few are moved to the front.
#[inline(always)]
pub(super) fn choose_outer_level(
    close: &mut [(Slot, i64)],
    most_friends: usize,
    reach: Level,
    outer_of: impl Fn(Slot) -> Level,
) -> Level {
    let allowed = |&(other, cost): &(Slot, i64)| allowance(cost, outer_of(other));
    match most_friends {
        0 => close.iter().map(allowed).fold(reach, Level::min),
        _ if close.len() <= most_friends => reach,
        _ => reach.min(allowed(close.select_nth_unstable_by_key(most_friends, allowed).1)),
    }
}

#[derive(Default)]
pub(super) struct Friends {
    /// By slot, and only as far as the last slot that has had a friend: most graphs need few or none.
    lists: Vec<Vec<Slot>>,
    pub(super) circles: Circles,
}

impl Friends {
    #[inline(always)]
    pub(super) fn of(&self, slot: Slot) -> &[Slot] {
        self.lists.get(slot as usize).map_or(&[], Vec::as_slice)
    }

    pub(super) fn add(&mut self, x: Slot, y: Slot) {
        if !self.of(x).contains(&y) {
            self.lists.resize_with(self.lists.len().max(x.max(y) as usize + 1), Vec::new);
            self.lists[x as usize].push(y);
            self.lists[y as usize].push(x);
        }
    }

    /// Ends the friendships of `slot` that `keep` does not accept.
    #[inline(always)]
    pub(super) fn retain(&mut self, slot: Slot, keep: impl Fn(Slot) -> bool) {
        let Some(mut friends) = self.lists.get_mut(slot as usize).map(std::mem::take) else { return };
        for former in friends.extract_if(.., |&mut friend| !keep(friend)) {
            self.lists[former as usize].retain(|&friend| friend != slot);
        }
        self.lists[slot as usize] = friends;
    }

    /// The same friendships among this many `slots`, after each node has moved to its new one.
    pub(super) fn renumbered(self, new_slots: &[Slot], slots: usize) -> Self {
        let mut lists = vec![Vec::new(); if self.lists.is_empty() { 0 } else { slots }];
        for (mut friends, &slot) in self.lists.into_iter().zip(new_slots).filter(|(friends, _)| !friends.is_empty()) {
            friends.iter_mut().for_each(|friend| *friend = new_slots[*friend as usize]);
            lists[slot as usize] = friends;
        }
        Self { lists, circles: self.circles.renumbered(new_slots, slots) }
    }
}
