//! The leading eigenvectors of the regularised, normalised adjacency matrix.
//!
//! Where members retire, each links only to its contemporaries, the graph is a long band, and one
//! of these runs along it. Adding a little to each degree keeps them off small dangling parts.
//! They are found by subspace iteration with a Chebyshev filter, in a fixed number of passes: a
//! vector that has not converged by then does not stand out from the rest, and is no axis.

use std::array::from_fn;

use nalgebra::DMatrix;
use rand::RngExt;
use rayon::prelude::*;

use super::diffusion::{LANES, Lanes, sum_over};
use super::passes::Passes;
use crate::base::error::Result;
use crate::base::random::stream;
use crate::graph::Graph;
use crate::inference::learn::Column;

/// The share of the mean degree that is added to each degree.
const REGULARISATION: f32 = 0.25;
const ROUNDS: usize = 4;
const FILTER_DEGREE: usize = 8;
/// How often the graph is read.
pub(super) const PASSES: usize = ROUNDS * (FILTER_DEGREE + 1) + 1;

type Square = [[f64; LANES]; LANES];

/// The first `count` vectors, of at most [`LANES`]. The very first is a centrality, and positive.
pub(super) fn leading_vectors(graph: &Graph, count: usize, seed: u64, passes: &Passes) -> Result<Vec<Column>> {
    let extra = REGULARISATION * (2.0 * graph.edge_count() as f32 / graph.node_count() as f32).max(1.0);
    let damping = graph.nodes().map(|node| 1.0 / (graph.degree(node) as f32 + extra).sqrt()).collect();
    let matrix = Matrix { graph, damping, passes };
    let random = &mut stream(seed, "spectrum");
    let mut vectors: Vec<Lanes> = graph.nodes().map(|_| from_fn(|_| random.random::<f32>() - 0.5)).collect();
    for _ in 0..ROUNDS {
        let least_value = matrix.separate(&mut vectors)?;
        vectors = matrix.filtered(vectors, least_value.clamp(0.0, 1.0) as f32)?;
    }
    matrix.separate(&mut vectors)?;
    let column = |lane: usize| {
        let sign = vectors.iter().map(|row| row[lane]).sum::<f32>().signum();
        vectors.iter().zip(&matrix.damping).map(|(row, damping)| sign * row[lane] * damping).collect()
    };
    Ok((0..count).map(column).collect())
}

struct Matrix<'a> {
    graph: &'a Graph,
    /// The inverse root of each regularised degree.
    damping: Vec<f32>,
    passes: &'a Passes<'a>,
}

impl Matrix<'_> {
    /// Replaces each entry of `output` by `combine` of the product's entry, the vector's and its own.
    fn multiply(
        &self,
        vectors: &[Lanes],
        output: &mut [Lanes],
        combine: impl Fn(f32, f32, f32) -> f32 + Sync,
    ) -> Result<()> {
        let damped: Vec<Lanes> =
            (vectors, &self.damping).into_par_iter().map(|(row, by)| row.map(|x| x * by)).collect();
        output.par_iter_mut().enumerate().with_min_len(1024).for_each(|(node, row)| {
            let around = sum_over(self.graph.neighbours(node as u32), &damped);
            *row = from_fn(|lane| combine(self.damping[node] * around[lane], vectors[node][lane], row[lane]));
        });
        self.passes.count(1)
    }

    /// Shrinks the parts of the vectors whose eigenvalues are under `cut`, beside the rest.
    fn filtered(&self, mut vectors: Vec<Lanes>, cut: f32) -> Result<Vec<Lanes>> {
        let (centre, radius) = ((cut - 1.0) / 2.0, (cut + 1.0) / 2.0);
        let mut previous = vec![[0.0; LANES]; vectors.len()];
        for step in 0..FILTER_DEGREE {
            let scale = if step == 0 { 1.0 } else { 2.0 } / radius;
            self.multiply(&vectors, &mut previous, |product, own, before| scale * (product - centre * own) - before)?;
            std::mem::swap(&mut vectors, &mut previous);
        }
        Ok(vectors)
    }

    /// Turns the vectors into the best eigenvectors in their span (Rayleigh-Ritz), greatest value
    /// first, and returns the least value. A vector that the others span becomes zero.
    fn separate(&self, vectors: &mut [Lanes]) -> Result<f64> {
        let mut products = vec![[0.0; LANES]; vectors.len()];
        self.multiply(vectors, &mut products, |product, _, _| product)?;
        let (lengths, axes) = eigen(&inner_products(vectors, vectors));
        let inverse = lengths.map(|length| if length > 1e-13 * lengths[0] { 1.0 / length.sqrt() } else { 0.0 });
        let basis: Square = from_fn(|i| from_fn(|j| axes[i][j] * inverse[j]));
        let transposed: Square = from_fn(|i| from_fn(|j| basis[j][i]));
        let (values, turn) = eigen(&product(&transposed, &product(&inner_products(vectors, &products), &basis)));
        let turn = product(&basis, &turn);
        vectors.par_iter_mut().for_each(|row| *row = mixed(row.map(f64::from), &turn).map(|value| value as f32));
        Ok(values[LANES - 1])
    }
}

