//! Searches the lowest node, and on other threads some of the [upcoming](super::upcoming) ones.
//!
//! The searches of a *round* all read one state of the graph, and then raise their nodes in turn. Each has
//! missed only the rise of those before it, so it prices its pairs with these as well. The levels are
//! then as sound as if the searches had come one after another. Where there are more threads than searches,
//! each search is split into parts.

use super::crossing::Crossing;
use super::findings::Findings;
use super::level::{HIGHEST, Level, Pair, Slot, UNKNOWN};
use super::phase::{Lately, Phase, Question};
use super::raising::raise_as_found;
use super::tuning::Tuning;
use super::upcoming::push_upcoming;
use super::work::Work;
use crate::base::crew::Crew;

/// The pairs within a round grow as the square of this.
const MOST_SEARCHES: usize = 64;

/// Aligned so that no two threads share a cache line.
#[derive(Default)]
#[repr(align(128))]
struct Search {
    findings: Findings,
    /// The earlier searches whose nodes have a covered pair with this one, by their place in the round.
    earlier: Vec<(usize, i64)>,
}

/// Kept to reuse its memory.
pub(super) struct Round<P: Phase> {
    /// One for each thread that has taken part, and at least one.
    pub(super) scouts: Vec<P::Scout>,
    /// The nodes of the round. It may be empty if the lowest is searched alone.
    slots: Vec<Slot>,
    /// The first part of each node's search, then the second of each, and so on.
    searches: Vec<Search>,
    crew: Crew,
    tuning: Tuning,
}

impl<P: Phase> Round<P> {
    pub(super) fn new(phase: &P, tuning: Tuning) -> Self {
        let searches = vec![Search::default()];
        Self { scouts: vec![phase.scout()], slots: Vec::new(), searches, crew: Crew::default(), tuning }
    }

    /// Raises the lowest node, and finishes with any `crossing` pairs. If the node is then still lowest, and
    /// this returns a pair, no covered pair comes before that one.
    #[inline(always)]
    pub(super) fn search(
        &mut self,
        phase: &mut P,
        lowest: Slot,
        crossing: &mut Crossing,
        lately: &mut Lately,
        work: &mut Work,
    ) -> Option<Pair> {
        let may_share = self.tuning.threads > 1 && lately.search_effort >= self.tuning.thread_effort;
        let front = if may_share || P::SKIPS_TIES { next_level(phase, lowest) } else { HIGHEST };
        let question = Question { slot: lowest, front, going_cost: lately.going_cost, part: 0, parts: 1 };
        phase.prepare(lowest, &self.scouts[0], work);
        self.slots.clear();
        match may_share.then(|| self.plan(phase, lowest, crossing, lately)).flatten() {
            Some(parts) => self.survey_together(phase, Question { parts, ..question }, crossing, work),
            None => {
                crossing.finish(phase, &mut work.crossing);
                phase.survey(question, &mut self.scouts[0], &mut self.searches[0].findings);
                phase.collect(&mut self.scouts[0], work);
            }
        }
        let findings = &mut self.searches[0].findings;
        let level = raise_as_found(phase, lowest, findings, self.tuning.circle_size);
        let best = (findings.best.cost == level && level <= front).then(|| {
            lately.is_among_twins = findings.twins.slots.len() > 1;
            findings.best
        });
        (1..self.slots.len()).for_each(|place| self.raise_later(phase, place));
        best
    }

    /// If there is work for other threads, fills `slots` and says in how many parts each search is to be done.
    fn plan(&mut self, phase: &mut P, lowest: Slot, crossing: &Crossing, lately: &Lately) -> Option<usize> {
        let most = (self.tuning.threads * self.tuning.searches_per_thread).min(MOST_SEARCHES);
        push_upcoming(phase, lowest, most, lately.going_cost, &mut self.slots);
        let is_counting = crossing.effort() >= self.tuning.thread_effort;
        let threads = self.tuning.threads - usize::from(is_counting);
        let worthwhile = (lately.search_effort / self.tuning.thread_effort) as usize;
        let parts = (threads / self.slots.len()).min(phase.most_parts()).min(worthwhile).max(1);
        (parts > 1 || self.slots.len() > 1 || is_counting).then_some(parts)
    }

    fn survey_together(&mut self, phase: &mut P, first: Question, crossing: &mut Crossing, work: &mut Work) {
        let Self { scouts, slots, searches, crew, .. } = self;
        work.rounds += 1;
        work.early_searches += slots.len() as u64 - 1;
        slots[1..].iter().for_each(|&slot| phase.prepare(slot, &scouts[0], work));
        work.split_rounds += u64::from(first.parts > 1);
        let jobs = slots.len() * first.parts;
        searches.resize_with(searches.len().max(jobs), Search::default);
        let threads = self.tuning.threads.min(jobs + usize::from(crossing.effort() > 0.0));
        scouts.resize_with(scouts.len().max(threads), || phase.scout());

        let (graph, slots) = (&*phase, &slots[..]);
        let survey = |scout: &mut P::Scout, (job, search): (usize, &mut Search)| {
            let (place, part) = (job % slots.len(), job / slots.len());
            let front = if place == 0 { first.front } else { UNKNOWN };
            graph.survey(Question { slot: slots[place], front, part, ..first }, scout, &mut search.findings);
            if place > 0 && part == 0 {
                search.earlier.clear();
                graph.price_pairs(slots[place], &slots[..place], scout, |other, cost, is_covered| {
                    search.earlier.extend(is_covered.then_some((other, cost)));
                });
            }
        };
        let count = || crossing.count(graph, &mut work.crossing);
        crew.share(&mut scouts[..threads], searches[..jobs].iter_mut().enumerate(), survey, count);

        let (wholes, parts) = searches[..jobs].split_at_mut(slots.len());
        parts.iter().enumerate().for_each(|(job, part)| wholes[job % slots.len()].findings.absorb(&part.findings));
        crossing.finish(phase, &mut work.crossing);
        scouts[..threads].iter_mut().for_each(|scout| phase.collect(scout, work));
    }

    /// Raises the node of a search that is not the first.
    fn raise_later(&mut self, phase: &mut P, place: usize) {
        let (before, [Search { findings, earlier }, ..]) = self.searches.split_at_mut(place) else { return };
        let slot = self.slots[place];
        // It may have risen already, with a twin.
        if before.iter().any(|search| search.findings.twins.slots.contains(&slot)) {
            return findings.twins.slots.clear();
        }
        for &(other, cost) in &*earlier {
            let risen = std::iter::once(&self.slots[other]).chain(&before[other].findings.twins.slots);
            let is_close = |&&other: &&Slot| 2 * cost - phase.nodes()[other as usize].outer_level() < findings.reach;
            findings.close.extend(risen.filter(is_close).map(|&other| (other, cost)));
        }
        raise_as_found(phase, slot, findings, self.tuning.circle_size);
    }
}

/// The level of the lowest node but this one, or `HIGHEST` if the queue holds no other.
#[inline(always)]
fn next_level(phase: &mut impl Phase, lowest: Slot) -> Level {
    let (nodes, queue) = phase.nodes_and_queue();
    queue.lowest_except(lowest, nodes).map_or(HIGHEST, |next| nodes[next as usize].level)
}
