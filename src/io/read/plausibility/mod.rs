//! Asks whether the graph that was read makes sense. Each doubt is a note that names the option to settle it.

pub(crate) mod edges;
pub(crate) mod labels;
