//! The plain twin of [`sampled`](super::sampled), for tests. It takes any number of members, so long
//! runs of it are also the yardstick for the estimates above 64.

use super::draws::Draws;
use super::neighbourhood::Neighbourhood;
use super::sampled::chance_of_going_on;
use super::weight::{Both, Weight};

struct Fire<'a> {
    around: &'a Neighbourhood,
    burns: &'a [f64],
    queue: Vec<usize>,
    is_lit: Vec<bool>,
    supply: Vec<f64>,
}

/// Draws one fire and returns its weight.
pub(super) fn fire(around: &Neighbourhood, burns: &[f64], anchor: usize, draws: &mut Draws) -> Weight {
    let len = around.len();
    let mut fire = Fire { around, burns, queue: Vec::new(), is_lit: vec![false; len], supply: vec![0.0; len] };
    (0..burns.len()).for_each(|pass| (0..len).for_each(|member| fire.add_supply(member, pass, 2.0)));
    fire.light(anchor);
    let mut weight = Weight::ONE;
    for (turn, pass) in (0..len).flat_map(|turn| (0..burns.len()).map(move |pass| (turn, pass))) {
        let (burning, burn) = (fire.queue[turn], burns[pass]);
        let reach = around.reach(pass, burning, burn);
        let share = |member: usize| (member, reach / fire.supply[member].max(reach));
        let mut open: Vec<(usize, f64)> = fire.unburnt_in(pass, burning).map(share).collect();
        loop {
            let unburnt = around.outside(pass, burning) + Both::same(open.len() as f64);
            if open.is_empty() {
                weight.scale(unburnt.chance_of_stopping(burn));
                break;
            }
            let total: f64 = open.iter().map(|&(_, share)| share).sum();
            let waiting = (fire.queue.len() - turn - 1) as u32;
            let go_on = if fire.may_stop(turn, pass) { chance_of_going_on(total, waiting) } else { 1.0 };
            let draw = draws.unit();
            if draw >= go_on {
                weight.scale(Both::same((1.0 - burn) / (1.0 - go_on)));
                break;
            }
            let mut left = draw / go_on * total;
            let covering = open.iter().position(|&(_, share)| {
                left -= share;
                left < 0.0
            });
            let (lit, share) = open.remove(covering.unwrap_or(open.len() - 1));
            weight.scale(Both::same(burn * total / (go_on * share)) / unburnt);
            fire.light(lit);
        }
        fire.add_supply(burning, pass, -1.0);
    }
    weight
}

impl Fire<'_> {
    fn unburnt_in(&self, pass: usize, member: usize) -> impl Iterator<Item = usize> {
        self.around.row(pass, member).filter(|&other| !self.is_lit[other])
    }

    fn add_supply(&mut self, member: usize, pass: usize, times: f64) {
        let reach = self.around.reach(pass, member, self.burns[pass]);
        self.around.row(pass, member).for_each(|other| self.supply[other] += times * reach);
    }

    fn light(&mut self, member: usize) {
        self.is_lit[member] = true;
        self.queue.push(member);
        (0..self.burns.len()).for_each(|pass| self.add_supply(member, pass, -1.0));
    }

    /// Whether the passes after this one can still reach every member that it could light.
    fn may_stop(&self, turn: usize, pass: usize) -> bool {
        let (burning, passes) = (self.queue[turn], self.burns.len());
        let passes_of = |member: usize| (0..passes).map(move |pass| (pass, member));
        let waiting = self.queue[turn + 1..].iter().flat_map(|&member| passes_of(member));
        let mut ahead: Vec<_> = passes_of(burning).skip(pass + 1).chain(waiting).collect();
        let mut reached = vec![false; self.around.len()];
        while !self.unburnt_in(pass, burning).all(|member| reached[member]) {
            let Some((pass, member)) = ahead.pop() else { return false };
            for other in self.unburnt_in(pass, member) {
                if !std::mem::replace(&mut reached[other], true) {
                    ahead.extend(passes_of(other));
                }
            }
        }
        true
    }
}
