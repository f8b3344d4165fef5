//! Sizes past which a file is refused. Each is far above what real networks need, and low enough
//! that the refusal is quick and takes little memory. `docs/input.md` lists them.

/// Bytes in a line, or in one token of XML. A hub with five million neighbours fits.
pub(crate) const LONGEST_LINE: usize = 64 << 20;
/// Bytes in a label, a cell, or a token of GML or JSON.
pub(crate) const LONGEST_CELL: usize = 1 << 20;
/// Cells in a row of a table.
pub(crate) const MOST_CELLS: usize = 2_000_000;
/// Elements of XML, or lists of GML or JSON, inside one another.
pub(crate) const DEEPEST_NESTING: usize = 256;
/// Compressed files and archives inside one another.
pub(crate) const DEEPEST_PACKING: usize = 4;
/// Nodes that a header may declare beyond the two that each edge accounts for. They cost memory
/// without taking room in the file.
pub(crate) const MOST_UNLISTED_NODES: usize = 20_000_000;
/// Bytes of history that zstd and xz may ask a decoder to keep.
#[cfg(feature = "compression")]
pub(crate) const LARGEST_WINDOW: u64 = 2 << 30;
/// Bytes in a workbook once unzipped, and in a sheet as text. Both are held in memory.
#[cfg(feature = "xlsx")]
pub(crate) const LARGEST_WORKBOOK: usize = 1 << 30;

/// Why something that is past [`LONGEST_CELL`] is refused.
pub(crate) fn too_long(what: &str) -> String {
    format!("{what} is longer than the limit of {} MiB", LONGEST_CELL >> 20)
}
