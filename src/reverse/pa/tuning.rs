//! The engine's switch-over points, and its counts of work. Neither affects the result.

/// Thresholds that change the engine's speed and never its steps.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tuning {
    /// This many tied entries are worth a bundle. At least 2.
    pub(crate) smallest_bundle: usize,
    /// The queue sorts this many entries at a time, and fetches their memory together.
    pub(crate) sorted_size: usize,
    /// A tier is reviewed once it has rescored this many entries for each node in it.
    pub(crate) review_rescores_per_node: usize,
    /// It gets a table if that came to more than this many a step.
    pub(crate) table_rescores_per_step: usize,
    /// To begin with, the table may add up this many cells for each entry that was rescored.
    pub(crate) table_cells_per_rescore: usize,
}

impl Default for Tuning {
    fn default() -> Self {
        Self {
            smallest_bundle: 4,
            sorted_size: 64,
            review_rescores_per_node: 3,
            table_rescores_per_step: 12,
            table_cells_per_rescore: 64,
        }
    }
}

/// Counts of what the engine has done, which repeat exactly where timings do not.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Work {
    /// Scores computed.
    pub(crate) scores: u64,
    /// Entries put into a bundle.
    pub(crate) bundled: u64,
    /// Cells of tables added up.
    pub(crate) cells: u64,
}
