//! Laplacian solves, leading eigenpairs and small least squares problems.

mod bipartite;
mod cholesky;
mod conjugate_gradient;
mod eigen;
mod gaps;
mod householder;
mod lanczos;
mod laplacian;
mod nnls;
mod recycled;
mod tridiagonal;

pub use bipartite::{Bipartite, RowsAndColumns};
pub use cholesky::Cholesky;
pub use conjugate_gradient::{conjugate_gradient, Effort, Tolerance};
pub use eigen::{pseudo_inverse, Eigen};
pub use lanczos::leading_eigenpairs;
pub use laplacian::{Laplacian, Solves};
pub use nnls::{coordinate_descent, polled_coordinate_descent, ActiveSet};

use crate::Matrix;

/// Column `s` as a slice.
#[inline]
pub fn axis(x: &Matrix, s: usize) -> &[f64] {
    &x.as_slice()[s * x.nrows()..][..x.nrows()]
}

/// As [`axis`], for writing.
#[inline]
pub fn axis_mut(x: &mut Matrix, s: usize) -> &mut [f64] {
    let n = x.nrows();
    &mut x.as_mut_slice()[s * n..][..n]
}

/// Column `s` as a matrix of its own.
pub fn column(x: &Matrix, s: usize) -> Matrix {
    Matrix::from_column_slice(x.nrows(), 1, axis(x, s))
}

/// A matrix of one column.
pub fn as_column(values: Vec<f64>) -> Matrix {
    Matrix::from_vec(values.len(), 1, values)
}

/// Subtracts each column's mean.
pub fn centered(mut x: Matrix) -> Matrix {
    for s in 0..x.ncols() {
        let values = axis_mut(&mut x, s);
        let mean = crate::pairs::total(values) / values.len() as f64;
        values.iter_mut().for_each(|value| *value -= mean);
    }
    x
}

/// Multiplies row `i` by `factors[i]`.
pub fn scale_rows(mut x: Matrix, factors: &[f64]) -> Matrix {
    for s in 0..x.ncols() {
        axis_mut(&mut x, s).iter_mut().zip(factors).for_each(|(value, factor)| *value *= factor);
    }
    x
}

/// `a / b`, or zero where `b` is not positive.
#[inline]
pub fn ratio_or_zero(a: f64, b: f64) -> f64 {
    if b > 0.0 {
        a / b
    } else {
        0.0
    }
}

/// The reciprocal of each positive value, and zero for the others.
pub fn reciprocals(values: &[f64]) -> Vec<f64> {
    values.iter().map(|&value| ratio_or_zero(1.0, value)).collect()
}
