//! What the mean field needs of a neighbourhood: each member's degrees and its number of links to the others.

use super::neighbourhood::Neighbourhood;

/// The [`Member`](super::neighbourhood::Member) fields of these names, as a column for each pass.
/// The undirected fire's second columns hold zeros.
#[derive(Clone, Default)]
pub(crate) struct Census {
    pub(crate) fuel: [Vec<u32>; 2],
    pub(crate) inside: [Vec<u32>; 2],
}

impl Census {
    pub(super) fn of(around: &Neighbourhood) -> Self {
        let members = || around.members().iter();
        Self {
            fuel: [0, 1].map(|pass| members().map(|member| member.fuel[pass]).collect()),
            inside: [0, 1].map(|pass| members().map(|member| member.inside[pass]).collect()),
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.fuel[0].len()
    }
}
