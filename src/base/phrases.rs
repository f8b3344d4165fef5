//! Words that agree with a number.

use std::fmt::Display;

/// "1 node" or "2 nodes"; "1 entry" or "2 entries".
pub(crate) fn counted<N: Copy + Display + PartialEq + From<u8>>(count: N, noun: &str) -> String {
    let plural = noun.strip_suffix("ry").map_or_else(|| format!("{noun}s"), |stem| format!("{stem}ries"));
    format!("{count} {}", agreeing(count, noun, &plural))
}

/// The form of a word that goes with `count`.
pub(crate) fn agreeing<'a, N: PartialEq + From<u8>>(count: N, one: &'a str, several: &'a str) -> &'a str {
    if count == N::from(1) { one } else { several }
}
