//! Reads what was recorded from 0.1.

use std::fs;
use std::path::{Path, PathBuf};

pub(super) fn recorded(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/release-0.1").join(name)
}

pub(super) fn rows(name: &str) -> Vec<[String; 3]> {
    let table = fs::read_to_string(recorded(name)).unwrap();
    let cells = |row: &str| row.split('\t').map(String::from).collect::<Vec<_>>().try_into().unwrap();
    table.lines().skip(1).map(cells).collect()
}

pub(super) fn checksum(text: &str) -> String {
    let mut crc = flate2::Crc::new();
    crc.update(text.as_bytes());
    format!("{:08x}", crc.sum())
}
