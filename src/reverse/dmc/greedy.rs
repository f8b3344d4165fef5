//! Finds the best pair by searching the lowest node, until that has a pair which costs its level.

use super::crossing::Crossing;
use super::findings::Close;
use super::level::{Pair, Prices, Slot};
use super::node::Node;
use super::phase::{Lately, Phase};
use super::raising::search_friends;
use super::round::Round;
use super::work::Work;
use crate::base::control::Control;
use crate::base::error::Result;

/// One step can take a search of most nodes, and the choice of phase should not wait for them all.
const MOST_SEARCHES: usize = 1024;

/// A node may have been befriended by so many that a full search is cheaper.
const MOST_FRIENDS: usize = 160;

/// Beside a search of this much effort, a look at the pair at the front of the queue costs nothing.
const LONG_SEARCH: f32 = 3000.0;

pub(super) struct Greedy {
    pub(super) lately: Lately,
    pub(super) crossing: Crossing,
    /// The node of the latest search, and its best pair. That is the best covered one if the node is still lowest.
    pub(super) found: Option<(Slot, Pair)>,
    /// Scratch.
    close: Close,
}

impl Greedy {
    pub(super) fn new(prices: Prices) -> Self {
        Self { lately: Lately::default(), crossing: Crossing::new(prices), found: None, close: Close::new() }
    }

    /// The pair that the naive engine would merge, unless finding it takes many searches. Then ask again.
    #[inline(always)]
    pub(super) fn best_pair<P: Phase>(
        &mut self,
        phase: &mut P,
        round: &mut Round<P>,
        work: &mut Work,
        control: &Control,
    ) -> Result<Option<Pair>> {
        for _ in 0..MOST_SEARCHES {
            let (nodes, queue) = phase.nodes_and_queue();
            let lowest = queue.lowest(nodes);
            let node @ Node { level, key, .. } = nodes[lowest as usize];
            let found = self.found.take();
            let uncovered = phase.best_uncovered(level, work);
            if (uncovered.cost, uncovered.keys[0]) < (level, key) {
                return Ok(Some(uncovered));
            }
            let covered = match found {
                Some((slot, pair)) if (slot, pair.cost) == (lowest, level) => Some(pair),
                _ if self.lately.is_among_twins || self.lately.search_effort > LONG_SEARCH => {
                    pair_at_front(phase, lowest, &mut round.scouts[0], work)
                }
                _ => None,
            };
            if let Some(pair) = covered {
                return Ok(Some(pair.min(uncovered)));
            }
            control.check()?;
            let may_suffice = node.has_headroom() && !node.is_overtaken(self.lately.going_cost);
            if may_suffice && phase.friends().of(lowest).len() <= MOST_FRIENDS {
                work.friend_searches += 1;
                work.friends_priced += phase.friends().of(lowest).len() as u64;
                let pair = search_friends(phase, lowest, &mut round.scouts[0], &mut self.close);
                self.found = pair.map(|pair| (lowest, pair));
            } else {
                self.search(phase, round, lowest, work);
            }
        }
        Ok(None)
    }

    /// Searches all pairs of the lowest node.
    #[inline(never)]
    pub(super) fn search<P: Phase>(&mut self, phase: &mut P, round: &mut Round<P>, lowest: Slot, work: &mut Work) {
        self.found = round.search(phase, lowest, &mut self.crossing, &mut self.lately, work).map(|pair| (lowest, pair));
    }
}

/// The pair of the lowest node and the next, if it costs their level. Twins and large classes of ties
/// often make it so, and then no search is needed.
fn pair_at_front<P: Phase>(phase: &mut P, lowest: Slot, scout: &mut P::Scout, work: &mut Work) -> Option<Pair> {
    let (nodes, queue) = phase.nodes_and_queue();
    let next = queue.lowest_except(lowest, nodes)?;
    let (node, partner) = (nodes[lowest as usize], nodes[next as usize]);
    (partner.level == node.level && phase.covered_cost(lowest, next, scout) == Some(node.level)).then(|| {
        work.front_pairs += 1;
        Pair::new(node.level, node.named(lowest), partner.named(next))
    })
}
