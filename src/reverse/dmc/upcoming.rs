//! Guesses which nodes will soon need a search. A wrong guess costs only time.

use super::level::{Slot, UNKNOWN};
use super::phase::Phase;

/// The nodes that are looked at for each one that is wanted.
const LOOKS: usize = 3;

/// A node is wanted only within one part in this many of the front. One that is far behind may be next in the queue all
/// the same, as a star's centre is, and each merge would have it searched again.
const NEARNESS: i64 = 32;

/// Appends the `lowest` node, and then those behind it that are worth searching now, up to `most` in all.
pub(super) fn push_upcoming(phase: &mut impl Phase, lowest: Slot, most: usize, going_cost: i64, slots: &mut Vec<Slot>) {
    let (nodes, queue) = phase.nodes_and_queue();
    let front = nodes[lowest as usize].level.max(going_cost);
    slots.push(lowest);
    // Waiting until such a node is at the front makes for fewer and larger rounds. A survivor always is, so it
    // does not count.
    let (mut looks, mut is_due) = (LOOKS * most, false);
    queue.visit_lowest(nodes, |slot, node| {
        if slot == lowest && node.level == UNKNOWN {
            return true;
        }
        if node.level > front + front / NEARNESS {
            return false;
        }
        let needs_search = node.is_unsettled() || node.is_overtaken(going_cost);
        slots.extend((slot != lowest && needs_search).then_some(slot));
        (looks, is_due) = (looks - 1, is_due || needs_search);
        (is_due || node.level < going_cost) && looks > 0 && slots.len() < most
    });
    if slots.len() > 1 {
        *slots = without_twins(phase, slots);
    }
}

/// A node's twins rise with it. They are known by their level, their degree and the sum of their neighbours' slots.
fn without_twins(phase: &impl Phase, slots: &[Slot]) -> Vec<Slot> {
    let standing = |slot: Slot| (phase.nodes()[slot as usize].level, phase.nodes()[slot as usize].degree);
    let (mut kept, mut neighbours) = (Vec::with_capacity(slots.len()), Vec::new());
    for equals in slots.chunk_by(|&x, &y| standing(x) == standing(y)) {
        if let &[only] = equals {
            kept.push(only);
            continue;
        }
        let mut seen = Vec::new();
        for &slot in equals {
            neighbours.clear();
            phase.push_neighbours(slot, &mut neighbours);
            let if_apart: u64 = neighbours.iter().copied().map(u64::from).sum();
            let if_linked = if_apart + u64::from(slot);
            if seen.iter().all(|&(apart, linked)| apart != if_apart && linked != if_linked) {
                seen.push((if_apart, if_linked));
                kept.push(slot);
            }
        }
    }
    kept
}
