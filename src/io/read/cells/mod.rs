//! What a single cell may hold.

pub(crate) mod date;
pub(crate) mod lists;
pub(crate) mod names;
pub(crate) mod number;
