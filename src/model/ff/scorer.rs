//! Scores a neighbourhood, by the method that suits its size.
//!
//! A rating is a pure function of the model, the seed and the neighbourhood. Estimates draw the
//! same random numbers for every node, so equal neighbourhoods tie, as they would if exact.

use super::anchor::merits_as_anchor;
use super::census::Census;
use super::degree_bound::DegreeBound;
use super::draws::Draws;
use super::exact::{self, Exact};
use super::mean_field::{self, Leeway};
use super::neighbourhood::{Neighbourhood, WIDE_BITS};
use super::parameters::{ForestFire, MOST_SAMPLED};
use super::sampled::Sampler;
use super::score::{STEPS_PER_HALVING, Score};
use super::simulated::Simulator;
use super::weight::{Both, Weight};
use super::{link_bound, swept};
use crate::base::random::{mix, salt};
use crate::graph::NodeId;

/// Covers the rounding that another order of the members brings: about one part in a million.
const ANY_ORDER: u64 = 1 << 12;

/// Where one method gives way to the next. They are part of the definition of the score, and are
/// changed only so that tests can reach every path with small graphs.
#[derive(Clone, Copy, Debug)]
pub struct Thresholds {
    /// Likelihoods are exact up to this degree: at least 1.
    pub exact: usize,
    /// Estimates are unbiased up to this degree.
    pub sampled: usize,
    /// Plain simulation is taken to miss above this degree.
    pub simulated: usize,
    /// The fires drawn for one anchor light about this many nodes in all.
    pub effort: usize,
    /// The bound that reads the links is used up to this degree, from 2 to 16, or `exact`. The mean
    /// field, which reads none, is used only above it.
    pub in_trees: usize,
    /// The precision of `neighbourhood::band`: at least 1.
    pub band_bits: u32,
    /// The method above `sampled`.
    pub large_fires: LargeFires,
}

/// How a neighbourhood too large for the unbiased estimate is scored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LargeFires {
    /// From its members' degrees.
    MeanField,
    /// By one rough fire, as release 0.1 did. Its histories are verified under this.
    Swept,
}

impl Default for Thresholds {
    fn default() -> Self {
        Self {
            exact: 6,
            sampled: MOST_SAMPLED,
            simulated: 1024,
            effort: 256,
            in_trees: link_bound::MOST_IN_TREES,
            band_bits: 4,
            large_fires: LargeFires::MeanField,
        }
    }
}

impl Thresholds {
    /// The scores of release 0.1.
    pub(crate) fn of_release_0_1() -> Self {
        Self { large_fires: LargeFires::Swept, ..Self::default() }
    }

    /// The greatest degree at which a score or a bound reads the links as a matrix.
    pub(crate) fn most_small(&self) -> usize {
        self.exact.max(self.sampled).max(self.in_trees)
    }
}

/// A node's best step.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Rating {
    pub(crate) score: Score,
    /// The most that the score can become while the node keeps its neighbours and their degrees keep their bands.
    pub(crate) ceiling: Score,
    pub(crate) anchor: Option<NodeId>,
}

impl Rating {
    pub(crate) fn fixed(score: Score, anchor: Option<NodeId>) -> Self {
        Self { score, ceiling: score, anchor }
    }
}

#[derive(Clone, Copy)]
enum Method {
    Exact,
    Sampled,
    MeanField,
    Swept,
    Simulated(u32),
}

#[derive(Clone)]
pub(crate) struct Scorer {
    burns: Vec<f64>,
    simulations: Option<u32>,
    thresholds: Thresholds,
    salt: u64,
    bound: DegreeBound,
    exact: Exact,
    sampler: Sampler,
    simulator: Simulator,
}

impl Scorer {
    pub(crate) fn new(model: ForestFire, seed: u64, thresholds: Thresholds) -> Self {
        debug_assert!((1..=exact::MOST_MEMBERS).contains(&thresholds.exact) && thresholds.sampled <= MOST_SAMPLED);
        let burns = model.burns();
        Self {
            simulations: model.simulations,
            thresholds,
            salt: salt(seed, "fires"),
            bound: DegreeBound::new(&burns),
            exact: Exact::new(burns.clone()),
            sampler: Sampler::new(burns.clone()),
            simulator: Simulator::default(),
            burns,
        }
    }

