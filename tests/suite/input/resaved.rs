//! Tables as a spreadsheet or a person saves them again.

use std::fs;

use ungrow::{NodeTimes, TableOptions};

use super::{assert_read, read};
use crate::support::stdout;

fn times(file: &str) -> NodeTimes {
    ungrow::read_times_from(file.as_bytes(), "file", &TableOptions::default()).unwrap().0
}

#[test]
fn a_table_of_ages_keeps_its_times_under_any_heading() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("graph"), "a b\nb c\n").unwrap();
    for heading in [
        "rank,node,expected_arrival,estimated_time",
        "Ages of the yeast\n\nrank,node,expected_arrival,estimated_time",
        "sep=,\nRank, Node, Expected Arrival, Estimated Time",
        "Details,,Values,\nRANK,NODE,EXPECTED_ARRIVAL,ESTIMATED_TIME\n-,,-,-",
    ] {
        fs::write(folder.path().join("ages"), format!("{heading}\n1,a,1.2,1990\n2,b,1.9,2000\n3,c,2.9,2010\n"))
            .unwrap();
        assert_eq!(read(stdout(folder.path(), "snapshot graph ages --time 2005")), "a~b", "{heading}");
    }
}

#[test]
fn a_heading_may_have_two_full_rows_or_dashes_for_units() {
    assert_eq!(times("Details,Values\nnode,time\na,1\nb,2\n"), times("node,time\na,1\nb,2\n"));
    assert_read([("\"from\",\"to\",\"weight\"\n\"-\",\"-\",\"-\"\na,b,1\nb,c,2\n", "a~b / b~c")]);
}

#[test]
fn a_total_is_not_a_listed_node() {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, "node,size\na,1\nb,2\nTotal,3\n").unwrap();
    assert_eq!(ungrow::read_nodes(&file, &TableOptions::default()).unwrap().0, ["a", "b"]);
}

#[test]
fn serial_ids_with_a_point_still_give_way_to_names() {
    let nodes = r#""nodes": [{"id": 0.0, "name": "a"}, {"id": 1.0, "name": "b"}]"#;
    assert_read([(format!(r#"{{{nodes}, "links": [{{"source": 0.0, "target": 1.0}}]}}"#), "a~b")]);
}
