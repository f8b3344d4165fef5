//! Pieces of HTML, and numbers for display. Only [`element`] takes markup: all else escapes its text.

use serde_json::Value;

/// JSON with no `<` in it, so that nothing in it can end its element or open a comment.
pub(super) fn embedded(data: &Value) -> String {
    data.to_string().replace('<', "\\u003c")
}

pub(super) fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;")
}

/// `opening` is a tag's name, with any attributes.
pub(super) fn element(opening: &str, markup: &str) -> String {
    let name = opening.split(' ').next().unwrap_or(opening);
    format!("<{opening}>{markup}</{name}>")
}

pub(super) fn text(opening: &str, text: &str) -> String {
    element(opening, &escaped(text))
}

pub(super) fn note(words: &str) -> String {
    text(r#"p class="note""#, words)
}

/// A table in which each row starts with its heading. It has a row of `headings` unless they are none.
pub(super) fn table<const N: usize>(headings: &[&str], rows: impl IntoIterator<Item = [String; N]>) -> String {
    let head: String = headings.iter().map(|heading| text(r#"th scope="col""#, heading)).collect();
    let cell = |(at, cell): (usize, &String)| text(if at == 0 { r#"th scope="row""# } else { "td" }, cell);
    let rows = rows.into_iter().map(|row| row.iter().enumerate().map(cell).collect());
    let rows = [head].into_iter().chain(rows).filter(|row: &String| !row.is_empty());
    element("table", &rows.map(|row| element("tr", &row)).collect::<String>())
}

/// With commas between the thousands.
pub(super) fn whole(number: u64) -> String {
    match number / 1000 {
        0 => number.to_string(),
        thousands => format!("{},{:03}", whole(thousands), number % 1000),
    }
}

pub(super) fn counted(count: u64, noun: &str) -> String {
    format!("{} {noun}{}", whole(count), if count == 1 { "" } else { "s" })
}

/// To three significant digits.
pub(super) fn decimal(number: f64) -> String {
    let rounded: f64 = format!("{number:.2e}").parse().unwrap_or(number);
    if rounded >= 1000.0 { whole(rounded as u64) } else { rounded.to_string().replace('-', "−") }
}
