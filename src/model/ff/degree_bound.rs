//! The most that a node can score, given only its degree.
//!
//! To burn exactly `k` nodes a fire must burn at least `k`, and no fire spreads better than one
//! that never runs out of fuel: a branching process. Estimates are cut off at this bound, which
//! can only bring them nearer the truth, so it holds for them too.

use super::score::{STEPS_PER_HALVING, Score};
use super::weight::{Both, Weight};

/// Degrees up to this have their own entry.
const TABULATED: usize = 1024;
/// Degrees up to this use the branching process's exact tail, and greater ones Chernoff's bound on it.
const EXACT_TAIL: usize = 48;
/// Covers the rounding in that tail, and in the likelihoods that it is compared with.
const MARGIN: f64 = 1e-12;
/// A fire that is near or past its critical point has no useful bound, and a hub would be scored
/// again after each loss of a leaf. So past the table the cut-off falls at least this fast.
const SLOWEST_DECAY: f64 = 0.95;

#[derive(Clone)]
pub(super) struct DegreeBound {
    table: Vec<Score>,
    /// Rounding steps by which the bound falls for each further neighbour.
    fall: u64,
}

impl DegreeBound {
    pub(super) fn new(burns: &[f64]) -> Self {
        let decay = decay(burns);
        let tail = tail(burns);
        let mut chernoff = Weight::new(Both::same(1.0 + MARGIN));
        let mut table = vec![Score::impossible(0, 0)];
        for degree in 1..=TABULATED {
            let exact = tail.get(degree - 1).map_or(Score::CERTAIN, |&tail| Score::possible(tail + MARGIN));
            let previous = if degree > 1 { table[degree - 1] } else { Score::CERTAIN };
            table.push(exact.min(Score::both(chernoff)[0]).min(previous));
            chernoff.scale(Both::same(decay));
        }
        Self { table, fall: (-libm::log2(decay.min(SLOWEST_DECAY)) * STEPS_PER_HALVING) as u64 }
    }

    pub(super) fn of(&self, degree: u32) -> Score {
        match self.table.get(degree as usize) {
            Some(&bound) => bound,
            // A score is within one halving of the logarithm that it stands for.
            None => {
                let fall = self.fall.saturating_mul(u64::from(degree) - TABULATED as u64);
                self.table[TABULATED].lowered(fall.saturating_sub(STEPS_PER_HALVING as u64))
            }
        }
    }
}

/// Entry `n` is the chance that some node is still waiting once `n` have burnt.
fn tail(burns: &[f64]) -> Vec<f64> {
    // The chance of each number of waiting nodes. Numbers too great to die out in time are dropped.
    let mut waiting = [0.0; EXACT_TAIL + 1];
    waiting[1] = 1.0;
    let mut alive = 1.0;
    let mut burn_one = || {
        let before = alive;
        waiting[0] = 0.0;
        waiting.rotate_left(1);
        for &burn in burns {
            let mut spreading = 0.0;
            for chance in &mut waiting {
                spreading = spreading * burn + *chance;
                *chance = spreading * (1.0 - burn);
            }
        }
        alive -= waiting[0];
        before
    };
    (0..EXACT_TAIL).map(|_| burn_one()).collect()
}

/// A number `r` such that `n` nodes light `n` or more with chance at most `r^n`: the least value
/// of `G(x) / x` on a grid of `x >= 1`, where `G` generates the number that one node lights.
fn decay(burns: &[f64]) -> f64 {
    const GRID: u32 = 64;
    let pole = 1.0 / burns.iter().copied().fold(0.0, f64::max);
    let points = (1..GRID).map(|point| pole * f64::from(point) / f64::from(GRID)).filter(|&x| x >= 1.0);
    let ratio = |x: f64| burns.iter().map(|burn| (1.0 - burn) / (1.0 - burn * x)).product::<f64>() / x;
    points.map(ratio).fold(1.0, f64::min)
}
