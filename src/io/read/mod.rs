//! Reads graphs, and tables about their nodes.
//!
//! Reading a network is a `pipeline`, and each folder knows only those before it:
//!
//! 1. `cells` says what one cell may hold: a number, a date, a list, a column's name.
//! 2. `bytes` opens a file and takes it out of any compression, archive or workbook.
//! 3. `text` decodes it, and gives a sample of its first lines.
//! 4. `rows` works out a table's delimiter, comments and header from the sample.
//! 5. `columns` chooses the two that hold an edge's ends.
//! 6. `network` holds what a file lists, and builds the graph from it.
//! 7. `plausibility` asks whether that graph makes sense.
//! 8. `edges` loads a table's rows, and `formats` recognises each format and reads it.
//!
//! `annotations` reads tables about nodes, from the same stages.

pub(crate) mod annotations;
pub(crate) mod bytes;
pub(crate) mod cells;
pub(crate) mod columns;
pub(crate) mod edges;
pub(crate) mod formats;
pub(crate) mod limits;
pub(crate) mod network;
pub(crate) mod options;
pub(crate) mod phrases;
pub(crate) mod pipeline;
pub(crate) mod plausibility;
pub(crate) mod room;
pub(crate) mod rows;
pub(crate) mod summary;
pub(crate) mod text;
pub(crate) mod whole;

pub use annotations::groups::{read_groups, read_groups_for};
pub use annotations::labels::{read_nodes, read_pairs};
pub use annotations::times::{read_times, read_times_for, read_times_from};
pub use options::{DateOrder, GraphFormat, LabelMatch, Older, ReadOptions, TableOptions};
pub use pipeline::{read_graph, read_graph_from};
pub use summary::ReadSummary;
