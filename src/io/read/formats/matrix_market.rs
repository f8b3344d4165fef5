//! Matrix Market: a banner, `%` comments, a line of sizes, then the entries, either as
//! `row column [value]` or as a dense array in column order. A matrix that is not square links two
//! kinds of node.

use crate::base::error::Result;
use crate::base::phrases::counted;
use crate::graph::{Labels, NodeId};
use crate::io::read::network::links::{Direction, Links, Network, SIDES, two_mode_note};
use crate::io::read::network::numbered;
use crate::io::read::options::ReadOptions;
use crate::io::read::phrases::shown;
use crate::io::read::summary::ReadSummary;
use crate::io::read::text::lines::lines;
use crate::io::read::text::stream::{Sample, Text};

/// Network Repository writes the banner with one `%`.
pub(crate) fn has_banner(start: &str) -> bool {
    let name = start.trim_start_matches(['%', ' ']).get(..12);
    start.starts_with('%') && name.is_some_and(|name| name.eq_ignore_ascii_case("MatrixMarket"))
}

/// Whether the first line gives the sizes of a square matrix, which the name or narrower rows confirm.
pub(crate) fn fits_without_banner(sample: &Sample) -> bool {
    let mut rows = lines(&sample.text).map(str::trim).filter(|line| !line.is_empty() && !line.starts_with('%'));
    let sizes: Vec<_> = rows.next().unwrap_or("").split_whitespace().take(4).map(str::parse::<usize>).collect();
    let [Ok(height), Ok(width), Ok(entries)] = sizes[..] else { return false };
    let is_inside = |row: &str| row.split_whitespace().take(2).all(|word| numbered::node(word, height).is_ok());
    let are_pairs = rows.clone().all(|row| row.split_whitespace().count() == 2);
    let adds_up = sample.is_complete && rows.clone().count() == entries;
    height == width
        && rows.clone().next().is_some()
        && rows.all(is_inside)
        && (are_pairs || adds_up || sample.extension == "mtx")
}

#[derive(Default)]
struct Banner {
    is_array: bool,
    /// Only one triangle is stored.
    is_symmetric: bool,
    /// An array leaves out the diagonal too.
    is_skew: bool,
    is_complex: bool,
}

impl Banner {
    fn parse(line: &str) -> Result<Self, String> {
        let mut banner = Self::default();
        for word in line.trim_start_matches(['%', ' ']).to_lowercase().split_whitespace().skip(1) {
            match word {
                "array" => banner.is_array = true,
                "symmetric" | "hermitian" => banner.is_symmetric = true,
                "skew-symmetric" => (banner.is_symmetric, banner.is_skew) = (true, true),
                "complex" => banner.is_complex = true,
                "matrix" | "coordinate" | "real" | "double" | "integer" | "unsigned-integer" | "pattern"
                | "general" => {}
                _ => return Err(format!("the banner's {} is not a kind of matrix", shown(word))),
            }
        }
        Ok(banner)
    }
}

struct Matrix {
    banner: Banner,
    height: usize,
    width: usize,
    declared: usize,
    seen: usize,
    zeros: u64,
    /// Whether every entry so far has a value. Some files have none, whatever their banner says.
    has_values: bool,
    /// The row and column of an array's next entry.
    next: (usize, usize),
}

impl Matrix {
    fn new(banner: Banner, line: &str) -> Result<Self, String> {
        let mut words = line.split_whitespace();
        let (height, width) = (numbered::node_count(words.next())?, numbered::node_count(words.next())?);
        if banner.is_symmetric && height != width {
            return Err(format!("a symmetric matrix cannot be {height} by {width}"));
        }
        let declared = match (banner.is_array, banner.is_symmetric) {
            (false, _) => numbered::count(words.next(), "entries")?,
            (true, false) => height.saturating_mul(width),
            (true, true) => height.saturating_mul(height + 1) / 2 - if banner.is_skew { height } else { 0 },
        };
        let next = (usize::from(banner.is_skew), 0);
        let matrix = Self { banner, height, width, declared, seen: 0, zeros: 0, has_values: true, next };
        numbered::check_unlisted(matrix.node_count(), declared.saturating_mul(2))?;
        Ok(matrix)
    }

    fn node_count(&self) -> usize {
        if self.height == self.width { self.height } else { self.height + self.width }
    }

