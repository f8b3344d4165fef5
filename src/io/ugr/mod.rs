//! The memory-mapped graph file. `docs/files.md` gives its layout.

mod check;
mod layout;
mod read;
mod write;

#[cfg(any(test, feature = "internals"))]
pub(crate) use layout::checksum;
pub(crate) use layout::is_ugr;
pub(crate) use read::{from_bytes, open};
pub use write::write_ugr;
