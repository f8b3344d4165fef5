//! Tables about nodes: their times, their groups, pairs of them, or just a list.

pub(crate) mod group_lines;
pub(crate) mod groups;
pub(crate) mod labels;
pub(crate) mod matching;
pub(crate) mod node_table;
pub(crate) mod records;
pub(crate) mod time_columns;
pub(crate) mod times;
