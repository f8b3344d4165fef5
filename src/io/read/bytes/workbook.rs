//! One sheet of an xlsx workbook as tab-separated text, which is then read like any other table.

use std::collections::BTreeMap;
use std::io::{self, Cursor, Read};

use calamine::{DataRef, Dimensions, Reader, SheetType, SheetVisible, Xlsx};
use hashbrown::HashMap;
use zip::ZipArchive;

use super::members::{Role, choose_member};
use super::source::Source;
use crate::base::error::{Error, Result};
use crate::base::message::{Hint, message};
use crate::io::read::cells::number::{UNSAVED, is_error_value};
use crate::io::read::limits::{LARGEST_WORKBOOK, LONGEST_CELL, too_long};
use crate::io::read::room::{NO_ROOM, ensure_room};

/// The size of a sheet.
const ROWS: u32 = 1 << 20;
const COLUMNS: u32 = 1 << 14;

type Bytes<'a> = Cursor<&'a [u8]>;

/// The sheet that is `asked` for by name or number, or else the only one that holds a table. If the
/// caller `joins_tables`, a sheet of edges is given with the sheet of nodes beside it.
pub(crate) fn open(
    source: &Source,
    mut archive: ZipArchive<Bytes>,
    asked: Option<&str>,
    joins_tables: bool,
) -> Result<(Source<'static>, Option<Source<'static>>)> {
    let damaged = |cause: String| source.error(format!("the workbook cannot be read: {cause}"));
    check_size(&mut archive).map_err(|error| damaged(error.to_string()))?;
    let mut workbook = Xlsx::new(archive.into_inner()).map_err(|error| damaged(error.to_string()))?;
    let sheets = workbook.sheets_metadata().to_vec();
    let all: Vec<&str> = sheets.iter().map(|sheet| &*sheet.name).collect();
    let names: Vec<&str> = match asked {
        Some(asked) => {
            let by_number = || all.get(asked.parse::<usize>().ok()?.checked_sub(1)?);
            let found = all.iter().find(|name| name.to_lowercase() == asked.to_lowercase()).or_else(by_number);
            vec![found.ok_or_else(|| Error::parameter("sheet", format!("{asked:?} is not one of {all:?}")))?]
        }
        None => {
            (sheets.iter().filter(|sheet| sheet.typ == SheetType::WorkSheet && sheet.visible == SheetVisible::Visible))
                .map(|sheet| &*sheet.name)
                .collect()
        }
    };
    let mut tables = Vec::new();
    let mut room = LARGEST_WORKBOOK;
    for name in names {
        let table = as_text(&mut workbook, name, room).map_err(damaged)?;
        room -= table.text.len().min(room);
        tables.push((name, table));
    }
    // Sheets of notes are empty or one column wide.
    let best = tables.iter().map(|(_, table)| table.rank()).max().unwrap_or(0);
    let role = |(name, table): &(&str, SheetText)| match Role::of_table(name, &table.text) {
        Role::NodeTable if joins_tables && table.rank() > 0 => Role::NodeTable,
        _ if table.rank() < best => Role::Paperwork,
        role => role,
    };
    let roles: Vec<Role> = tables.iter().map(role).collect();
    let fullest: Vec<usize> = (0..tables.len()).filter(|&sheet| tables[sheet].1.rank() == best).collect();
    let (chosen, nodes) = match (choose_member(&roles, joins_tables), &fullest[..]) {
        (Some(choice), _) => choice,
        (None, []) => return Err(source.error("the workbook has no visible sheet")),
        (None, &[first, ..]) if fullest.len() == 1 || best == 0 => (first, None),
        _ => {
            let names: Vec<&str> = fullest.iter().map(|&sheet| tables[sheet].0).collect();
            let cause = format!("the sheets {names:?} each hold a table; choose one with ");
            return Err(source.error(message![cause, Hint::SHEET]));
        }
    };
    let mut take = |sheet: usize| {
        let (name, table) = &mut tables[sheet];
        let mut sheet = source.member("", Cursor::new(std::mem::take(&mut table.text)))?;
        sheet.packing.pop();
        sheet.packing.push(format!("xlsx sheet {name:?}"));
        Ok::<_, Error>(Source { is_sheet: true, ..sheet })
    };
    Ok((take(chosen)?, nodes.map(take).transpose()?))
}

/// Unzips every part once without keeping it, since the sizes that an archive declares may be false.
fn check_size(archive: &mut ZipArchive<Bytes>) -> io::Result<()> {
    let too_large = || io::Error::other(format!("it unzips to more than the limit of {} GiB", LARGEST_WORKBOOK >> 30));
    if archive.decompressed_size().is_some_and(|size| size > LARGEST_WORKBOOK as u128) {
        return Err(too_large());
    }
    let mut room = LARGEST_WORKBOOK as u64;
    for index in 0..archive.len() {
        let size = io::copy(&mut archive.by_index(index)?.take(room + 1), &mut io::sink())?;
        room = room.checked_sub(size).ok_or_else(too_large)?;
    }
    // Its table of strings is held in memory.
    ensure_room(2 * (LARGEST_WORKBOOK - room as usize)).map_err(io::Error::other)
}

