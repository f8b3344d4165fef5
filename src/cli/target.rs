//! Tells whether two outputs, or an output and an input, are the same.

use std::io;
use std::path::PathBuf;

use same_file::Handle;

/// What an output writes to, in a form that shows whether two are the same.
#[derive(Clone, PartialEq)]
pub enum Target {
    Stdout,
    /// A regular file, by its canonical path.
    File(PathBuf),
    /// A device, a pipe or an open descriptor.
    Stream(PathBuf),
}

impl Target {
    /// The regular file that is there now. Anything else is not opened, as that could block.
    pub fn existing_file(&self) -> Option<Handle> {
        match self {
            Self::Stdout => regular(Handle::stdout()),
            Self::File(path) | Self::Stream(path) => path.is_file().then(|| Handle::from_path(path).ok())?,
        }
    }
}

pub fn regular(handle: io::Result<Handle>) -> Option<Handle> {
    handle.ok().filter(|handle| handle.as_file().metadata().is_ok_and(|found| found.is_file()))
}
