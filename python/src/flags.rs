//! Keyword arguments, read from the attributes of `ungrow._flags.Flags`, as the library's options.

use std::str::FromStr;

use pyo3::prelude::*;
use ungrow::{Control, Error, ModelChoice, ReadOptions, ReadSummary, Result, TableOptions};

use crate::convert::table_exception;
use crate::job::Job;
use crate::wording::summary_text;

pub fn parse<T: FromStr<Err = Error>>(name: &Option<String>) -> Result<Option<T>> {
    name.as_deref().map(str::parse).transpose()
}

#[derive(FromPyObject)]
pub struct ModelFlags {
    model: Option<String>,
    qmod: Option<f64>,
    qcon: Option<f64>,
    burn: Option<f64>,
    back_burn: Option<f64>,
    simulations: Option<u32>,
    k: Option<u32>,
    scoring: Option<String>,
    directed: Option<bool>,
}

impl ModelFlags {
    pub fn choice(&self) -> Result<ModelChoice> {
        let mut choice = ModelChoice::default();
        (choice.model, choice.scoring) = (parse(&self.model)?, parse(&self.scoring)?);
        (choice.qmod, choice.qcon, choice.k) = (self.qmod, self.qcon, self.k);
        (choice.burn, choice.back_burn, choice.simulations) = (self.burn, self.back_burn, self.simulations);
        choice.directed = self.directed.unwrap_or_default();
        Ok(choice)
    }
}

#[derive(FromPyObject)]
pub struct InputFlags {
    format: Option<String>,
    table: TableFlags,
    min_score: Option<f64>,
    score_column: Option<String>,
    largest_component: Option<bool>,
    directed: Option<bool>,
    missing: Option<Vec<String>>,
    split: Option<char>,
    labels: Option<String>,
}

impl InputFlags {
    pub fn options(self, extra_nodes: Vec<String>, control: &Control) -> Result<ReadOptions> {
        let mut options = ReadOptions::default();
        (options.format, options.table) = (parse(&self.format)?, self.table.options()?);
        (options.min_score, options.score_column) = (self.min_score, self.score_column);
        options.largest_component = self.largest_component.unwrap_or_default();
        options.directed = self.directed.unwrap_or_default();
        (options.missing, options.split) = (self.missing.unwrap_or_default(), self.split);
        options.labels = parse(&self.labels)?;
        options.extra_nodes = extra_nodes;
        options.control = control.clone();
        Ok(options)
    }
}

/// The layout of a table of edges, times or groups.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct TableFlags {
    /// What this table's keywords start with.
    prefix: String,
    header: Option<bool>,
    columns: Option<[String; 2]>,
    delimiter: Option<char>,
    comment: Option<String>,
    no_quotes: Option<bool>,
    encoding: Option<String>,
    sheet: Option<String>,
    decimal: Option<char>,
    date_order: Option<String>,
    older: Option<String>,
    strict: bool,
}

impl TableFlags {
    /// Reads the table, and says what reading decided, if anything.
    pub fn read<T: Send, S: Into<Option<ReadSummary>> + Send>(
        self,
        py: Python,
        job: &Job,
        read: impl FnOnce(&TableOptions) -> Result<(T, S)> + Send,
    ) -> PyResult<(T, Option<String>)> {
        let prefix = self.prefix.clone();
        let outcome = job.run(py, |_| Ok(self.options().and_then(|options| read(&options))))?;
        let (table, summary) = outcome.map_err(|error| table_exception(error, &prefix))?;
        Ok((table, summary.into().map(|mut summary| summary_text(&mut summary, &prefix))))
    }

    fn options(self) -> Result<TableOptions> {
        let mut table = TableOptions::default();
        (table.header, table.columns, table.delimiter) = (self.header, self.columns, self.delimiter);
        (table.comment, table.encoding, table.sheet) = (self.comment, self.encoding, self.sheet);
        (table.decimal, table.date_order) = (self.decimal, parse(&self.date_order)?);
        (table.older, table.strict) = (parse(&self.older)?, self.strict);
        table.no_quotes = self.no_quotes.unwrap_or_default();
        Ok(table)
    }
}
