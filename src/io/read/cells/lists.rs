//! Cells that list several things, as `TP53;MDM2` does and `Smith, J` does not.

use hashbrown::{HashMap, HashSet};

use super::number::{is_integer, is_number};

/// What may separate the items of a list, the likeliest first.
pub(crate) const LIST_SEPARATORS: [char; 5] = [';', '|', ',', '/', ' '];

/// Whether names often hold this separator, so that it shows a list only between items that are known.
pub(crate) fn is_common_in_names(separator: char) -> bool {
    matches!(separator, '/' | ' ')
}

/// The items of a list, without the brackets and quotes that Python prints around them.
pub(crate) fn list_items(cell: &str, separator: char) -> impl Iterator<Item = &str> + Clone {
    let inner = cell.strip_prefix(['[', '{']).and_then(|cell| cell.strip_suffix([']', '}']));
    let is_wrapping = move |c: char| c == ' ' || inner.is_some() && matches!(c, '\'' | '"');
    let parts = move |c: char| c == separator || separator == ' ' && c == '\u{a0}';
    let items = inner.unwrap_or(cell).split(parts).map(move |item| item.trim_matches(is_wrapping));
    items.filter(|item| !item.is_empty())
}

/// A label's pattern of capitals, small letters, digits and punctuation: `A9_A` for `TP53_HUMAN`.
/// A whole number keeps its length, as that is all there is to tell ids from times.
pub(crate) fn label_pattern(label: &str) -> String {
    let class = |c: char| match c {
        _ if c.is_numeric() => '9',
        _ if c.is_uppercase() => 'A',
        _ if c.is_alphabetic() => 'a',
        _ => c,
    };
    let mut classes: Vec<char> = label.chars().take(40).map(class).collect();
    if !is_integer(label) {
        classes.dedup();
    }
    classes.into_iter().collect()
}

/// What separates the items, and one of the lists, if some of these distinct cells are lists.
pub(crate) fn find_lists<'a>(cells: &[&'a str]) -> Option<(char, &'a str)> {
    LIST_SEPARATORS.into_iter().find_map(|separator| Some((separator, find_list(cells, separator)?)))
}

fn find_list<'a>(cells: &[&'a str], separator: char) -> Option<&'a str> {
    let items = |list| list_items(list, separator);
    let may_be_list = |cell: &&'a str| {
        cell.contains(separator) && items(*cell).nth(1).is_some() && !is_number(cell) && !cell.starts_with('(')
    };
    let lists: Vec<&str> = cells.iter().copied().filter(may_be_list).collect();
    let lengths: HashSet<usize> = lists.iter().map(|list| items(list).count()).collect();
    // Labels that all have as many parts are compound names, as `sp|P04637|P53` is.
    if lists.is_empty() || lengths.len() == 1 && lists.len() == cells.len() {
        return None;
    }
    let alone: HashSet<&str> = cells.iter().copied().collect();
    let mut uses = HashMap::<&str, usize>::new();
    lists.iter().flat_map(|list| items(list)).for_each(|item| *uses.entry(item).or_default() += 1);

    let is_telling = |list: &&&'a str| {
        let items = || items(**list);
        let pattern = |item| if is_integer(item) { "9".into() } else { label_pattern(item) };
        let are_codes = || {
            let patterns: HashSet<String> = items().map(pattern).collect();
            patterns.len() == 1 && patterns.iter().all(|pattern| pattern.contains('9'))
        };
        let recur = || lengths.len() > 1 && items().all(|item| uses[item] > 1 || alone.contains(item));
        let is_word = |item: &str| item.starts_with(char::is_alphabetic) && !item.contains(' ');
        let are_words = || lengths.len() > 2 && (separator != ',' || !list.contains(", ") && items().all(is_word));
        items().all(|item| alone.contains(item))
            || !is_common_in_names(separator) && (are_codes() || recur() || are_words())
    };
    let telling: Vec<&&str> = lists.iter().filter(is_telling).collect();
    telling.first().filter(|_| telling.len() * 2 >= lists.len()).map(|list| **list)
}
