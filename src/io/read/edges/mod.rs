//! Loads the rows of a table of edges.

pub(crate) mod collector;
pub(crate) mod doubts;
pub(crate) mod parallel;
pub(crate) mod rules;
