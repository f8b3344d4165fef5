//! A Markov chain over the DMC histories of one graph, whose one move is to prune a subtree and graft
//! it back at another place.

mod contacts;
mod leads;
pub(super) mod leaves;
mod moves;
mod past;
pub(super) mod plan;
mod pricing;
pub(super) mod ranked;
mod search;
mod tariff;
#[cfg(test)]
mod tests;
mod tree;

pub(super) use moves::Sampler;
pub(super) use tariff::Tariff;
