//! Which column holds an edge's score, and whether a row has enough of it.

use crate::base::error::{Error, Result};
use crate::base::message::{Hint, Message, message};
use crate::io::read::cells::names;
use crate::io::read::cells::number::{Decimal, is_number, truth};
use crate::io::read::options::ReadOptions;
use crate::io::read::rows::split::Row;
use crate::io::read::rows::table::Table;

/// The column that is named as a score, or else the only other one of numbers.
pub(crate) fn score_column(table: &Table, ends: [usize; 2], asked: Option<&str>) -> Result<usize> {
    if let Some(asked) = asked {
        return table.find(asked, "score-column");
    }
    let words = "combinedscore score weight confidence confidencevalues miscore strength probability value w";
    let is_numeric = |&column: &usize| {
        !ends.contains(&column) && table.column(column).any(|cell| is_number(cell) || truth(cell).is_some())
    };
    let numeric: Vec<usize> = table.useful_columns().into_iter().filter(is_numeric).collect();
    match (names::first_named(&table.names(), words), &numeric[..]) {
        (Some(column), _) | (None, &[column]) => Ok(column),
        (None, &[column, ..]) if !table.layout.has_header() && column == 2 => Ok(column),
        (None, []) => Err(Error::parameter("min-score", "needs a column of scores, and the file has none")),
        (None, _) => Err(Error::parameter(
            "min-score",
            message!["needs ", Hint::SCORE_COLUMN, ", as several columns hold numbers"],
        )),
    }
}

pub(crate) struct Threshold {
    column: usize,
    least: f64,
    decimal: Decimal,
}

impl Threshold {
    /// Nothing unless the options set a least score.
    pub(crate) fn new(table: &Table, ends: [usize; 2], options: &ReadOptions) -> Result<Option<Self>> {
        let Some(least) = options.min_score else { return Ok(None) };
        let column = score_column(table, ends, options.score_column.as_deref())?;
        let decimal = Decimal::of(table.column(column), options.table.decimal, table.layout.dialect.delimiter);
        Ok(Some(Self { column, least, decimal }))
    }

    pub(crate) fn passes(&self, row: &Row) -> Result<bool, Message> {
        let cell = row.cell(self.column);
        let score = truth(cell).map_or_else(|| self.decimal.parse(cell), |truth| Ok(Some(truth)));
        Ok(score.map_err(|cause| message!["the score ", cause])?.is_some_and(|score| score >= self.least))
    }
}
