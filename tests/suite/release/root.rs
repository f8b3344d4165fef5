//! The crate root stays short enough to read.

/// The names that a `lib.rs` lists in its documentation: modules and re-exports that are not hidden.
fn listed_names(source: &str) -> Vec<&str> {
    let mut names = Vec::new();
    for (at, _) in source.match_indices("\npub ").filter(|&(at, _)| !source[..at].ends_with("#[doc(hidden)]")) {
        let item = &source[at..];
        let end = if item.starts_with("\npub use") { item.find(';') } else { item.find([';', '{']) };
        let item = &item[..end.unwrap()];
        names
            .extend(item.split(',').filter_map(|name| name.rsplit([' ', ':', '{', '}', '\n']).find(|w| !w.is_empty())));
    }
    names
}

#[test]
fn the_root_lists_at_most_30_names() {
    let source = include_str!("../../../src/lib.rs").replace('\r', "");
    let names = listed_names(&source);
    assert!(["io", "reversal", "Graph", "reverse", "verify"].iter().all(|name| names.contains(name)), "{names:?}");
    assert!(!names.contains(&"*"), "a glob lists any number of names");
    assert!(names.len() <= 30, "{} names: {names:?}", names.len());
}
