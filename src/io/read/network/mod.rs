//! What a file lists, and the graph that is built from it.

pub(crate) mod build;
pub(crate) mod declared;
pub(crate) mod links;
pub(crate) mod numbered;
pub(crate) mod relabel;
