//! Where things lie in a `.ugr` file: a header, five sections and a checksum.

use std::ops::Range;

use rayon::prelude::*;
use xxhash_rust::xxh3::xxh3_64;

use crate::graph::MAX_NODES;

/// As in PNG, the first byte is not text and the rest show whether line ends were translated.
const MAGIC: [u8; 8] = *b"\x89UGR\r\n\x1a\n";
const VERSION: u32 = 1;
const DIRECTED: u32 = 1;
const HEADER_BYTES: usize = 48;
pub(super) const CHECKSUM_BYTES: usize = 8;
pub(super) const BLOCK_BYTES: usize = 1 << 20;
/// Each section is padded with zeros to a multiple of this, so that it can be used in place.
pub(super) const ALIGNMENT: usize = 8;
pub(super) const BIG_ENDIAN: &str = ".ugr files need a little-endian machine";

/// The bits of an entry of the directions section, as seen from the node whose row it is in.
pub(super) const OUTGOING: u8 = 1;
pub(super) const INCOMING: u8 = 2;

/// Whether a file that starts with these bytes is meant as a `.ugr` file, damaged or not.
pub(crate) fn is_ugr(head: &[u8]) -> bool {
    head.starts_with(&MAGIC[..4])
}

pub(super) struct Header {
    pub(super) directed: bool,
    pub(super) nodes: u64,
    pub(super) edges: u64,
    pub(super) label_bytes: u64,
    pub(super) fingerprint: u64,
}

/// The bytes of each section, without padding.
pub(super) struct Sections {
    pub(super) row_offsets: Range<usize>,
    pub(super) neighbours: Range<usize>,
    pub(super) directions: Range<usize>,
    pub(super) label_offsets: Range<usize>,
    pub(super) label_text: Range<usize>,
}

impl Sections {
    pub(super) fn is_padded_with_zeros(&self, file: &[u8]) -> bool {
        let ends = [self.directions.end, self.label_text.end];
        ends.into_iter().flat_map(|end| &file[end..end.next_multiple_of(ALIGNMENT)]).all(|&byte| byte == 0)
    }
}

impl Header {
    pub(super) fn to_bytes(&self) -> Vec<u8> {
        let flags = if self.directed { DIRECTED } else { 0 };
        let words = [self.nodes, self.edges, self.label_bytes, self.fingerprint].map(u64::to_le_bytes);
        [&MAGIC[..], &VERSION.to_le_bytes(), &flags.to_le_bytes(), words.as_flattened()].concat()
    }

    pub(super) fn parse(file: &[u8]) -> Result<Self, String> {
        let Some(header) = file.first_chunk::<HEADER_BYTES>() else {
            return Err(format!("the .ugr file is cut short: it has only {} bytes", file.len()));
        };
        let [magic, kind, nodes, edges, label_bytes, fingerprint] =
            bytemuck::cast::<_, [u64; 6]>(*header).map(u64::from_le);
        let (version, flags) = (kind as u32, (kind >> 32) as u32);
        if magic.to_le_bytes() != MAGIC {
            return Err("the .ugr file's magic number is wrong; was it copied as text?".into());
        }
        if version != VERSION {
            return Err(format!("the .ugr file has format version {version}, and this ungrow reads version {VERSION}"));
        }
        if flags & !DIRECTED != 0 {
            return Err(format!("the .ugr file has unknown flags {flags:#x}"));
        }
        if nodes > MAX_NODES as u64 {
            return Err(format!("the .ugr file declares {nodes} nodes; the limit is {MAX_NODES}"));
        }
        Ok(Self { directed: flags == DIRECTED, nodes, edges, label_bytes, fingerprint })
    }

    /// The sections, if a file of `length` bytes holds exactly what the header declares.
    pub(super) fn sections(&self, length: usize) -> Result<Sections, String> {
        let (offsets, entries) = (8 * (u128::from(self.nodes) + 1), 2 * u128::from(self.edges));
        let sizes = [offsets, 4 * entries, if self.directed { entries } else { 0 }, offsets, self.label_bytes.into()];
        let mut end = HEADER_BYTES as u128;
        let ranges = sizes.map(|size| {
            let start = end;
            end += size.next_multiple_of(ALIGNMENT as u128);
            start as usize..(start + size) as usize
        });
        let expected = end + CHECKSUM_BYTES as u128;
        if expected != length as u128 {
            return Err(format!("the .ugr file is cut short or damaged: expected {expected} bytes, found {length}"));
        }
        let [row_offsets, neighbours, directions, label_offsets, label_text] = ranges;
        Ok(Sections { row_offsets, neighbours, directions, label_offsets, label_text })
    }
}

/// The checksum of all that comes before it: a hash of the hashes of its blocks, which can be
/// computed in parallel.
pub(crate) fn checksum(body: &[u8]) -> u64 {
    combine(&body.par_chunks(BLOCK_BYTES).map(xxh3_64).collect::<Vec<_>>())
}

pub(super) fn combine(block_hashes: &[u64]) -> u64 {
    xxh3_64(bytemuck::cast_slice(block_hashes))
}
