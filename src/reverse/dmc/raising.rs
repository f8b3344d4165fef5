//! Raises a node's levels once its closest partners are known, and lowers those that must give way.

use super::friends::choose_outer_level;
use super::level::{HIGHEST, Level, Pair, Slot, allowance};
use super::node::LEAST_HEADROOM;
use super::phase::Phase;

/// Partners, each with the cost of its pair.
pub(super) type Close = Vec<(Slot, i64)>;

/// Lowers a node's level to at most `level`, and both of its levels to at most `outer`.
#[inline(always)]
pub(super) fn cap_levels(phase: &mut impl Phase, slot: Slot, level: Level, outer: Level) {
    let node = &phase.nodes()[slot as usize];
    if node.level > level || node.outer_level() > outer {
        phase.set_levels(slot, node.level.min(level).min(outer), node.outer_level().min(outer));
    }
}

/// Ends a search of all of a node's pairs, and returns its new level. Every partner that is not
/// `close` must allow it an outer level of `reach` without giving way.
pub(super) fn raise_after_search(
    phase: &mut impl Phase,
    slot: Slot,
    close: &mut Close,
    reach: Level,
    friends: usize,
) -> Level {
    phase.friends().circles.leave(slot);
    let nodes = phase.nodes();
    let outer = choose_outer_level(close, friends, reach, |other| nodes[other as usize].outer_level());
    close.retain(|&(other, cost)| 2 * cost - nodes[other as usize].outer_level() < outer);

    // Those that cost less become friends, and the rest give way. A former friend may stay one, which
    // spares its outer level.
    close.sort_unstable();
    let stays = |friend: Slot| friends > 0 && close.binary_search_by_key(&friend, |&(other, _)| other).is_ok();
    phase.friends().retain(slot, stays);
    for &(other, cost) in &*close {
        if cost < outer {
            phase.friends().add(slot, other);
        } else if !phase.friends().of(slot).contains(&other) {
            cap_levels(phase, other, HIGHEST, 2 * cost - outer);
        }
    }
    raise(phase, slot, outer, outer, close)
}

/// The partners that have just a node's neighbours.
#[derive(Default)]
pub(super) struct Twins {
    pub(super) slots: Vec<Slot>,
    /// What a pair with any of them costs, if there is one.
    pub(super) cost: i64,
}

impl Twins {
    /// Adds one, and returns the highest outer level that is of use to them.
    #[inline(always)]
    pub(super) fn add(&mut self, slot: Slot, cost: i64) -> Level {
        self.slots.push(slot);
        self.cost = cost;
        cost + LEAST_HEADROOM
    }
}

/// Ends a search that makes no friends, and returns the node's new level. Every other partner must allow
/// it `reach`, if those that are `close` give way.
///
/// Its twins' pairs cost what its own do, so they take its levels; without that, each merge in a clique would
/// search the whole clique again. At least `circle_size` of them become a [circle](super::circles) with it.
#[inline(always)]
pub(super) fn raise_with_twins(
    phase: &mut impl Phase,
    slot: Slot,
    (close, twins): (&Close, &Twins),
    reach: Level,
    circle_size: usize,
) -> Level {
    let level = if twins.slots.is_empty() { reach } else { reach.min(twins.cost) };
    let is_circle = twins.slots.len() >= circle_size && reach >= level + LEAST_HEADROOM;
    let outer = if is_circle { level + LEAST_HEADROOM } else { level };
    close.iter().for_each(|&(other, cost)| cap_levels(phase, other, HIGHEST, 2 * cost - outer));
    phase.set_levels(slot, level, outer);
    for &twin in &twins.slots {
        let node = &phase.nodes()[twin as usize];
        if (node.level, node.outer_level()) != (level, outer) {
            phase.set_levels(twin, level, outer);
        }
    }
    if is_circle {
        let members: Vec<_> =
            twins.slots.iter().chain([&slot]).map(|&twin| phase.nodes()[twin as usize].named(twin)).collect();
        phase.friends().circles.form(members.into_iter());
    } else {
        phase.friends().circles.leave(slot);
    }
    level
}

/// Searches only the friends of a node whose outer level is above its level. Returns its best pair if
/// that costs exactly its new level, and no stranger can tie with it.
pub(super) fn search_friends(phase: &mut impl Phase, slot: Slot, close: &mut Close) -> Option<Pair> {
    let fellow = phase.friends().circles.fellows(slot).next();
    fellow.inspect(|&fellow| phase.friends().add(slot, fellow));
    close.clear();
    phase.price_friends(slot, close);
    let with_fellow = close.iter().find(|&&(other, _)| Some(other) == fellow).map_or(HIGHEST, |&(_, cost)| cost);
    let (nodes, node) = (phase.nodes(), phase.nodes()[slot as usize]);
    let pair = |&(other, cost): &(Slot, i64)| Pair::new(cost, node.named(slot), nodes[other as usize].named(other));
    let best = close.iter().map(pair).min();
    let level = raise(phase, slot, node.outer_level().min(with_fellow), node.outer_level(), close);
    best.filter(|pair| pair.cost == level && level < node.outer_level())
}

/// Gives a node an outer level, and the highest level up to `ceiling` that its close partners allow if they give way.
fn raise(phase: &mut impl Phase, slot: Slot, ceiling: Level, outer: Level, close: &Close) -> Level {
    let allowed = |&(other, cost): &(Slot, i64)| allowance(cost, phase.nodes()[other as usize].level);
    let level = close.iter().map(allowed).fold(ceiling, Level::min);
    close.iter().for_each(|&(other, cost)| cap_levels(phase, other, 2 * cost - level, HIGHEST));
    phase.set_levels(slot, level, outer);
    level
}
