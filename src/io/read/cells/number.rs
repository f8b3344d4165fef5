//! Numbers as people and spreadsheets write them: with decimal commas, grouped digits or a
//! typographic minus.

use crate::base::error::Result;
use crate::base::message::{Hint, Message, message};
use crate::io::read::phrases::shown;

pub(crate) fn is_integer(cell: &str) -> bool {
    !cell.is_empty() && cell.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether a cell is a number with either decimal mark.
pub(crate) fn is_number(cell: &str) -> bool {
    parse_with(cell, '.').or_else(|| parse_with(cell, ',')).is_some()
}

/// Whether a cell that should hold a number or a date says that there is none.
pub(crate) fn is_missing(cell: &str) -> bool {
    let words = ["", "-", ".", "?", "na", "n/a", "#n/a", "<na>", "nan", "nat", "null", "none", "unknown", "\\n"];
    words.iter().any(|word| cell.eq_ignore_ascii_case(word)) || is_error_value(cell)
}

/// Whether a cell is what a spreadsheet shows for a formula that failed.
pub(crate) fn is_error_value(cell: &str) -> bool {
    matches!(cell, "#N/A" | "#REF!" | "#VALUE!" | "#DIV/0!" | "#NAME?" | "#NUM!" | "#NULL!" | "#SPILL!" | "#CALC!")
}

/// Stands in a sheet's text for a formula that was saved without its value. It is an error only
/// in a column that is read.
pub(crate) const UNSAVED: &str = "#UNSAVED!";
pub(crate) const UNSAVED_CAUSE: &str =
    "is a formula with no saved value; open the workbook in a spreadsheet program and save it again";

/// 0 for `false` and 1 for `true`, in any case.
pub(crate) fn truth(cell: &str) -> Option<f64> {
    let words = [("false", 0.0), ("true", 1.0)];
    words.into_iter().find(|(word, _)| cell.eq_ignore_ascii_case(word)).map(|(_, value)| value)
}

/// Whether a cell is zero or false. Much quicker than parsing it.
pub(crate) fn is_zero(cell: &str) -> bool {
    let digits = cell.split(['e', 'E']).next().unwrap_or(cell);
    digits.contains('0') && digits.bytes().all(|byte| b"0.,+-".contains(&byte)) || cell.eq_ignore_ascii_case("false")
}

/// A column's decimal mark, if anything shows it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Decimal(Option<char>);

impl Decimal {
    /// The mark that is asked for, or that the first cell to make sense only one way shows. Failing
    /// that, semicolons between the cells are a sign of decimal commas.
    pub(crate) fn of<'a>(mut cells: impl Iterator<Item = &'a str>, asked: Option<char>, delimiter: u8) -> Self {
        let mut has_comma = false;
        let shown_by = |cell: &str| {
            has_comma |= cell.contains(',');
            match (parse_with(cell, '.'), parse_with(cell, ',')) {
                (Some(_), None) => Some('.'),
                (None, Some(_)) => Some(','),
                _ => None,
            }
        };
        Self(asked.or_else(|| cells.find_map(shown_by)).or((has_comma && delimiter == b';').then_some(',')))
    }

    pub(crate) fn marked(mark: char) -> Self {
        Self(Some(mark))
    }

    /// A finite number, or nothing if the cell says that it is missing.
    pub(crate) fn parse(self, cell: &str) -> Result<Option<f64>, Message> {
        let number = match self.0 {
            Some(mark) => parse_with(cell, mark),
            None if cell.contains(',') => match (parse_with(cell, '.'), parse_with(cell, ',')) {
                (Some(large), Some(small)) => {
                    return Err(message![
                        format!("{} could be {large} or {small}; give the decimal mark with ", shown(cell)),
                        Hint::DECIMAL
                    ]);
                }
                (large, small) => large.or(small),
            },
            None => parse_with(cell, '.'),
        };
        match number {
            None if is_number(cell) => {
                Err(format!("{} has another decimal mark than the rest of its column", shown(cell)).into())
            }
            None if cell == UNSAVED => Err(UNSAVED_CAUSE.into()),
            None if !is_missing(cell) => Err(format!("{} is not a number", shown(cell)).into()),
            number => Ok(number),
        }
    }
}

/// A finite number, given the decimal mark.
pub(crate) fn parse_with(cell: &str, mark: char) -> Option<f64> {
    if !cell.ends_with(|c: char| c.is_ascii_digit() || c == mark) {
        return None;
    }
    if (mark == '.' || !cell.contains('.'))
        && let Ok(number) = cell.parse::<f64>()
    {
        return number.is_finite().then_some(number);
    }
    let unsigned = cell.strip_prefix(['-', '\u{2212}']);
    let digits = unsigned.or(cell.strip_prefix('+')).unwrap_or(cell);
    let (whole, fraction) = digits.split_once(mark).unwrap_or((digits, ""));
    let whole = ungrouped(whole).filter(|whole| !whole.is_empty() || !fraction.is_empty())?;
    let number: f64 = if digits.contains(mark) { format!("{whole}.{fraction}") } else { whole }.parse().ok()?;
    number.is_finite().then_some(if unsigned.is_some() { -number } else { number })
}

/// Digits without the marks between their thousands.
fn ungrouped(whole: &str) -> Option<String> {
    if whole.is_empty() || is_integer(whole) {
        return Some(whole.into());
    }
    let mut groups = whole.split([',', '.', '\'', '\u{a0}', '\u{202f}']);
    let first = groups.next().filter(|first| is_integer(first) && first.len() <= 3 && !first.starts_with('0'))?;
    groups.try_fold(first.to_string(), |digits, group| (group.len() == 3 && is_integer(group)).then(|| digits + group))
}

/// The commonest value; of several, the largest.
pub(crate) fn mode(values: impl Iterator<Item = usize>) -> Option<usize> {
    let mut values: Vec<usize> = values.collect();
    values.sort_unstable();
    values.chunk_by(|x, y| x == y).max_by_key(|run| run.len()).map(|run| run[0])
}
