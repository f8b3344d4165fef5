//! What can be learnt about a node without changing anything, and so on any thread.
//!
//! The cheapest test comes first. Each may spare the rest, by finding a node that ties with this one
//! and goes first, or a bound on its score that is below the *bar*: its entry and the last step's score.

use std::cmp::Ordering;

use super::marks::FewMarks;
use super::memory::{Memory, Pattern, Recalled};
use super::network::Network;
use super::standing::{Candidate, Standing};
use crate::graph::NodeId;
use crate::model::ff::ties::Turn;
use crate::model::ff::{Census, FORWARD, Leeway, Neighbourhood, Rating, Score, Scorer, WIDE_BITS};

#[derive(Clone, Copy)]
pub(super) enum Finding {
    /// Its neighbours are not connected, so it has this standing at this score.
    Split(Standing, Score),
    Twin,
    /// It can have this standing at this score, which is below its entry.
    Outclassed(Standing, Score),
    /// A little more than the score and the ceiling of a large node.
    Previewed([Score; 2]),
    Rated(Rating),
}

/// The engine as an appraisal sees it.
#[derive(Clone, Copy)]
pub(super) struct View<'a> {
    pub(super) network: &'a Network,
    pub(super) candidates: &'a [Candidate],
    pub(super) memory: &'a Memory,
    pub(super) removals: u32,
    pub(super) last_score: Score,
    pub(super) symmetric: bool,
}

/// Orders nodes by how long they are likely to last, and so to bear witness to a split.
pub(super) fn by_stamina(network: &Network, candidates: &[Candidate], one: NodeId, other: NodeId) -> Ordering {
    let turn = |node: NodeId| candidates[node as usize].turn;
    network.degrees(one).cmp(&network.degrees(other)).then_with(|| turn(one).cmp(&turn(other)))
}

impl View<'_> {
    fn turn(&self, node: NodeId) -> Turn {
        self.candidates[node as usize].turn
    }

    /// Two of a node's neighbours in different pieces, given the piece of each by its place.
    fn witnesses(&self, node: NodeId, piece: impl Fn(usize) -> u32) -> Option<Standing> {
        let members = self.network.members(node);
        let stamina =
            |&one: &usize, &other: &usize| by_stamina(self.network, self.candidates, members[one], members[other]);
        let one = (0..members.len()).max_by(stamina)?;
        let other = (0..members.len()).filter(|&place| piece(place) != piece(one)).max_by(stamina)?;
        Some(Standing::Split(members[one], members[other]))
    }

    /// Saves a clique from having each of its nodes gathered at each step. Of the neighbours in `marks` that
    /// have the node's degree, it tries the one that goes first.
    fn is_behind_likeliest_twin(&self, node: NodeId, marks: &FewMarks) -> bool {
        let (members, degrees) = (self.network.members(node), self.network.degrees(node));
        let equals = members.iter().copied().filter(|&member| self.network.degrees(member) == degrees);
        let first = equals.min_by_key(|&member| self.turn(member)).filter(|&first| self.turn(first) < self.turn(node));
        let shares_the_rest = |first| marks.find(self.network.members(first)).count_ones() + 1 == degrees[FORWARD];
        self.twins_tie() && first.is_some_and(shares_the_rest)
    }

    fn twins_tie(&self) -> bool {
        self.symmetric && !self.network.is_directed()
    }

    /// Whether any twin goes before the node, given each member's fuel and links inside.
    fn is_behind_twin(&self, node: NodeId, counts: impl Iterator<Item = (u32, u32)>) -> bool {
        let members = self.network.members(node);
        let others = members.len() as u32 - 1;
        let mut twins = members.iter().zip(counts).filter(|&(_, counts)| counts == (others, others));
        self.twins_tie() && twins.any(|(&twin, _)| self.turn(twin) < self.turn(node))
    }
}

/// One thread's tools, aligned so that no two threads share a cache line.
#[repr(align(128))]
pub(super) struct Appraiser {
    scorer: Scorer,
    marks: FewMarks,
    census: Census,
    words: Vec<u32>,
    // Its part of the engine's counts.
    pub(super) gathered: u64,
    pub(super) scanned: u64,
    pub(super) exact: u64,
    pub(super) estimated: u64,
}

impl Appraiser {
    pub(super) fn new(scorer: Scorer) -> Self {
        Self {
            scorer,
            marks: FewMarks::new(),
            census: Census::default(),
            words: Vec::new(),
            gathered: 0,
            scanned: 0,
            exact: 0,
            estimated: 0,
        }
    }

