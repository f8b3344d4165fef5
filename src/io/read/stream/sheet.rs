//! One sheet of an xlsx workbook as tab-separated text, which is then read like any other table.

use std::io::{self, Cursor, Read};

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx};
use zip::ZipArchive;

use super::source::Source;
use crate::base::error::{Error, Result};
use crate::base::message::{Hint, message};
use crate::io::read::limits::LARGEST_WORKBOOK;
use crate::io::write::TableFormat;

type Bytes<'a> = Cursor<&'a [u8]>;

/// The sheet that is `asked` for by name or number, or else the only one that holds a table.
pub(super) fn open(source: &Source, mut archive: ZipArchive<Bytes>, asked: Option<&str>) -> Result<Source<'static>> {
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
    let best = tables.iter().map(|(_, table)| table.rank()).max();
    tables.retain(|(_, table)| Some(table.rank()) == best);
    if tables.len() > 1 && best > Some(0) {
        let names: Vec<_> = tables.iter().map(|(name, _)| name).collect();
        return Err(
            source.error(message![format!("the sheets {names:?} each hold a table; choose one with "), Hint::SHEET])
        );
    }
    let (name, table) = tables.into_iter().next().ok_or_else(|| source.error("the workbook has no visible sheet"))?;
    let mut sheet = source.member("", Cursor::new(table.text))?;
    sheet.packing.pop();
    sheet.packing.push(format!("xlsx sheet {name:?}"));
    Ok(Source { is_sheet: true, ..sheet })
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
    Ok(())
}

#[derive(Default)]
struct SheetText {
    text: Vec<u8>,
    /// Cells that are not the first of their row.
    later_cells: usize,
}

impl SheetText {
    fn rank(&self) -> usize {
        usize::from(!self.text.is_empty()) + self.later_cells.min(2)
    }
}

fn as_text(workbook: &mut Xlsx<Bytes>, name: &str, room: usize) -> Result<SheetText, String> {
    const ROWS: u32 = 1 << 20;
    const COLUMNS: u32 = 1 << 14;
    let mut cells = workbook.worksheet_cells_reader(name).map_err(|error| error.to_string())?;
    let mut sheet = SheetText::default();
    let mut last = None;
    while let Some(cell) = cells.next_cell().map_err(|error| error.to_string())? {
        let (value, (row, column)) = (cell_text(cell.get_value()), cell.get_position());
        if value.trim().is_empty() {
            continue;
        }
        if last >= Some((row, column)) || row >= ROWS || column >= COLUMNS {
            return Err(format!("a cell of sheet {name:?} is out of order or out of range"));
        }
        if sheet.text.len() > room {
            return Err(format!("as text it is larger than the limit of {} GiB", LARGEST_WORKBOOK >> 30));
        }
        let (last_row, last_column) = last.unwrap_or_default();
        sheet.later_cells += usize::from(last.is_some() && last_row == row);
        let tabs = if last_row == row { column - last_column } else { column };
        sheet.text.extend(std::iter::repeat_n(b'\n', (row - last_row) as usize));
        sheet.text.extend(std::iter::repeat_n(b'\t', tabs as usize));
        // Quotes would keep a comment from being one.
        match value.trim() {
            value if value.contains(|c: char| c == '"' || c.is_control()) => {
                TableFormat::Tsv.push(value, &mut sheet.text)
            }
            value => sheet.text.extend_from_slice(value.as_bytes()),
        }
        last = Some((row, column));
    }
    sheet.text.extend(last.map(|_| b'\n'));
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
