//! MITAB under each database's header, and with its columns moved.

use rand::SeedableRng;
use rand::seq::SliceRandom;
use ungrow::ReadOptions;

use super::{outline, read_with};

/// The columns that matter, as IntAct, BioGRID and iRefIndex name them.
const HEADERS: [&str; 3] = [
    "ID(s) interactor A,ID(s) interactor B,Alt. ID(s) interactor A,Alt. ID(s) interactor B,Confidence value(s),Negative",
    "ID Interactor A,ID Interactor B,Alt IDs Interactor A,Alt IDs Interactor B,Confidence Values,Negative",
    "uidA,uidB,altA,altB,confidence,Negative",
];
const PLACES: [usize; 6] = [0, 1, 2, 3, 14, 35];

fn row([a, b]: [&str; 2], score: f64, is_negative: bool) -> Vec<String> {
    let other = |id: &str| if id.starts_with("uniprotkb") { id.replace("uniprotkb", "intact") } else { "-".into() };
    let mut cells = vec!["-".to_string(); 36];
    let given = [a.into(), b.into(), other(a), other(b), format!("intact-miscore:{score}"), is_negative.to_string()];
    PLACES.into_iter().zip(given).for_each(|(place, cell)| cells[place] = cell);
    (cells[6], cells[8]) = ("psi-mi:\"MI:0018\"(two hybrid)".into(), "pubmed:1".into());
    (cells[9], cells[10]) = ("taxid:9606".into(), "taxid:9606".into());
    cells
}

fn file(rows: &[Vec<String>], order: &[usize]) -> String {
    rows.iter().map(|row| order.iter().map(|&place| &*row[place]).collect::<Vec<_>>().join("\t") + "\n").collect()
}

#[test]
fn named_columns_are_found_in_any_order() {
    let mut options = ReadOptions::default();
    options.min_score = Some(0.5);
    let mut random = rand_chacha::ChaCha8Rng::seed_from_u64(0);
    for names in HEADERS {
        let mut header: Vec<String> = (0..36).map(|place| format!("remark {}", place + 10)).collect();
        PLACES.into_iter().zip(names.split(',')).for_each(|(place, name)| header[place] = name.into());
        let rows = [
            header,
            row(["uniprotkb:P", "uniprotkb:Q"], 0.9, false),
            row(["intact:Q", "uniprotkb:R"], 0.8, false),
            row(["uniprotkb:R", "uniprotkb:S"], 0.1, false),
            row(["uniprotkb:P", "uniprotkb:R"], 0.9, true),
        ];
        let mut order: Vec<usize> = (0..36).collect();
        for _ in 0..6 {
            let (graph, summary) = read_with(format!("#{}", file(&rows, &order)), &options).unwrap();
            assert_eq!(outline(&graph).replace("uniprotkb:", ""), "P~Q / Q~R", "{order:?}: {summary}");
            order.shuffle(&mut random);
        }
    }
}

#[test]
fn moved_columns_with_no_header_are_weighed_and_get_a_note() {
    let id = |node: usize| format!("uniprotkb:P{}", node % 9);
    let mut rows: Vec<_> = (0..18).map(|edge| row([&id(edge), &id(edge + 1 + edge / 9)], 0.9, false)).collect();
    rows.push(row([&id(0), &id(4)], 0.9, true));
    let moved = |first: &[usize]| first.iter().copied().chain((0..36).filter(|place| !first.contains(place))).collect();
    let orders: [Vec<usize>; 5] = [moved(&[]), moved(&[0, 2, 1]), moved(&[8]), moved(&[9, 6]), (0..36).rev().collect()];
    for (index, order) in orders.iter().enumerate() {
        let outcome = read_with(file(&rows, order), &ReadOptions::default());
        let (graph, summary) = outcome.unwrap_or_else(|error| panic!("{order:?}: {error}"));
        assert_eq!((graph.node_count(), graph.edge_count()), (9, 18), "{order:?}: {summary}");
        assert_eq!(summary.notes.concat().contains("not in MITAB's order"), index > 0, "{order:?}: {summary}");
    }
}
