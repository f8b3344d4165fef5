//! Random graphs, written in every layout and among extra columns of every kind.

use std::collections::BTreeSet;

use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use ungrow::Graph;

use super::{outline, read_with};

type Edge = (usize, usize);

#[derive(Clone, Copy, Debug, PartialEq)]
enum Shape {
    Shuffled,
    Sorted,
    Star,
    TwoMode,
}

/// What a column holds other than an end.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Extra {
    Layer,
    Taxon,
    Database,
    Time,
    RowId,
    Score,
    Count,
    /// A second name for the source, or for the target.
    Alias(usize),
}

const EXTRAS: [Extra; 9] = [
    Extra::Layer,
    Extra::Taxon,
    Extra::Database,
    Extra::Time,
    Extra::RowId,
    Extra::Score,
    Extra::Count,
    Extra::Alias(0),
    Extra::Alias(1),
];

struct Case {
    random: ChaCha8Rng,
    edges: Vec<Edge>,
    labels: Vec<String>,
}

impl Case {
    fn new(seed: u64, shape: Shape) -> Self {
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        let count = random.random_range(20..60);
        let mut edges = BTreeSet::new();
        match shape {
            Shape::Star => edges.extend((1..count).map(|leaf| (0, leaf))),
            _ => {
                while edges.len() < 2 * count {
                    let split = count / 3;
                    let (u, v) = match shape {
                        Shape::TwoMode => (random.random_range(0..split), random.random_range(split..count)),
                        _ => (random.random_range(0..count), random.random_range(0..count)),
                    };
                    edges.extend((u != v).then_some((u.min(v), u.max(v))));
                }
            }
        }
        let mut edges = Vec::from_iter(edges);
        if shape == Shape::Shuffled {
            edges.iter_mut().for_each(|edge| *edge = if random.random() { *edge } else { (edge.1, edge.0) });
        }
        if shape == Shape::Shuffled || shape != Shape::Sorted && random.random() {
            edges.shuffle(&mut random);
        }
        let style = random.random_range(0..4);
        let label = |node: usize| match style {
            0 => (node + 1).to_string(),
            1 => (4000 + 37 * node).to_string(),
            2 => format!("YBR{node:03}W"),
            _ => format!(
                "{}{}",
                ["Ka", "Lo", "Mi", "Ru", "Se", "To", "Vi", "Za"][node % 8],
                ["bel", "dan", "fir", "gus", "lem", "mor", "pik", "ros"][node / 8]
            ),
        };
        Self { random, edges, labels: (0..count).map(label).collect() }
    }

    fn graph(&self) -> Graph {
        Graph::from_labelled_edges(self.edges.iter().map(|&(u, v)| (&self.labels[u], &self.labels[v]))).unwrap()
    }

    fn cell(&mut self, extra: Extra, row: usize) -> String {
        match extra {
            Extra::Layer => (1 + 3 * row / self.edges.len()).to_string(),
            Extra::Taxon => "9606".into(),
            Extra::Database => ["IntAct", "MINT", "DIP"].choose(&mut self.random).unwrap().to_string(),
            Extra::Time => (20 * (row / 2 + 1)).to_string(),
            Extra::RowId => format!("e_{row}"),
            Extra::Score => format!("0.{:02}", self.random.random_range(1..100)),
            Extra::Count => self.random.random_range(1..10).to_string(),
            Extra::Alias(end) => format!("P{:05}_HUMAN", 7 * <[usize; 2]>::from(self.edges[row])[end]),
        }
    }

    /// An edge list whose columns are extras, or else the next end.
    fn table(&mut self, columns: &[Option<Extra>]) -> String {
        let delimiter = *["\t", ",", " ", ";"].choose(&mut self.random).unwrap();
        let mut rows = Vec::new();
        if let Some(ends) =
            [None, None, Some(["source", "target"]), Some(["Gene_A", "Gene_B"])].choose(&mut self.random).unwrap()
        {
            let mut ends = ends.iter();
            let name = |(extra, index): (&Option<Extra>, u8)| {
                extra.map_or_else(|| ends.next().unwrap().to_string(), |_| format!("about_{}", char::from(index)))
            };
            rows.push(columns.iter().zip(b'k'..).map(name).collect::<Vec<_>>().join(delimiter));
        }
        for (row, edge) in self.edges.clone().into_iter().enumerate() {
            let mut ends = <[usize; 2]>::from(edge).into_iter();
            let cell = |extra: &Option<Extra>| match extra {
                Some(extra) => self.cell(*extra, row),
                None => self.labels[ends.next().unwrap()].clone(),
            };
            rows.push(columns.iter().map(cell).collect::<Vec<_>>().join(delimiter));
        }
        rows.join("\n") + "\n"
    }

    fn extras(&mut self) -> Vec<Option<Extra>> {
        let count = self.random.random_range(1..4);
        EXTRAS.sample(&mut self.random, count).copied().map(Some).collect()
    }

