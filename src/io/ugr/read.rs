//! Opens a `.ugr` file. The graph uses the file's arrays in place.

use std::fs::File;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use memmap2::{Mmap, MmapMut};

use super::check;
use super::layout::{BIG_ENDIAN, CHECKSUM_BYTES, Header, OUTGOING, checksum};
use crate::base::error::{Error, Result};
use crate::graph::{Csr, Graph, Labels, Shared};

/// Maps a regular file. The graph is directed if the indexed one was.
pub(crate) fn open(file: &File, name: &str) -> Result<Graph> {
    // SAFETY: the mapping is read-only. As with any mapping, the file must not be changed in place
    // while in use; the docs say so, and ungrow itself only ever replaces files by renaming.
    let map = unsafe { Mmap::map(file) }.map_err(|error| Error::io(name, error))?;
    load(map).map_err(|cause| Error::input(name, None, cause))
}

/// Like [`open`], for what came from a pipe or a decompressor. The bytes are copied, to align them.
pub(crate) fn from_bytes(bytes: &[u8], name: &str) -> Result<Graph> {
    let copy = MmapMut::map_anon(bytes.len()).and_then(|mut map| {
        map.copy_from_slice(bytes);
        map.make_read_only()
    });
    load(copy.map_err(|error| Error::io(name, error))?).map_err(|cause| Error::input(name, None, cause))
}

fn load(map: Mmap) -> Result<Graph, String> {
    if cfg!(target_endian = "big") {
        return Err(BIG_ENDIAN.into());
    }
    let header = Header::parse(&map)?;
    let sections = header.sections(map.len())?;
    let damaged = |cause: &str| format!("the .ugr file is damaged: {cause}; run `ungrow index` again");
    let (body, stored) = map.split_last_chunk::<CHECKSUM_BYTES>().expect("the length was checked");
    let (stored, found) = (u64::from_le_bytes(*stored), checksum(body));
    if stored != found {
        return Err(damaged(&format!("expected checksum {stored:016x}, found {found:016x}")));
    }

    if !sections.is_padded_with_zeros(&map) {
        return Err(damaged("its padding is not zero"));
    }

    let map = Arc::new(map);
    let adjacency = Csr { offsets: array(&map, sections.row_offsets), targets: array(&map, sections.neighbours) };
    let labels = Labels { offsets: array(&map, sections.label_offsets), text: array(&map, sections.label_text) };
    let directions = header.directed.then(|| &map[sections.directions]);
    check::labels(&labels).and_then(|()| check::adjacency(&adjacency, directions)).map_err(damaged)?;

    let mut graph = Graph { labels, adjacency, arcs: None, fingerprint: OnceLock::new() };
    let outgoing = || directions.map(|directions| outgoing(&graph.adjacency, directions));
    let (fingerprint, arcs) = rayon::join(|| graph.fingerprint(), outgoing);
    if fingerprint != header.fingerprint {
        return Err(damaged("its fingerprint is not that of its graph"));
    }
    graph.arcs = arcs;
    Ok(graph)
}

fn array<T: bytemuck::Pod>(map: &Arc<Mmap>, bytes: Range<usize>) -> Shared<T> {
    Shared::part_of(map, |map| bytemuck::cast_slice(&map[bytes]))
}

fn outgoing(adjacency: &Csr, directions: &[u8]) -> Csr {
    let count = directions.iter().filter(|&&direction| direction & OUTGOING != 0).count();
    // Each entry is copied and kept only if outgoing, since a branch on that is unpredictable.
    let mut targets = vec![0; count + 1];
    let mut offsets = vec![0];
    let mut kept = 0;
    for ends in adjacency.offsets.windows(2) {
        let row = ends[0] as usize..ends[1] as usize;
        for (&target, direction) in adjacency.targets[row.clone()].iter().zip(&directions[row]) {
            targets[kept] = target;
            kept += usize::from(direction & OUTGOING);
        }
        offsets.push(kept as u64);
    }
    targets.pop();
    Csr { offsets: Shared::new(offsets), targets: Shared::new(targets) }
}
