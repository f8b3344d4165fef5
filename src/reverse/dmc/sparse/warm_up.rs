//! Gives the nodes with small neighbourhoods their first search all at once: on every core, and in
//! the order of memory rather than that of the queue.
//!
//! No node can give way to another here, so each takes at most the cost of its best pair, and leaves
//! every partner room for its first level.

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
    let node = &network.nodes[slot as usize];
    let neighbours = network.lists.entries(slot);
    let lists =
        || neighbours.iter().map(|&source| network.lists.searchable(source)).map(|(padded, length)| &padded[..length]);
    if neighbours.len() > u8::MAX.into() || lists().map(<[Slot]>::len).sum::<usize>() >= network.tuning.warm_entries {
        return node.level;
    }
    lists().for_each(|list| for_each_loaded_early(list, |other| counts[other as usize] += 1));
    counts[slot as usize] = 0;

    let is_gain = network.prices.per_common > 0;
    let mut level = if is_gain { network.natural_level(node) } else { HIGHEST };
    let mut price = |other: Slot, adjacent: bool| {
        let common = std::mem::take(&mut counts[other as usize]);
        if adjacent || is_gain && common > 0 {
            let partner = &network.nodes[other as usize];
            let common = u32::from(common) + network.hubs.shared(node.class, partner.class);
            let cost = network.prices.cost(node.degree + partner.degree, common, adjacent);
            level = level.min(cost).min(2 * cost - partner.level);
        }
    };
    neighbours.iter().for_each(|&other| price(other, true));
    lists().for_each(|list| list.iter().for_each(|&other| price(other, false)));
    level.max(node.level)
}
