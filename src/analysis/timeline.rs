//! Statistics of the network through time (section 4.3 of the paper).

use super::Snapshot;
use super::paths::mean_path;
use super::structure::{mean_clustering, peel, sampled_clustering};
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::graph::{Graph, TimeUnit};
use crate::history::History;

/// Where and how to measure a timeline.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TimelineOptions {
    /// How many evenly spaced sizes to measure, ending with today's. 20 by default.
    pub points: usize,
    /// The sizes to measure instead, unless empty.
    pub nodes: Vec<usize>,
    /// The most nodes to measure shortest paths from. By default all of them, but from 64 to 512 in
    /// a network of over 10,000 nodes or one whose nodes times edges pass 500 million.
    pub path_sources: Option<usize>,
    /// Decides which nodes those are.
    pub seed: u64,
    /// Progress, cancellation and threads.
    pub control: Control,
    /// Whether to estimate the clustering, at a cost that dense parts cannot blow up.
    pub(crate) samples_clustering: bool,
}

impl Default for TimelineOptions {
    fn default() -> Self {
        Self {
            points: 20,
            nodes: Vec::new(),
            path_sources: None,
            seed: 0,
            control: Control::default(),
            samples_clustering: false,
        }
    }
}

/// The network at one size. Edges count as undirected.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Moment {
    /// The number of nodes.
    pub nodes: usize,
    /// The number of edges.
    pub edges: usize,
    /// The share of pairs of nodes that are linked.
    pub density: f64,
    /// The mean of the nodes' clustering coefficients, with 0 for those of degree below 2.
    pub clustering: f64,
    /// The mean length of the shortest path between nodes that have one.
    pub mean_path: Option<f64>,
    /// If `mean_path` is an estimate, the number of nodes that it was measured from.
    pub path_sample: Option<usize>,
    /// The mean of the nodes' core numbers.
    pub mean_core: f64,
    /// The time as the user would write it, if the [nodes have times](super::DatedGraph). Dates are seconds since 1970.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Option::is_none"))]
    pub time: Option<f64>,
    /// What `time` stands for.
    #[cfg_attr(feature = "serde", serde(skip))]
    pub unit: TimeUnit,
}

/// Measures the network at a series of sizes, smallest first.
///
/// Each size costs a [snapshot](crate::snapshot), a triangle count (O(m^1.5) at worst) and the
/// searches for shortest paths.
///
/// ```
/// use ungrow::analysis::TimelineOptions;
/// use ungrow::{GrowOptions, Model};
///
/// let (graph, history) = ungrow::grow(&GrowOptions::new(Model::pa(2), 100))?;
/// let moments = ungrow::analysis::timeline(&graph, &history, &TimelineOptions::default())?;
/// assert_eq!((moments[0].nodes, moments[19].nodes), (5, 100));
/// assert!(moments[0].density > moments[19].density);
/// # Ok::<(), ungrow::Error>(())
/// ```
///
/// # Errors
///
/// As for a [snapshot](super::snapshot()) at each size; if `points` or `path_sources` is 0; or if the call is
/// cancelled.
pub fn timeline(graph: &Graph, history: &History, options: &TimelineOptions) -> Result<Vec<Moment>> {
    if options.path_sources == Some(0) {
        return Err(Error::parameter("path-sources", "must be at least 1"));
    }
    options.control.install(|| {
        let mut network = Snapshot::present(graph, history)?;
        let sizes = sizes(history, options)?;
        let (mut done, total) = (0, sizes.iter().sum());
        let mut moments = Vec::new();
        // Each network is cut from the one before, which is smaller than today's.
        for &nodes in sizes.iter().rev() {
            options.control.report("measuring", done, total)?;
            network = network.shrunk_to(nodes);
            moments.push(measure(&network.graph, options)?);
            done += nodes;
        }
        moments.reverse();
        Ok(moments)
    })
}

/// Ascending and distinct.
pub(super) fn sizes(history: &History, options: &TimelineOptions) -> Result<Vec<usize>> {
    let mut sizes = options.nodes.clone();
    sizes.iter().try_for_each(|&nodes| history.check_size(nodes))?;
    if sizes.is_empty() {
        if options.points == 0 {
            return Err(Error::parameter("points", "must be at least 1"));
        }
        let before = history.stopped_at() - 1;
        let span = history.node_count() - before;
        let points = options.points.min(span);
        sizes.extend((1..=points).map(|point| before + (point as u64 * span as u64).div_ceil(points as u64) as usize));
    }
    sizes.sort_unstable();
    sizes.dedup();
    Ok(sizes)
}

fn measure(graph: &Graph, options: &TimelineOptions) -> Result<Moment> {
    let (nodes, edges) = (graph.node_count(), graph.edge_count());
    let cores = || peel(graph).cores.into_iter().map(u64::from).sum::<u64>();
    let clustering =
        || if options.samples_clustering { sampled_clustering(graph, options.seed) } else { mean_clustering(graph) };
    let (path, (clustering, cores)) = rayon::join(
        || mean_path(graph, options.path_sources, options.seed, &options.control),
        || rayon::join(clustering, cores),
    );
    let path = path?;
    Ok(Moment {
        nodes,
        edges,
        density: if edges == 0 { 0.0 } else { 2.0 * edges as f64 / (nodes as f64 * (nodes - 1) as f64) },
        clustering,
        mean_path: path.length,
        path_sample: path.sampled_from,
        mean_core: cores as f64 / nodes as f64,
        time: None,
        unit: TimeUnit::Number,
    })
}