    fn add(&mut self, line: &str, links: &mut Links) -> Result<(), String> {
        if self.seen == self.declared {
            return Err(format!("there are more entries than the {} declared", self.declared));
        }
        self.seen += 1;
        let mut words = line.split_ascii_whitespace();
        let (row, column) = if self.banner.is_array {
            let (row, column) = self.next;
            let top = if self.banner.is_symmetric { column + 1 + usize::from(self.banner.is_skew) } else { 0 };
            self.next = if row + 1 < self.height { (row + 1, column) } else { (top, column + 1) };
            (row as NodeId, column as NodeId)
        } else {
            let mut node =
                |count| numbered::node(words.next().ok_or("the entry has no column: the file is cut short")?, count);
            (node(self.height)?, node(self.width)?)
        };
        let mut number = || {
            let parse = |word: &str| {
                word.replace(['d', 'D'], "e").parse::<f64>().map_err(|_| format!("{} is not a number", shown(word)))
            };
            words.next().map(|word| word.parse().or_else(|_| parse(word))).transpose()
        };
        let mut value: Option<f64> = number()?;
        if self.banner.is_complex {
            value = value.zip(number()?).map(|(real, imaginary)| libm::hypot(real, imaginary));
        }
        if value.is_none() && self.has_values && self.seen > 1 {
            return Err("the entry lacks the value that those above have: the file is cut short".into());
        }
        self.has_values &= value.is_some();
        if value == Some(0.0) {
            self.zeros += 1;
        } else {
            let column = if self.height == self.width { column } else { column + self.height as NodeId };
            links.add(
                (row, column),
                if self.banner.is_symmetric { Direction::Undirected } else { Direction::Directed },
                value,
            );
        }
        Ok(())
    }
}

/// The sizes of a square matrix, if they are in the last comment and `line` is already an entry.
/// People comment them out so that other programs take the file for an edge list.
fn commented_sizes(comment: &str, line: &str) -> Option<String> {
    let numbers =
        |text: &str| text.split_whitespace().take(4).map(|word| word.parse().ok()).collect::<Vec<Option<usize>>>();
    let (size, entries) = match numbers(comment)[..] {
        [Some(height), Some(width), Some(entries)] if height == width => (height, entries),
        // As KONECT orders them.
        [Some(entries), Some(height), Some(width)] if height == width => (height, entries),
        _ => return None,
    };
    let is_entry = match numbers(line)[..] {
        [Some(height), Some(width), Some(_)] if height == width && height == size => false,
        [Some(row), Some(column), ..] => row.max(column) <= size,
        _ => false,
    };
    is_entry.then(|| format!("{size} {size} {entries}"))
}

pub(crate) fn read(text: &mut Text, options: &ReadOptions, summary: &mut ReadSummary) -> Result<Network> {
    let (mut banner, mut matrix, mut links) = (None, None::<Matrix>, Links::new(options));
    let mut comment = String::new();
    text.for_each_line(|line| {
        match &mut matrix {
            None if banner.is_none() && has_banner(line) => banner = Some(Banner::parse(line)?),
            None if line.starts_with('%') => line.trim_start_matches('%').clone_into(&mut comment),
            _ if line.is_empty() || line.starts_with('%') => {}
            None => {
                let banner = banner.take().unwrap_or_default();
                match commented_sizes(&comment, line).filter(|_| !banner.is_array) {
                    Some(sizes) => matrix.insert(Matrix::new(banner, &sizes)?).add(line, &mut links)?,
                    None => matrix = Some(Matrix::new(banner, line)?),
                }
            }
            Some(matrix) => matrix.add(line, &mut links)?,
        }
        Ok(())
    })?;
    let matrix = matrix.ok_or_else(|| text.error_at_end("the file is cut short before the matrix's sizes"))?;
    if matrix.seen < matrix.declared {
        let cause =
            format!("the file is cut short: it declares {} and has {}", counted(matrix.declared, "entry"), matrix.seen);
        return Err(text.error_at_end(cause));
    }
    if matrix.zeros > 0 && !matrix.banner.is_array {
        summary.remarks.push(format!("{} dropped: a zero is no edge", counted(matrix.zeros, "stored zero")).into());
    }
    if matrix.height == matrix.width {
        return Ok(Network::new(numbered::labels(matrix.height), links));
    }
    summary.remarks.push(two_mode_note());
    let side = |(prefix, count)| (1..=count).map(move |number: usize| format!("{prefix}{number}"));
    Ok(Network::new(Labels::new(SIDES.into_iter().zip([matrix.height, matrix.width]).flat_map(side)), links))
}
