//! Takes the one network from a zip or tar archive, with any table of nodes that goes with it.

use std::io::{self, Cursor, Read};

use zip::ZipArchive;

use super::members::{Role, choose_member};
use super::source::{Source, Then};
use crate::base::error::{Error, Result};
use crate::io::read::phrases::shown;
use crate::io::read::room::Room;

/// What was made of the chosen member, and the table of nodes.
type Opened<T> = Result<(T, Option<Source<'static>>)>;

#[cfg_attr(not(feature = "xlsx"), expect(unused_variables, reason = "only workbooks have sheets"))]
pub(crate) fn unzip<T>(mut source: Source, sheet: Option<&str>, joins_tables: bool, then: Then<T>) -> Opened<T> {
    // The list of members is at the end, and a pipe cannot seek.
    let bytes = source.read_all()?;
    let damaged = |error: zip::result::ZipError| source.read_error(None, io::Error::other(error));
    let mut archive = ZipArchive::new(Cursor::new(&bytes[..])).map_err(damaged)?;
    let names: Vec<String> =
        archive.file_names().map(|name| name.map(String::from)).collect::<Result<_, _>>().map_err(damaged)?;
    if names.iter().any(|name| name == "xl/workbook.xml") {
        #[cfg(feature = "xlsx")]
        return super::workbook::open(&source, archive, sheet, joins_tables)
            .and_then(|(sheet, nodes)| Ok((then(sheet)?, nodes)));
        #[cfg(not(feature = "xlsx"))]
        return Err(source.error("is a workbook, which needs the `xlsx` feature"));
    }
    if names.iter().any(|name| matches!(&**name, "[Content_Types].xml" | "mimetype")) {
        return Err(source.error("is an office document other than xlsx; save the table as xlsx or CSV"));
    }
    let role = |name: &String| {
        let start = zipped(&source, &mut archive, name).map(|member| member.magic);
        Role::of_file(name, &start.unwrap_or_default())
    };
    let roles: Vec<Role> = names.iter().map(role).collect();
    let (chosen, nodes) = choose_member(&roles, joins_tables).ok_or_else(|| not_one(&source, &names, &roles))?;
    let nodes = nodes.map(|nodes| zipped(&source, &mut archive, &names[nodes])?.kept()).transpose()?;
    Ok((then(zipped(&source, &mut archive, &names[chosen])?)?, nodes))
}

fn zipped<'a>(source: &Source, archive: &'a mut ZipArchive<Cursor<&[u8]>>, name: &str) -> Result<Source<'a>> {
    let member = archive.by_name(name).map_err(|error| source.error(format!("{name:?} cannot be unzipped: {error}")));
    source.member(name, member?)
}

/// A tar archive streams by once. So each member that is the likeliest so far is read, and only at
/// the end is it known whether the last of those was the network.
pub(crate) fn untar<T>(mut source: Source, joins_tables: bool, then: Then<T>) -> Opened<T> {
    const BLOCK: u64 = 512;
    let mut bytes = std::mem::replace(&mut source.bytes, Box::new(io::empty()));
    let damaged = |error| source.read_error(None, error);
    let (mut names, mut roles, mut room) = (Vec::new(), Vec::new(), Room::default());
    let (mut best, mut read, mut nodes) = (Role::Paperwork, None, None);
    while let Some((name, size)) = next_file(&mut bytes).map_err(damaged)? {
        let mut content = (&mut bytes).take(size);
        let member = source.member(&name, &mut content)?;
        let role = Role::of_file(&name, &member.magic);
        if role == Role::NodeTable && nodes.is_none() {
            nodes = Some(member.kept()?);
        } else if role > best {
            (best, read) = (role, Some(then(member)));
        } else {
            drop(member);
        }
        if matches!(read, Some(Err(Error::Cancelled))) {
            return Err(Error::Cancelled);
        }
        let left = content.limit().saturating_add(size.wrapping_neg() % BLOCK);
        if io::copy(&mut (&mut bytes).take(left), &mut io::sink()).map_err(damaged)? < left {
            return Err(damaged(io::ErrorKind::UnexpectedEof.into()));
        }
        room.take(name.len()).map_err(|cause| source.error(cause))?;
        names.push(name);
        roles.push(role);
    }
    // Any compression around the archive has its checksum at the very end.
    io::copy(&mut bytes, &mut io::sink()).map_err(damaged)?;
    match (choose_member(&roles, joins_tables), read, nodes) {
        (Some((_, joined)), Some(read), nodes) => Ok((read?, joined.and(nodes))),
        (Some(_), None, Some(only)) => Ok((then(only)?, None)),
        _ => Err(not_one(&source, &names, &roles)),
    }
}

/// Reads up to the first byte of the next file, and gives its name and size.
fn next_file(bytes: impl Read) -> io::Result<Option<(String, u64)>> {
    for entry in tar::Archive::new(bytes).entries()? {
        let entry = entry?;
        if entry.header().entry_type().is_file() {
            return Ok(Some((String::from_utf8_lossy(&entry.path_bytes()).into_owned(), entry.size())));
        }
    }
    Ok(None)
}

fn not_one(source: &Source, names: &[String], roles: &[Role]) -> Error {
    let mut ranked: Vec<_> = roles.iter().zip(names).filter(|(role, _)| **role != Role::Paperwork).collect();
    ranked.sort_by_key(|&(role, _)| std::cmp::Reverse(role));
    source.error(match ranked[..] {
        [(_, first), (_, second), ..] => {
            let [first, second] = [first, second].map(|name| shown(name));
            format!("the archive holds several files, such as {first} and {second}; unpack it and name one")
        }
        _ => "the archive holds no network".into(),
    })
}
