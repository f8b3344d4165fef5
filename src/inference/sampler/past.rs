//! A tree together with every ancestral network that it implies.
//!
//! Two branches are *in contact* if their lives overlap and some of their leaves are neighbours:
//! they were then linked for as long as both lived. Going back in time, a contact was *inherited*
//! from the one in which the later-born branch is replaced by its parent, until two siblings meet in
//! the *link* that their duplication made. So contacts form a forest, with the links as its roots and
//! today's edges as its leaves, and a change is passed up that forest only as far as it matters.

use super::contacts::{Contacts, Fate};
use super::ranked::{Branch, RankedTree};
use super::tree::{Place, TimedTree};

#[derive(Clone)]
pub(super) struct Past {
    pub(super) tree: TimedTree,
    pub(super) contacts: Contacts,
}

impl Past {
    pub(super) fn new(ranked: &RankedTree, edges: &[[Branch; 2]]) -> Self {
        let mut past = Self { tree: TimedTree::new(ranked), contacts: Contacts::new(2 * ranked.leaves() - 1) };
        edges.iter().for_each(|&[u, v]| past.connect(u, v));
        past
    }

    /// The duplications that linked the two duplicates.
    pub(super) fn link_count(&self) -> usize {
        self.tree.forks().map(|fork| self.tree.children(fork)).filter(|&[a, b]| self.contacts.has(a, b)).count()
    }

    /// Takes a subtree off, and returns where it was. What is left is the past of the graph without
    /// its leaves. Its own branch keeps only the contacts that it had at its death.
    pub(super) fn prune(&mut self, subtree: Branch) -> Place {
        let (fork, sibling) = self.tree.family(subtree);
        let life = self.tree.life(subtree);
        for index in 0..self.contacts.of(subtree).len() {
            let other = self.contacts.of(subtree)[index];
            if self.tree.life(other).birth < life.birth {
                self.disinherit(subtree, other);
            }
        }
        let tree = &self.tree;
        let dies_before = |other, time| tree.life(other).death < time;
        self.contacts
            .sort_out(subtree, |other| if dies_before(other, life.death) { Fate::Dropped } else { Fate::Kept });
        self.contacts.sort_out(fork, |other| {
            if dies_before(other, life.birth) { Fate::HandedTo(sibling) } else { Fate::Dropped }
        });
        self.tree.detach(subtree);
        Place { branch: sibling, time: life.birth }
    }

    /// Puts a pruned subtree back. `partners` are the branches with a leaf next to one of its own,
    /// of which those that died before the place may be left out.
    pub(super) fn graft(&mut self, subtree: Branch, place: Place, partners: &[Branch]) {
        let (tree, fork) = (&self.tree, self.tree.parent(subtree).expect("a pruned subtree keeps its parent"));
        self.contacts.sort_out(place.branch, |other| match tree.life(other) {
            life if life.death < place.time => Fate::HandedTo(fork),
            life if life.birth < place.time => Fate::SharedWith(fork),
            _ => Fate::Kept,
        });
        self.tree.attach(subtree, place);
        let end = self.tree.life(subtree).death;
        for &partner in partners {
            let life = self.tree.life(partner);
            if life.death > place.time {
                if life.death < end {
                    self.contacts.add(subtree, partner);
                }
                if life.birth < place.time {
                    self.connect(fork, partner);
                }
            }
        }
    }

    /// The two branches of a contact, the later-born first. None if they are siblings.
    fn by_birth(&self, a: Branch, b: Branch) -> Option<(Branch, Branch)> {
        let (of_a, of_b) = (self.tree.life(a).birth, self.tree.life(b).birth);
        (of_a != of_b).then_some(if of_a > of_b { (a, b) } else { (b, a) })
    }

    /// Adds a contact and those from which it was inherited.
    fn connect(&mut self, mut a: Branch, mut b: Branch) {
        while !self.contacts.has(a, b) {
            self.contacts.add(a, b);
            let Some((younger, older)) = self.by_birth(a, b) else { return };
            (a, b) = (self.tree.family(younger).0, older);
        }
    }

    /// Removes the contacts whose only heir is this one.
    fn disinherit(&mut self, mut a: Branch, mut b: Branch) {
        while let Some((younger, older)) = self.by_birth(a, b) {
            let (parent, sibling) = self.tree.family(younger);
            if self.contacts.has(sibling, older) {
                return;
            }
            self.contacts.remove(parent, older);
            (a, b) = (parent, older);
        }
    }
}
