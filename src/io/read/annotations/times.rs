//! A column of nodes and a column of times, which are all numbers or all dates.

use std::io::Read;
use std::path::Path;

use hashbrown::{HashMap, HashSet};

use super::matching::{distinct, few_matches};
use super::records::{DistinctPairs, for_each_record, labelled, open_table, with_header};
use super::time_columns::{bound, choose_columns, naming, node_candidates};
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::base::message::{Hint, Message, message};
use crate::base::phrases::counted;
use crate::graph::{Graph, Labels, NodeTimes, TimeUnit};
use crate::io::read::bytes::source::Source;
use crate::io::read::cells::date::{is_date, is_year, order_shown, parse_date};
use crate::io::read::cells::names;
use crate::io::read::cells::number::{Decimal, is_error_value, is_integer, is_missing, is_number, parse_with};
use crate::io::read::options::{DateOrder, Older, TableOptions};
use crate::io::read::phrases::shown;
use crate::io::read::rows::table::{Rows, Table};
use crate::io::read::summary::ReadSummary;
use crate::io::read::text::stream::{Sample, Text};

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
    times_in(Source::open(path.as_ref(), &Control::new())?, None, options).map(without_anchors)
}

/// Like [`read_times`], for the nodes of a graph. Of several columns of names it takes the one that
/// matches the graph best, and a note says if few nodes match.
///
/// # Errors
///
/// As for [`read_times`].
pub fn read_times_for(
    graph: &Graph,
    path: impl AsRef<Path>,
    options: &TableOptions,
) -> Result<(NodeTimes, ReadSummary)> {
    times_in(Source::open(path.as_ref(), &Control::new())?, Some(&graph.labels), options).map(without_anchors)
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
    times_in(Source::new(name, reader)?, None, options).map(without_anchors)
}

pub(crate) fn without_anchors((table, summary): (TimesTable, ReadSummary)) -> (NodeTimes, ReadSummary) {
    (table.times, summary)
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

/// `nodes` are those that the table is about, if they are known.
pub(crate) fn times_in(
    source: Source,
    nodes: Option<&Labels>,
    options: &TableOptions,
) -> Result<(TimesTable, ReadSummary)> {
    let nodes: HashSet<&str> = nodes.iter().flat_map(|nodes| nodes.iter()).collect();
    open_table(source, options, |text, sample, summary| {
        let table = with_header(text, Rows::new(text, sample, options)?, options.header, naming)?;
        read(text, &table, &nodes, options, summary)
    })
}

/// The [squashed](names::squash) names of the columns, as [`times_in`] finds them.
pub(crate) fn column_names(source: Source, options: &TableOptions) -> Result<Vec<String>> {
    let names = |text: &mut Text, sample: &Sample, _: &mut ReadSummary| {
        Ok(with_header(text, Rows::new(text, sample, options)?, options.header, naming)?.names())
    };
    Ok(open_table(source, options, names)?.0)
}

/// The distinct rows that have a time, under the first of the `candidates` that names most of the `nodes`.
fn read_records(
    text: &mut Text,
    table: &Table,
    (candidates, time): (&[usize], usize),
    anchor: Option<usize>,
    nodes: &HashSet<&str>,
    summary: &mut ReadSummary,
) -> Result<Vec<Record>> {
    let mut readings: Vec<(Vec<Record>, DistinctPairs)> = candidates.iter().map(|_| Default::default()).collect();
    let mut missing = 0;
    for_each_record(text, table, &[candidates[0], time], summary, |row| {
        let names = || candidates.iter().map(|&column| row.cell(column));
        if names().all(str::is_empty) {
            return labelled(table, row, [candidates[0], time]).map(drop);
        }
        if is_missing(row.cell(time)) || names().all(is_error_value) {
            missing += 1;
            return Ok(());
        }
        for (node, (records, seen)) in names().zip(&mut readings).filter(|(node, _)| !node.is_empty()) {
            seen.add(node, row.cell(time))?;
            if seen.pairs.len() > records.len() {
                let anchor = anchor.map_or("", |column| row.cell(column)).into();
                records.push(Record { node: node.into(), time: row.cell(time).into(), anchor, line: row.line });
            }
        }
        Ok(())
    })?;
    summary.remarks.extend((missing > 0).then(|| format!("{} with no time left out", counted(missing, "node")).into()));
    let matches = |&index: &usize| {
        distinct(readings[index].0.iter().map(|record| &*record.node).filter(|node| nodes.contains(node))).len()
    };
    let chosen = if candidates.len() > 1 { (0..candidates.len()).rev().max_by_key(matches).unwrap_or(0) } else { 0 };
    summary.columns[0] = table.title(candidates[chosen]);
    Ok(readings.swap_remove(chosen).0)
}

fn read(
    text: &mut Text,
    table: &Table,
    nodes: &HashSet<&str>,
    options: &TableOptions,
    summary: &mut ReadSummary,
) -> Result<TimesTable> {
    let asked = table.asked_columns(options)?;
    let columns =
        asked.map_or_else(|| choose_columns(table), Ok).map_err(|cause| text.error(table.first_line(), cause))?;
    if table.layout.dialect.delimiter == b' ' && table.is_all(columns[1] + 1, |cell| cell.contains(':')) {
        let cause =
            "a space parts each date from its time of day, and the columns too; join the two with a T, or use tabs";
        return Err(text.error(table.first_line(), cause));
    }
    // The anchors of a table of ages are each a guess of its own, and need not form a tree.
    let named = |word| names::first_named(&table.names(), word);
    let anchor = named("anchor").filter(|_| named("expectedarrival").is_none());
    let candidates = if asked.is_some() { vec![columns[0]] } else { node_candidates(table, columns, nodes) };
    let records = read_records(text, table, (&candidates, columns[1]), anchor, nodes, summary)?;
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
            // In a genome's table, several genes may share a symbol that the network does not use.
            Some((earlier, _)) if earlier == time || !nodes.is_empty() && !nodes.contains(&**node) => {}
            Some((_, other)) => {
                return Err(text.error(*line, format!("node {} has a different time on line {other}", shown(node))));
            }
        }
    }
    summary.remarks.extend(few_matches(times.iter().map(|(node, _)| &**node), nodes));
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
