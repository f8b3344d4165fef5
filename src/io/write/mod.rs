//! Writes graphs and tables for other programs.

mod ages;
pub(crate) mod analyses;
mod atomic;
mod attributes;
mod edge_list;
pub(super) mod gexf;
mod graphml;
pub(super) mod node_link;
pub(super) mod relatives;
pub(super) mod sif;
mod table;
mod xml;

pub use ages::{write_ages, write_founders};
pub use analyses::{write_coreness, write_edge_origins, write_lineages, write_supports, write_timeline};
pub use atomic::{AtomicFile, write_atomically};
pub use edge_list::{write_edge_list, write_edge_table, write_shuffled_edge_list};
pub use graphml::write_graphml;
pub use node_link::write_node_link;
pub use table::TableFormat;
pub(crate) use table::TableWriter;
