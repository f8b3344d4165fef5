//! From bytes to UTF-8 text.

pub(crate) mod decoder;
pub(crate) mod foreign;
pub(crate) mod json;
pub(crate) mod lines;
pub(crate) mod scanner;
pub(crate) mod stream;
