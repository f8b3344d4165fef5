//! The fast and naive engines share their scorers and tie rules, so only a record of earlier results
//! can show that both have changed. `OUTPUTS.tsv` has a checksum of each file that 0.1 wrote, and the
//! small files stand beside it, so that a failure shows the difference.

use std::fs;
use std::path::{Path, PathBuf};

use crate::support::stdout;

fn recorded(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/release-0.1").join(name)
}

fn rows(name: &str) -> Vec<[String; 3]> {
    let table = fs::read_to_string(recorded(name)).unwrap();
    let cells = |row: &str| row.split('\t').map(String::from).collect::<Vec<_>>().try_into().unwrap();
    table.lines().skip(1).map(cells).collect()
}

fn checksum(text: &str) -> String {
    let mut crc = flate2::Crc::new();
    crc.update(text.as_bytes());
    format!("{:08x}", crc.sum())
}

#[test]
fn seeded_results_are_those_of_0_1() {
    let folder = tempfile::tempdir().unwrap();
    let rows = rows("OUTPUTS.tsv");
    assert_eq!(rows.len(), 56);
    for [file, expected, command] in rows {
        // A row without a command is the second output of the row before.
        if !command.is_empty() {
            stdout(folder.path(), &format!("{command} -o {file}"));
        }
        let written = fs::read_to_string(folder.path().join(&file)).unwrap();
        if let Ok(kept) = fs::read_to_string(recorded(&file)) {
            assert_eq!(written, kept, "{file}");
        }
        assert_eq!(checksum(&written), expected, "{file}");
    }
}
