//! The library's one error type.

use std::io;

/// A result whose error is [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Everything that can go wrong. The messages are written for the end user.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The operating system refused to read or write a file.
    #[error("{file}: {source}")]
    #[non_exhaustive]
    Io {
        /// The file's name, as the caller gave it.
        file: String,
        /// What the operating system said.
        source: io::Error,
    },
    /// A file's content is malformed, ambiguous or not what was asked for.
    #[error("{file}{}: {cause}", line.map(|line| format!(", line {line}")).unwrap_or_default())]
    #[non_exhaustive]
    Input {
        /// The file's name, as the caller gave it.
        file: String,
        /// The line at fault, from 1, where the format has lines.
        line: Option<u64>,
        /// What is wrong.
        cause: String,
    },
    /// An option is out of range or does not apply.
    #[error("{name} {cause}")]
    #[non_exhaustive]
    Parameter {
        /// The option's name.
        name: &'static str,
        /// The rest of the sentence that starts with the name.
        cause: String,
    },
    /// Values that are each well formed cannot be used, or cannot be used together: a history of
    /// another graph, say.
    #[error("{0}")]
    Data(String),
    /// [`Control::cancel`](crate::Control::cancel) was called.
    #[error("cancelled")]
    Cancelled,
}

impl Error {
    pub(crate) fn io(file: impl ToString, source: io::Error) -> Self {
        Self::Io { file: file.to_string(), source }
    }

    pub(crate) fn input(file: impl ToString, line: Option<u64>, cause: impl Into<String>) -> Self {
        Self::Input { file: file.to_string(), line, cause: cause.into() }
    }

    pub(crate) fn parameter(name: &'static str, cause: impl Into<String>) -> Self {
        Self::Parameter { name, cause: cause.into() }
    }
}
