//! From text to the rows of a table: delimited text, or a sheet turned into it.

pub(crate) mod delimiter;
pub(crate) mod header;
pub(crate) mod layout;
pub(crate) mod split;
pub(crate) mod table;
