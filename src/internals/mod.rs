//! Entry points for the fuzz targets and the benchmarks. Not part of the stable interface.

pub mod dmc;
pub mod excavation;
pub mod ff;
pub mod history;
pub mod pa;
pub mod readers;
pub mod ugr;

/// Runs a fuzz target on each file of its corpus in `tests/corpus`.
#[cfg(test)]
fn replay_corpus(name: &str, target: impl Fn(&[u8])) {
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/corpus").join(name);
    let files: Vec<_> = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(!files.is_empty(), "the {name} corpus is empty");
    for file in files {
        target(&std::fs::read(file).unwrap());
    }
}
