//! An unbiased estimate of the likelihood, by importance sampling.
//!
//! A plain fire almost never burns a given large set. These fires always do: they light only
//! members, and a pass may not end while that would leave a member out of reach. Each is weighted
//! by its true probability over the probability with which it was drawn. Every fire that the exact
//! sum counts can be drawn, so the mean weight is the likelihood.

use multiversion::multiversion;

use super::columns::{greater, lesser};
use super::draws::Draws;
use super::masks::where_set;
use super::neighbourhood::Neighbourhood;
use super::parameters::MOST_SAMPLED;
use super::weight::{Both, Weight};
use crate::base::machine::set_bits;

const LANES: usize = 8;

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
    passes: [[Pass; MOST_SAMPLED]; 2],
    /// Each member's rows, joined.
    linked: [u64; MOST_SAMPLED],
    /// [`Fire::supply`] before anything is lit.
    supply: [f64; MOST_SAMPLED],
    /// For each pass of each member, its reach at the members in its row and zero at the others.
    /// Subtracting all of these is quicker than finding the ones that count.
    reaches: Vec<[f64; MOST_SAMPLED]>,
}

struct Fire {
    unburnt: u64,
    /// Lit, and yet to start burning.
    waiting: u64,
    queue: [u8; MOST_SAMPLED],
    lit: usize,
    /// For each unburnt member, the summed reach of the passes that may yet light it. Those of
    /// unburnt members count twice, as they do in the number of ways to complete a fire in a clique.
    supply: [f64; MOST_SAMPLED],
    /// The guessed chance, for each member that the current pass can light, that it falls to this pass.
    shares: [f64; MOST_SAMPLED],
    weight: Weight,
}

impl Sampler {
    pub(super) fn new(burns: Vec<f64>) -> Self {
        let passes = [[Pass::default(); MOST_SAMPLED]; 2];
        let reaches = vec![[0.0; MOST_SAMPLED]; burns.len() * MOST_SAMPLED];
        Self { burns, len: 0, passes, reaches, linked: [0; MOST_SAMPLED], supply: [0.0; MOST_SAMPLED] }
    }

    /// Readies the fires of a small neighbourhood.
    pub(super) fn load(&mut self, around: &Neighbourhood) {
        #[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt"))]
        fn load(sampler: &mut Sampler, around: &Neighbourhood) {
            sampler.survey(around);
        }
        load(self, around);
    }

    /// Draws one fire and returns its weight.
    pub(super) fn fire(&self, anchor: usize, draws: &mut Draws) -> Weight {
        #[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt"))]
        fn fire(sampler: &Sampler, anchor: usize, draws: &mut Draws) -> Weight {
            sampler.burn(anchor, draws)
        }
        fire(self, anchor, draws)
    }

    #[inline(always)]
    fn survey(&mut self, around: &Neighbourhood) {
        self.len = around.len();
        self.linked.fill(0);
        self.supply.fill(0.0);
        for (pass, &burn) in self.burns.iter().enumerate() {
            for member in 0..self.len {
                let (row, reach) = (around.mask(pass, member), around.reach(pass, member, burn));
                self.passes[pass][member] = Pass { row, outside: around.outside(pass, member), reach };
                self.linked[member] |= row;
                let reaches = &mut self.reaches[pass * MOST_SAMPLED + member];
                for (index, four) in
                    reaches[..self.len.next_multiple_of(LANES)].as_chunks_mut().0.iter_mut().enumerate()
                {
                    *four = where_set(row >> (4 * index), reach);
                }
                combine(&mut self.supply, reaches, self.len, |supply, reach| supply + 2.0 * reach);
            }
        }
    }

