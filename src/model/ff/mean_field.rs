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

use std::f64::consts::{E, PI};

use libm::log;
use multiversion::multiversion;

use super::census::Census;
use super::columns::{Column, greater, lesser, quick_log};
use super::weight::{Both, Weight};

/// The weight of the arithmetic mean of a range's ends, against their geometric mean, that gives the
/// geometric mean of the whole range: exact if it starts from zero, and near otherwise.
const BLEND: f64 = 2.0 / E;

/// The likelihood of a connected neighbourhood of three or more, with its likeliest anchor.
/// The order of the members affects only its rounding.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt"))]
pub(super) fn likelihood(census: &Census, burns: &[f64], band_bits: u32) -> Weight {
    let mut passes = Vec::with_capacity(burns.len());
    for (pass, &burn) in burns.iter().enumerate() {
        passes.push(Pass::new(census, pass, burn, band_bits));
    }
    let len = census.len() as f64;
    let children = len - 1.0;
    let (rate, all_dealt) = rate_of_dealing(&passes, children);
    let scale = children / all_dealt;

    let spread = 0.5 * log(4.0 * PI * len);
    let mut at_floor = libm::lgamma(len) - children * log(scale * rate * len) - spread;
    let (mut shortfall, mut all_spare, mut squares) = (0.0, 0.0, 0.0);
    // For each kind of pass, the share of the children that falls to each link.
    let mut link_shares = [0.0; 2];
    for (pass, link_share) in passes.iter().zip(&mut link_shares) {
        let own = pass.spare.with(&pass.pull, |spare, pull| scale * lesser(spare, rate * pull));
        at_floor += pass.stops.1 + own.map(|own| (1.0 + own) * quick_log(1.0 + own)).sum();
        if pass.greatest_pull_per_link * rate > 1.0 {
            let unused = pass.spare.with(&pass.pull, |spare, pull| rate * pull / greater(spare, f64::MIN_POSITIVE));
            at_floor += own.with(&unused, |own, unused| own * quick_log(greater(unused, 1.0))).sum();
        }
        shortfall += pass.stops.1 - pass.stops.0;
        shortfall += own.with(&pass.headroom, |own, headroom| own * quick_log(greater(headroom, 1.0))).sum();
        let links = pass.inside.with(&pass.spare, |inside, spare| if spare > 0.0 { inside } else { 0.0 }).sum();
        *link_share = len * own.sum() / children / links.max(1.0);
        all_spare += pass.spare.sum();
        squares += own.with(&pass.spare, |own, spare| own * own / greater(spare, f64::MIN_POSITIVE)).sum();
    }
    let variation = (squares * all_spare / (children * children) - 1.0).max(0.0);
    at_floor += cost_of_uneven_shares(&passes, link_shares, variation);
    Weight::ONE.times_exp(Both(at_floor - shortfall.max(0.0), at_floor))
}

/// One kind of pass, for each member.
struct Pass {
    inside: Column,
    /// The links that it can follow, less the chance that the member was lit by one of them.
    spare: Column,
    /// At the floor.
    pull: Column,
    /// No less than `pull / spare`.
    greatest_pull_per_link: f64,
    /// The pull at the floor over the pull now.
    headroom: Column,
    /// The logarithm of the chance that all stop.
    stops: Both,
}

impl Pass {
    #[inline(always)]
    fn new(census: &Census, pass: usize, burn: f64, band_bits: u32) -> Self {
        let (fuel, inside) = (Column::of(&census.fuel[pass]), Column::of(&census.inside[pass]));
        let spare = inside.with(&Column::of(&census.inside[1 - pass]), |inside, others| {
            if others == 0.0 { inside - 1.0 } else { inside - inside / (inside + others) }
        });
        let outside = fuel.with(&inside, |fuel, inside| fuel - inside);
        let least = fuel.with(&inside, |fuel, inside| greater(band(fuel, band_bits) - inside, 0.0));
        let per_unburnt = least.with(&spare, |least, spare| 1.0 / mean_unburnt(least, spare));
        let stops = |outside, spare| chance_of_stopping(burn, outside, spare);
        Self {
            pull: spare.with(&per_unburnt, |spare, per_unburnt| burn * spare * per_unburnt),
            greatest_pull_per_link: burn * per_unburnt.greatest(),
            headroom: outside.with(&spare, mean_unburnt).with(&per_unburnt, |unburnt, per| unburnt * per),
            stops: Both(outside.with(&spare, stops).log_of_product(), least.with(&spare, stops).log_of_product()),
            inside,
            spare,
        }
    }
}

