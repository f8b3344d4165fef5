//! A column of nodes and a column of times, which are all numbers or all dates.

use hashbrown::HashMap;

use super::date::{self, is_date};
use super::{for_each_pair, node_column};
use crate::base::error::Result;
use crate::base::message::{Hint, Message, message};
use crate::graph::{NodeTimes, TimeUnit};
use crate::io::read::stream::Text;
use crate::io::read::summary::{counted, shown};
use crate::io::read::table::number::{Decimal, is_missing, is_number};
use crate::io::read::table::{Naming, Table, names};
use crate::io::read::{DateOrder, ReadSummary, TableOptions};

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

pub(super) fn naming(names: &[String]) -> Naming {
    match time_column(names) {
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
        cells().filter(|cell| is_number(cell) || is_date(cell)).count() * 2 > cells().count()
    };
    if !table.layout.has_header() && useful.len() == 3 && table.is_counter(useful[0]) && !is_times(&useful[1]) {
        useful.remove(0);
    }
    let named_time = time_column(&names);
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

pub(super) fn read(
    text: &mut Text,
    table: &Table,
    options: &TableOptions,
    summary: &mut ReadSummary,
) -> Result<NodeTimes> {
    let columns = match table.asked_columns(options)? {
        Some(columns) => columns,
        None => choose_columns(table).map_err(|cause| text.error(table.first_line(), cause))?,
    };
    if table.layout.dialect.delimiter == b' ' && table.is_all(columns[1] + 1, |cell| cell.contains(':')) {
        return Err(text.error(
            table.first_line(),
            "a space parts each date from its time of day, and the columns too; join the two with a T, or use tabs",
        ));
    }
    let (mut rows, mut missing) = (Vec::new(), 0);
    for_each_pair(text, table, columns, summary, |node, time, line| {
        missing += u64::from(is_missing(time));
        rows.extend((!is_missing(time)).then(|| (node.to_string(), time.to_string(), line)));
        Ok(())
    })?;
    let Some((_, first, _)) = rows.first() else { return Err(text.error(table.first_line(), "no row has a time")) };

    // The whole column decides, since its first lines may all read both ways.
    let cells = || rows.iter().map(|(_, time, _)| time.as_str());
    let unit = if !is_number(first) && is_date(first) { TimeUnit::Date } else { TimeUnit::Number };
    let decimal = Decimal::of(cells(), options.decimal, table.layout.dialect.delimiter);
    let order: Option<DateOrder> =
        options.date_order.or_else(|| cells().take_while(|_| unit == TimeUnit::Date).find_map(date::order_shown));
    let parse = |cell: &str| match unit {
        TimeUnit::Date => date::parse(cell, order),
        _ if !is_number(cell) && is_date(cell) => {
            Err(format!("{} is a date, and earlier ones are numbers", shown(cell)).into())
        }
        _ => decimal.parse(cell).map(Option::unwrap_or_default),
    };

    let (mut times, mut seen) = (Vec::with_capacity(rows.len()), HashMap::with_capacity(rows.len()));
    for (node, cell, line) in &rows {
        let time = parse(cell).map_err(|cause| text.error(*line, message!["the time ", cause]))?;
        match seen.insert(node.as_str(), (time, line)) {
            None => times.push((node.clone(), time)),
            Some((earlier, _)) if earlier == time => {}
            Some((_, other)) => {
                return Err(text.error(*line, format!("node {} has a different time on line {other}", shown(node))));
            }
        }
    }
    if missing > 0 {
        summary.remarks.push(format!("{} with no time left out", counted(missing, "node")).into());
    }
    if table.name(columns[1]).ends_with("age") && options.columns.is_none() {
        summary.remarks.push(
            format!("smaller values of {} are taken as older, like times of arrival", shown(&table.title(columns[1])))
                .into(),
        );
    }
    summary.contents = counted(times.len() as u64, if unit == TimeUnit::Date { "date" } else { "time" });
    Ok(NodeTimes { times, unit })
}
