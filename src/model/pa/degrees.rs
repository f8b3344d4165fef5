//! The degrees of a shrinking graph, kept in order at constant cost per edge.

/// Invariant: the first `at_least[d]` entries of `descending` are those that are `d` or more.
pub(crate) struct SortedDegrees {
    descending: Vec<u32>,
    at_least: Vec<u32>,
}

impl SortedDegrees {
    pub(super) fn new(degrees: impl Iterator<Item = u32> + Clone) -> Self {
        let greatest = degrees.clone().max().unwrap_or(0);
        let mut at_least = vec![0; greatest as usize + 2];
        degrees.for_each(|degree| at_least[degree as usize] += 1);
        let mut descending = Vec::new();
        for degree in (0..=greatest as usize).rev() {
            at_least[degree] += at_least[degree + 1];
            descending.resize(at_least[degree] as usize, degree as u32);
        }
        Self { descending, at_least }
    }

    pub(super) fn descending(&self) -> &[u32] {
        &self.descending
    }

    pub(crate) fn least(&self) -> u32 {
        self.descending[self.descending.len() - 1]
    }

    pub(crate) fn greatest(&self) -> u32 {
        self.descending[0]
    }

    /// How many nodes have this degree.
    pub(crate) fn count(&self, degree: u32) -> u32 {
        self.at_least[degree as usize] - self.at_least[degree as usize + 1]
    }

    /// Takes an edge from a node of this degree, and returns the position that changed.
    pub(super) fn lower(&mut self, degree: u32) -> usize {
        self.at_least[degree as usize] -= 1;
        let last_of_its_degree = self.at_least[degree as usize] as usize;
        self.descending[last_of_its_degree] -= 1;
        last_of_its_degree
    }

    /// Gives an edge back to a node of this degree, and returns the position that changed.
    pub(super) fn raise(&mut self, degree: u32) -> usize {
        let first_of_its_degree = self.at_least[degree as usize + 1] as usize;
        self.at_least[degree as usize + 1] += 1;
        self.descending[first_of_its_degree] += 1;
        first_of_its_degree
    }

    /// Adds a node with no edges, in the last position.
    pub(super) fn add_isolated(&mut self) {
        self.at_least[0] += 1;
        self.descending.push(0);
    }

    /// Removes a node of least degree, and returns the position that it had.
    pub(super) fn remove_least(&mut self) -> usize {
        let least = self.least() as usize;
        self.at_least[..=least].iter_mut().for_each(|count| *count -= 1);
        self.descending.pop();
        self.descending.len()
    }
}