/// The children for each unit of pull at which all are dealt, when no pass takes more than its spare
/// links. Also the number dealt, which is lower if the links are too few.
#[inline(always)]
fn rate_of_dealing(passes: &[Pass], children: f64) -> (f64, f64) {
    let mut rate = 0.0;
    loop {
        let (mut full, mut pull) = (0.0, 0.0);
        for pass in passes {
            full += pass.spare.with(&pass.pull, |spare, pull| if rate * pull >= spare { spare } else { 0.0 }).sum();
            pull += pass.spare.with(&pass.pull, |spare, pull| if rate * pull >= spare { 0.0 } else { pull }).sum();
        }
        if pull == 0.0 || (children - full) / pull <= rate {
            return (rate, full + rate * pull);
        }
        rate = (children - full) / pull;
    }
}

/// The logarithm of the product of the members' shares, against even ones, which make the most trees.
///
/// Links differ in how often they are followed, with this squared coefficient of `variation`. So a
/// member that has few of them usually gets less than their mean.
#[inline(always)]
fn cost_of_uneven_shares(passes: &[Pass], link_shares: [f64; 2], variation: f64) -> f64 {
    // A directed link is followed forwards from one end and backwards from the other.
    let last = passes.len() - 1;
    let ([first, second], both) = ([link_shares[last], link_shares[1 - last]], last as f64);
    let shares = passes[0].inside.with(&passes[last].inside, |one, other| first * one + second * other);
    let links = passes[0].inside.with(&passes[last].inside, |one, other| one + both * other);
    // A member with no share must be the anchor.
    let squares =
        shares.with(&links, |share, links| if share > 0.0 { share * share * links / (links + variation) } else { 1.0 });
    (0.5 * squares.log_of_product() + log(shares.len() as f64 / shares.sum())).min(0.0)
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
#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt"))]
pub(super) fn bound(census: &Census, burns: &[f64], leeway: Leeway) -> (Weight, f64) {
    let (len, mut logarithm) = (census.len() as f64, 0.0);
    let mut pulls = Vec::with_capacity(burns.len());
    for (pass, &burn) in burns.iter().enumerate() {
        let inside = Column::of(&census.inside[pass]);
        let outside = Column::of(&census.fuel[pass]).with(&inside, |fuel, inside| {
            greater(band(greater(fuel - f64::from(leeway.grace), 0.0), leeway.bits) - inside, 0.0)
        });
        logarithm += outside.map(|outside| lesser(outside, 1.0)).sum() * log(1.0 - burn);
        // No fewer than `Pass::spare`, over no more than `mean_unburnt`.
        let others = Column::of(&census.inside[1 - pass]);
        let spare = inside.with(&others, |inside, others| lesser(inside, greater(inside + others - 1.0, 0.0)));
        let unburnt = |spare: f64, outside: f64| outside + 1.0 + 0.5 * BLEND * greater(spare - 1.0, 0.0);
        pulls.push(spare.with(&outside, |spare, outside| burn * spare / unburnt(spare, outside)));
    }
    let (mut total, mut most) = (0.0, 0.0);
    for pulls in &pulls {
        (total, most) = (total + pulls.sum(), pulls.greatest().max(most));
    }
    let x = (0.5 * len / total).min(0.95 / most);
    for pulls in &pulls {
        logarithm -= pulls.map(|pull| 1.0 - pull * x).log_of_product();
    }
    let gain = burns.iter().fold(E * x, |gain, burn| gain / (1.0 - burn));
    (Weight::ONE.times_exp(Both::same(logarithm - (len - 1.0) * log(E * x))), gain)
}

/// [`band`](super::neighbourhood::band), of a count that is held as a float.
#[inline(always)]
fn band(count: f64, bits: u32) -> f64 {
    f64::from_bits(count.to_bits() & u64::MAX << (f64::MANTISSA_DIGITS - bits))
}

/// The geometric mean of the nodes that a pass could light, as its `spare` members are lit one by one.
#[inline(always)]
fn mean_unburnt(outside: f64, spare: f64) -> f64 {
    let (last, first) = (outside + 1.0, outside + greater(spare, 1.0));
    BLEND * 0.5 * (first + last) + (1.0 - BLEND) * (first * last).sqrt()
}

/// A pass that can light only members need not stop once they are all lit. In a fire past its
/// critical point that is the rule, and such a pass costs no more than it does at that point.
#[inline(always)]
fn chance_of_stopping(burn: f64, outside: f64, spare: f64) -> f64 {
    if outside > 0.0 {
        return 1.0 - burn;
    }
    let stops = if burn > 0.5 { 0.25 / burn } else { 1.0 - burn };
    stops + (1.0 - stops) / (spare + 1.0)
}
