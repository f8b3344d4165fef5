//! A column of nodes and a column of times, which are all numbers or all dates.

use std::io::Read;
use std::path::Path;

use hashbrown::HashMap;

use super::records::{DistinctPairs, for_each_record, labelled, open_table, with_header};
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::base::message::{Hint, Message, message};
use crate::base::phrases::counted;
use crate::graph::{NodeTimes, TimeUnit};
use crate::io::read::bytes::source::Source;
use crate::io::read::cells::date::{is_date, is_year, order_shown, parse_date};
use crate::io::read::cells::names;
use crate::io::read::cells::names::{Naming, node_column};
use crate::io::read::cells::number::{Decimal, is_error_value, is_integer, is_missing, is_number, parse_with};
use crate::io::read::options::{DateOrder, Older, TableOptions};
use crate::io::read::phrases::shown;
use crate::io::read::rows::table::{Rows, Table};
use crate::io::read::summary::ReadSummary;
use crate::io::read::text::stream::Text;

/// Reads when nodes arrived, from a file or from standard input if the path is `-`.
///
/// The table has a column of nodes and one of times, such as `node` and `time` or `arrival`; so a
/// history or a table of ages will do. Times are numbers or dates. Smaller is older, unless the
/// options or the column's name [say otherwise](Older::under); such ages are given negated, as
/// [`TimeUnit::Age`]. A node whose time is missing is left out.
/// The file may be in any form that an edge list may.
/// Takes time and memory linear in its size.
///
/// # Errors
///
/// [`Error::Io`](crate::Error::Io) if the file cannot be read, [`Error::Input`](crate::Error::Input) if it is
/// malformed or ambiguous, and [`Error::Parameter`](crate::Error::Parameter) if an option does not fit it.
pub fn read_times(path: impl AsRef<Path>, options: &TableOptions) -> Result<(NodeTimes, ReadSummary)> {
    times_in(Source::open(path.as_ref(), &Control::new())?, options).map(|(table, summary)| (table.times, summary))
}

/// Like [`read_times`], from a stream or from bytes in memory. `name` is for messages.
///
/// ```
/// let file = "Gene;Time\nCDC28;1,5\nCLN2;NA\nCKS1;2\n";
/// let (known, _) = ungrow::read_times_from(file.as_bytes(), "ages.csv", &Default::default())?;
/// assert_eq!(known.times, [("CDC28".to_string(), 1.5), ("CKS1".to_string(), 2.0)]);
/// # Ok::<(), ungrow::Error>(())
/// ```
///
/// # Errors
///
/// As for [`read_times`].
pub fn read_times_from(
    reader: impl Read + Send,
    name: &str,
    options: &TableOptions,
) -> Result<(NodeTimes, ReadSummary)> {
    times_in(Source::new(name, reader)?, options).map(|(table, summary)| (table.times, summary))
}

fn time_column(names: &[String]) -> Option<usize> {
    // A table of ages has `rank` and `expected_arrival`, and the rank is its answer.
    const WORDS: &str =
        "time arrival rank date timestamp datetime year born birth created joined firstseen order age t";
    let has_word = |name: &String| {
        ["time", "date", "arrival", "year", "created", "joined"]
            .iter()
            .any(|word| name.starts_with(word) || name.ends_with(word))
    };
    names::first_named(names, WORDS).or_else(|| names.iter().position(has_word))
}

fn naming(names: &[String]) -> Naming {
    match time_column(names).or_else(|| names.iter().position(|name| names::speaks_of_age(name))) {
        Some(time) if node_column(names, Some(time)).is_some() => Naming::Certain,
        _ => Naming::Unknown,
    }
}

fn choose_columns(table: &Table) -> Result<[usize; 2], Message> {
    let names = table.names();
    if names::edge_ends(&names).is_some_and(|ends| ends.of_nodes) && node_column(&names, None).is_none() {
        return Err(message![
            "the table has a row for each edge, not for each node; ",
            Hint::COLUMNS,
            " can name a node and a time all the same"
        ]);
    }
    let mut useful = table.useful_columns();
    let is_times = |&column: &usize| {
        let cells = || table.column(column).filter(|cell| !is_missing(cell));
        cells().filter(|cell| is_number(bound(cell).0) || is_date(cell)).count() * 2 > cells().count()
    };
    if !table.layout.has_header() && useful.len() == 3 && table.is_counter(useful[0]) && !is_times(&useful[1]) {
        useful.remove(0);
    }
    let named_time = time_column(&names)
        .or_else(|| useful.iter().copied().filter(is_times).find(|&column| names::speaks_of_age(&table.title(column))));
    let node = node_column(&names, named_time).filter(|node| useful.contains(node));
    let candidates: Vec<usize> =
        useful.iter().copied().filter(|&column| Some(column) != node).filter(is_times).collect();
    let time = match (named_time, &candidates[..]) {
        (Some(time), _) | (None, &[time]) => time,
        (None, &[first, second]) if useful.len() == 2 => {
            if table.is_all(first, is_date) {
                first
            } else {
                second
            }
        }
        (None, []) => {
            return Err(
                "no column holds times, as numbers or dates; the table needs columns such as node and time".into()
            );
        }
        (None, _) => {
            return Err(message![
                "several columns could hold the times; name the node's and the time's with ",
                Hint::COLUMNS
            ]);
        }
    };
    let others = || useful.iter().copied().filter(|&column| column != time);
    let node = node.or_else(|| others().find(|column| !is_times(column))).or_else(|| others().next());
    node.map(|node| [node, time])
        .ok_or_else(|| "no column holds nodes; the table needs columns such as node and time".into())
}

