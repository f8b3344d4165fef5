//! Writes a history. Rows are formatted in parallel, since a fast reversal takes little longer.

use std::io::{self, Write};

use rayon::prelude::*;

use super::{COLUMNS, HistoryFormat, NETARCH_COLUMNS, NETARCH_PA_COLUMNS, comment};
use crate::base::machine::prefetch;
use crate::history::{History, Step};
use crate::io::write::{TableFormat, TableWriter};
use crate::model::ModelKind;

/// Writes the history file: a comment line, a header, then a row per node, oldest first.
/// Takes linear time, on every thread of the caller's pool.
///
/// ```
/// let graph = ungrow::Graph::from_labelled_edges([("a", "b"), ("b", "c")])?;
/// let history = ungrow::reverse(&graph, &Default::default())?;
/// let mut file = Vec::new();
/// ungrow::io::write_history(&history, &mut file)?;
/// assert!(file.starts_with(b"# ungrow history v1 model=dmc qmod=0.4 qcon=0.9"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If `output` fails.
pub fn write_history(history: &History, output: impl Write) -> io::Result<()> {
    write_history_as(history, HistoryFormat::Tsv, output)
}

/// Like [`write_history`], in any format.
///
/// # Errors
///
/// If `output` fails, or the [format](HistoryFormat) cannot hold this history or needs a feature that is off.
pub fn write_history_as(history: &History, format: HistoryFormat, mut output: impl Write) -> io::Result<()> {
    match format {
        HistoryFormat::Tsv => write_tsv(history, &mut output),
        HistoryFormat::Csv => write_csv(history, &mut output),
        HistoryFormat::Json => write_json(history, &mut output),
        HistoryFormat::Netarch => write_netarch(history, &mut output),
    }
}

#[cfg(feature = "serde")]
fn write_json(history: &History, output: &mut dyn Write) -> io::Result<()> {
    let mut output = io::BufWriter::new(output);
    serde_json::to_writer(&mut output, history)?;
    writeln!(output)?;
    output.flush()
}

#[cfg(not(feature = "serde"))]
fn write_json(_: &History, _: &mut dyn Write) -> io::Result<()> {
    Err(io::Error::new(io::ErrorKind::Unsupported, "writing a history as JSON needs the `serde` feature"))
}

fn columns(history: &History) -> &'static [&'static str] {
    &COLUMNS[..COLUMNS.len() - usize::from(history.supports.is_empty())]
}

fn support(history: &History, step: &Step) -> String {
    history.support(step).map(|support| support.to_string()).unwrap_or_default()
}

fn write_tsv(history: &History, output: &mut dyn Write) -> io::Result<()> {
    writeln!(output, "{}\n{}", comment::format(history), columns(history).join("\t"))?;
    write_rows(history, history.steps(), output, |step, node, anchor, text| {
        text.extend_from_slice(itoa::Buffer::new().format(step.arrival).as_bytes());
        for label in [node, anchor] {
            text.push(b'\t');
            push_label(label, text);
        }
        text.push(b'\t');
        if let Some(value) = step.log_likelihood {
            push_six_decimals(value, text);
        }
        if !history.supports.is_empty() {
            text.push(b'\t');
            text.extend_from_slice(support(history, step).as_bytes());
        }
    })
}

fn write_csv(history: &History, output: &mut dyn Write) -> io::Result<()> {
    let mut table = TableWriter::new(output, TableFormat::Csv);
    table.row(columns(history))?;
    for step in history.steps() {
        table.integer(step.arrival).text(history.label(step.node));
        table.text(step.anchor.map_or("", |anchor| history.label(anchor)));
        match step.log_likelihood {
            // A spreadsheet would take `-inf` for a formula.
            Some(f64::NEG_INFINITY) => table.text("-inf"),
            Some(value) => table.number(format_args!("{value:.6}")),
            None => table.text(""),
        };
        if !history.supports.is_empty() {
            table.number(support(history, step));
        }
        table.end_row()?;
    }
    table.finish()
}