    /// An empty neighbourhood of the kind that this scorer rates.
    pub(crate) fn neighbourhood(&self) -> Neighbourhood {
        Neighbourhood::new(self.burns.len(), self.thresholds.band_bits, self.thresholds.most_small())
    }

    /// Whether equal neighbourhoods have equal scores. Under plain simulation they do not.
    pub(crate) fn is_symmetric(&self) -> bool {
        self.simulations.is_none()
    }

    /// Whether scores are exact at this degree.
    pub(crate) fn is_exact(&self, degree: usize) -> bool {
        self.simulations.is_none() && degree <= self.thresholds.exact
    }

    pub(crate) fn band_bits(&self) -> u32 {
        self.thresholds.band_bits
    }

    /// No node of this degree scores more.
    pub(crate) fn bound(&self, degree: u32) -> Score {
        match self.simulations {
            Some(_) if degree as usize > self.thresholds.simulated => Score::impossible(degree, 1),
            Some(_) if degree > 0 => Score::CERTAIN,
            _ => self.bound.of(degree),
        }
    }

    /// No anchor of this connected neighbourhood scores more, now or while the degrees keep their
    /// bands of `bits` bits: the usual ones or the wide ones. The members may be in any order.
    pub(crate) fn screen(&self, around: &Neighbourhood, bits: u32) -> Score {
        let bound = self.bound(around.len() as u32);
        match self.simulations {
            Some(_) => bound,
            None => bound.min(self.link_bound(around, bits).raised(ANY_ORDER)),
        }
    }

    fn link_bound(&self, around: &Neighbourhood, bits: u32) -> Score {
        // With `p` next to 1, rounding can put the other bound below an exact value, which is not cut off.
        link_bound::bound(around, &self.burns, bits, self.thresholds.in_trees.max(self.thresholds.exact))
    }

    /// Whether [`by_counts`](Self::by_counts) gives the score at this degree.
    pub(crate) fn scores_by_counts(&self, degree: usize) -> bool {
        let by_mean_field = self.simulations.is_none() && self.thresholds.large_fires == LargeFires::MeanField;
        by_mean_field && degree > self.thresholds.most_small()
    }

    /// The score and the ceiling that a large neighbourhood has if it is connected. It needs the
    /// members in order and the counts of their links, but not the links.
    pub(crate) fn by_counts(&self, around: &Neighbourhood) -> [Score; 2] {
        /// Covers the rounding of the exponential.
        const MARGIN: u64 = 2;
        let [score, ceiling] = self.mean_field(&Census::of(around));
        self.cut_off(around, [score, ceiling.raised(MARGIN)])
    }

    /// A little more than the score and the ceiling [by counts](Self::by_counts), with the members in any order.
    pub(crate) fn preview(&self, census: &Census) -> [Score; 2] {
        // The logarithm is a sum over the members, so its rounding grows with their number.
        self.mean_field(census).map(|score| score.raised(ANY_ORDER * census.len() as u64))
    }

    fn mean_field(&self, census: &Census) -> [Score; 2] {
        Score::both(mean_field::likelihood(census, &self.burns, self.thresholds.band_bits))
    }

    /// No less than the score [by counts](Self::by_counts) within the `leeway`, and the steps by which to
    /// raise that for each neighbour lost. The members may be in any order.
    pub(crate) fn outlook(&self, census: &Census, leeway: Leeway) -> (Score, u64) {
        let (bound, gain) = mean_field::bound(census, &self.burns, leeway);
        // A score is within one halving of the logarithm that it stands for.
        let steps = |halvings: f64| (halvings * STEPS_PER_HALVING).ceil() as u64;
        (Score::both(bound)[0].raised(steps(1.0)), steps(libm::log2(gain)))
    }

    /// The exact score of a node whose one neighbour has this much fuel for each pass.
    pub(crate) fn of_leaf(&self, fuel: [u32; 2]) -> Score {
        let stops = self.burns.iter().zip(fuel).map(|(&burn, fuel)| Both::same(fuel.into()).chance_of_stopping(burn).0);
        Score::possible(stops.product())
    }

