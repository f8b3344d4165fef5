//! Draws a new place for a pruned subtree, from a sample of all places that favours the likely ones.
//!
//! The search goes down the tree in order of time. It follows a branch past its split with a
//! probability that reflects how well its neighbours match the subtree's, so only a few lines of
//! descent are open at once. The way to the subtree's old place is always followed, and each place
//! that is reached has its likelihood divided by the probability of the choices that led there.
//! Drawing by those weights is a Gibbs step on the place, given the search, as in conditional
//! sequential Monte Carlo (Andrieu, Doucet & Holenstein 2010). It leaves the posterior unchanged
//! however poor the guidance is, provided that the guidance knows nothing of the old place.

use rand::RngExt;

use super::past::Past;
use super::pricing::{LANES, Partners, Price};
use super::ranked::Branch;
use super::tariff::Tariff;
use super::tree::{Place, Tick};
use crate::base::random::Random;

/// The power to which a branch's outlook is raised. Being a guess, it counts for less than a likelihood.
const TRUST: f64 = 0.4;

/// `exp(-rate * k)` for whole `k` from 0.
struct Decay(Vec<f64>);

impl Decay {
    /// Smaller values are rounded up to about `exp(-FLOOR)`, so that no weight is 0.
    const FLOOR: f64 = 100.0;

    fn new(rate: f64) -> Self {
        Self((0..=(Self::FLOOR / rate).ceil() as u32).map(|k| libm::exp(-rate * f64::from(k))).collect())
    }

    fn at(&self, k: i32) -> f64 {
        self.0[(k as usize).min(self.0.len() - 1)]
    }
}

/// A branch that the search has reached.
#[derive(Clone, Copy)]
struct Visit {
    branch: Branch,
    /// Of the way down to its birth.
    price: Price,
    /// As in `Survey`.
    passage: i32,
    least: i32,
    /// One over the probability of the choices that led here.
    rarity: f64,
}

/// A visit whose children have not been decided on.
struct Open {
    visit: u32,
    death: Tick,
    /// Lower is more promising.
    outlook: i32,
    rarity: f64,
}

/// A few evenly spaced places on one branch.
pub(super) struct Offer {
    pub(super) branch: Branch,
    pub(super) times: [Tick; LANES],
    #[cfg(test)]
    pub(super) prices: [Price; LANES],
    /// Of each place, relative to the best of them.
    weights: [f64; LANES],
    /// Of the best.
    log_weight: f64,
}

/// Where a subtree may go, and where it came from.
pub(super) struct Scope<'a> {
    /// The search starts here,
    pub(super) top: Branch,
    /// and does not go below these.
    pub(super) fixed: &'a [bool],
    /// The search always goes below these.
    pub(super) favoured: &'a [bool],
    pub(super) old: Place,
    /// The ancestors of the old place from `top` down, last first.
    pub(super) way_back: &'a [Branch],
}

pub(super) struct Search {
    tariff: Tariff,
    likelihood: Decay,
    promise: Decay,
    visits: Vec<Visit>,
    open: Vec<Open>,
    pub(super) offers: Vec<Offer>,
    /// About how many lines of descent are followed at once.
    width: f64,
}

impl Search {
    pub(super) fn new(tariff: Tariff, width: f64) -> Self {
        let (likelihood, promise) = (Decay::new(tariff.contact), Decay::new(tariff.contact * TRUST));
        Self { tariff, likelihood, promise, visits: Vec::new(), open: Vec::new(), offers: Vec::new(), width }
    }

    pub(super) fn tariff(&self) -> Tariff {
        self.tariff
    }

    pub(super) fn draw(&mut self, past: &Past, partners: &Partners, scope: &Scope, random: &mut Random) -> Place {
        self.descend(past, partners, scope, random);
        let best = self.make_offers(past, partners, scope.old, random);
        let weight = |offer: &Offer| libm::exp(offer.log_weight - best) * offer.weights.iter().sum::<f64>();
        let mut total = 0.0;
        let mut chosen = &self.offers[0];
        for offer in &self.offers {
            let weight = weight(offer);
            total += weight;
            if random.random::<f64>() * total < weight {
                chosen = offer;
            }
        }
        let mut left = random.random::<f64>() * chosen.weights.iter().sum::<f64>();
        let lane = chosen.weights.iter().position(|weight| {
            left -= weight;
            left < 0.0
        });
        Place { branch: chosen.branch, time: chosen.times[lane.unwrap_or(LANES - 1)] }
    }