    #[inline(always)]
    fn burn(&self, anchor: usize, draws: &mut Draws) -> Weight {
        let mut fire = Fire {
            unburnt: u64::MAX >> (MOST_SAMPLED - self.len),
            waiting: 0,
            queue: [0; MOST_SAMPLED],
            lit: 0,
            supply: self.supply,
            shares: [0.0; MOST_SAMPLED],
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

    #[inline(always)]
    fn light(&self, fire: &mut Fire, member: usize) {
        fire.unburnt ^= 1 << member;
        fire.waiting |= 1 << member;
        fire.queue[fire.lit] = member as u8;
        fire.lit += 1;
        for pass in 0..self.burns.len() {
            self.withdraw(fire, member, pass);
        }
    }

    #[inline(always)]
    fn withdraw(&self, fire: &mut Fire, member: usize, pass: usize) {
        combine(&mut fire.supply, &self.reaches[pass * MOST_SAMPLED + member], self.len, |supply, reach| {
            supply - reach
        });
    }

    #[inline(always)]
    fn spread(&self, fire: &mut Fire, burning: usize, pass: usize, draws: &mut Draws) {
        let (Pass { row, outside, reach }, burn) = (self.passes[pass][burning], self.burns[pass]);
        let later = if pass + 1 < self.burns.len() { self.passes[pass + 1][burning].row } else { 0 };
        let mut open = row & fire.unburnt;
        let (mut unburnt, mut total) = (outside + Both::same(open.count_ones().into()), 0.0);
        for member in set_bits(open) {
            fire.shares[member] = reach / greater(fire.supply[member], reach);
            total += fire.shares[member];
        }
        let mut stranded = open;
        while open != 0 {
            stranded = self.out_of_reach(fire, stranded & open, later);
            let go_on = if stranded == 0 { chance_of_going_on(total, fire.waiting.count_ones()) } else { 1.0 };
            let draw = draws.unit();
            if draw >= go_on {
                return fire.weight.scale(Both::same((1.0 - burn) / (1.0 - go_on)));
            }
            let (lit, others) = pick(&fire.shares, open, draw / go_on * total);
            fire.weight.scale(Both::same(burn * total / (go_on * fire.shares[lit])) / unburnt);
            self.light(fire, lit);
            open ^= 1 << lit;
            unburnt = unburnt + Both::same(-1.0);
            total = others;
        }
        fire.weight.scale(unburnt.chance_of_stopping(burn));
    }

    /// Those of `members` that the fire can no longer reach if this pass ends, when the burning
    /// member's `later` pass can light the members given.
    #[inline(always)]
    fn out_of_reach(&self, fire: &Fire, members: u64, later: u64) -> u64 {
        let mut reached = later & fire.unburnt;
        let mut frontier = fire.waiting | reached;
        while frontier != 0 && members & !reached != 0 {
            // The last has the highest degree. Taking two at once makes one round the rule.
            let (first, last) = (frontier.trailing_zeros() as usize, frontier.ilog2() as usize);
            let new = (self.linked[first] | self.linked[last]) & fire.unburnt & !reached;
            reached |= new;
            frontier = frontier & !(1 << first | 1 << last) | new;
        }
        members & !reached
    }
}

/// The member of `open` whose share covers the `point`, and the sum of the other shares.
#[inline(always)]
fn pick(shares: &[f64; MOST_SAMPLED], open: u64, mut point: f64) -> (usize, f64) {
    let last = open.ilog2() as usize;
    let (mut picked, mut others) = (last, 0.0);
    let mut members = set_bits(open);
    for member in members.by_ref() {
        point -= shares[member];
        if point < 0.0 || member == last {
            picked = member;
            break;
        }
        others += shares[member];
    }
    (picked, members.fold(others, |others, member| others + shares[member]))
}

/// Updates at least the first `len` of `values`, a vector at a time.
#[inline(always)]
fn combine(values: &mut [f64; MOST_SAMPLED], with: &[f64; MOST_SAMPLED], len: usize, rule: impl Fn(f64, f64) -> f64) {
    let pairs = values.as_chunks_mut::<LANES>().0.iter_mut().zip(with.as_chunks::<LANES>().0);
    for (values, with) in pairs.take(len.div_ceil(LANES)) {
        *values = std::array::from_fn(|lane| rule(values[lane], with[lane]));
    }
}

/// How often a pass that may end lights another member instead. Any value strictly between 0 and 1
/// is unbiased. This one would give every fire in a sparse corner of a huge clique the same weight.
#[inline(always)]
pub(super) fn chance_of_going_on(total_share: f64, waiting: u32) -> f64 {
    let ideal = total_share * f64::from(waiting + 2) / f64::from(waiting + 1);
    lesser(ideal, ideal / (ideal + 0.3))
}
