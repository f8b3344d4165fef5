//! An estimate for the largest neighbourhoods, from the members' degrees alone: it takes the links
//! among them to be random, given how many each has. So it costs a constant for each member.
//!
//! A fire is a spanning tree of the `k` members. A pass that lights `c` given members has chance
//! about `c! (p / g)^c`, where `g` is the geometric mean of the nodes that it could light, over the
//! course of the fire. With `e` links besides the one it was lit by, its *pull* is `p e / g`.
//! Counting trees as in the configuration model, the likelihood is the product of
//!
//! - the chance that every pass stops;
//! - `(k - 1)!` times each member's share of the links that could light it, the anchor's apart;
//! - the sum, over the ways to deal `k - 1` children to the passes, of the product of `pull^c`.
//!
//! That sum is taken around one deal, where it is the product of `pull^c (1 + c)^(1 + c) / c^c`. The
//! deal is in proportion to pull, as far as the links allow. It depends only on the bands of the
//! degrees, so within them the estimate rises as a degree falls.

use std::f64::consts::{E, LN_2, PI};

use libm::log;

use super::neighbourhood::{Member, Neighbourhood, band};
use super::weight::{Both, Weight};

/// The weight of the arithmetic mean of a range's ends, against their geometric mean, that gives the
/// geometric mean of the whole range: exact if it starts from zero, and near otherwise.
const BLEND: f64 = 2.0 / E;

/// One pass of one member.
struct Pass {
    spare: f64,
    /// At the floor.
    pull: f64,
    /// The pull at the floor over the pull now.
    headroom: f64,
}

/// The likelihood of a connected neighbourhood of three or more, with its likeliest anchor.
pub(super) fn likelihood(around: &Neighbourhood, burns: &[f64]) -> Weight {
    let (len, mut stops) = (around.len() as f64, Weight::ONE);
    let mut passes = Vec::with_capacity(burns.len() * around.len());
    for (pass, &burn) in burns.iter().enumerate() {
        passes.extend(around.members().iter().enumerate().map(|(index, member)| {
            let (Both(outside, least), spare) = (around.outside(pass, index), spare_links(member, pass));
            stops.scale(Both(chance_of_stopping(burn, outside, spare), chance_of_stopping(burn, least, spare)));
            let per_unburnt = 1.0 / mean_unburnt(least, spare);
            let headroom = if outside > least { mean_unburnt(outside, spare) * per_unburnt } else { 1.0 };
            Pass { spare, pull: burn * spare * per_unburnt, headroom }
        }));
    }
    let children = len - 1.0;
    let rate = rate_of_dealing(&passes, children);
    let scale = children / passes.iter().map(|pass| pass.spare.min(rate * pass.pull)).sum::<f64>();

    let spread = 0.5 * log(4.0 * PI * len);
    let mut logarithm = Both::same(libm::lgamma(len) - children * log(scale * rate * len) - spread);
    // For each kind of pass, the children dealt and the links that they are spread over.
    let (mut dealt, mut links) = ([0.0; 2], [0.0; 2]);
    let (mut all_spare, mut squares) = (0.0, 0.0);
    for (kind, passes) in passes.chunks(around.len()).enumerate() {
        for (&Pass { spare, pull, headroom }, member) in passes.iter().zip(around.members()) {
            if spare == 0.0 {
                continue;
            }
            let own = scale * spare.min(rate * pull);
            let unused_pull = if rate * pull > spare { own * quick_log(rate * pull / spare) } else { 0.0 };
            let at_floor = (1.0 + own) * quick_log(1.0 + own) + unused_pull;
            logarithm = logarithm + Both(at_floor - own * quick_log(headroom.max(1.0)), at_floor);
            dealt[kind] += own;
            links[kind] += f64::from(member.inside[kind]);
            all_spare += spare;
            squares += own * own / spare;
        }
    }
    let link_shares = [0, 1].map(|kind| len * dealt[kind] / children / links[kind].max(1.0));
    let variation = (squares * all_spare / (children * children) - 1.0).max(0.0);
    stops.times_exp(logarithm + Both::same(cost_of_uneven_shares(around, &link_shares[..burns.len()], variation)))
}

/// The children for each unit of pull at which all are dealt, when no pass takes more than its spare links.
fn rate_of_dealing(passes: &[Pass], children: f64) -> f64 {
    let mut rate = 0.0;
    loop {
        let (left, pull) = passes.iter().fold((children, 0.0), |(left, pull), pass| {
            if rate * pass.pull >= pass.spare { (left - pass.spare, pull) } else { (left, pull + pass.pull) }
        });
        if pull == 0.0 || left / pull <= rate {
            return rate;
        }
        rate = left / pull;
    }
}

