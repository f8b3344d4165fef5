//! Pieces of sentences for the user.

pub(crate) fn delimiter_name(delimiter: char) -> String {
    match delimiter {
        '\t' => "tab".into(),
        ' ' => "space".into(),
        ',' => "comma".into(),
        ';' => "semicolon".into(),
        other => format!("{other:?}"),
    }
}

/// A file's text for a message: quoted, escaped, and cut if it is long.
pub(crate) fn shown(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("{:?}...", &text[..end]),
        None => format!("{text:?}"),
    }
}
