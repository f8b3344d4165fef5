//! Raises a node's levels once its closest partners are known, and lowers those that must give way.

use super::findings::{Close, Findings};
use super::friends::choose_outer_level;
use super::level::{HIGHEST, Level, Pair, Slot, allowance};
use super::node::LEAST_HEADROOM;
use super::phase::Phase;

/// Lowers a node's level to at most `level`, and both of its levels to at most `outer`. Says whether it had to.
#[inline(always)]
pub(super) fn cap_levels(phase: &mut impl Phase, slot: Slot, level: Level, outer: Level) -> bool {
    let node = &phase.nodes()[slot as usize];
    let is_above = node.level > level || node.outer_level() > outer;
    if is_above {
        phase.set_levels(slot, node.level.min(level).min(outer), node.outer_level().min(outer));
    }
    is_above
}

/// Caps the levels of a partner of the searched node.
#[inline(always)]
fn give_way(phase: &mut impl Phase, slot: Slot, level: Level, outer: Level) {
    if cap_levels(phase, slot, level, outer) {
        settle(phase, slot);
    }
}

#[inline(always)]
fn settle(phase: &mut impl Phase, slot: Slot) {
    phase.nodes_and_queue().0[slot as usize].settle();
}

/// Ends a search of all of a node's pairs, and returns its new level.
#[inline(always)]
pub(super) fn raise_as_found(phase: &mut impl Phase, slot: Slot, findings: &mut Findings, circle_size: usize) -> Level {
    let named = phase.nodes()[slot as usize].named(slot);
    phase.friends_mut().circles.leave(named);
    let level = match findings.friends {
        Some(friends) => raise_with_friends(phase, slot, &mut findings.close, findings.reach, friends),
        None => raise_with_twins(phase, slot, findings, circle_size),
    };
    if findings.best.cost <= level {
        settle(phase, slot);
    }
    phase.note_raised(slot);
    level
}

fn raise_with_friends(phase: &mut impl Phase, slot: Slot, close: &mut Close, reach: Level, friends: usize) -> Level {
    let nodes = phase.nodes();
    let outer = choose_outer_level(close, friends, reach, |other| nodes[other as usize].outer_level());
    close.retain(|&(other, cost)| 2 * cost - nodes[other as usize].outer_level() < outer);

    // Those that cost less become friends, and the rest give way. A former friend may stay one, which
    // spares its outer level.
    close.sort_unstable();
    let stays = |friend: Slot| friends > 0 && close.binary_search_by_key(&friend, |&(other, _)| other).is_ok();
    phase.friends_mut().retain(slot, stays);
    for &(other, cost) in &*close {
        if cost < outer {
            phase.friends_mut().add(slot, other);
        } else if !phase.friends().of(slot).contains(&other) {
            give_way(phase, other, HIGHEST, 2 * cost - outer);
        }
    }
    raise(phase, slot, outer, outer, close)
}

/// The pairs of a node's twins cost what its own do, so they take its levels; without that, each merge in a clique
/// would search the whole clique again. At least `circle_size` of them become a [circle](super::circles) with it.
#[inline(always)]
fn raise_with_twins(phase: &mut impl Phase, slot: Slot, findings: &mut Findings, circle_size: usize) -> Level {
    let Findings { close, twins, reach, .. } = findings;
    let reach = choose_outer_level(close, 0, *reach, |other| phase.nodes()[other as usize].outer_level());
    let level = if twins.slots.is_empty() { reach } else { reach.min(twins.cost) };
    let is_circle = twins.slots.len() >= circle_size && reach >= level + LEAST_HEADROOM;
    let outer = if is_circle { level + LEAST_HEADROOM } else { level };
    close.iter().for_each(|&(other, cost)| give_way(phase, other, HIGHEST, 2 * cost - outer));
    phase.set_levels(slot, level, outer);
    for &twin in &twins.slots {
        let node = &phase.nodes()[twin as usize];
        if (node.level, node.outer_level()) != (level, outer) {
            phase.set_levels(twin, level, outer);
        }
        settle(phase, twin);
    }
    if is_circle {
        let mut circles = std::mem::take(&mut phase.friends_mut().circles);
        circles.form(twins.slots.iter().chain([&slot]).map(|&twin| phase.nodes()[twin as usize].named(twin)));
        phase.friends_mut().circles = circles;
    }
    level
}

/// Searches only the friends of a node whose outer level is above its level. Returns its best pair if
/// that costs exactly its new level, and no stranger can tie with it.
pub(super) fn search_friends<P: Phase>(
    phase: &mut P,
    slot: Slot,
    scout: &mut P::Scout,
    close: &mut Close,
) -> Option<Pair> {
    close.clear();
    let mut price = |others: &[Slot]| {
        if !others.is_empty() {
            phase.price_pairs(slot, others, scout, |place, cost, _| close.push((others[place], cost)));
        }
    };
    let fellow = phase.friends().circles.fellows(slot).next();
    price(fellow.as_slice());
    price(phase.friends().of(slot));
    let with_fellow = fellow.map_or(HIGHEST, |_| close[0].1);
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
    close.iter().for_each(|&(other, cost)| give_way(phase, other, 2 * cost - level, HIGHEST));
    phase.set_levels(slot, level, outer);
    level
}