    /// The same graph in each format that is not an edge list.
    fn documents(&self) -> Vec<String> {
        let nodes: Vec<usize> =
            self.edges.iter().flat_map(|&(u, v)| [u, v]).collect::<BTreeSet<_>>().into_iter().collect();
        let label = |node: usize| &self.labels[node];
        let place = |node: usize| nodes.binary_search(&node).unwrap() + 1;
        let each_node = |write: &dyn Fn(usize) -> String, between: &str| {
            nodes.iter().map(|&node| write(node)).collect::<Vec<_>>().join(between)
        };
        let each_edge = |write: &dyn Fn(usize, usize) -> String, between: &str| {
            self.edges.iter().map(|&(u, v)| write(u, v)).collect::<Vec<_>>().join(between)
        };
        let is_linked = |u, v| self.edges.contains(&(u, v)) || self.edges.contains(&(v, u));
        let neighbours =
            |u| nodes.iter().filter(|&&v| is_linked(u, v)).map(|&v| &**label(v)).collect::<Vec<_>>().join("\t");
        let entries = |u| each_node(&|v| u8::from(is_linked(u, v)).to_string(), ",");
        let top = each_node(&|u| label(u).clone(), ",");
        let listed = |node: &dyn Fn(usize) -> String, edge: &dyn Fn(usize, usize) -> String, between| {
            (each_node(node, between), each_edge(edge, between))
        };
        let gml = listed(
            &|u| format!("node [ id {u} label \"{}\" ID \"x\" ]", label(u)),
            &|u, v| format!("edge [ Source \"db\" source {u} target {v} ]"),
            "\n",
        );
        let xml = listed(
            &|u| format!("<node id=\"{}\"/>", label(u)),
            &|u, v| format!("<edge source=\"{}\" target=\"{}\"/>", label(u), label(v)),
            "\n",
        );
        let pajek =
            listed(&|u| format!("{} \"{}\"", place(u), label(u)), &|u, v| format!("{} {}", place(u), place(v)), "\n");
        let json = listed(
            &|u| format!(r#"{{"id": {u}, "name": "{}"}}"#, label(u)),
            &|u, v| format!(r#"{{"source": {u}, "target": {v}}}"#),
            ",",
        );
        vec![
            each_node(&|u| format!("{}\t{}\n", label(u), neighbours(u)), ""),
            each_edge(&|u, v| format!("{} pp {}\n", label(u), label(v)), ""),
            format!(",{top}\n{}", each_node(&|u| format!("{},{}\n", label(u), entries(u)), "")),
            format!("graph [ {}\n{} ]", gml.0, gml.1),
            format!("<graphml><graph>{}{}</graph></graphml>", xml.0, xml.1),
            format!("<gexf><graph><nodes>{}</nodes><edges>{}</edges></graph></gexf>", xml.0, xml.1),
            format!("A title\n*Vertices {}\n{}\n*Edges\n{}\n", nodes.len(), pajek.0, pajek.1),
            format!(r#"{{"links": [{}], "nodes": [{}]}}"#, json.1, json.0),
        ]
    }

    /// Whether the graph is this one, under its labels or its second names.
    fn is(&self, graph: &Graph) -> bool {
        let named = |aliased: [bool; 2]| {
            let name = |node: usize, end: usize| {
                if aliased[end] { format!("P{:05}_HUMAN", 7 * node) } else { self.labels[node].clone() }
            };
            Graph::from_labelled_edges(self.edges.iter().map(|&(u, v)| (name(u, 0), name(v, 1)))).unwrap()
        };
        // A name at one end and a number at the other is how two kinds of node, numbered apart, look too.
        let may_be_two_mode = self.labels[0].parse::<u32>().is_ok();
        let is_same = |other: Graph| {
            (may_be_two_mode || other.node_count() == self.graph().node_count()) && outline(&other) == outline(graph)
        };
        [[false, false], [true, true], [true, false], [false, true]].into_iter().map(named).any(is_same)
    }
}

fn excerpt(file: &str) -> String {
    file.lines().take(4).collect::<Vec<_>>().join("\n    ")
}

#[test]
fn ends_among_any_columns_give_the_same_graph_or_a_message() {
    const CASES: u64 = 160;
    let (mut right, mut wrong) = (0, String::new());
    for seed in 0..CASES {
        let mut case = Case::new(seed, [Shape::Shuffled, Shape::Sorted][seed as usize % 2]);
        let mut columns = [case.extras(), vec![None; 2]].concat();
        columns.shuffle(&mut case.random);
        let file = case.table(&columns);
        match read_with(&file, &Default::default()) {
            Ok((graph, _)) if case.is(&graph) => right += 1,
            Ok((_, summary)) if summary.notes.is_empty() => {
                wrong += &format!("\n{seed} {columns:?}: {summary}\n    {}", excerpt(&file))
            }
            _ => {}
        }
    }
    assert!(wrong.is_empty(), "{wrong}");
    assert!(right * 10 >= CASES * 9, "only {right} of {CASES} were read without help");
}

#[test]
fn ends_that_come_first_are_read_without_a_word() {
    let mut wrong = String::new();
    for seed in 0..160 {
        let shape = [Shape::Shuffled, Shape::Sorted, Shape::Star, Shape::TwoMode][seed as usize % 4];
        let mut case = Case::new(seed, shape);
        let columns = [vec![None; 2], case.extras()].concat();
        let file = case.table(&columns);
        match read_with(&file, &Default::default()) {
            Ok((graph, summary)) if outline(&graph) == outline(&case.graph()) && summary.notes.is_empty() => {}
            read => {
                let said = read.map_or_else(|error| error.to_string(), |read| read.1.to_string());
                wrong += &format!("\n{seed} {shape:?} {columns:?}: {said}\n    {}", excerpt(&file));
            }
        }
    }
    assert!(wrong.is_empty(), "{wrong}");
}

#[test]
fn every_other_layout_gives_the_same_graph() {
    for seed in 0..24 {
        let case = Case::new(seed, [Shape::Shuffled, Shape::Star, Shape::TwoMode][seed as usize % 3]);
        for file in case.documents() {
            let (graph, summary) =
                read_with(&file, &Default::default()).unwrap_or_else(|error| panic!("{error}\n{file}"));
            assert_eq!((outline(&graph), &summary.notes), (outline(&case.graph()), &Vec::new()), "{file}");
        }
    }
}
