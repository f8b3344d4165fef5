//! Groups with a line each, as in GMT and the output of clustering programs; or nodes with a line each.

use hashbrown::HashSet;

use super::matching::without_amount;
use super::records::{DistinctPairs, report_pairs};
use crate::base::error::Result;
use crate::io::read::cells::lists::label_pattern;
use crate::io::read::cells::names;
use crate::io::read::cells::names::Naming;
use crate::io::read::cells::number::{is_missing, is_number};
use crate::io::read::rows::header::is_total;
use crate::io::read::rows::split::Row;
use crate::io::read::rows::table::{Rows, Table};
use crate::io::read::summary::ReadSummary;
use crate::io::read::text::stream::Text;

#[derive(Clone, Copy)]
pub(crate) enum LineLayout {
    /// A group's members, after this many cells: none, its name, or its name and description as in GMT.
    Members(usize),
    /// A node, and then its groups.
    Groups,
}

impl LineLayout {
    /// Nothing if the rows are those of an ordinary table. `nodes` are the graph's, if it is known.
    pub(crate) fn of(sampled: &Rows, nodes: &HashSet<&str>, naming: fn(&[String]) -> Naming) -> Option<Self> {
        if sampled.sample().extension == "gmt" {
            return Some(Self::Members(2));
        }
        let rows: Vec<&Row> = sampled.uncommented().filter(|row| row.is_multiple() && !is_total(row)).collect();
        let is_header = |pair: &[&Row]| {
            naming(&names::squash_all(&pair[0].cells)) >= Naming::Likely
                && pair[0].cell(1) != pair[1].cell(1)
                && !pair[0].filled().any(|cell| nodes.contains(cell))
        };
        let lengths: HashSet<usize> = rows.iter().map(|row| row.cells.len()).collect();
        let longest = lengths.iter().copied().max()?;
        if longest < 3 || rows.windows(2).take(3).any(is_header) {
            return None;
        }
        let cells = |columns: std::ops::Range<usize>| {
            let cells = rows.iter().flat_map(|row| row.cells.iter().take(columns.end).skip(columns.start));
            cells.map(|cell| &**cell).filter(|cell| !cell.is_empty()).collect::<Vec<&str>>()
        };
        let [first, second, rest] = [0..1, 1..2, 2..longest].map(cells);
        let share = |cells: &[&str]| {
            cells.iter().filter(|cell| nodes.contains(without_amount(cell, nodes))).count() as f64
                / cells.len().max(1) as f64
        };
        let is_ragged = lengths.len() > 1;

        if share(&rest) > 0.0 {
            let leading = match [&first, &second].map(|cells| share(cells) * 4.0 > share(&rest)) {
                [true, true] => 0,
                [false, true] => 1,
                [_, false] => 2,
            };
            // Rows of one length are a table, unless every later column names nodes; numbers may do so by chance.
            let is_grid = || {
                (longest > 3 || leading == 0)
                    && (2..longest.min(20)).all(|column| share(&cells(column..column + 1)) > 0.5)
            };
            return (is_ragged || is_grid() && !rest.iter().all(|cell| is_number(cell)))
                .then_some(Self::Members(leading));
        }
        if share(&first) + share(&second) > 0.0 {
            let is_spaced = sampled.layout().dialect.delimiter == b' ';
            return (share(&second) == 0.0 && lengths.len() > 2 && !is_spaced).then_some(Self::Groups);
        }
        // With no graph to go by, members are the cells that look like the later ones.
        let patterns: HashSet<String> = rest.iter().map(|cell| label_pattern(cell)).collect();
        let are_members = |cells: &[&str]| {
            cells.iter().filter(|cell| patterns.contains(&label_pattern(cell)) && !is_missing(cell)).count() * 2
                > rows.len()
        };
        let leading = if are_members(&second) { usize::from(!are_members(&first)) } else { 2 };
        (is_ragged && longest > 3 && first.iter().collect::<HashSet<_>>().len() * 2 > rows.len())
            .then_some(Self::Members(leading))
    }

    pub(crate) fn read(
        self,
        table: &Table,
        text: &mut Text,
        nodes: &HashSet<&str>,
        summary: &mut ReadSummary,
    ) -> Result<Vec<(String, String)>> {
        table.begin(text, &[], summary);
        // Split at spaces, the first cell may be only the first word of a name.
        let are_names_whole =
            table.layout.dialect.delimiter != b' ' || table.values(0).len() == table.column(0).count();
        let mut memberships = DistinctPairs::default();
        summary.skipped_lines += table.layout.for_each_row(text, |row, _| {
            let after = |count| row.cells.iter().skip(count).filter(|cell| !cell.is_empty());
            let first = row.cell(0);
            Ok(match self {
                Self::Members(leading) => {
                    let name = first.trim_end_matches(':');
                    let is_named = leading > 0 && are_names_whole && !name.is_empty();
                    let group = if is_named { name.into() } else { format!("line {}", row.line) };
                    after(leading).try_for_each(|member| memberships.add(without_amount(member, nodes), &group))
                }
                Self::Groups if first.is_empty() => Err("the row has no label in column 1".into()),
                Self::Groups => {
                    after(1).filter(|group| !is_missing(group)).try_for_each(|group| memberships.add(first, group))
                }
            }?)
        })?;
        report_pairs(text, table, "membership", [memberships.pairs.len() as u64, 0], summary)?;
        Ok(memberships.pairs)
    }
}
