//! The anchor of a step whose anchors cannot be told apart by exact likelihoods.

use multiversion::multiversion;

use super::neighbourhood::{Member, Neighbourhood};
use super::parameters::{BACKWARD, FORWARD};
use crate::graph::NodeId;

impl Neighbourhood {
    /// The anchor of a step that has no likelihood: the lowest degree in a largest piece.
    pub(super) fn fallback_anchor(&self) -> Option<NodeId> {
        let mut sizes = vec![0u32; self.len()];
        for &piece in &self.piece {
            sizes[piece as usize] += 1;
        }
        let key = |member: &Member, piece: u32| {
            (!sizes[piece as usize], member.fuel[FORWARD] + member.fuel[BACKWARD], member.rank)
        };
        let best = self.members().iter().zip(&self.piece).min_by_key(|&(member, &piece)| key(member, piece));
        best.map(|(member, _)| member.node)
    }

    /// The anchor for which a likelihood is estimated. Estimates for all would differ mostly by chance.
    pub(super) fn likeliest_anchor(&self, burns: &[f64]) -> usize {
        let merits = merits_as_anchor(self, burns);
        (0..self.len()).min_by_key(|&member| !merits[member].to_bits()).unwrap_or(0)
    }
}

/// A guess at the likelihood with each member as the anchor, up to a common factor.
///
/// Moving the anchor to a member has it light one more node, by the edge it was lit by. With `j`
/// children and `d` neighbours, that multiplies the chance of a fire by about `(j + 1) / d`.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt"))]
pub(super) fn merits_as_anchor(around: &Neighbourhood, burns: &[f64]) -> Vec<f64> {
    let (len, last) = (around.len(), burns.len() - 1);
    let mut supplies = vec![[0.0; 4]; len.div_ceil(4)];
    for member in 0..len {
        for (pass, &burn) in burns.iter().enumerate() {
            around.add_to_row(pass, member, around.reach(pass, member, burn), &mut supplies);
        }
    }
    let mut merits = vec![0.0; len];
    for (pass, &burn) in burns.iter().enumerate() {
        // Those that can light a member in one pass are those that it can light in the other.
        let mut scarcities = vec![[0.0; 4]; supplies.len()];
        for (member, supply) in supplies.as_flattened()[..len].iter().enumerate() {
            around.add_to_row(last - pass, member, 1.0 / supply, &mut scarcities);
        }
        for (member, (merit, scarcity)) in merits.iter_mut().zip(scarcities.as_flattened()).enumerate() {
            let inside = around.members()[member].inside[pass];
            if inside > 0 {
                let children = around.reach(pass, member, burn) * scarcity;
                *merit += burn * (children + 1.0) / (around.outside(pass, member).1 + f64::from(inside));
            }
        }
    }
    merits
}