pub(crate) struct TimesTable {
    pub(crate) times: NodeTimes,
    /// What each of the nodes was copied from, if the table records a history. It is empty for none.
    pub(crate) anchors: Option<Vec<String>>,
}

/// A row that has a time.
struct Record {
    node: String,
    time: String,
    anchor: String,
    line: u64,
}

pub(crate) fn times_in(source: Source, options: &TableOptions) -> Result<(TimesTable, ReadSummary)> {
    open_table(source, options, |text, sample, summary| {
        let table = with_header(text, Rows::new(text, sample, options)?, options.header, naming)?;
        read(text, &table, options, summary)
    })
}

fn read(text: &mut Text, table: &Table, options: &TableOptions, summary: &mut ReadSummary) -> Result<TimesTable> {
    let columns = match table.asked_columns(options)? {
        Some(columns) => columns,
        None => choose_columns(table).map_err(|cause| text.error(table.first_line(), cause))?,
    };
    if table.layout.dialect.delimiter == b' ' && table.is_all(columns[1] + 1, |cell| cell.contains(':')) {
        let cause =
            "a space parts each date from its time of day, and the columns too; join the two with a T, or use tabs";
        return Err(text.error(table.first_line(), cause));
    }
    // The anchors of a table of ages are each a guess of its own, and need not form a tree.
    let named = |word| names::first_named(&table.names(), word);
    let anchor = named("anchor").filter(|_| named("expectedarrival").is_none());
    let (mut records, mut seen, mut missing) = (Vec::new(), DistinctPairs::default(), 0);
    for_each_record(text, table, &columns, summary, |row| {
        let Some([node, time]) = labelled(table, row, columns)? else { return Ok(()) };
        if is_missing(time) || is_error_value(node) {
            missing += 1;
            return Ok(());
        }
        seen.add(node, time)?;
        if seen.pairs.len() > records.len() {
            let anchor = anchor.map_or("", |column| row.cell(column)).into();
            records.push(Record { node: node.into(), time: time.into(), anchor, line: row.line });
        }
        Ok(())
    })?;
    if records.is_empty() {
        return Err(text.error(table.first_line(), "no row has a time"));
    }

    let scale = Scale::of(&records, table, options);
    let older = direction(&table.title(columns[1]), scale.unit, options, summary)?;
    let (mut times, mut anchors, mut seen) = (Vec::new(), Vec::new(), HashMap::with_capacity(records.len()));
    for Record { node, time, anchor, line } in &records {
        let time = scale.parse(time).map_err(|cause| text.error(*line, message!["the time ", cause]))?;
        match seen.insert(node.as_str(), (time, line)) {
            None => {
                times.push((node.clone(), if older == Older::Larger { 0.0 - time } else { time }));
                anchors.push(anchor.clone());
            }
            Some((earlier, _)) if earlier == time => {}
            Some((_, other)) => {
                return Err(text.error(*line, format!("node {} has a different time on line {other}", shown(node))));
            }
        }
    }
    summary.remarks.extend((missing > 0).then(|| format!("{} with no time left out", counted(missing, "node")).into()));
    summary.remarks.extend(scale.note(&records));
    summary.remarks.extend(thousands_doubt(&records, scale.decimal).filter(|_| options.decimal.is_none()));
    summary.contents = counted(times.len(), if scale.unit == TimeUnit::Date { "date" } else { "time" });
    let unit = if older == Older::Larger { TimeUnit::Age } else { scale.unit };
    Ok(TimesTable { times: NodeTimes { times, unit }, anchors: anchor.map(|_| anchors) })
}

