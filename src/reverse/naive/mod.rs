//! The paper's loops, which score everything at every step. They define the right answer.

pub(super) mod dmc;
pub(crate) mod ff;
pub(super) mod pa;
