//! A symmetric relation between branches, as unordered lists: they are read far more than changed.

use super::ranked::Branch;

#[derive(Clone)]
pub(super) struct Contacts {
    lists: Vec<Vec<Branch>>,
    count: usize,
}

impl Contacts {
    pub(super) fn new(branches: usize) -> Self {
        Self { lists: vec![Vec::new(); branches], count: 0 }
    }

    /// The number of pairs.
    pub(super) fn count(&self) -> usize {
        self.count
    }

    /// The order betrays earlier moves, so no random choice may depend on it.
    pub(super) fn of(&self, branch: Branch) -> &[Branch] {
        &self.lists[branch as usize]
    }

    pub(super) fn has(&self, a: Branch, b: Branch) -> bool {
        let (of_a, of_b) = (self.of(a), self.of(b));
        let (list, sought) = if of_a.len() <= of_b.len() { (of_a, b) } else { (of_b, a) };
        position(list, sought).is_some()
    }

    pub(super) fn add(&mut self, a: Branch, b: Branch) {
        self.lists[a as usize].push(b);
        self.lists[b as usize].push(a);
        self.count += 1;
    }

    pub(super) fn remove(&mut self, a: Branch, b: Branch) {
        self.forget(a, b);
        self.forget(b, a);
        self.count -= 1;
    }

    /// Keeps, drops or hands to another branch each contact of `owner`, as `fate` says.
    pub(super) fn sort_out(&mut self, owner: Branch, mut fate: impl FnMut(Branch) -> Fate) {
        let mut list = std::mem::take(&mut self.lists[owner as usize]);
        list.retain(|&other| match fate(other) {
            Fate::Kept => true,
            Fate::SharedWith(heir) => {
                self.add(heir, other);
                true
            }
            Fate::HandedTo(heir) => {
                let far = &mut self.lists[other as usize];
                let at = position(far, owner).expect("contacts are symmetric");
                far[at] = heir;
                self.lists[heir as usize].push(other);
                false
            }
            Fate::Dropped => {
                self.forget(other, owner);
                self.count -= 1;
                false
            }
        });
        self.lists[owner as usize] = list;
    }

    fn forget(&mut self, owner: Branch, other: Branch) {
        let list = &mut self.lists[owner as usize];
        list.swap_remove(position(list, other).expect("the contact exists"));
    }
}

pub(super) enum Fate {
    Kept,
    SharedWith(Branch),
    HandedTo(Branch),
    Dropped,
}

/// Searches from the end, where the latest changes are, a vector at a time.
fn position(list: &[Branch], sought: Branch) -> Option<usize> {
    const WIDTH: usize = 16;
    let matches = |chunk: &[Branch]| chunk.iter().rev().fold(0u32, |bits, &x| bits << 1 | u32::from(x == sought));
    let (rest, chunks) = list.as_rchunks::<WIDTH>();
    for (index, chunk) in chunks.iter().enumerate().rev() {
        if chunk.iter().fold(false, |found, &x| found | (x == sought)) {
            return Some(rest.len() + index * WIDTH + matches(chunk).trailing_zeros() as usize);
        }
    }
    rest.iter().position(|&x| x == sought)
}