fn write_netarch(history: &History, output: &mut dyn Write) -> io::Result<()> {
    if history.steps()[0].arrival == 0 {
        let cause = "NetArch's format cannot hold a reversal that was stopped early";
        return Err(io::Error::new(io::ErrorKind::InvalidInput, cause));
    }
    let has_anchors = history.parameters().model.is_none_or(ModelKind::has_anchors);
    writeln!(output, "{}", if has_anchors { &NETARCH_COLUMNS[..] } else { &NETARCH_PA_COLUMNS }.join("\t"))?;
    let newest_first: Vec<Step> = history.steps().iter().rev().copied().collect();
    write_rows(history, &newest_first, output, |_, node, anchor, text| {
        if has_anchors {
            push_label(if anchor.is_empty() { node } else { anchor }, text);
            text.push(b'\t');
        }
        push_label(node, text);
    })
}

/// Writes a line per step. `row` gets the labels of its node and anchor, the latter empty if none.
fn write_rows(
    history: &History,
    steps: &[Step],
    output: &mut dyn Write,
    row: impl Fn(&Step, &[u8], &[u8], &mut Vec<u8>) + Sync,
) -> io::Result<()> {
    const ROWS_PER_TASK: usize = 2048;
    const TASKS_PER_BATCH: usize = 32;
    let labels = &history.labels;
    let format = |steps: &[Step]| {
        // Labels lie all over memory. Finding them in a loop of their own overlaps the cache misses.
        let find = |step: &Step| (labels.bytes(step.node), step.anchor.map_or(&[][..], |anchor| labels.bytes(anchor)));
        let fetch = |&(node, anchor): &(&[u8], &[u8])| [node, anchor].into_iter().for_each(|text| prefetch(text, 0));
        let found: Vec<_> = steps.iter().map(find).inspect(fetch).collect();
        let mut text = Vec::with_capacity(48 * steps.len());
        for (step, (node, anchor)) in steps.iter().zip(found) {
            row(step, node, anchor, &mut text);
            text.push(b'\n');
        }
        text
    };
    // One batch is written while the next is formatted.
    let mut ready: Vec<Vec<u8>> = Vec::new();
    for batch in steps.chunks(ROWS_PER_TASK * TASKS_PER_BATCH).chain([&[][..]]) {
        let previous = std::mem::take(&mut ready);
        rayon::in_place_scope(|scope| {
            scope.spawn(|_| ready = batch.par_chunks(ROWS_PER_TASK).map(format).collect());
            previous.iter().try_for_each(|text| output.write_all(text))
        })?;
    }
    Ok(())
}

fn push_label(label: &[u8], text: &mut Vec<u8>) {
    if label.iter().all(|byte| (b'&'..=b'~').contains(byte)) {
        return text.extend_from_slice(label);
    }
    TableFormat::Tsv.push(&String::from_utf8_lossy(label), text);
}

/// The same text as `{:.6}`, several times sooner.
fn push_six_decimals(value: f64, text: &mut Vec<u8>) {
    let scaled = value.abs() * 1e6;
    let floor = scaled as u64;
    let fraction = scaled - floor as f64;
    // Below 1e12 the product is off by less than 1e-3, so only a near tie can round the wrong way.
    if !(scaled < 1e12 && (fraction - 0.5).abs() > 1e-3) {
        return text.extend_from_slice(format!("{value:.6}").as_bytes());
    }
    let millionths = floor + u64::from(fraction > 0.5);
    if value.is_sign_negative() {
        text.push(b'-');
    }
    let mut digits = itoa::Buffer::new();
    text.extend_from_slice(digits.format(millionths / 1_000_000).as_bytes());
    text.push(b'.');
    text.extend_from_slice(&digits.format(1_000_000 + millionths % 1_000_000).as_bytes()[1..]);
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    #[test]
    fn six_decimals_match_the_standard_formatter() {
        let mut random = crate::base::random::stream(0, "test");
        let special = [0.0, -0.0, -0.0000005, -0.9999995, -0.9999996, -999_999.999_999_7, -1e300, f64::NEG_INFINITY];
        let drawn = (0..100_000).flat_map(|index| {
            let tie = (f64::from(random.random::<u32>()) + 0.5) / 1e6;
            [-random.random::<f64>() * 10f64.powi(index % 16 - 7), -tie]
        });
        for value in special.into_iter().chain(drawn) {
            let mut text = Vec::new();
            super::push_six_decimals(value, &mut text);
            assert_eq!(String::from_utf8(text).unwrap(), format!("{value:.6}"));
        }
    }
}
