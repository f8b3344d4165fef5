//! Finds the best pair by searching the lowest node, until that has a pair which costs its level.

use super::level::{Pair, Slot};
use super::node::Node;
use super::phase::{Lately, Phase};
use super::raising::{Close, search_friends};
use super::work::Work;
use crate::base::control::Control;
use crate::base::error::Result;

/// One step can take a search of most nodes, and the choice of phase should not wait for them all.
const MOST_SEARCHES: usize = 1024;

/// A node may have been befriended by so many that a full search is cheaper.
const MOST_FRIENDS: usize = 160;

/// Beside a search of this much effort, a look at the pair at the front of the queue costs nothing.
const LONG_SEARCH: f32 = 3000.0;

#[derive(Default)]
pub(super) struct Greedy {
    pub(super) lately: Lately,
    /// Scratch.
    close: Close,
}

impl Greedy {
    /// The pair that the naive engine would merge, unless finding it takes many searches. Then ask again.
    #[inline(always)]
    pub(super) fn best_pair(
        &mut self,
        phase: &mut impl Phase,
        work: &mut Work,
        control: &Control,
    ) -> Result<Option<Pair>> {
        let mut found = None;
        for _ in 0..MOST_SEARCHES {
            let (nodes, queue) = phase.nodes_and_queue();
            let lowest = queue.lowest(nodes);
            let Node { level, key, headroom, .. } = nodes[lowest as usize];
            let uncovered = phase.best_uncovered(level, work);
            if (uncovered.cost, uncovered.keys[0]) < (level, key) {
                return Ok(Some(uncovered));
            }
            let covered = match found {
                Some((slot, pair)) if slot == lowest => Some(pair),
                _ if self.lately.is_among_twins || self.lately.search_effort > LONG_SEARCH => {
                    pair_at_front(phase, lowest, work)
                }
                _ => None,
            };
            if let Some(pair) = covered {
                return Ok(Some(pair.min(uncovered)));
            }
            control.check()?;
            let pair = if headroom > 0 && phase.friends().of(lowest).len() <= MOST_FRIENDS {
                work.friend_searches += 1;
                work.friends_priced += phase.friends().of(lowest).len() as u64;
                search_friends(phase, lowest, &mut self.close)
            } else {
                phase.search(lowest, &mut self.lately, work)
            };
            found = pair.map(|pair| (lowest, pair));
        }
        Ok(None)
    }
}

/// The pair of the lowest node and the next, if it costs their level. Twins and large classes of ties
/// often make it so, and then no search is needed.
fn pair_at_front(phase: &mut impl Phase, lowest: Slot, work: &mut Work) -> Option<Pair> {
    let (nodes, queue) = phase.nodes_and_queue();
    let next = queue.lowest_except(lowest, nodes)?;
    let (node, partner) = (nodes[lowest as usize], nodes[next as usize]);
    (partner.level == node.level && phase.covered_cost(lowest, next) == Some(node.level)).then(|| {
        work.front_pairs += 1;
        Pair::new(node.level, node.named(lowest), partner.named(next))
    })
}