    /// The best anchor and its score. Of equal anchors it takes the first.
    pub(crate) fn rate(&mut self, around: &Neighbourhood) -> Rating {
        let mut best = Rating::fixed(Score::impossible(around.len() as u32, around.pieces()), None);
        if let Some(method) = self.prepare(around) {
            let anchors = match method {
                Method::Exact | Method::Simulated(_) => 0..around.len(),
                Method::Sampled | Method::MeanField | Method::Swept => {
                    let anchor = around.likeliest_anchor(&self.burns);
                    anchor..anchor + 1
                }
            };
            for anchor in anchors {
                let [score, ceiling] = self.score(around, method, anchor);
                best.ceiling = best.ceiling.max(ceiling);
                if score > best.score {
                    (best.score, best.anchor) = (score, Some(around.members()[anchor].node));
                }
            }
        }
        Rating { anchor: best.anchor.or_else(|| around.fallback_anchor()), ..best }
    }

    /// The score of the step whose anchor is the given member.
    pub(crate) fn of_anchor(&mut self, around: &Neighbourhood, anchor: usize) -> Score {
        match self.prepare(around) {
            Some(Method::MeanField) => {
                let merits = merits_as_anchor(around, &self.burns);
                let odds = merits[anchor] / merits.iter().copied().fold(0.0, f64::max);
                self.by_counts(around)[0].lowered((-libm::log2(odds) * STEPS_PER_HALVING) as u64)
            }
            Some(method) => self.score(around, method, anchor)[0],
            None => Score::impossible(around.len() as u32, around.pieces()),
        }
    }

    /// Readies the method for `around`, unless no fire can burn it.
    fn prepare(&mut self, around: &Neighbourhood) -> Option<Method> {
        if around.pieces() != 1 {
            None
        } else if let Some(fires) = self.simulations {
            (around.len() <= self.thresholds.simulated).then_some(Method::Simulated(fires))
        } else if around.len() <= self.thresholds.exact {
            self.exact.load(around);
            Some(Method::Exact)
        } else if around.len() <= self.thresholds.sampled {
            self.sampler.load(around);
            Some(Method::Sampled)
        } else if self.scores_by_counts(around.len()) {
            Some(Method::MeanField)
        } else {
            Some(Method::Swept)
        }
    }

    fn score(&mut self, around: &Neighbourhood, method: Method, anchor: usize) -> [Score; 2] {
        let mut draws = Draws(mix(self.salt ^ anchor as u64));
        let fires = (self.thresholds.effort / around.len()).max(1);
        let likelihood = match method {
            Method::Exact => return Score::both(self.exact.likelihood(anchor)),
            Method::Sampled => mean(fires, || self.sampler.fire(anchor, &mut draws)),
            Method::MeanField => return self.by_counts(around),
            Method::Swept => mean(fires, || swept::fire(around, &self.burns, anchor, &mut draws)),
            Method::Simulated(fires) => return self.simulate(around, anchor, fires, draws),
        };
        self.cut_off(around, Score::both(likelihood))
    }

    /// Holds an estimate to the proven bounds, so that they hold for it too.
    fn cut_off(&self, around: &Neighbourhood, estimate: [Score; 2]) -> [Score; 2] {
        let [usual, wide] = [around.band_bits, WIDE_BITS].map(|bits| self.link_bound(around, bits));
        let bound = self.bound(around.len() as u32).min(usual).min(wide);
        estimate.map(|score| score.min(bound))
    }

    /// Unlike the estimates, each node has its own luck here, as in the paper.
    fn simulate(&mut self, around: &Neighbourhood, anchor: usize, fires: u32, mut draws: Draws) -> [Score; 2] {
        let degree = around.len() as u32;
        let luck = mix(u64::from(around.rank) << 32 | u64::from(degree));
        let mut hits = [0u32; 2];
        for _ in 0..fires {
            let hit = self.simulator.hits(around, &self.burns, anchor, Draws(mix(draws.next() ^ luck)));
            hits = [hits[0] + u32::from(hit[0]), hits[1] + u32::from(hit[1])];
        }
        hits.map(|hits| match hits {
            0 => Score::impossible(degree, 1),
            _ => Score::possible(f64::from(hits) / f64::from(fires)),
        })
    }
}

pub(super) fn mean(fires: usize, mut fire: impl FnMut() -> Weight) -> Weight {
    let first = fire();
    let mut total = (1..fires).fold(first, |total, _| total.plus(fire()));
    total.scale(Both::same(1.0 / fires as f64));
    total
}
