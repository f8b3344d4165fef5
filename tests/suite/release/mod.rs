//! What release 0.1 promised: its seeded results, and its names.

mod names;
mod results;
mod root;
