//! Fuzzes the `.ugr` reader against a plain one.

use crate::graph::{Graph, GraphBuilder};
use crate::io::ugr::{checksum, from_bytes, write_ugr};

const FINGERPRINT: std::ops::Range<usize> = 40..48;

/// A graph has one `.ugr` form, so a file is valid exactly if writing what it holds gives it back.
/// The fingerprint and the checksum are put right first, as the maker of a crafted file would.
pub fn fuzz(bytes: &[u8]) {
    // Entering the pool once is much quicker than doing so for each tiny parallel loop.
    rayon::scope(|_| compare(bytes));
}

fn compare(bytes: &[u8]) {
    _ = from_bytes(bytes, "as it is");
    let mut file = bytes.to_vec();
    let canonical = decode_loosely(bytes).map(|graph| encode(&graph));
    if let Some(canonical) = &canonical {
        file[FINGERPRINT].copy_from_slice(&canonical[FINGERPRINT]);
    }
    if let Some((body, stored)) = file.split_last_chunk_mut() {
        *stored = checksum(body).to_le_bytes();
    }
    match from_bytes(&file, "sealed") {
        Ok(graph) => assert!(canonical.as_ref() == Some(&file) && encode(&graph) == file, "accepted a bad file"),
        Err(error) => assert!(canonical != Some(file), "refused a good file: {error}"),
    }
}

fn encode(graph: &Graph) -> Vec<u8> {
    let mut file = Vec::new();
    write_ugr(graph, &mut file).unwrap();
    file
}

/// Follows the documented layout, checking only what it must to build some graph.
fn decode_loosely(mut file: &[u8]) -> Option<Graph> {
    let mut take = |count: usize, width: usize| {
        let length = count.checked_mul(width)?;
        Some(&file.split_off(..length.checked_next_multiple_of(8)?)?[..length])
    };
    let numbers = |bytes: &[u8], width: usize| -> Vec<usize> {
        let number = |bytes: &[u8]| bytes.iter().rev().fold(0, |sum, &byte| sum << 8 | usize::from(byte));
        bytes.chunks(width).map(number).collect()
    };
    let header = take(6, 8)?;
    let directed = header[12] == 1;
    let &[nodes, edges, label_bytes] = &numbers(&header[16..40], 8)[..] else { return None };
    let row_offsets = numbers(take(nodes.checked_add(1)?, 8)?, 8);
    let neighbours = numbers(take(edges, 8)?, 4);
    let directions = take(edges, if directed { 2 } else { 0 })?;
    let label_offsets = numbers(take(nodes + 1, 8)?, 8);
    let text = take(label_bytes, 1)?;

    let label = |node: usize| str::from_utf8(text.get(*label_offsets.get(node)?..*label_offsets.get(node + 1)?)?).ok();
    let mut builder = GraphBuilder::new();
    for node in 0..nodes {
        builder.add_node(label(node)?).ok()?;
    }
    for node in 0..nodes {
        let row = row_offsets[node]..row_offsets[node + 1];
        for (entry, &neighbour) in row.clone().zip(neighbours.get(row)?) {
            let other = label(neighbour)?;
            if !directed || directions[entry] & 1 == 1 {
                builder.add_edge(label(node)?, other).ok()?;
            }
        }
    }
    Some(if directed { builder.build_directed() } else { builder.build() })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn corpus_replays() {
        crate::internals::replay_corpus("ugr", fuzz);
    }

    #[test]
    fn every_change_of_one_byte_is_judged_rightly() {
        let mut builder = GraphBuilder::new();
        for (source, target) in [("a", "b"), ("b", "a"), ("c", "a"), ("b", "c"), ("c", "é")] {
            builder.add_edge(source, target).unwrap();
        }
        builder.add_node("alone").unwrap();
        for graph in [builder.clone().build(), builder.build_directed()] {
            let file = encode(&graph);
            assert_eq!(encode(&from_bytes(&file, "whole").unwrap()), file);
            for at in 0..file.len() {
                assert!(from_bytes(&file[..at], "cut").is_err());
                for change in [1, 2, 3, 4, 0x80, 0xff] {
                    let mut changed = file.clone();
                    changed[at] ^= change;
                    assert!(from_bytes(&changed, "changed").is_err());
                    fuzz(&changed);
                }
            }
        }
    }
}
