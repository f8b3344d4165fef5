//! Gives the nodes with small neighbourhoods their first search all at once: on every core, and in
//! the order of memory rather than that of the queue.
//!
//! No node can give way to another here, so each takes at most the cost of its best pair, and leaves
//! every partner room for the level that its degree allows. The other nodes get that level.

use rayon::prelude::*;

use super::network::Network;
use crate::base::machine::for_each_loaded_early;
use crate::reverse::dmc::level::{HIGHEST, Level, Slot};

/// Raises levels, which must all be first levels.
pub(super) fn warm_up(network: &mut Network) {
    let slots = network.nodes.len();
    let share = slots.div_ceil(4 * rayon::current_num_threads()).max(4096);
    let levels: Vec<Level> = (0..slots as Slot)
        .into_par_iter()
        .with_min_len(share)
        .map_init(|| vec![0; slots], |counts, slot| searched_level(network, slot, counts))
        .collect();
    for (node, level) in network.nodes.iter_mut().zip(levels) {
        node.level = level;
    }
}

/// `counts` is all zero before and after.
fn searched_level(network: &Network, slot: Slot, counts: &mut [u8]) -> Level {
    let (node, prices) = (&network.nodes[slot as usize], &network.prices);
    let neighbours = network.lists.entries(slot);
    let lists =
        || neighbours.iter().map(|&source| network.lists.searchable(source)).map(|(padded, length)| &padded[..length]);
    if neighbours.len() > u8::MAX.into() || lists().map(<[Slot]>::len).sum::<usize>() >= network.tuning.warm_entries {
        let is_covered = |&other: &Slot| prices.covers_link(node.degree, network.nodes[other as usize].degree);
        return if neighbours.iter().all(is_covered) { prices.level_apart(node.degree) } else { node.level };
    }
    lists().for_each(|list| for_each_loaded_early(list, |other| counts[other as usize] += 1));
    counts[slot as usize] = 0;

    let is_gain = prices.per_common > 0;
    let mut level = if is_gain { network.natural_level(node) } else { HIGHEST };
    let mut price = |other: Slot, adjacent: bool| {
        let common = std::mem::take(&mut counts[other as usize]);
        if adjacent || is_gain && common > 0 {
            let partner = &network.nodes[other as usize];
            let common = u32::from(common) + network.hubs.shared(node.class, partner.class);
            let cost = prices.cost(node.degree + partner.degree, common, adjacent);
            let may_rise = !adjacent || prices.covers_link(node.degree, partner.degree);
            level = level
                .min(cost)
                .min(2 * cost - if may_rise { prices.level_apart(partner.degree) } else { partner.level });
        }
    };
    neighbours.iter().for_each(|&other| price(other, true));
    lists().for_each(|list| list.iter().for_each(|&other| price(other, false)));
    level.max(node.level)
}
