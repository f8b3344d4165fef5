//! Loads an edge list on every core.
//!
//! The text is taken in rounds of blocks. While the next round is read, each block of this one is
//! split and its labels are looked up, in parallel, among those of earlier rounds. The labels that
//! are new are then added in file order, so ids follow first mention whatever the thread count.

use std::borrow::Cow;

use rayon::prelude::*;

use super::collector::Collector;
use super::rules::{EdgeRules, Tally};
use crate::base::error::{Error, Result};
use crate::base::message::Message;
use crate::graph::{GraphBuilder, NodeId};
use crate::io::read::rows::layout::Skip;
use crate::io::read::rows::split::{Row, SplitFault, Splitter};
use crate::io::read::text::stream::{Block, Text};

/// Labels looked up together.
const BATCH: usize = 512;

/// What one block holds.
#[derive(Default)]
struct Parsed {
    /// Two for each row: a node with no edge is given twice.
    ends: Vec<NodeId>,
    /// The label of each [`GraphBuilder::UNKNOWN`] in `ends`, end to end, and where each stops.
    new_text: String,
    new_stops: Vec<usize>,
    tally: Tally,
    /// The last row, if the block ends inside its quotes.
    unfinished: Option<Block>,
    fault: Option<(u64, Message)>,
}

pub(crate) fn load_in_parallel(text: &mut Text, rules: &EdgeRules, collector: &mut Collector) -> Result<()> {
    let round_length = 2 * rayon::current_num_threads().min(16);
    // A failure to read waits until the lines before it are loaded, in case they fail first.
    let next_round = |text: &mut Text| {
        let mut round = Vec::new();
        let read = std::iter::from_fn(|| text.next_block().transpose()).take(round_length).try_for_each(|block| {
            round.push(block?);
            Ok(())
        });
        (round, read)
    };
    let mut unfinished = None::<Block>;
    let name = text.name().to_owned();
    let (mut round, mut read) = next_round(text);
    while !round.is_empty() {
        let load_round = || {
            let parsed: Vec<Parsed> =
                round.par_iter().map(|block| parse(block, rules, collector.nodes.known())).collect();
            for (block, mut parsed) in round.iter().zip(parsed) {
                if let Some(mut joined) = unfinished.take() {
                    joined.text.push_str(&block.text);
                    parsed = parse(&joined, rules, collector.nodes.known());
                }
                if let Some((line, cause)) = parsed.fault {
                    return Err(Error::input(&name, Some(line), cause));
                }
                parsed.add_to(collector).map_err(|cause| Error::input(&name, None, cause))?;
                unfinished = parsed.unfinished;
            }
            Ok(())
        };
        let (loaded, next) = rayon::join(load_round, || match read {
            Ok(()) => next_round(text),
            Err(error) => (Vec::new(), Err::<(), Error>(error)),
        });
        loaded?;
        (round, read) = next;
    }
    read?;
    unfinished.map_or(Ok(()), |row| Err(text.error(row.first_line, SplitFault::Unfinished.cause())))
}

