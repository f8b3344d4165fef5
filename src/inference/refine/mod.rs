//! Samples whole DMC histories, for a better one than the greedy and a support for each duplication.
//!
//! Two lineages were linked just when some of their present-day descendants are, so a history is
//! fixed by its ranked tree. The model picks anchors uniformly, which makes all ranked trees equally
//! likely beforehand, and a tree's posterior is therefore proportional to the product of its steps.

mod chain;
mod clades;
mod consensus;
mod convergence;
mod driver;
mod result;

pub(super) use chain::run_chain;
pub use driver::RefineOptions;
pub(super) use driver::refine_with;
pub use result::Refinement;
