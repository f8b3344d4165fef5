//! What release 0.1 promised: its seeded results, and its names.

mod names;
mod networks;
mod record;
mod results;
mod root;
