//! Writes a `.ugr` file in one pass.

use std::io::{self, Write};

use bytemuck::cast_slice;
use rayon::prelude::*;
use xxhash_rust::xxh3::xxh3_64;

use super::layout::{ALIGNMENT, BIG_ENDIAN, BLOCK_BYTES, Header, INCOMING, OUTGOING, combine};
use crate::graph::Graph;

/// Writes the `.ugr` form of a graph, which [`read_graph`](crate::read_graph) maps into memory
/// instead of parsing. Node ids are kept. Takes linear time, or `O(m log m)` with directions.
///
/// A mapped file must not change while it is in use, so replace one only with
/// [`write_atomically`](crate::write_atomically).
///
/// ```
/// let graph = ungrow::Graph::from_labelled_edges([("a", "b"), ("b", "c")])?;
/// let folder = tempfile::tempdir()?;
/// let path = folder.path().join("graph.ugr");
/// ungrow::io::write_atomically(&path, |file| ungrow::io::write_ugr(&graph, file))?;
/// let (mapped, _) = ungrow::read_graph(&path, &Default::default())?;
/// assert_eq!(mapped.fingerprint(), graph.fingerprint());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If `output` fails, or the machine is big-endian.
pub fn write_ugr(graph: &Graph, output: impl Write) -> io::Result<()> {
    if cfg!(target_endian = "big") {
        return Err(io::Error::new(io::ErrorKind::Unsupported, BIG_ENDIAN));
    }
    let header = Header {
        directed: graph.is_directed(),
        nodes: graph.node_count() as u64,
        edges: graph.edge_count() as u64,
        label_bytes: graph.labels.text.len() as u64,
        fingerprint: graph.fingerprint(),
    };
    let parts: [&[u8]; 6] = [
        &header.to_bytes(),
        cast_slice(&graph.adjacency.offsets),
        cast_slice(&graph.adjacency.targets),
        &directions(graph),
        cast_slice(&graph.labels.offsets),
        &graph.labels.text,
    ];
    let mut blocks = Blocks { output, block: Vec::new(), hashes: Vec::new() };
    for part in parts {
        blocks.append(part)?;
        blocks.append(&[0; ALIGNMENT][..part.len().next_multiple_of(ALIGNMENT) - part.len()])?;
    }
    blocks.finish()
}

fn directions(graph: &Graph) -> Vec<u8> {
    let Some(arcs) = &graph.arcs else { return Vec::new() };
    let bit = |from, to, bit| if arcs.row(from).binary_search(&to).is_ok() { bit } else { 0 };
    let of_row = |u| graph.neighbours(u).iter().map(move |&v| bit(u, v, OUTGOING) | bit(v, u, INCOMING));
    graph.nodes().into_par_iter().flat_map_iter(of_row).collect()
}

/// Hashes what is written, a block at a time.
struct Blocks<W> {
    output: W,
    block: Vec<u8>,
    hashes: Vec<u64>,
}

impl<W: Write> Blocks<W> {
    fn append(&mut self, mut bytes: &[u8]) -> io::Result<()> {
        while !bytes.is_empty() {
            if self.block.len() == BLOCK_BYTES {
                self.end_block()?;
            }
            let (now, later) = bytes.split_at(bytes.len().min(BLOCK_BYTES - self.block.len()));
            self.block.extend_from_slice(now);
            bytes = later;
        }
        Ok(())
    }

    fn end_block(&mut self) -> io::Result<()> {
        self.hashes.push(xxh3_64(&self.block));
        self.output.write_all(&self.block)?;
        self.block.clear();
        Ok(())
    }

    fn finish(mut self) -> io::Result<()> {
        self.end_block()?;
        self.output.write_all(&combine(&self.hashes).to_le_bytes())
    }
}
