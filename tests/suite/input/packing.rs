//! Compression, archives and workbooks. The files in `tests/data/packed` all hold the same edges.

use std::fs;
use std::path::Path;

use super::{assert_read, assert_refused, outline, read, read_with};

const TREES: &str = "007~elm / elm~oak";
const READABLE: [&str; 7] = [
    "two-frames.zst",
    "two-streams.bz2",
    "two-streams.xz",
    "with-readme.zip",
    "konect.tar.bz2",
    "twice.gz.gz",
    "notes-first.xlsx",
];

fn packed(name: &str) -> Vec<u8> {
    fs::read(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data/packed").join(name)).unwrap()
}

#[test]
fn every_packing_is_recognised_by_content() {
    assert_read(READABLE.map(|name| (packed(name), TREES)));
}

#[test]
fn a_packed_file_that_is_cut_short_is_refused() {
    for name in READABLE {
        let bytes = packed(name);
        for length in [bytes.len() - 3, bytes.len() * 3 / 4, 20] {
            let outcome = read(&bytes[..length]);
            assert!(outcome.contains("cut short or damaged"), "{name} at {length}: {outcome}");
        }
    }
}

#[test]
fn a_wrong_checksum_is_refused() {
    let mut bytes = packed("two-frames.zst");
    *bytes.last_mut().unwrap() ^= 1;
    assert_refused([(bytes, "checksum")]);
}

#[test]
fn several_networks_need_a_choice() {
    assert_refused([(packed("two-networks.zip"), "several files"), (packed("two-tables.xlsx"), "`sheet`")]);
    for sheet in ["second", "2"] {
        let mut options = ungrow::ReadOptions::default();
        options.table.sheet = Some(sheet.into());
        assert_eq!(outline(&read_with(packed("two-tables.xlsx"), &options).unwrap().0), TREES);
    }
}

#[test]
fn a_workbook_gives_dates() {
    let (known, _) = ungrow::read_times_from(&packed("dates.xlsx")[..], "dates", &Default::default()).unwrap();
    assert_eq!(known.times, [("ash".to_string(), 86_400.0), ("7".to_string(), 129_600.0)]);
}

#[test]
fn a_table_of_nodes_names_the_ends_and_adds_lone_nodes() {
    assert_read(
        ["nodes-and-edges.xlsx", "nodes-and-edges.tar.gz"].map(|name| (packed(name), "007~elm / elm~oak / yew")),
    );
}
