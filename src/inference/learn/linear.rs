//! Least squares.
//!
//! Products are summed here, in order, and only factorising is left to nalgebra: its matrix product
//! picks instructions by processor, which would change the last bits from machine to machine.

use nalgebra::{Cholesky, DMatrix, DVector, Dyn};

/// The normal equations of a weighted ridge regression.
pub(in crate::inference) struct LeastSquares {
    /// Only the lower triangle is kept.
    gram: DMatrix<f64>,
    moments: DVector<f64>,
}

impl LeastSquares {
    /// `penalties` has a positive number for each coefficient, which pulls it towards zero.
    pub(in crate::inference) fn new(penalties: &[f64]) -> Self {
        let gram = DMatrix::from_diagonal(&DVector::from_column_slice(penalties));
        Self { gram, moments: DVector::zeros(penalties.len()) }
    }

    /// From the sums that adding every row would give.
    pub(in crate::inference) fn from_sums(
        penalties: &[f64],
        gram: impl Fn(usize, usize) -> f64,
        moments: &[f64],
    ) -> Self {
        let entry = |i: usize, j: usize| gram(i, j) + if i == j { penalties[i] } else { 0.0 };
        Self {
            gram: DMatrix::from_fn(moments.len(), moments.len(), entry),
            moments: DVector::from_column_slice(moments),
        }
    }

    /// Of the penalised sums of products.
    pub(in crate::inference) fn log_determinant(&self) -> f64 {
        factorise(self.gram.clone()).unpack().diagonal().iter().map(|&pivot| 2.0 * libm::log(pivot)).sum()
    }

    pub(in crate::inference) fn add(&mut self, row: &[f64], target: f64, weight: f64) {
        for (j, &x) in row.iter().enumerate() {
            self.moments[j] += weight * x * target;
            for (i, &y) in row.iter().enumerate().skip(j) {
                self.gram[(i, j)] += weight * x * y;
            }
        }
    }

    pub(in crate::inference) fn coefficients(&self) -> Vec<f64> {
        factorise(self.gram.clone()).solve(&self.moments).data.into()
    }

    /// The variance of each coefficient, if the weights are the targets' inverse variances.
    pub(in crate::inference) fn variances(&self) -> Vec<f64> {
        factorise(self.gram.clone()).inverse().diagonal().data.into()
    }
}

/// Turns correlated deviations into independent ones of unit variance.
pub(in crate::inference) struct Whitener(DMatrix<f64>);

impl Whitener {
    pub(in crate::inference) fn new(size: usize, covariance: impl Fn(usize, usize) -> f64) -> Self {
        Self(factorise(DMatrix::from_fn(size, size, covariance)).unpack())
    }

    pub(in crate::inference) fn apply(&self, deviations: impl Iterator<Item = f64>) -> Vec<f64> {
        self.0.solve_lower_triangular_unchecked(&DVector::from_iterator(self.0.nrows(), deviations)).data.into()
    }
}

/// The matrix is positive definite; a pivot that rounding has wiped out is replaced.
fn factorise(matrix: DMatrix<f64>) -> Cholesky<f64, Dyn> {
    Cholesky::new_with_substitute(matrix, 1e-12).expect("the substitute is positive")
}

pub(in crate::inference) fn dot(x: &[f64], y: &[f64]) -> f64 {
    x.iter().zip(y).map(|(x, y)| x * y).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_is_recovered_with_its_textbook_variances() {
        let mut line = LeastSquares::new(&[1e-12; 2]);
        for x in [0.0, 1.0, 2.0] {
            line.add(&[1.0, x], 3.0 - 2.0 * x, 1.0);
        }
        let found = [line.coefficients(), line.variances()].concat();
        for (found, expected) in found.iter().zip([3.0, -2.0, 5.0 / 6.0, 0.5]) {
            assert!((found - expected).abs() < 1e-9, "{found} for {expected}");
        }
    }
}
