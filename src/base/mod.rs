//! What every other module leans on: errors, and control of long calls.

pub(crate) mod control;
pub(crate) mod crew;
pub(crate) mod error;
pub(crate) mod fixed;
pub(crate) mod machine;
pub(crate) mod message;
mod meter;
pub(crate) mod names;
pub(crate) mod phrases;
pub(crate) mod random;

pub use control::{Control, Progress};
pub use error::{Error, Result};
pub use message::{Hint, HintValue, Message};
