//! Files in and out.

pub(crate) mod chronology;
pub(crate) mod history;
pub(crate) mod read;
pub(crate) mod ugr;
pub(crate) mod write;

pub use chronology::read_chronology;
pub use history::*;
pub use read::*;
pub use ugr::*;
pub use write::*;
