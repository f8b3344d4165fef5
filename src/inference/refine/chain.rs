//! Runs one chain.

use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::base::random;
use crate::graph::Graph;
use crate::inference::sampler::leaves::Leaves;
use crate::inference::sampler::plan::Chain;
use crate::inference::sampler::{Sampler, Tariff};
use crate::inference::work::Answer;
use crate::model::Model;

/// The burn-in cools from this temperature to 1, so that chains from one start drift apart.
const HOTTEST: f64 = 1.3;
/// The climb cools from 1 to this.
const COLDEST: f64 = 0.1;

/// The samples and then the likeliest tree met, the start included. One column: each sample's cost.
pub(in crate::inference) fn run_chain(graph: &Graph, chain: &Chain, control: &Control) -> Result<Answer> {
    Model::Dmc(chain.model).validate()?;
    if !chain.start.spans(graph.node_count()) {
        return Err(Error::Data("the task is damaged".into()));
    }
    let tariff = Tariff::new(chain.model.qmod, chain.model.qcon);
    let random = random::stream(chain.seed, &format!("chain {}", chain.number));
    let mut sampler = Sampler::new(&chain.start, &Leaves::new(graph, chain.seed).edges(), tariff, random);
    let (mut least_cost, mut likeliest) = (sampler.cost(), chain.start.clone());
    let (mut trees, mut costs) = (Vec::new(), Vec::new());

    let ramp = |from: f64, to: f64, sweeps: u32| {
        (1..=sweeps).map(move |sweep| from + (to - from) * f64::from(sweep) / f64::from(sweeps))
    };
    let temperatures = ramp(HOTTEST, 1.0, chain.burn_in())
        .chain(ramp(1.0, 1.0, chain.sweeps - chain.burn_in()))
        .chain(ramp(1.0, COLDEST, chain.climbing_sweeps()));
    let total = chain.sweeps as usize + chain.climbing_sweeps() as usize;
    let control = &control.followed_by(0.0);
    for (temperature, done) in temperatures.zip(1..) {
        control.begin(1.0, (total - done) as f64);
        sampler.sweep(temperature, control)?;
        let cost = sampler.cost();
        if done <= chain.sweeps as usize && trees.len() < chain.samples_after(done as u32) {
            trees.push(sampler.tree());
            costs.push(cost as f32);
        }
        if cost < least_cost {
            (least_cost, likeliest) = (cost, sampler.tree());
        }
    }
    trees.push(likeliest);
    Ok(Answer { trees, ..Answer::of(vec![costs]) })
}