/// The logarithm of the product of the members' shares, against even ones, which make the most trees.
///
/// Links differ in how often they are followed, with this squared coefficient of `variation`. So a
/// member that has few of them usually gets less than their mean.
fn cost_of_uneven_shares(around: &Neighbourhood, link_shares: &[f64], variation: f64) -> f64 {
    let (mut squares, mut total) = (Weight::ONE, 0.0);
    for Member { inside, .. } in around.members() {
        // A directed link is followed forwards from one end and backwards from the other.
        let share: f64 = link_shares.iter().rev().zip(inside).map(|(share, &links)| share * f64::from(links)).sum();
        let links = f64::from(inside[0] + inside[1]);
        // A member with no share must be the anchor.
        squares.scale(Both::same(if share > 0.0 { share * share * links / (links + variation) } else { 1.0 }));
        total += share;
    }
    let (fraction, exponent) = squares.parts()[0];
    (0.5 * (log(fraction) + exponent as f64 * LN_2) + log(around.len() as f64 / total)).min(0.0)
}

/// How far the degrees may fall before a [`bound`] lapses: by `grace`, and then to the floor of a band of `bits` bits.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Leeway {
    pub(crate) grace: u32,
    pub(crate) bits: u32,
}

/// No less than [`likelihood`] within the `leeway`, and the factor that keeps it so for each member
/// lost. It is quicker, and the members may be in any order.
///
/// For any `x` short of the first pole, the sum over deals is at most `x^(1 - k)` times the product of
/// `1 / (1 - pull x)`. The shares and `(k - 1)!` come to less than `e^(1 - k)`. A loss raises no pull.
pub(super) fn bound(around: &Neighbourhood, burns: &[f64], leeway: Leeway) -> (Weight, f64) {
    let (len, mut stops) = (around.len() as f64, 0.0);
    let mut pulls = Vec::with_capacity(burns.len() * around.len());
    for (pass, &burn) in burns.iter().enumerate() {
        let mut must_stop = 0u32;
        pulls.extend(around.members().iter().map(|Member { fuel, inside, .. }| {
            let outside = band(fuel[pass].saturating_sub(leeway.grace), leeway.bits).saturating_sub(inside[pass]);
            must_stop += u32::from(outside > 0);
            // No fewer than `spare_links`, over no more than `mean_unburnt`.
            let spare = inside[pass].min((inside[0] + inside[1]).saturating_sub(1));
            burn * f64::from(spare) / (f64::from(outside + 1) + 0.5 * BLEND * f64::from(spare.saturating_sub(1)))
        }));
        stops += f64::from(must_stop) * log(1.0 - burn);
    }
    let (total, most) = pulls.iter().fold((0.0, 0.0), |(total, most), &pull| (total + pull, pull.max(most)));
    let x = (0.5 * len / total).min(0.95 / most);
    // Each factor is at least a twentieth, so a stretch of them cannot underflow.
    let mut bound = Weight::ONE;
    for stretch in pulls.chunks(64) {
        bound.scale(Both::same(1.0 / stretch.iter().map(|pull| 1.0 - pull * x).product::<f64>()));
    }
    let gain = burns.iter().fold(E * x, |gain, burn| gain / (1.0 - burn));
    (bound.times_exp(Both::same(stops - (len - 1.0) * log(E * x))), gain)
}

/// The natural logarithm of a number that is at least 1, low by no more than 2e-7.
fn quick_log(value: f64) -> f64 {
    const FRACTION_BITS: u32 = f64::MANTISSA_DIGITS - 1;
    let halvings = (value.to_bits() - 1f64.to_bits()) >> FRACTION_BITS;
    let fraction = f64::from_bits(value.to_bits() - (halvings << FRACTION_BITS));
    // The series for twice the inverse hyperbolic tangent.
    let ratio = (fraction - 1.0) / (fraction + 1.0);
    let series = [11.0, 9.0, 7.0, 5.0, 3.0, 1.0].iter().fold(0.0, |sum, odd| sum * (ratio * ratio) + 2.0 / odd);
    f64::from(halvings as u32) * LN_2 + ratio * series
}

/// The links that `pass` can follow from a member, less the chance that it was lit by one of them.
fn spare_links(member: &Member, pass: usize) -> f64 {
    let (inside, all) = (f64::from(member.inside[pass]), f64::from(member.inside[0] + member.inside[1]));
    if inside == all { all - 1.0 } else { inside - inside / all }
}

/// The geometric mean of the nodes that a pass could light, as its `spare` members are lit one by one.
fn mean_unburnt(outside: f64, spare: f64) -> f64 {
    let (last, first) = (outside + 1.0, outside + spare.max(1.0));
    BLEND * 0.5 * (first + last) + (1.0 - BLEND) * (first * last).sqrt()
}

/// A pass that can light only members need not stop once they are all lit. In a fire past its
/// critical point that is the rule, and such a pass costs no more than it does at that point.
fn chance_of_stopping(burn: f64, outside: f64, spare: f64) -> f64 {
    if outside > 0.0 {
        return 1.0 - burn;
    }
    let stops = if burn > 0.5 { 0.25 / burn } else { 1.0 - burn };
    stops + (1.0 - stops) / (spare + 1.0)
}
