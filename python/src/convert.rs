//! Errors, as Python expects them.

use std::io;

use pyo3::exceptions::{PyOSError, PyValueError};
use pyo3::prelude::*;
use ungrow::Error;

use crate::wording::keyword;

/// The built-in exception for an error, with the library's message.
pub fn exception(error: Error) -> PyErr {
    table_exception(error, "")
}

/// Likewise for a second table, whose keywords start with `prefix`.
pub fn table_exception(error: Error, prefix: &str) -> PyErr {
    match &error {
        Error::Io { source, file, .. } => match source.raw_os_error().filter(|_| cfg!(unix)) {
            // Python picks the subclass, such as FileNotFoundError, from the number.
            Some(number) => PyOSError::new_err((number, source.to_string(), file.clone())),
            None => io::Error::new(source.kind(), error.to_string()).into(),
        },
        _ => PyValueError::new_err(error.worded(|hint| keyword(hint, prefix))),
    }
}

/// Failing to encode or decode a result as JSON.
pub fn json_error(error: serde_json::Error) -> Error {
    Error::Data(error.to_string())
}
