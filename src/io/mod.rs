//! Files in and out.
//!
//! [`read_graph`], [`read_history`] and the other readers work out a file's format from its content. [`Save`]
//! writes a result in the format that a file's name stands for, and the `write_` functions write to any stream.

pub(crate) mod chronology;
mod format;
pub(crate) mod history;
mod past;
pub(crate) mod read;
pub(crate) mod save;
pub(crate) mod ugr;
pub(crate) mod write;

pub use chronology::{read_chronology, read_chronology_for};
pub use format::FileFormat;
pub use history::*;
pub use past::{Past, TimesFile, read_past};
pub use read::*;
#[cfg(feature = "serde")]
pub use save::write_json;
pub use save::{NetworkFile, Save, compress_as_named};
pub use ugr::*;
pub use write::*;
