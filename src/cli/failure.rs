//! How a command ends badly, and the exit code for each way.

use std::io::{self, Write};

use crate::base::Error;
use crate::cli::wording::Wording;

pub type Outcome<T = ()> = Result<T, Failure>;

pub enum Failure {
    /// The command line is wrong: exit 2.
    Usage(String),
    /// The work could not be done: exit 1.
    Failed(String),
    /// Whoever read our output has seen enough, which is no fault: exit 0.
    ClosedPipe,
}

impl Failure {
    pub fn worded(error: Error, wording: Wording) -> Self {
        match &error {
            Error::Parameter { .. } => Self::Usage(wording.error(&error)),
            Error::Io { source, .. } if source.kind() == io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::Failed(wording.error(&error)),
        }
    }

    /// Says what went wrong, and gives the exit code.
    pub fn report(self) -> u8 {
        let (message, code) = match self {
            Self::Usage(message) => (message, 2),
            Self::Failed(message) => (message, 1),
            Self::ClosedPipe => return 0,
        };
        _ = writeln!(io::stderr(), "error: {message}");
        code
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::worded(error, Wording::Plain)
    }
}
