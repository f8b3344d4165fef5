//! The anchor of a step whose anchors cannot be told apart by exact likelihoods.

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
        let merit = self.merit_as_anchor(burns);
        (0..self.len()).min_by_key(|&member| !merit(member).to_bits()).unwrap_or(0)
    }

    /// A guess at the likelihood with each member as the anchor, up to a common factor.
    ///
    /// Moving the anchor to a member has it light one more node, by the edge it was lit by. With `j`
    /// children and `d` neighbours, that multiplies the chance of a fire by about `(j + 1) / d`.
    pub(super) fn merit_as_anchor(&self, burns: &[f64]) -> impl Fn(usize) -> f64 {
        let passes =
            move |member| burns.iter().enumerate().map(move |(pass, &burn)| (pass, self.reach(pass, member, burn)));
        let mut scarcity = vec![0.0; self.len()];
        for member in 0..self.len() {
            for (pass, reach) in passes(member) {
                self.row(pass, member).iter().for_each(|&other| scarcity[other as usize] += reach);
            }
        }
        scarcity.iter_mut().for_each(|supply| *supply = 1.0 / *supply);
        move |member: usize| {
            let of_pass = |(pass, reach): (usize, f64)| {
                let row = self.row(pass, member);
                let children = reach * row.iter().map(|&other| scarcity[other as usize]).sum::<f64>();
                let fuel = self.outside(pass, member).1 + row.len() as f64;
                if row.is_empty() { 0.0 } else { burns[pass] * (children + 1.0) / fuel }
            };
            passes(member).map(of_pass).sum()
        }
    }
}