    /// Appraises a node that is queued at `entry`: a small one, whose neighbourhood is left in `around`, or a large one that keeps tallies.
    pub(super) fn appraise(&mut self, view: View, node: NodeId, entry: Score, around: &mut Neighbourhood) -> Finding {
        if self.scorer.scores_by_counts(view.network.members(node).len()) {
            return self.by_counts(view, node, entry);
        }
        self.marks.mark(view.network.members(node));
        if view.is_behind_likeliest_twin(node, &self.marks) {
            return Finding::Twin;
        }
        self.gathered += 1;
        self.scanned += view.network.gather_small(node, &self.marks, around);
        self.by_links(view, node, entry, around)
    }

    /// Appraises a node whose neighbourhood has been surveyed.
    pub(super) fn by_links(&mut self, view: View, node: NodeId, entry: Score, around: &mut Neighbourhood) -> Finding {
        /// Likelihoods this small cost no more than their bounds.
        const CHEAP_DEGREE: usize = 2;
        /// Likelihoods this small cost little more than looking them up.
        const UNREMEMBERED_DEGREE: usize = 4;
        if around.pieces() != 1 {
            let standing = view.witnesses(node, |place| around.piece(place)).unwrap_or(Standing::Unrated);
            return Finding::Split(standing, Score::impossible(around.len() as u32, around.pieces()));
        }
        if around.len() > CHEAP_DEGREE {
            if view.is_behind_twin(node, around.members().iter().map(|member| (member.fuel[0], member.inside[0]))) {
                return Finding::Twin;
            }
            let (bound, bar) = (self.scorer.screen(around, self.scorer.band_bits()), entry.min(view.last_score));
            if bound < bar {
                return match self.scorer.screen(around, WIDE_BITS) {
                    wide if wide < bar => Finding::Outclassed(Standing::Distant, wide),
                    _ => Finding::Outclassed(Standing::Rated(bound), bound),
                };
            }
        }
        around.arrange();
        if around.len() <= UNREMEMBERED_DEGREE || !around.is_small() || !view.symmetric {
            return Finding::Rated(self.rate(around));
        }
        let pattern = Pattern::of(around, self.scorer.band_bits(), &mut self.words);
        match view.memory.recall(pattern, around) {
            Some(Recalled::Rating(rating)) => Finding::Rated(rating),
            Some(Recalled::Ceiling(ceiling)) if ceiling < entry => {
                Finding::Outclassed(Standing::Rated(ceiling), ceiling)
            }
            _ => {
                let rating = self.rate(around);
                view.memory.keep(pattern, around, rating);
                Finding::Rated(rating)
            }
        }
    }

    fn rate(&mut self, around: &Neighbourhood) -> Rating {
        *if self.scorer.is_exact(around.len()) { &mut self.exact } else { &mut self.estimated } += 1;
        self.scorer.rate(around)
    }

    fn by_counts(&mut self, view: View, node: NodeId, entry: Score) -> Finding {
        view.network.take_census(node, &mut self.census);
        let Census { fuel, inside: [forward, backward] } = &self.census;
        let loners = forward.iter().zip(backward).filter(|&(forward, backward)| forward | backward == 0).count();
        if loners > 0 {
            let piece = |place: usize| if forward[place] | backward[place] == 0 { place as u32 } else { u32::MAX };
            let (degree, standing) = (forward.len(), view.witnesses(node, piece).unwrap_or(Standing::Unrated));
            return Finding::Split(standing, Score::impossible(degree as u32, degree.min(loners + 1) as u32));
        }
        if view.is_behind_twin(node, fuel[0].iter().copied().zip(forward.iter().copied())) {
            return Finding::Twin;
        }
        // In a dense core some neighbour leaves its band at every step, so bands alone save little.
        let usual = self.scorer.band_bits();
        let outlooks = [(5, usual), (20, usual), (32, WIDE_BITS)].into_iter().map(|(grace, bits)| {
            let (bound, gain) = self.scorer.outlook(&self.census, Leeway { grace, bits });
            (Standing::Approaching { gain, grace_ends: view.removals + grace, wide: bits < usual }, bound)
        });
        match outlooks.take_while(|&(_, bound)| bound < entry.min(view.last_score)).last() {
            Some((standing, bound)) => Finding::Outclassed(standing, bound),
            None => Finding::Previewed(self.scorer.preview(&self.census)),
        }
    }
}
