//! Finds the one network in a zip or tar archive, among read-me files and the like.

use std::io::{self, Cursor, Read};

use zip::ZipArchive;

use super::source::{Source, Then};
use crate::base::error::{Error, Result};

pub(super) fn unzip<T>(mut source: Source, sheet: Option<&str>, then: Then<T>) -> Result<T> {
    // The list of members is at the end, and a pipe cannot seek.
    let bytes = source.read_all()?;
    let damaged = |error: zip::result::ZipError| source.read_error(None, io::Error::other(error));
    let mut archive = ZipArchive::new(Cursor::new(&bytes[..])).map_err(damaged)?;
    let names: Vec<String> =
        archive.file_names().map(|name| name.map(String::from)).collect::<Result<_, _>>().map_err(damaged)?;
    if names.iter().any(|name| name == "xl/workbook.xml") {
        #[cfg(feature = "xlsx")]
        return then(super::sheet::open(&source, archive, sheet)?);
        #[cfg(not(feature = "xlsx"))]
        return Err(source.error("is a workbook, which needs the `xlsx` feature"));
    }
    if names.iter().any(|name| matches!(&**name, "[Content_Types].xml" | "mimetype")) {
        return Err(source.error("is an office document other than xlsx; save the table as xlsx or CSV"));
    }
    let mut members: Vec<&str> = names.iter().map(String::as_str).filter(|name| !is_paperwork(name)).collect();
    if members.iter().any(|name| is_named_as_network(name)) {
        members.retain(|name| is_named_as_network(name));
    }
    let [name] = members[..] else { return Err(not_one(&source, &members)) };
    let member =
        archive.by_name(name).map_err(|error| source.error(format!("{name:?} cannot be unzipped: {error}")))?;
    source.member(name, member)?.unpack(sheet, then)
}

/// Reads the first member that is not paperwork as it streams by, then checks that it was the only one.
pub(super) fn untar<T>(mut source: Source, sheet: Option<&str>, then: Then<T>) -> Result<T> {
    const BLOCK: u64 = 512;
    let mut bytes = std::mem::replace(&mut source.bytes, Box::new(io::empty()));
    let damaged = |error| source.read_error(None, error);
    let (name, size) = next_member(&mut bytes).map_err(damaged)?.ok_or_else(|| not_one(&source, &[]))?;
    let mut member = (&mut bytes).take(size);
    let result = source.member(&name, &mut member).and_then(|member| member.unpack(sheet, then));
    if matches!(result, Err(Error::Cancelled)) {
        return result;
    }
    let left = member.limit().saturating_add(size.wrapping_neg() % BLOCK);
    if io::copy(&mut (&mut bytes).take(left), &mut io::sink()).map_err(damaged)? < left {
        return Err(damaged(io::ErrorKind::UnexpectedEof.into()));
    }
    if let Some((other, _)) = next_member(&mut bytes).map_err(damaged)? {
        return Err(not_one(&source, &[&name, &other]));
    }
    // Any compression around the archive has its checksum at the very end.
    io::copy(&mut bytes, &mut io::sink()).map_err(damaged)?;
    result
}

/// Reads up to the first byte of the next member that may be a network, and gives its name and size.
fn next_member(bytes: impl Read) -> io::Result<Option<(String, u64)>> {
    for entry in tar::Archive::new(bytes).entries()? {
        let entry = entry?;
        let name = String::from_utf8_lossy(&entry.path_bytes()).into_owned();
        // SuiteSparse puts `NAME/NAME_coord.mtx` and the like beside `NAME/NAME.mtx`.
        let is_auxiliary = name.split_once('/').is_some_and(|(folder, file)| {
            file.strip_prefix(folder).is_some_and(|rest| rest.starts_with('_') && !rest.contains("edge"))
        });
        if entry.header().entry_type().is_file() && !is_paperwork(&name) && !is_auxiliary {
            return Ok(Some((name, entry.size())));
        }
    }
    Ok(None)
}

fn not_one(source: &Source, members: &[&str]) -> Error {
    match members {
        [] => source.error("the archive holds no network"),
        _ => source.error(format!(
            "the archive holds several files, such as {:?} and {:?}; unpack it and name one",
            members[0], members[1]
        )),
    }
}

fn file_name(path: &str) -> String {
    path.rsplit(['/', '\\']).next().unwrap_or(path).to_lowercase()
}

fn is_paperwork(path: &str) -> bool {
    // `meta.`, `ent.` and `rel.` are KONECT's.
    const STARTS: [&str; 9] = [".", "readme", "license", "licence", "copying", "citation.", "meta.", "ent.", "rel."];
    const ENDS: [&str; 8] = [".html", ".htm", ".md", ".pdf", ".png", ".jpg", ".bib", "thumbs.db"];
    let name = file_name(path);
    name.is_empty() || STARTS.iter().any(|start| name.starts_with(start)) || ENDS.iter().any(|end| name.ends_with(end))
}

fn is_named_as_network(path: &str) -> bool {
    const ENDS: [&str; 9] = [".edges", ".edgelist", ".mtx", ".graph", ".net", ".gml", ".graphml", ".gexf", ".sif"];
    let name = file_name(path);
    name.starts_with("out.") || ENDS.iter().any(|end| name.ends_with(end))
}
