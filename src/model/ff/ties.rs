//! The tie rule, which both engines follow.
//!
//! Each node waits an exponential time, drawn afresh whenever it loses a neighbour, and of equal
//! scores the earliest turn goes first. Exponential waits have no memory, so this imitates a
//! uniform pick among the tied nodes without listing them. A fixed order would not: a node that had
//! just become a leaf would often jump the whole queue.

use crate::base::random::{mix, salt};

/// When a node is due: a time, then its rank in the seeded order, so no two nodes share a turn.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Turn(pub(crate) u64);

impl Turn {
    pub(crate) fn rank(self) -> u32 {
        self.0 as u32
    }
}

#[derive(Clone)]
pub(crate) struct Clock {
    /// Changes at every step.
    salt: u64,
    /// The latest time at which a removed node was due.
    now: f32,
}

impl Clock {
    pub(crate) fn new(seed: u64) -> Self {
        Self { salt: salt(seed, "ties"), now: 0.0 }
    }

    /// Moves on to the next step, after the removal of the node that had this turn.
    pub(crate) fn advance(&mut self, taken: Turn) {
        self.salt = mix(self.salt.wrapping_add(1));
        self.now = self.now.max(f32::from_bits((taken.0 >> 32) as u32));
    }

    pub(crate) fn draw(&self, rank: u32) -> Turn {
        let uniform = ((mix(self.salt ^ u64::from(rank)) >> 40) + 1) as f32 / (1 << 24) as f32;
        // Floats that are not negative are ordered as their bits are.
        let time = self.now + libm::logf(uniform).abs();
        Turn(u64::from(time.to_bits()) << 32 | u64::from(rank))
    }
}
