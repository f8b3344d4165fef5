//! The native half of the Python package. It only carries values across: the science is in the
//! `ungrow` crate, and the Python interface in `package/ungrow`.

mod analysis;
mod checks;
mod convert;
mod excavation;
mod flags;
mod graph;
mod history;
mod inference;
mod job;
mod past;
mod refine;
mod relatives;
mod save;
mod times;
mod wording;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::analysis::{Stored, compare, read_groups, report};
    #[pymodule_export]
    use crate::checks::{check_groups, check_pairs, read_pairs, verify};
    #[pymodule_export]
    use crate::excavation::Excavation;
    #[pymodule_export]
    use crate::graph::{Graph, read_nodes};
    #[pymodule_export]
    use crate::history::{History, grow, reverse};
    #[pymodule_export]
    use crate::inference::{Ages, ages, fit, run_task};
    #[pymodule_export]
    use crate::past::{Dated, StoredPast};
    #[pymodule_export]
    use crate::refine::refine;
    #[pymodule_export]
    use crate::relatives::Relatives;
    #[pymodule_export]
    use crate::save::{
        save_ages, save_edge_origins, save_founders, save_graph, save_history, save_lineages, save_page, save_supports,
        save_written,
    };
    #[pymodule_export]
    use crate::times::Times;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// Runs the command line, and gives its exit code.
    #[pyo3::pyfunction]
    fn command(py: pyo3::Python, arguments: Vec<std::ffi::OsString>) -> u8 {
        py.detach(|| ungrow::cli::main(arguments))
    }
}
