//! `reverse` on real networks, which reach paths of the engines that small grown graphs do not.
//! `NETWORKS.tsv` has a checksum of each history that 0.1 wrote.

use super::record::{checksum, rows};
use crate::support::{reference_data, stdout};

/// Those that take more than a few seconds in a debug build.
const LARGE: [&str; 6] = ["cit-hepth", "cnr-2000", "dbpedia-country", "gowalla", "mathoverflow", "mathsx-threads"];

fn assert_histories_of_0_1(large: bool) {
    let rows: Vec<_> =
        rows("NETWORKS.tsv").into_iter().filter(|[name, ..]| LARGE.contains(&&**name) == large).collect();
    assert!(rows.len() >= 10, "only {} histories are recorded", rows.len());
    for [name, expected, model] in rows {
        let history = stdout(&reference_data("networks"), &format!("reverse {name}.tsv.gz --model {model}"));
        assert_eq!(checksum(&history), expected, "{name} under {model}");
    }
}

#[test]
#[ignore = "needs reference data"]
fn small_networks_get_the_histories_of_0_1() {
    assert_histories_of_0_1(false);
}

#[test]
#[ignore = "needs reference data, and a release build"]
fn slow_large_networks_get_the_histories_of_0_1() {
    assert_histories_of_0_1(true);
}

/// Under the forest fire these remove nodes with more than 64 neighbours, so their histories are not those of 0.1.
#[test]
#[ignore = "needs reference data"]
fn networks_with_large_fires_get_the_histories_of_0_2() {
    for (name, expected) in [("collegemsg", "13aa48bd"), ("human-huri", "09873d51")] {
        let history = stdout(&reference_data("networks"), &format!("reverse {name}.tsv.gz --model ff"));
        assert_eq!(checksum(&history), expected, "{name}");
    }
}
