//! The forest fire (section 2.2 of the paper).
//!
//! A new node links to a random anchor and sets it alight. Nodes burn in the order they were lit.
//! A burning node tosses a coin again and again: each head lights one more of its unburnt
//! neighbours, until the first tail or the last neighbour. The new node links to all that burn.
//!
//! In the directed variant a burning node makes two such *passes*, first over the nodes it points
//! to and then over those that point to it, each with its own coin. The undirected fire makes one.

mod anchor;
mod census;
mod columns;
mod cycles;
mod degree_bound;
mod draws;
mod exact;
mod growth;
mod link_bound;
mod masks;
mod mean_field;
mod neighbourhood;
mod parameters;
#[cfg(test)]
mod plain_sampled;
mod remains;
mod sampled;
mod score;
mod scorer;
mod simulated;
mod swept;
#[cfg(test)]
mod tests;
pub(crate) mod ties;
mod weight;

pub(crate) use census::Census;
pub(crate) use cycles::Cycles;
pub(crate) use mean_field::Leeway;
pub(crate) use neighbourhood::{Neighbourhood, WIDE_BITS, band};
pub use parameters::ForestFire;
pub(super) use parameters::MOST_SAMPLED;
pub(crate) use parameters::{BACKWARD, FORWARD};
pub(crate) use remains::{Remains, Shift};
pub(crate) use score::Score;
#[cfg(any(test, feature = "internals"))]
pub use scorer::LargeFires;
pub use scorer::Thresholds;
pub(crate) use scorer::{Rating, Scorer};
