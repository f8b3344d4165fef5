//! The forest fire: growth, likelihoods, both engines and the verifier.

mod accuracy;
mod directed;
mod engines;
mod large;
mod likelihood;
mod verify;

use ungrow::{ForestFire, Graph, GrowOptions, History, Model, ReverseOptions};

fn fire(burn: f64, back_burn: Option<f64>, simulations: Option<u32>) -> Model {
    let mut fire = ForestFire::default();
    (fire.burn, fire.back_burn, fire.simulations) = (burn, back_burn, simulations);
    Model::Ff(fire)
}

fn grown(model: Model, nodes: usize, seed: u64) -> (Graph, History) {
    let mut options = GrowOptions::new(model, nodes);
    options.seed = seed;
    ungrow::grow(&options).unwrap()
}

fn reversed(graph: &Graph, model: Model, seed: u64) -> History {
    let mut options = ReverseOptions::new(model);
    options.seed = seed;
    ungrow::reverse(graph, &options).unwrap()
}
