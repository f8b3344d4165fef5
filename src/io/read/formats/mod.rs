//! A reader for each format, and the choice among them.

pub(crate) mod adjacency_list;
pub(crate) mod adjacency_matrix;
pub(crate) mod biogrid;
pub(crate) mod cytoscape_table;
pub(crate) mod edge_list;
pub(crate) mod gml;
pub(crate) mod konect;
pub(crate) mod matrix_market;
pub(crate) mod metis;
pub(crate) mod mitab;
pub(crate) mod node_link;
pub(crate) mod pajek;
pub(crate) mod recognise;
pub(crate) mod sif;
#[cfg(feature = "xml")]
pub(crate) mod xml;
