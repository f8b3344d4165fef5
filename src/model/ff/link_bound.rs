//! The most that a connected neighbourhood can score, at a small part of the cost of scoring it.
//!
//! Both bounds use degrees at the floor, so they hold while the degrees keep their bands. Like the
//! [degree bound](super::degree_bound), they also cut off estimates.

use super::neighbourhood::{Member, Neighbourhood};
use super::score::Score;
use super::weight::{Both, Weight};

/// The tree bound takes cubic time, and is the looser one in large neighbourhoods.
pub(super) const MOST_IN_TREES: usize = 16;
/// Most neighbourhoods are this small, and a smaller matrix is quicker to clear.
const FEW: usize = 6;
/// Covers rounding, here and in the likelihood.
const MARGIN: f64 = 1.0 + 1e-6;

/// The bound for bands of `bits` bits. The order of the members affects only its rounding.
/// Above `in_trees` members it reads only the counts of their links.
pub(super) fn bound(around: &Neighbourhood, burns: &[f64], bits: u32, in_trees: usize) -> Score {
    let mut bound = match around.len() {
        len if len > in_trees => by_leaks(around, burns, bits),
        ..=FEW => by_trees::<FEW>(around, burns, bits),
        _ => by_trees::<MOST_IN_TREES>(around, burns, bits),
    };
    bound.scale(Both::same(MARGIN));
    Score::both(bound)[0]
}

/// A fire is a spanning tree of the members. A pass that can light `l` members and `o` others
/// lights a given `j` with chance at most `p^j / C(o + j, j)`, which is at most `(p m / (o + m))^j`
/// for `m = (l + 1) / 2`. With that as the weight of an edge, the matrix-tree theorem sums over the
/// trees. The elimination is that of Grassmann, Taksar and Heyman, which never subtracts.
pub(super) fn by_trees<const ROOM: usize>(around: &Neighbourhood, burns: &[f64], bits: u32) -> Weight {
    let len = around.len();
    let mut bound = Weight::ONE;
    let mut weights = [[0.0; ROOM]; 2];
    for (pass, &burn) in burns.iter().enumerate() {
        for (member, weight) in around.members().iter().zip(&mut weights[pass]) {
            let (middle, outside) = (0.5 * f64::from(member.inside[pass] + 1), member.least_outside(pass, bits));
            *weight = burn * middle / (outside + middle);
            bound.scale(Both::same(outside).chance_of_stopping(burn));
        }
    }
    // `lights[z][w]` is the weight of `w` lighting `z`.
    let mut lights = [[0.0; ROOM]; ROOM];
    for (pass, weights) in weights[..burns.len()].iter().enumerate() {
        for (source, weight) in weights[..len].iter().enumerate() {
            around.row(pass, source).for_each(|target| lights[target][source] += weight);
        }
    }
    for last in (1..len).rev() {
        let (rest, [eliminated, ..]) = lights.split_at_mut(last) else { unreachable!("last is in range") };
        let pivot: f64 = eliminated[..last].iter().sum();
        bound.scale(Both::same(pivot));
        for row in rest.iter_mut().filter(|row| row[last] > 0.0) {
            row[last] /= pivot;
            let through = row[last];
            row[..last].iter_mut().zip(&*eliminated).for_each(|(weight, onward)| *weight += through * onward);
        }
    }
    // So far the root is member 0. These are the sums for each root, as multiples of that one.
    let mut ratios = [1.0; ROOM];
    for root in 1..len {
        ratios[root] = (0..root).map(|other| ratios[other] * lights[other][root]).sum();
    }
    bound.scale(Both::same(ratios.into_iter().fold(1.0, f64::max)));
    bound
}

/// Each node that a pass lights is a member with chance at most `r = l / (o + l)`, and `k - 1` must
/// be lit. Chernoff's bound on that is `x^(1 - k)` times the product of `(1 - p) / (1 - p r x)`,
/// for any `x >= 1` short of the first pole.
pub(super) fn by_leaks(around: &Neighbourhood, burns: &[f64], bits: u32) -> Weight {
    let kept = |pass: usize, member: &Member| {
        let inside = f64::from(member.inside[pass]);
        burns[pass] * inside / (member.least_outside(pass, bits) + inside).max(1.0)
    };
    let passes = || (0..burns.len()).flat_map(|pass| around.members().iter().map(move |member| (pass, member)));
    let (total, most) = passes().fold((0.0, 0.0), |(total, most), (pass, member)| {
        let kept = kept(pass, member);
        (total + kept, kept.max(most))
    });
    let x = (0.5 * around.len() as f64 / total).min(0.95 / most).max(1.0);
    let mut bound = Weight::new(Both::same(x));
    for (pass, member) in passes() {
        let burn = burns[pass];
        // A pass with no fuel at all does not even have to stop.
        let idle = member.fuel[pass] == 0;
        let factor = if idle { 1.0 } else { (1.0 - burn) / (1.0 - kept(pass, member) * x) };
        bound.scale(Both::same(if pass == 0 { factor / x } else { factor }));
    }
    bound
}
