//! Runs a model forwards, keeping the true history.

use hashbrown::HashSet;
use rand::RngExt;
use rand::seq::SliceRandom;

use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::base::random;
use crate::graph::{Graph, Labels, MAX_NODES, NodeId};
use crate::history::{History, Provenance, Step};
use crate::model::Model;

/// What to grow.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct GrowOptions {
    /// The model to run.
    pub model: Model,
    /// The number of nodes to reach.
    pub nodes: usize,
    /// The share of the edges, from 0 to 1, to replace at the end by random ones between nodes that
    /// were not linked. The true history is the same with and without it.
    pub noise: f64,
    /// Decides every random choice.
    pub seed: u64,
    /// Progress, cancellation and threads.
    pub control: Control,
}

impl GrowOptions {
    /// Grows `nodes` nodes under `model`, with no noise and seed 0.
    pub fn new(model: Model, nodes: usize) -> Self {
        Self { model, nodes, noise: 0.0, seed: 0, control: Control::default() }
    }
}

/// Grows a graph and returns it with its true history. Ids and labels are shuffled, so they say
/// nothing about age. Time and space are linear in the size of the graph.
///
/// ```
/// use ungrow::{GrowOptions, Model};
///
/// let (graph, truth) = ungrow::grow(&GrowOptions::new(Model::pa(2), 100))?;
/// assert_eq!(graph.edge_count(), 3 + 2 * 97);
/// assert_eq!(truth.steps().len(), 100);
/// # Ok::<(), ungrow::Error>(())
/// ```
///
/// # Errors
///
/// If an option is out of range, the graph passes 500 million edges, or the call is cancelled.
pub fn grow(options: &GrowOptions) -> Result<(Graph, History)> {
    let &GrowOptions { model, nodes, noise, seed, ref control } = options;
    model.validate()?;
    if !(1..=MAX_NODES).contains(&nodes) {
        return Err(Error::parameter("nodes", format!("must be from 1 to {MAX_NODES}, not {nodes}")));
    }
    if !(0.0..=1.0).contains(&noise) {
        return Err(Error::parameter("noise", format!("must be from 0 to 1, not {noise}")));
    }
    let random = &mut random::stream(seed, "growth");
    let mut growth = match model {
        Model::Dmc(dmc) => dmc.grow(nodes, random, control),
        Model::Pa(pa) => pa.grow(nodes, random, control),
        Model::Ff(ff) => ff.grow(nodes, random, control),
    }?;
    add_noise(&mut growth.edges, options)?;

    let mut ids: Vec<NodeId> = (0..nodes as NodeId).collect();
    ids.shuffle(random);
    let id = |born: NodeId| ids[born as usize];
    for edge in &mut growth.edges {
        *edge = (id(edge.0), id(edge.1));
    }
    let steps = (0..nodes).map(|born| Step {
        arrival: born as u32 + 1,
        node: ids[born],
        anchor: growth.anchors[born].map(id),
        log_likelihood: growth.log_likelihoods[born],
    });
    Ok(control.install(|| {
        let build = if model.is_directed() { Graph::directed } else { Graph::undirected };
        let graph = build(Labels::numbered(nodes), &growth.edges);
        let provenance = Provenance { has_k: model.kind().takes("k"), ..Provenance::of(&graph, model, seed) };
        let history = History::new(graph.labels.clone(), steps.collect(), provenance);
        (graph, history)
    }))
}

/// Replaces a share of the edges. A new edge runs from its newer end, as a grown one does.
fn add_noise(edges: &mut [(NodeId, NodeId)], options: &GrowOptions) -> Result<()> {
    let count = (options.noise * edges.len() as f64).round() as usize;
    if count == 0 {
        return Ok(());
    }
    let random = &mut random::stream(options.seed, "noise");
    let newer_first = |&(u, v): &(NodeId, NodeId)| (u.max(v), u.min(v));
    let nodes = options.nodes as NodeId;
    let unlinked_pairs = u64::from(nodes) * u64::from(nodes - 1) / 2 - edges.len() as u64;
    let (replaced, kept) = edges.partial_shuffle(random, count);
    let mut taken: HashSet<_> = kept.iter().map(newer_first).collect();
    // In a graph too dense to hold that many new edges, a removed one may be drawn again.
    if count as u64 <= unlinked_pairs {
        taken.extend(replaced.iter().map(newer_first));
    }
    for edge in replaced {
        options.control.check()?;
        *edge = loop {
            let pair = newer_first(&(random.random_range(0..nodes), random.random_range(0..nodes)));
            if pair.0 != pair.1 && taken.insert(pair) {
                break pair;
            }
        };
    }
    Ok(())
}
