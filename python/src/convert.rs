//! Errors, as Python expects them.

use std::io;

use pyo3::exceptions::{PyOSError, PyValueError};
use pyo3::prelude::*;
use ungrow::Error;

/// The built-in exception for an error, with the library's message.
pub fn exception(error: Error) -> PyErr {
    match &error {
        Error::Io { source, file, .. } => match source.raw_os_error().filter(|_| cfg!(unix)) {
            // Python picks the subclass, such as FileNotFoundError, from the number.
            Some(number) => PyOSError::new_err((number, source.to_string(), file.clone())),
            None => io::Error::new(source.kind(), error.to_string()).into(),
        },
        Error::Parameter { name, cause, .. } => PyValueError::new_err(format!("{} {cause}", name.replace('-', "_"))),
        _ => PyValueError::new_err(error.to_string()),
    }
}

/// Failing to encode or decode a result as JSON.
pub fn json_error(error: serde_json::Error) -> Error {
    Error::Data(error.to_string())
}
