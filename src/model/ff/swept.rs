//! Release 0.1's estimate for the largest neighbourhoods, by which its histories are verified.
//!
//! Fires are confined and weighted as in [`sampled`](super::sampled), which searches before each
//! stop to see that no member is cut off. Here a cheaper rule sees to that: number the members
//! breadth-first from the anchor, and have each lit, at the latest, by the last of its
//! lower-numbered neighbours to burn. Fires that break the rule go uncounted, so the estimate errs low.

use super::draws::Draws;
use super::neighbourhood::Neighbourhood;
use super::weight::{Both, Weight};

/// Keeps the weight of passing a member by within bounds.
const GREATEST_SHARE: f64 = 0.95;

#[derive(Clone, Copy, Default)]
struct Fuel {
    number: u32,
    /// Passes of lower-numbered members that may yet light this one.
    lifelines: u32,
    /// The summed reach of all the passes that may yet light it.
    supply: f64,
    lit: bool,
}

/// Draws one fire and returns its weight.
pub(super) fn fire(around: &Neighbourhood, burns: &[f64], anchor: usize, draws: &mut Draws) -> Weight {
    let mut members = survey(around, burns, anchor);
    let mut weight = Weight::ONE;
    let mut queue = vec![anchor as u32];
    members[anchor].lit = true;
    for turn in 0..around.len() {
        let burning = queue[turn] as usize;
        let number = members[burning].number;
        for (pass, &burn) in burns.iter().enumerate() {
            let reach = around.reach(pass, burning, burn);
            let (first, mut open) = (queue.len(), 0.0);
            for other in around.row(pass, burning) {
                let fuel = &mut members[other];
                if fuel.lit {
                    continue;
                }
                open += 1.0;
                fuel.lifelines -= u32::from(number < fuel.number);
                let share =
                    if fuel.lifelines == 0 { 1.0 } else { (reach / fuel.supply.max(reach)).min(GREATEST_SHARE) };
                fuel.supply -= reach;
                fuel.lit = draws.unit() < share;
                weight.scale(Both::same(1.0 / if fuel.lit { share } else { 1.0 - share }));
                if fuel.lit {
                    queue.push(other as u32);
                }
            }
            // They could have been lit in any order, and one order stands for all.
            let mut unburnt = around.outside(pass, burning) + Both::same(open);
            for count in 1..=queue.len() - first {
                queue.swap(first + count - 1, first + draws.below(count));
                weight.scale(Both::same(burn * count as f64) / unburnt);
                unburnt = unburnt + Both::same(-1.0);
            }
            weight.scale(unburnt.chance_of_stopping(burn));
        }
    }
    weight
}

fn survey(around: &Neighbourhood, burns: &[f64], anchor: usize) -> Vec<Fuel> {
    let mut members = vec![Fuel::default(); around.len()];
    let mut order = vec![anchor];
    members[anchor].number = 1;
    for turn in 0..around.len() {
        let member = order[turn];
        let number = members[member].number;
        for (pass, &burn) in burns.iter().enumerate() {
            let reach = around.reach(pass, member, burn);
            for other in around.row(pass, member) {
                let fuel = &mut members[other];
                if fuel.number == 0 {
                    order.push(other);
                    fuel.number = order.len() as u32;
                }
                fuel.lifelines += u32::from(number < fuel.number);
                fuel.supply += reach;
            }
        }
    }
    members
}
