//! Which columns of a table to read.

pub(crate) mod ends;
pub(crate) mod evidence;
pub(crate) mod score;
