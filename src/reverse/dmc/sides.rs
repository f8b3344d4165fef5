//! The neighbours of a merging pair, sorted by which of the two they belong to.

use super::level::Slot;
use super::marks::Marks;
use crate::model::dmc::Overlap;

/// The two nodes themselves are in none of the lists. Kept to reuse its memory.
#[derive(Default)]
pub(super) struct Sides {
    pub(super) common: Vec<Slot>,
    pub(super) of_heir: Vec<Slot>,
    pub(super) of_dead: Vec<Slot>,
}

impl Sides {
    /// Takes each node with its neighbours.
    pub(super) fn split(&mut self, heir: (Slot, &[Slot]), dead: (Slot, &[Slot]), marks: &mut Marks) -> Overlap {
        let ((heir, of_heir), (dead, of_dead)) = (heir, dead);
        marks.flip(of_heir);
        let adjacent = marks.contains(dead);
        marks.flip(of_dead);
        let select = |side: &mut Vec<Slot>, list: &[Slot], is_unshared: bool| {
            side.clear();
            side.extend(
                list.iter().filter(|&&slot| marks.contains(slot) == is_unshared && slot != heir && slot != dead),
            );
        };
        select(&mut self.common, of_dead, false);
        select(&mut self.of_heir, of_heir, true);
        select(&mut self.of_dead, of_dead, true);
        marks.flip(of_heir);
        marks.flip(of_dead);
        let unshared = (self.of_heir.len() + self.of_dead.len()) as u32;
        Overlap { common: self.common.len() as u32, unshared, adjacent }
    }
}