fn parse(block: &Block, rules: &EdgeRules, builder: &GraphBuilder) -> Parsed {
    let mut parsed = Parsed::default();
    let mut splitter = Splitter::new(&block.text, block.first_line, rules.layout.dialect);
    let (mut row, mut labels) = (Row::default(), Vec::with_capacity(BATCH));
    while !splitter.rest.is_empty() {
        if labels.len() >= BATCH {
            parsed.look_up(&labels, builder);
            labels.clear();
        }
        if rules.takes_bare_pairs
            && let Some((pair, rest)) = bare_pair(splitter.rest, rules.layout.dialect.delimiter)
            && !rules.may_skip(pair[0])
        {
            labels.extend(pair);
            (splitter.rest, splitter.line) = (rest, splitter.line + 1);
            continue;
        }
        let line = splitter.line;
        let entry = match splitter.next(&mut row).map(|_| rules.layout.skips(&row)) {
            Ok(None) => rules.entry(&row, splitter.ended_within_line(), &mut parsed.tally),
            Ok(Some(skip)) => {
                parsed.tally.skipped += u64::from(skip == Skip::Comment);
                continue;
            }
            Err(SplitFault::Unfinished) => {
                parsed.unfinished = Some(Block { text: splitter.rest.into(), first_line: line });
                break;
            }
            Err(fault) => Err(fault.cause()),
        };
        let columns = match entry {
            Ok(Some(columns)) => columns,
            Ok(None) => continue,
            Err(cause) => return Parsed { fault: Some((line, cause)), ..parsed },
        };
        match columns.map(|column| &row.cells[column]) {
            [Cow::Borrowed(source), Cow::Borrowed(target)] => labels.extend([*source, *target]),
            [source, target] => {
                parsed.look_up(&labels, builder);
                labels.clear();
                parsed.look_up(&[source, target], builder);
            }
        }
    }
    parsed.look_up(&labels, builder);
    parsed
}

impl Parsed {
    fn look_up(&mut self, labels: &[&str], builder: &GraphBuilder) {
        let start = self.ends.len();
        builder.find_all(labels, &mut self.ends);
        for (label, _) in labels.iter().zip(&self.ends[start..]).filter(|&(_, &node)| node == GraphBuilder::UNKNOWN) {
            self.new_text.push_str(label);
            self.new_stops.push(self.new_text.len());
        }
    }

    fn add_to(&mut self, Collector { nodes, links, tally }: &mut Collector) -> Result<(), String> {
        const LOOK_AHEAD: usize = 12;
        let starts = [0].iter().chain(&self.new_stops);
        let labels = starts.zip(&self.new_stops).map(|(&start, &stop)| &self.new_text[start..stop]);
        let mut later = labels.clone().skip(LOOK_AHEAD);
        for (label, node) in labels.zip(self.ends.iter_mut().filter(|node| **node == GraphBuilder::UNKNOWN)) {
            later.next().inspect(|label| nodes.known().prefetch(label));
            *node = nodes.add(label)?;
        }
        self.ends.chunks_exact(2).for_each(|ends| links.push((ends[0], ends[1])));
        tally.add(&self.tally);
        Ok(())
    }
}

/// The first line and the rest, if the line is two labels of printable ASCII around one delimiter,
/// with nothing that could be a quote, a comment or padding.
#[inline]
fn bare_pair(text: &str, delimiter: u8) -> Option<([&str; 2], &str)> {
    let bytes = text.as_bytes();
    let middle = bare_end(bytes, 0, delimiter)?;
    let end = bare_end(bytes, middle + 1, delimiter)?;
    let next = match bytes[end] {
        b'\n' => end + 1,
        b'\r' if bytes.get(end + 1) == Some(&b'\n') => end + 2,
        _ => return None,
    };
    let is_pair = bytes[middle] == delimiter && middle > 0 && end > middle + 1;
    is_pair.then(|| ([&text[..middle], &text[middle + 1..end]], &text[next..]))
}

/// The first byte from `start` on that is the delimiter, is not ASCII, or sorts before `&`: which
/// takes in blanks, line ends, `"`, `#` and `%`. Gives up on long labels and near the end.
#[inline]
fn bare_end(bytes: &[u8], start: usize, delimiter: u8) -> Option<usize> {
    const ONES: u64 = u64::MAX / 255;
    // Eight bytes at a time. A borrow can set false flags, but only above a true one.
    for at in (start..start + 256).step_by(8) {
        let word = u64::from_le_bytes(*bytes.get(at..)?.first_chunk()?);
        let below = word.wrapping_sub(ONES * u64::from(b'&'));
        let equal = (word ^ (ONES * u64::from(delimiter))).wrapping_sub(ONES);
        let flags = (word | below | equal) & (ONES << 7);
        if flags != 0 {
            return Some(at + flags.trailing_zeros() as usize / 8);
        }
    }
    None
}