#[derive(Default)]
struct SheetText {
    text: Vec<u8>,
    /// Cells that are not the first of their row.
    later_cells: usize,
    /// The row that the text has reached.
    row: u32,
}

impl SheetText {
    fn rank(&self) -> usize {
        usize::from(!self.text.is_empty()) + self.later_cells.min(2)
    }

    /// Appends a row's cells, given by column, if the text stays within `room`.
    fn push_row(&mut self, row: u32, cells: BTreeMap<u32, String>, room: usize) -> Result<(), String> {
        self.text.extend(std::iter::repeat_n(b'\n', (row - self.row) as usize));
        self.later_cells += cells.len().saturating_sub(1);
        let mut last_column = 0;
        for (column, value) in cells {
            if self.text.len() > room {
                return Err(format!("as text it is larger than the limit of {} GiB", LARGEST_WORKBOOK >> 30));
            }
            // Enough for the cell in quotes, and for the empty rows that may follow.
            self.text.try_reserve(2 * value.len() + (ROWS + COLUMNS) as usize).map_err(|_| NO_ROOM)?;
            self.text.extend(std::iter::repeat_n(b'\t', (column - last_column) as usize));
            last_column = column;
            // Quotes would keep a comment from being one, so only the cells that need them have them.
            if value.contains(|c: char| c == '"' || c.is_control()) || is_error_value(&value) || value == UNSAVED {
                self.text.extend(format!("\"{}\"", value.replace('"', "\"\"")).bytes());
            } else {
                self.text.extend(value.bytes());
            }
        }
        self.text.push(b'\n');
        self.row = row + 1;
        Ok(())
    }
}

/// Cells that are merged down a column, as one bait is beside its preys. Only the top one holds the
/// value, which each row needs. Those that are merged across columns are titles, and stay as they are.
struct Merged {
    /// The last row of each range, by the position of its top cell.
    bottoms: HashMap<(u32, u32), u32>,
    /// The last row and the value of each range that has started, by column.
    open: BTreeMap<u32, (u32, String)>,
}

impl Merged {
    fn new(ranges: &[Dimensions]) -> Self {
        let down = ranges.iter().filter(|range| range.start.1 == range.end.1);
        Self { bottoms: down.map(|range| (range.start, range.end.0)).collect(), open: BTreeMap::new() }
    }

    fn fill(&mut self, row: u32, mut cells: BTreeMap<u32, String>) -> BTreeMap<u32, String> {
        self.open.retain(|_, (bottom, _)| *bottom >= row);
        for (&column, value) in &cells {
            self.open.extend(self.bottoms.get(&(row, column)).map(|&bottom| (column, (bottom, value.clone()))));
        }
        for (&column, (_, value)) in &self.open {
            cells.entry(column).or_insert_with(|| value.clone());
        }
        cells
    }
}

fn as_text(workbook: &mut Xlsx<Bytes>, name: &str, room: usize) -> Result<SheetText, String> {
    let mut merged = Merged::new(&workbook.merge_cells_by_sheet_name(name).map_err(|error| error.to_string())?);
    let mut reader = workbook.worksheet_cells_reader(name).map_err(|error| error.to_string())?;
    let (mut sheet, mut cells, mut last) = (SheetText::default(), BTreeMap::new(), None::<(u32, u32)>);
    while let Some(cell) = reader.next_cell_with_formula_metadata().map_err(|error| error.to_string())? {
        let is_unsaved = cell.formula.is_some() && cell.value == DataRef::Empty;
        let (value, (row, column)) = (if is_unsaved { UNSAVED.into() } else { cell_text(&cell.value) }, cell.pos);
        if value.trim().is_empty() {
            continue;
        }
        if last >= Some((row, column)) || row >= ROWS || column >= COLUMNS {
            return Err(format!("a cell of sheet {name:?} is out of order or out of range"));
        }
        if value.len() > LONGEST_CELL {
            return Err(too_long("a cell"));
        }
        if let Some((above, _)) = last.filter(|&(above, _)| above < row) {
            sheet.push_row(above, merged.fill(above, std::mem::take(&mut cells)), room)?;
        }
        cells.insert(column, value.trim().to_string());
        last = Some((row, column));
    }
    last.map(|(row, _)| sheet.push_row(row, merged.fill(row, cells), room)).transpose()?;
    Ok(sheet)
}

fn cell_text(value: &DataRef) -> String {
    match value {
        DataRef::Int(number) => number.to_string(),
        DataRef::Float(number) => number.to_string(),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => text.clone(),
        DataRef::SharedString(text) => (*text).into(),
        DataRef::Bool(truth) => truth.to_string().to_uppercase(),
        DataRef::DateTime(time) if time.is_duration() => time.as_f64().to_string(),
        DataRef::DateTime(time) => match time.to_ymd_hms_milli() {
            (year, month, day, 0, 0, 0, 0) => format!("{year:04}-{month:02}-{day:02}"),
            (year, month, day, hour, minute, second, milli) => {
                format!("{year:04}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}.{milli:03}")
            }
        },
        DataRef::Error(error) => error.to_string(),
        DataRef::Empty => String::new(),
    }
}