    fn descend(&mut self, past: &Past, partners: &Partners, scope: &Scope, random: &mut Random) {
        self.visits.clear();
        self.open.clear();
        self.visit(past, partners, scope, scope.top, Price::default(), 1.0);
        let mut way_back = scope.way_back.iter().rev().peekable();
        while let Some(next) = (0..self.open.len()).min_by_key(|&index| self.open[index].death) {
            if self.open[next].death >= partners.deadline {
                break;
            }
            let Visit { branch, price, passage, rarity, .. } = self.visits[self.open[next].visit as usize];
            let chance = if scope.favoured[branch as usize] { 1.0 } else { self.chance_of_following(next) };
            self.open.swap_remove(next);
            if way_back.next_if_eq(&&branch).is_some() || chance == 1.0 || random.random::<f64>() < chance {
                let [a, b] = past.tree.children(branch);
                for (child, sibling) in [(a.min(b), a.max(b)), (a.max(b), a.min(b))] {
                    let links = price.links + i32::from(partners.links_siblings(past, child, sibling));
                    let price = Price { contacts: price.contacts + passage, links };
                    self.visit(past, partners, scope, child, price, rarity / chance);
                }
            }
        }
    }

    fn visit(&mut self, past: &Past, partners: &Partners, scope: &Scope, branch: Branch, price: Price, rarity: f64) {
        let survey = partners.survey(past, branch);
        if !scope.fixed[branch as usize] {
            let (visit, death) = (self.visits.len() as u32, past.tree.life(branch).death);
            self.open.push(Open { visit, death, outlook: price.contacts + survey.passage - survey.prospect, rarity });
        }
        self.visits.push(Visit { branch, price, passage: survey.passage, least: survey.least, rarity });
    }

    fn chance_of_following(&self, index: usize) -> f64 {
        let best = self.open.iter().map(|open| open.outlook).min().expect("one is open");
        let promise = |open: &Open| self.promise.at(open.outlook - best) * open.rarity;
        (self.width * promise(&self.open[index]) / self.open.iter().map(promise).sum::<f64>()).min(1.0)
    }

    /// Prices places on the branches that were visited, and returns the greatest log-weight. A branch
    /// that cannot come near the best so far is priced only now and then, and weighted up if it is.
    fn make_offers(&mut self, past: &Past, partners: &Partners, old: Place, random: &mut Random) -> f64 {
        const MARGIN: f64 = 2.0;
        self.offers.clear();
        let mut best = f64::NEG_INFINITY;
        for visit in self.visits.iter().rev() {
            let (branch, life) = (visit.branch, past.tree.life(visit.branch));
            let (first, ticks) = (life.birth + 1, life.death.min(partners.deadline) - life.birth - 1);
            if ticks <= 0 {
                continue;
            }
            let links = visit.price.links + i32::from(partners.includes(branch));
            let room = libm::log(f64::from(ticks) * visit.rarity);
            let log_weight = |added| room - self.tariff.cost(f64::from(visit.price.contacts + added), f64::from(links));
            let halvings = ((best - MARGIN - log_weight(visit.least)) / std::f64::consts::LN_2).clamp(0.0, 32.0) as u32;
            if branch != old.branch && halvings > 0 && random.random::<u32>().leading_zeros() < halvings {
                continue;
            }
            let times = spaced_times(first, ticks, (branch == old.branch).then_some(old.time), random);
            let added = partners.attaching(past, branch, &times);
            let least = added.into_iter().fold(i32::MAX, i32::min);
            let offer = Offer {
                branch,
                times,
                #[cfg(test)]
                prices: added.map(|added| Price { contacts: visit.price.contacts + added, links }),
                weights: added.map(|added| self.likelihood.at(added - least)),
                log_weight: log_weight(least) + f64::from(halvings) * std::f64::consts::LN_2,
            };
            best = best.max(offer.log_weight);
            self.offers.push(offer);
        }
        best
    }
}

/// Evenly spaced times among `ticks` from `first`, each of which is as likely as any other to be
/// among them; or such a draw, given that it holds `including`.
fn spaced_times(first: Tick, ticks: Tick, including: Option<Tick>, random: &mut Random) -> [Tick; LANES] {
    let (lanes, ticks) = (LANES as u64, ticks as u64);
    let offset = match including {
        Some(time) => ((time - first) as u64 * lanes + random.random_range(0..lanes)) % ticks,
        None => random.random_range(0..ticks),
    };
    std::array::from_fn(|lane| first + ((lane as u64 * ticks + offset) / lanes) as Tick)
}
