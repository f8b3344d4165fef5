//! Dates as people and spreadsheets write them, with or without a time of day. A time with no
//! offset is in UTC, so that the machine's zone never matters.

use std::borrow::Cow;

use jiff::civil::{Date, Time};
use jiff::fmt::strtime;
use jiff::tz::Offset;

use super::number::is_integer;
use crate::base::error::Result;
use crate::base::message::{Hint, Message, message};
use crate::io::read::options::DateOrder;
use crate::io::read::phrases::shown;

const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];

/// Whether a cell is a date, with the day or the month first.
pub(crate) fn is_date(cell: &str) -> bool {
    [DateOrder::DayFirst, DateOrder::MonthFirst].into_iter().any(|order| seconds(cell, order).is_some())
}

/// The order that a cell shows by being a date only one way.
pub(crate) fn order_shown(cell: &str) -> Option<DateOrder> {
    match (seconds(cell, DateOrder::DayFirst), seconds(cell, DateOrder::MonthFirst)) {
        (Some(_), None) => Some(DateOrder::DayFirst),
        (None, Some(_)) => Some(DateOrder::MonthFirst),
        _ => None,
    }
}

/// Seconds since 1970-01-01 UTC.
pub(crate) fn parse_date(cell: &str, order: Option<DateOrder>) -> Result<f64, Message> {
    let one_way = seconds(cell, order.unwrap_or(DateOrder::DayFirst));
    match (one_way, order) {
        (Some(_), None) if one_way != seconds(cell, DateOrder::MonthFirst) => Err(message![
            shown(cell),
            " could have the day or the month first; pass ",
            Hint::DATE_ORDER.word("dmy"),
            " or mdy"
        ]),
        (None, _) if is_date(cell) => {
            Err(format!("{} has its day and month in another order than the rest", shown(cell)).into())
        }
        _ => one_way.ok_or_else(|| format!("{} is not a date, as earlier ones are", shown(cell)).into()),
    }
}

fn seconds(cell: &str, order: DateOrder) -> Option<f64> {
    if !(6..=80).contains(&cell.len()) || !cell.contains(|c: char| c.is_ascii_digit()) {
        return None;
    }
    let cell = &*in_usual_order(cell);
    let (day, clock) = match cell.find(':') {
        Some(colon) => cell.split_at(cell[..colon].trim_end_matches(|c: char| c.is_ascii_digit()).len()),
        None => (cell, ""),
    };
    let date = date(if clock.is_empty() { day } else { day.strip_suffix([' ', 'T', 't', '_'])? }, order)?;
    let (time, offset) = if clock.is_empty() { (Time::midnight(), Offset::UTC) } else { time(clock)? };
    Some(offset.to_timestamp(date.to_datetime(time)).ok()?.as_duration().as_secs_f64())
}

/// The cell without any weekday or bracketed zone, and with the year before the time of day. Unix's
/// `date` and Twitter write `Wed Dec 26 15:03:07 +0000 2012`.
fn in_usual_order(cell: &str) -> Cow<'_, str> {
    const WEEKDAYS: [&str; 7] = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];
    if !cell.starts_with(char::is_alphabetic) {
        return cell.into();
    }
    let is_weekday = |word: &&str| {
        let word = word.trim_end_matches([',', '.']).to_lowercase();
        word.len() >= 3 && WEEKDAYS.iter().any(|day| day.starts_with(&word))
    };
    let words = cell.split_whitespace().skip_while(is_weekday).take_while(|word| !word.starts_with('('));
    let mut words: Vec<&str> = words.collect();
    if let Some(clock) = words.iter().position(|word| word.contains(':'))
        && let Some(year) = words[clock..].iter().position(|word| is_year(word))
    {
        words[clock..=clock + year].rotate_right(1);
    }
    words.join(" ").replace("GMT+", "+").replace("GMT-", "-").into()
}

pub(crate) fn is_year(cell: &str) -> bool {
    cell.len() == 4 && is_integer(cell) && cell.starts_with(['1', '2'])
}

/// Whether a cell is a date as a spreadsheet makes one of a name such as SEPT2: `2-Sep`, or in full.
pub(crate) fn is_date_from_name(cell: &str) -> bool {
    // As German, French, Spanish and Italian spreadsheets show the months that genes are taken for.
    const FOREIGN: [&str; 8] = ["mrz", "mär", "okt", "dez", "mars", "déc", "dic", "set"];
    let is_month = |word: &str| {
        let word = word.trim_start().to_lowercase();
        word.len() >= 3 && MONTHS.iter().chain(&FOREIGN).any(|month| month.starts_with(&word))
    };
    let is_day = |word: &str| word.len() <= 2 && is_integer(word);
    match cell.split(['-', '/', '.']).collect::<Vec<_>>()[..] {
        [day, month] if is_day(day) => is_month(month),
        // `OCT-4` and `DEC-1` are names as they were meant.
        [month, day] => is_month(month) && month.contains(char::is_lowercase) && day.len() == 2 && is_day(day),
        _ => !cell.starts_with(char::is_alphabetic) && is_date(cell),
    }
}

fn date(text: &str, order: DateOrder) -> Option<Date> {
    let parts: Vec<&str> =
        text.split(['-', '/', '.', ' ', ',', '年', '月', '日']).filter(|part| !part.is_empty()).collect();
    let is_word = |part: &str| !is_integer(part);
    let [year, month, day] = match parts[..] {
        // With a point it would be a number.
        [year, month] if year.len() == 4 && !is_word(year) && (is_word(month) || !text.contains(['.', ',', ' '])) => {
            [year, month, "1"]
        }
        [month, year] if year.len() == 4 && (is_word(month) || text.contains('/')) => [year, month, "1"],
        [year, month, day] if year.len() == 4 && !is_word(year) => [year, month, day],
        [month, day, year] if is_word(month) => [year, month, day],
        [day, month, year] if is_word(month) || order == DateOrder::DayFirst => [year, month, day],
        [month, day, year] => [year, month, day],
        _ => return None,
    };
    let named = || MONTHS.iter().position(|name| month.len() >= 3 && name.starts_with(&month.to_lowercase()));
    let month = if is_word(month) { named()? as i8 + 1 } else { month.parse().ok()? };
    // Two digits are a year from 1969 to 2068, as in POSIX.
    let year = match (year.len(), year.parse::<i16>().ok()?) {
        (4, year) => year,
        (2, year) => year + if year < 69 { 2000 } else { 1900 },
        _ => return None,
    };
    Date::new(year, month, day.trim_end_matches(['s', 't', 'n', 'd', 'r', 'h']).parse().ok()?).ok()
}

fn time(text: &str) -> Option<(Time, Offset)> {
    let text = ["Z", "z", "UTC", "GMT"].iter().find_map(|zone| text.strip_suffix(zone)).unwrap_or(text);
    let (clock, zone) = text.split_at(text.find(['+', '-']).unwrap_or(text.len()));
    let clock = clock.trim().replace(',', ".");
    let mut clocks = ["%H:%M:%S%.f", "%H:%M", "%I:%M:%S%.f %p", "%I:%M %p"].into_iter();
    let time = clocks.find_map(|format| strtime::parse(format, &clock).ok()?.to_time().ok())?;
    let offset = match zone {
        "" => Offset::UTC,
        _ => ["%:z", "%z", "%:::z"].into_iter().find_map(|format| strtime::parse(format, zone).ok()?.offset())?,
    };
    Some((time, offset))
}
