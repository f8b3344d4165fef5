//! `fit`, `ages` and `refine`.

mod ages;
mod commands;
mod direction;
mod fit;
mod founders;
mod known;
mod refine;
mod tasks;

use ungrow::{Ages, AgesOptions, Graph, GrowOptions, History, Model, NodeAge, kendall_tau};

fn grown(model: Model, nodes: usize, noise: f64) -> (Graph, History) {
    let mut options = GrowOptions::new(model, nodes);
    (options.noise, options.seed) = (noise, 7);
    ungrow::grow(&options).unwrap()
}

/// A square grid, which no growth model makes.
fn lattice(side: u32) -> Graph {
    let across = (0..side * side).filter(|node| node % side > 0).map(|node| (node - 1, node));
    Graph::from_edges((side * side) as usize, across.chain((side..side * side).map(|node| (node - side, node))))
        .unwrap()
}

/// Fewer runs than by default, to keep the tests quick.
fn quick() -> AgesOptions {
    let mut options = AgesOptions::default();
    options.runs = Some(2);
    options
}

/// Kendall's tau between the estimates and the truth, over the nodes whose ages were not given.
fn agreement(ages: &Ages, truth: impl Fn(&NodeAge) -> f64) -> f64 {
    let estimated = ages.nodes.iter().filter(|node| !node.is_known());
    let (x, y): (Vec<f64>, Vec<f64>) = estimated.map(|node| (node.expected_arrival, truth(node))).unzip();
    kendall_tau(&x, &y).unwrap()
}

fn share<'a>(nodes: impl IntoIterator<Item = &'a NodeAge>, test: impl Fn(&NodeAge) -> bool) -> f64 {
    let passed: Vec<bool> = nodes.into_iter().map(test).collect();
    passed.iter().filter(|&&passed| passed).count() as f64 / passed.len() as f64
}
