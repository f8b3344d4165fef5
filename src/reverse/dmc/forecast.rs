//! Foretells how much of a run is left. Steps are a poor guide, since the last few take the longest.
//!
//! Across graphs, a merge costs roughly a fixed effort for each neighbour of its pair. How many
//! neighbours are still to come follows from the edges that are left and how fast merges lose them.

use super::work::Effort;

/// Centres the guess on the times of the benchmark graphs.
const CALIBRATION: f64 = 0.8;

/// A run at one moment.
#[derive(Clone, Copy, Default)]
pub(super) struct Moment {
    pub(super) nodes: usize,
    pub(super) edges: u64,
    /// The neighbours of the pairs merged so far.
    pub(super) touched: u64,
    pub(super) effort: Effort,
}

pub(super) struct Forecast {
    start: Moment,
    /// The recent past runs from the first of these to the present. The second will take its place.
    recent: [Moment; 2],
    /// The effort of loading the graph and setting up.
    head_start: f64,
    /// The share that was done at the latest observation, its effort, and the effort left then.
    observed: (f64, Effort, f64),
}

impl Forecast {
    pub(super) fn new(nodes: usize, edges: u64) -> Self {
        let start = Moment { nodes, edges, ..Moment::default() };
        let head_start = 300.0 * nodes as f64 + 60.0 * edges as f64;
        let mut forecast = Self { start, recent: [start; 2], head_start, observed: (0.0, 0, 1.0) };
        forecast.observe(start);
        forecast
    }

    pub(super) fn observe(&mut self, now: Moment) {
        if now.nodes < self.recent[1].nodes / 8 * 7 {
            self.recent = [self.recent[1], now];
        }
        let (spent, left) = (self.head_start + now.effort as f64, self.effort_left(now).max(1.0));
        // The share never goes back. Where it has run ahead, it slows down instead.
        let share = self.share_done(now.effort).max(spent / (spent + left));
        self.observed = (share, now.effort, left);
    }

    /// The share of the run that is over, once this much `effort` has been spent.
    pub(super) fn share_done(&self, effort: Effort) -> f64 {
        let (share, then, left) = self.observed;
        let since = (effort - then) as f64;
        share + (1.0 - share) * since / (since + left)
    }

    fn effort_left(&self, now: Moment) -> f64 {
        let (then, nodes, ends) = (self.recent[0], now.nodes as f64, 2.0 * now.edges as f64);
        // The first merges say little, so they are weighed as if there had been more.
        let merges = (then.nodes - now.nodes) as f64 + nodes / 32.0;
        // Among few nodes a neighbour's row is a short bitmap, however many edges there are.
        let per_neighbour = (0.7 * (self.start.edges as f64).sqrt()).min(self.start.nodes as f64 / 16.0).max(500.0);
        let besides = (now.effort - then.effort) as f64 - per_neighbour * (now.touched - then.touched) as f64;

        // The edges fall as this power of the nodes, until the graph is nearly complete.
        let lost = (then.edges - now.edges) as f64 / (now.edges as f64).max(1.0);
        let power = (lost * nodes / merges).max(0.06);
        let shrinking = (1.5 * ends.sqrt() / nodes).min(0.5);
        let per_merge = (now.touched - then.touched) as f64 / merges;
        let touched = (per_merge * nodes).clamp(0.5 * ends, 1.3 * ends) * (1.0 - shrinking.powf(power)) / power;
        CALIBRATION * (nodes * (besides / merges).max(500.0) + per_neighbour * touched)
    }
}
