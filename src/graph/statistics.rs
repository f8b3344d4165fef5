//! A graph's basic figures.

use std::fmt;

use super::{Graph, NodeId};

/// A graph's basic figures. Directions count only in `arcs`.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct GraphStatistics {
    /// The number of nodes.
    pub nodes: usize,
    /// The number of undirected edges.
    pub edges: usize,
    /// The number of directed edges, if directions were kept.
    pub arcs: Option<usize>,
    /// The number of nodes with no edge.
    pub isolated: usize,
    /// The number of connected components, isolated nodes included.
    pub components: usize,
    /// The number of nodes in the largest component.
    pub largest_component: usize,
    /// The least degree.
    pub min_degree: usize,
    /// The middle degree; the lower one, if there are two.
    pub median_degree: usize,
    /// The mean degree.
    pub mean_degree: f64,
    /// The greatest degree.
    pub max_degree: usize,
    /// The share of all pairs of nodes that are linked.
    pub density: f64,
}

impl fmt::Display for GraphStatistics {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { min_degree, median_degree, mean_degree, max_degree, .. } = self;
        writeln!(formatter, "nodes        {}", self.nodes)?;
        writeln!(formatter, "edges        {}", self.edges)?;
        if let Some(arcs) = self.arcs {
            writeln!(formatter, "arcs         {arcs}")?;
        }
        writeln!(formatter, "isolated     {}", self.isolated)?;
        writeln!(formatter, "components   {} (largest {})", self.components, self.largest_component)?;
        writeln!(
            formatter,
            "degree       min {min_degree}, median {median_degree}, mean {mean_degree:.2}, max {max_degree}"
        )?;
        match self.density {
            density if density > 0.0 && density < 0.001 => writeln!(formatter, "density      {density:.2e}"),
            density => writeln!(formatter, "density      {density:.4}"),
        }
    }
}

impl Graph {
    /// The basic figures, in linear time. Those that an empty graph lacks are 0.
    ///
    /// ```
    /// let statistics = ungrow::Graph::from_edges(4, [(0, 1), (1, 2)])?.statistics();
    /// assert_eq!((statistics.components, statistics.largest_component, statistics.isolated), (2, 3, 1));
    /// # Ok::<(), ungrow::Error>(())
    /// ```
    pub fn statistics(&self) -> GraphStatistics {
        let (nodes, edges) = (self.node_count(), self.edge_count());
        let mut degrees: Vec<usize> = self.nodes().map(|node| self.degree(node)).collect();
        degrees.sort_unstable();
        let degree_at = |rank: usize| degrees.get(rank).copied().unwrap_or(0);
        let others = nodes.saturating_sub(1);
        let mean_degree = 2.0 * edges as f64 / nodes.max(1) as f64;
        let sizes = component_sizes(self);
        GraphStatistics {
            nodes,
            edges,
            arcs: self.arcs.as_ref().map(|arcs| arcs.targets.len()),
            isolated: degrees.partition_point(|&degree| degree == 0),
            components: sizes.len(),
            largest_component: sizes.into_iter().max().unwrap_or(0),
            min_degree: degree_at(0),
            median_degree: degree_at(others / 2),
            mean_degree,
            max_degree: degree_at(others),
            density: mean_degree / others.max(1) as f64,
        }
    }
}

fn component_sizes(graph: &Graph) -> Vec<usize> {
    let mut seen = vec![false; graph.node_count()];
    let mut is_new = |node: &NodeId| !std::mem::replace(&mut seen[*node as usize], true);
    let (mut sizes, mut frontier) = (Vec::new(), Vec::new());
    for start in graph.nodes() {
        frontier.extend(Some(start).filter(&mut is_new));
        let mut size = 0;
        while let Some(node) = frontier.pop() {
            size += 1;
            frontier.extend(graph.neighbours(node).iter().copied().filter(&mut is_new));
        }
        sizes.extend(Some(size).filter(|&size| size > 0));
    }
    sizes
}