/// Summed in chunks of a fixed size, so that the number of threads is moot.
fn inner_products(left: &[Lanes], right: &[Lanes]) -> Square {
    const CHUNK: usize = 8192;
    let of_chunk = |(left, right): (&[Lanes], &[Lanes])| {
        let mut sums = [[0.0; LANES]; LANES];
        for (left, right) in left.iter().zip(right) {
            let right = right.map(f64::from);
            sums.iter_mut().zip(left).for_each(|(sums, &by)| add_scaled(sums, &right, by.into()));
        }
        sums
    };
    let chunks: Vec<Square> = left.par_chunks(CHUNK).zip(right.par_chunks(CHUNK)).map(of_chunk).collect();
    from_fn(|i| from_fn(|j| chunks.iter().map(|sums| sums[i][j]).sum()))
}

fn add_scaled(sums: &mut [f64; LANES], row: &[f64; LANES], by: f64) {
    sums.iter_mut().zip(row).for_each(|(sum, value)| *sum += by * value);
}

fn mixed(weights: [f64; LANES], rows: &Square) -> [f64; LANES] {
    let mut sums = [0.0; LANES];
    rows.iter().zip(weights).for_each(|(row, by)| add_scaled(&mut sums, row, by));
    sums
}

fn product(left: &Square, right: &Square) -> Square {
    left.map(|row| mixed(row, right))
}

/// The eigenvalues of a symmetric matrix, descending, and a column for each.
fn eigen(matrix: &Square) -> ([f64; LANES], Square) {
    let found = DMatrix::from_fn(LANES, LANES, |i, j| matrix[i][j]).try_symmetric_eigen(f64::EPSILON, 10_000);
    let Some(found) = found else { return Default::default() };
    let mut order: [usize; LANES] = from_fn(|index| index);
    order.sort_by(|&x, &y| found.eigenvalues[y].total_cmp(&found.eigenvalues[x]));
    (order.map(|index| found.eigenvalues[index]), from_fn(|i| order.map(|index| found.eigenvectors[(i, index)])))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::control::Control;

    #[test]
    fn the_vectors_are_those_of_the_whole_matrix() {
        // A band of 120 nodes, each linked to the five before it.
        let edges = (0..120u32).flat_map(|u| (u.saturating_sub(5)..u).map(move |v| (u, v)));
        let graph = Graph::from_edges(120, edges).unwrap();
        let weight = |node: usize| graph.degree(node as u32) as f64 + 0.5 * graph.edge_count() as f64 / 120.0;
        let entry = |u: usize, v: usize| f64::from(graph.has_edge(u as u32, v as u32)) / (weight(u) * weight(v)).sqrt();
        let exact = DMatrix::from_fn(120, 120, entry).symmetric_eigen();
        let mut order: Vec<usize> = (0..120).collect();
        order.sort_by(|&x, &y| exact.eigenvalues[y].total_cmp(&exact.eigenvalues[x]));
        for (found, index) in leading_vectors(&graph, 6, 0, &Passes::new(&Control::new(), 1)).unwrap().iter().zip(order)
        {
            let term = |node: usize| f64::from(found[node]) * weight(node).sqrt() * exact.eigenvectors[(node, index)];
            let cosine: f64 = (0..120).map(term).sum();
            assert!((cosine.abs() - 1.0).abs() < 1e-3, "{cosine}");
        }
    }
}
