//! Keeps a long table from scrolling away on a terminal.

use std::collections::VecDeque;
use std::io::{self, Write};

use memchr::memchr_iter;

/// A table of up to this many lines is shown whole.
const MOST_LINES: usize = 100;
// With the gap and the closing notes, these fit in a terminal of 24 lines.
const FIRST_LINES: usize = 12;
const LAST_LINES: usize = 8;

/// Takes a table of any length, and holds only the lines that may be shown.
#[derive(Default)]
pub struct Ends {
    first: Vec<Vec<u8>>,
    /// The latest of the lines after `first`.
    last: VecDeque<Vec<u8>>,
    unended: Vec<u8>,
    lines: usize,
}

impl Ends {
    pub fn show(self, terminal: &mut dyn Write) -> io::Result<()> {
        self.first.iter().try_for_each(|line| terminal.write_all(line))?;
        let mut last = self.last.range(..);
        if self.lines > MOST_LINES {
            last = self.last.range(self.last.len() - LAST_LINES..);
            // Part of the table and not a note, so that `--quiet` cannot hide the gap.
            let hidden = self.lines - FIRST_LINES - LAST_LINES;
            writeln!(
                terminal,
                "... {hidden} lines not shown: save them all with -o FILE, or print them with -o - ..."
            )?;
        }
        last.chain([&self.unended]).try_for_each(|line| terminal.write_all(line))?;
        terminal.flush()
    }

    fn end_line(&mut self) {
        let line = std::mem::take(&mut self.unended);
        self.lines += 1;
        if self.lines <= FIRST_LINES {
            return self.first.push(line);
        }
        self.last.push_back(line);
        if self.lines > MOST_LINES {
            self.last.pop_front();
        }
    }
}

impl Write for Ends {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let mut start = 0;
        for end in memchr_iter(b'\n', bytes) {
            self.unended.extend_from_slice(&bytes[start..=end]);
            self.end_line();
            start = end + 1;
        }
        self.unended.extend_from_slice(&bytes[start..]);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
