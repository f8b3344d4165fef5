//! The library's one error type.

use std::{fmt, io};

use crate::base::message::{Hint, Message, printable};

/// A result whose error is [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Everything that can go wrong. The messages are written for the end user, and a front end can
/// have the options that they point to [spelt its own way](Self::worded).
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The operating system refused to read or write a file.
    #[non_exhaustive]
    Io {
        /// The file's name, as the caller gave it.
        file: String,
        /// What the operating system said.
        source: io::Error,
    },
    /// A file's content is malformed, ambiguous or not what was asked for.
    #[non_exhaustive]
    Input {
        /// The file's name, as the caller gave it.
        file: String,
        /// The line at fault, from 1, where the format has lines.
        line: Option<u64>,
        /// What is wrong.
        cause: String,
        /// The cause, with its hints apart from its text.
        message: Message,
    },
    /// An option is out of range or does not apply.
    #[non_exhaustive]
    Parameter {
        /// The option's name.
        name: &'static str,
        /// The rest of the sentence that starts with the name.
        cause: String,
        /// The cause, with its hints apart from its text.
        message: Message,
    },
    /// Values that are each well formed cannot be used, or cannot be used together: a history of
    /// another graph, say.
    Data(String),
    /// Like [`Data`](Self::Data), where an option would mend it.
    NeedsOption(Message),
    /// [`Control::cancel`](crate::Control::cancel) was called.
    Cancelled,
}

impl Error {
    pub(crate) fn io(file: impl ToString, source: io::Error) -> Self {
        Self::Io { file: file.to_string(), source }
    }

    pub(crate) fn input(file: impl ToString, line: Option<u64>, cause: impl Into<Message>) -> Self {
        let message = cause.into();
        Self::Input { file: file.to_string(), line, cause: message.to_string(), message }
    }

    pub(crate) fn parameter(name: &'static str, cause: impl Into<Message>) -> Self {
        let message = cause.into();
        Self::Parameter { name, cause: message.to_string(), message }
    }

    /// The whole message, with each option that it names as `word` spells it.
    ///
    /// ```
    /// let error = ungrow::read_graph_from(&b"a,b;c\nd,e;f\n"[..], "doubt.txt", &Default::default()).unwrap_err();
    /// assert!(error.worded(|hint| format!("the {} menu", hint.option)).ends_with("with the delimiter menu"));
    /// ```
    pub fn worded(&self, word: impl Fn(&Hint) -> String) -> String {
        match self {
            Self::Io { file, source } => printable(&format!("{file}: {source}")),
            Self::Input { file, line, message, .. } => {
                let line = line.map(|line| format!(", line {line}")).unwrap_or_default();
                format!("{}{line}: {}", printable(file), message.worded(word))
            }
            Self::Parameter { name, message, .. } => format!("{} {}", word(&Hint::new(name)), message.worded(&word)),
            Self::Data(cause) => printable(cause),
            Self::NeedsOption(message) => message.worded(word),
            Self::Cancelled => "cancelled".into(),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Parameter { name, cause, .. } => write!(formatter, "{name} {cause}"),
            _ => formatter.write_str(&self.worded(Hint::to_string)),
        }
    }
}
