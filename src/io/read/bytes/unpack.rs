//! Removes every layer of compression and archives.

use super::source::{Source, Then};
use crate::base::error::{Error, Result};
use crate::io::read::limits::DEEPEST_PACKING;

/// Which table to take from a workbook or an archive.
#[derive(Clone, Copy)]
pub(crate) struct Wanted<'o> {
    pub(crate) sheet: Option<&'o str>,
    /// A network, which may come as a table of edges beside a table of nodes.
    #[cfg_attr(not(feature = "compression"), expect(dead_code, reason = "only archives hold two tables"))]
    pub(crate) is_network: bool,
}

/// Hands a table's bytes to `then`. Of a workbook it takes `sheet`.
pub(crate) fn unpack_table<T>(source: Source, sheet: Option<&str>, then: Then<T>) -> Result<T> {
    Ok(unpack(source, Wanted { sheet, is_network: false }, then)?.0)
}

/// Hands what is `wanted` to `then`, and gives any table of nodes that came with it.
pub(crate) fn unpack<T>(mut source: Source, wanted: Wanted, then: Then<T>) -> Result<(T, Option<Source<'static>>)> {
    let Some(kind) = packing(&source.magic).filter(|_| !source.is_sheet) else {
        if wanted.sheet.is_some() && !source.is_sheet {
            return Err(Error::parameter("sheet", format!("does not apply: {} is not a workbook", source.name)));
        }
        return Ok((then(source)?, None));
    };
    if source.packing.len() == DEEPEST_PACKING {
        return Err(source.error(format!("is packed more than the limit of {DEEPEST_PACKING} layers deep")));
    }
    source.packing.push(kind.into());
    source.bytes = match kind {
        "gzip" => Box::new(super::gzip::Members::new(source.bytes)),
        #[cfg(feature = "compression")]
        "bzip2" => Box::new(bzip2::read::MultiBzDecoder::new(source.bytes)),
        #[cfg(feature = "compression")]
        "xz" => {
            let (bytes, kilobytes) = (std::io::BufReader::new(source.bytes), (largest_window() >> 10) as u32);
            Box::new(lzma_rust2::XzReader::new_mem_limit(bytes, true, kilobytes))
        }
        #[cfg(feature = "compression")]
        "zstd" => Box::new(super::zstd::Frames::new(source.bytes, largest_window())),
        #[cfg(feature = "compression")]
        "zip" | "tar" => {
            let then: Then<_> = &mut |member| unpack(member, wanted, then);
            let ((read, inner_nodes), nodes) = match kind {
                "zip" => super::archive::unzip(source, wanted.sheet, wanted.is_network, then)?,
                _ => super::archive::untar(source, wanted.is_network, then)?,
            };
            return Ok((read, inner_nodes.or(nodes)));
        }
        _ => return Err(source.error(format!("is packed with {kind}, which needs the `compression` feature"))),
    };
    unpack(source.peeked()?, wanted, then)
}

/// The most history that a decoder may keep: the limit, or less if there is no room for it.
#[cfg(feature = "compression")]
fn largest_window() -> u64 {
    let mut window = crate::io::read::limits::LARGEST_WINDOW;
    // A window that grows is held twice for a moment, and may be rounded up.
    while !usize::try_from(3 * window).is_ok_and(|bytes| crate::io::read::room::ensure_room(bytes).is_ok()) {
        window /= 2;
    }
    window
}

fn packing(magic: &[u8]) -> Option<&'static str> {
    match magic {
        [0x1f, 0x8b, ..] => Some("gzip"),
        [b'B', b'Z', b'h', b'1'..=b'9', b'1', b'A', b'Y', b'&', ..] => Some("bzip2"),
        [b'B', b'Z', b'h', b'1'..=b'9', 0x17, ..] => Some("bzip2"),
        [0xfd, b'7', b'z', b'X', b'Z', 0, ..] => Some("xz"),
        [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => Some("zstd"),
        [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] => Some("zip"),
        _ if matches!(
            magic.get(257..),
            Some([b'u', b's', b't', b'a', b'r', 0, ..] | [b'u', b's', b't', b'a', b'r', b' ', b' ', 0, ..])
        ) =>
        {
            Some("tar")
        }
        _ => None,
    }
}