/// Which way the column with this title runs.
fn direction(title: &str, unit: TimeUnit, options: &TableOptions, summary: &mut ReadSummary) -> Result<Older> {
    let older = match (options.older, unit) {
        (Some(Older::Larger), TimeUnit::Date) => return Err(Error::parameter("older", "must be smaller for dates")),
        (Some(asked), _) => asked,
        (None, TimeUnit::Date) => Older::Smaller,
        (None, _) => Older::under(title),
    };
    if options.older.is_none() && unit != TimeUnit::Date && names::speaks_of_age(title) {
        let other = if older == Older::Larger { Older::Smaller } else { Older::Larger };
        let [taken, other] = [older, other].map(|way| Hint::OLDER.word(way.to_string()));
        let decision = format!("{older} values of {} are taken as older, going by its name; ", shown(title));
        summary.note(message![decision, taken, " confirms it, and ", other, " turns it round"]);
    }
    summary.older = Some(older);
    Ok(older)
}

/// How a column's cells are read. The whole column decides, since its first lines may all read both ways.
struct Scale {
    unit: TimeUnit,
    decimal: Decimal,
    order: Option<DateOrder>,
}

impl Scale {
    fn of(records: &[Record], table: &Table, options: &TableOptions) -> Self {
        let cells = || records.iter().map(|record| bound(&record.time).0);
        let has_dates = cells().find(|cell| !is_year(cell)).is_some_and(|cell| !is_number(cell) && is_date(cell));
        Self {
            unit: if has_dates { TimeUnit::Date } else { TimeUnit::Number },
            decimal: Decimal::of(cells(), options.decimal, table.layout.dialect.delimiter),
            order: options.date_order.or_else(|| cells().take_while(|_| has_dates).find_map(order_shown)),
        }
    }

    fn parse(&self, cell: &str) -> Result<f64, Message> {
        let (cell, beyond) = bound(cell);
        let time = match self.unit {
            TimeUnit::Date if is_year(cell) => parse_date(&format!("{cell}-07-02"), None),
            TimeUnit::Date => parse_date(cell, self.order),
            _ if !is_number(cell) && is_date(cell) => {
                Err(format!("{} is a date, and earlier ones are numbers", shown(cell)).into())
            }
            _ => self.decimal.parse(cell).map(Option::unwrap_or_default),
        }?;
        // Far enough for an order, and too little to matter otherwise.
        let step = if time == 0.0 { 1e-6 } else { libm::pow(10.0, libm::floor(libm::log10(time.abs())) - 6.0) };
        Ok(if beyond == 0.0 { time } else { (time + beyond * step).clamp(f64::MIN, f64::MAX) })
    }

    /// Says how cells were read that give no exact time.
    fn note(&self, records: &[Record]) -> Option<Message> {
        let cells = || records.iter().map(|record| &*record.time);
        let years = cells().filter(|cell| self.unit == TimeUnit::Date && is_year(cell)).count() as u64;
        match cells().find(|cell| bound(cell).1 != 0.0) {
            Some(open) => Some(format!("{} is taken as just beyond {}", shown(open), bound(open).0).into()),
            None => {
                (years > 0).then(|| format!("{} among the dates taken as 2 July", counted(years, "bare year")).into())
            }
        }
    }
}

/// A note if every point could as well stand between thousands, as in `4.200` among whole numbers.
fn thousands_doubt(records: &[Record], decimal: Decimal) -> Option<Message> {
    let (pointed, others): (Vec<&str>, Vec<&str>) =
        records.iter().map(|record| &*record.time).partition(|cell| cell.contains('.'));
    let is_ambiguous =
        |cell: &&str| parse_with(cell, ',').is_some_and(|grouped| decimal.parse(cell) != Ok(Some(grouped)));
    let example =
        pointed.first().filter(|_| pointed.iter().all(is_ambiguous) && others.iter().any(|cell| is_integer(cell)))?;
    let doubt =
        format!("the point in {} is taken as a decimal mark; if it stands between thousands, pass ", shown(example));
    Some(message![doubt, Hint::DECIMAL.word("comma")])
}

/// A class such as `>4290` without its sign, and 1 or -1 if it lies wholly above or below that.
fn bound(cell: &str) -> (&str, f64) {
    const SIGNS: [(&str, f64); 6] = [(">=", 0.0), ("<=", 0.0), ("≥", 0.0), ("≤", 0.0), (">", 1.0), ("<", -1.0)];
    let signed = SIGNS.iter().find_map(|&(sign, beyond)| Some((cell.strip_prefix(sign)?.trim_start(), beyond)));
    let open = signed.or(cell.strip_suffix('+').map(|bound| (bound, 0.0)));
    open.filter(|(bound, _)| !is_missing(bound)).unwrap_or((cell, 0.0))
}
