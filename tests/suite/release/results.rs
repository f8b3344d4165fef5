//! The fast and naive engines share their scorers and tie rules, so only a record of earlier results
//! can show that both have changed. `OUTPUTS.tsv` has a checksum of each file that 0.1 wrote, and the
//! small files stand beside it, so that a failure shows the difference.

use std::fs;

use super::record::{checksum, recorded, rows};
use crate::support::stdout;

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
        let mut written = fs::read_to_string(folder.path().join(&file)).unwrap();
        // The one difference: a directed history now records its arcs.
        if file.contains("directed") && written.starts_with("# ungrow history") {
            let start = written.find(" arcs=").unwrap();
            written.replace_range(start..start + " arcs=".len() + 16, "");
        }
        if let Ok(kept) = fs::read_to_string(recorded(&file)) {
            assert_eq!(written, kept, "{file}");
        }
        assert_eq!(checksum(&written), expected, "{file}");
    }
}
