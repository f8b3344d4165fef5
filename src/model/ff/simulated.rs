//! The paper's procedure: start plain fires at the anchor and count those that burn exactly the
//! neighbourhood. A fire is abandoned once it lights anything else.

use super::draws::Draws;
use super::neighbourhood::Neighbourhood;

#[derive(Clone, Default)]
pub(super) struct Simulator {
    /// All false between fires.
    lit: Vec<bool>,
    queue: Vec<u32>,
}

impl Simulator {
    /// Whether one fire burns exactly the neighbourhood, now and at the floor.
    ///
    /// Whether it strays is drawn apart from
    /// where it goes if it does not, so a hit stays a hit when degrees fall.
    pub(super) fn hits(&mut self, around: &Neighbourhood, burns: &[f64], anchor: usize, mut draws: Draws) -> [bool; 2] {
        self.lit.resize(around.len(), false);
        self.lit[anchor] = true;
        self.queue.push(anchor as u32);
        let confined = self.burn(around, burns, &mut draws);
        let complete = self.queue.len() == around.len();
        for member in self.queue.drain(..) {
            self.lit[member as usize] = false;
        }
        if complete { confined } else { [false; 2] }
    }

    /// Runs the fire, and says whether it stayed among the members.
    fn burn(&mut self, around: &Neighbourhood, burns: &[f64], draws: &mut Draws) -> [bool; 2] {
        let mut confined = [true; 2];
        let mut turn = 0;
        while let Some(&burning) = self.queue.get(turn) {
            turn += 1;
            for (pass, &burn) in burns.iter().enumerate() {
                let outside = around.outside(pass, burning as usize);
                while draws.unit() < burn {
                    let mut open = around.row(pass, burning as usize).filter(|&other| !self.lit[other]);
                    let inside = open.clone().count();
                    let draw = draws.unit();
                    for (confined, outside) in confined.iter_mut().zip([outside.0, outside.1]) {
                        *confined &= outside == 0.0 || draw * (outside + inside as f64) < inside as f64;
                    }
                    if confined == [false; 2] {
                        return confined;
                    }
                    let Some(lit) = open.nth(draws.below(inside)) else { break };
                    drop(open);
                    self.lit[lit] = true;
                    self.queue.push(lit as u32);
                }
            }
        }
        confined
    }
}
