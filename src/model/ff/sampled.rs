//! An unbiased estimate of the likelihood, by importance sampling.
//!
//! A plain fire almost never burns a given large set. These fires always do: they light only
//! members, and a pass may not end while that would leave a member out of reach. Each is weighted
//! by its true probability over the probability with which it was drawn. Every fire that the exact
//! sum counts can be drawn, so the mean weight is the likelihood.

use super::draws::Draws;
use super::neighbourhood::{Neighbourhood, bits};
use super::weight::{Both, Weight};

/// A set of members is one word.
pub(super) const MOST_MEMBERS: usize = 64;

/// One pass of one member.
#[derive(Clone, Copy, Default)]
struct Pass {
    row: u64,
    outside: Both,
    reach: f64,
}

#[derive(Clone)]
pub(super) struct Sampler {
    burns: Vec<f64>,
    len: usize,
    passes: [[Pass; MOST_MEMBERS]; 2],
    /// Each member's rows, joined.
    linked: [u64; MOST_MEMBERS],
    /// [`Fire::supply`] before anything is lit.
    supply: [f64; MOST_MEMBERS],
}

struct Fire {
    unburnt: u64,
    /// Lit, and yet to start burning.
    waiting: u64,
    queue: [u8; MOST_MEMBERS],
    lit: usize,
    /// For each unburnt member, the summed reach of the passes that may yet light it. Those of
    /// unburnt members count twice, as they do in the number of ways to complete a fire in a clique.
    supply: [f64; MOST_MEMBERS],
    /// The guessed chance, for each member that the current pass can light, that it falls to this pass.
    shares: [f64; MOST_MEMBERS],
    weight: Weight,
}

impl Sampler {
    pub(super) fn new(burns: Vec<f64>) -> Self {
        let passes = [[Pass::default(); MOST_MEMBERS]; 2];
        Self { burns, len: 0, passes, linked: [0; MOST_MEMBERS], supply: [0.0; MOST_MEMBERS] }
    }

    pub(super) fn load(&mut self, around: &Neighbourhood) {
        self.len = around.len();
        self.linked.fill(0);
        self.supply.fill(0.0);
        for (pass, &burn) in self.burns.iter().enumerate() {
            for member in 0..self.len {
                let (row, reach) = (around.mask(pass, member), around.reach(pass, member, burn));
                self.passes[pass][member] = Pass { row, outside: around.outside(pass, member), reach };
                self.linked[member] |= row;
                for other in bits(row) {
                    self.supply[other] += 2.0 * reach;
                }
            }
        }
    }

    /// Draws one fire and returns its weight.
    pub(super) fn fire(&self, anchor: usize, draws: &mut Draws) -> Weight {
        let mut fire = Fire {
            unburnt: u64::MAX >> (MOST_MEMBERS - self.len),
            waiting: 0,
            queue: [0; MOST_MEMBERS],
            lit: 0,
            supply: self.supply,
            shares: [0.0; MOST_MEMBERS],
            weight: Weight::ONE,
        };
        self.light(&mut fire, anchor);
        for turn in 0..self.len {
            let burning = usize::from(fire.queue[turn]);
            fire.waiting ^= 1 << burning;
            for pass in 0..self.burns.len() {
                self.spread(&mut fire, burning, pass, draws);
                self.withdraw(&mut fire, burning, pass);
            }
        }
        fire.weight
    }

    fn light(&self, fire: &mut Fire, member: usize) {
        fire.unburnt ^= 1 << member;
        fire.waiting |= 1 << member;
        fire.queue[fire.lit] = member as u8;
        fire.lit += 1;
        for pass in 0..self.burns.len() {
            self.withdraw(fire, member, pass);
        }
    }

    fn withdraw(&self, fire: &mut Fire, member: usize, pass: usize) {
        let Pass { row, reach, .. } = self.passes[pass][member];
        for other in bits(row & fire.unburnt) {
            fire.supply[other] -= reach;
        }
    }

    fn spread(&self, fire: &mut Fire, burning: usize, pass: usize, draws: &mut Draws) {
        let (Pass { row, outside, reach }, burn) = (self.passes[pass][burning], self.burns[pass]);
        let later = if pass + 1 < self.burns.len() { self.passes[pass + 1][burning].row } else { 0 };
        let mut open = row & fire.unburnt;
        let (mut unburnt, mut total) = (outside, 0.0);
        for member in bits(open) {
            fire.shares[member] = reach / fire.supply[member].max(reach);
            total += fire.shares[member];
            unburnt = unburnt + Both::same(1.0);
        }
        let mut stranded = open;
        while open != 0 {
            stranded = self.out_of_reach(fire, stranded & open, later);
            let go_on = if stranded == 0 { chance_of_going_on(total, fire.waiting.count_ones()) } else { 1.0 };
            let draw = draws.unit();
            if draw >= go_on {
                return fire.weight.scale(Both::same((1.0 - burn) / (1.0 - go_on)));
            }
            let mut left = draw / go_on * total;
            let found = bits(open).find(|&member| {
                left -= fire.shares[member];
                left < 0.0
            });
            let lit = found.unwrap_or(open.ilog2() as usize);
            fire.weight.scale(Both::same(burn * total / (go_on * fire.shares[lit])) / unburnt);
            self.light(fire, lit);
            open ^= 1 << lit;
            unburnt = unburnt + Both::same(-1.0);
            total = bits(open).map(|member| fire.shares[member]).sum();
        }
        fire.weight.scale(unburnt.chance_of_stopping(burn));
    }

    /// Those of `members` that the fire can no longer reach if this pass ends, when the burning
    /// member's `later` pass can light the members given.
    fn out_of_reach(&self, fire: &Fire, members: u64, later: u64) -> u64 {
        let mut reached = later & fire.unburnt;
        let mut frontier = fire.waiting | reached;
        while frontier != 0 && members & !reached != 0 {
            let new = self.linked[frontier.trailing_zeros() as usize] & fire.unburnt & !reached;
            reached |= new;
            frontier = frontier & (frontier - 1) | new;
        }
        members & !reached
    }
}

/// How often a pass that may end lights another member instead. Any value strictly between 0 and 1
/// is unbiased. This one would give every fire in a sparse corner of a huge clique the same weight.
fn chance_of_going_on(total_share: f64, waiting: u32) -> f64 {
    let ideal = total_share * f64::from(waiting + 2) / f64::from(waiting + 1);
    ideal.min(ideal / (ideal + 0.3))
}
