//! What every other folder leans on: errors, control of long calls, randomness and the machine.

pub(crate) mod control;
pub(crate) mod error;
pub(crate) mod fixed;
pub(crate) mod machine;
pub(crate) mod names;
pub(crate) mod random;
