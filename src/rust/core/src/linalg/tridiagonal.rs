//! A few eigenpairs of a small symmetric matrix, by bisection and inverse iteration.
//! Resampling needs thousands of classical starts, and all pairs cost several times as much.

use nalgebra::SymmetricTridiagonal;

use super::{as_column, axis_mut, Eigen};
use crate::pairs::lanes::vectorized;
use crate::Matrix;

/// Eigenvalues must be this far apart, in a matrix of unit size.
const GAP: f64 = 1e-4;
/// A pair whose residual is a larger share of the matrix's size is inexact.
const LARGEST_RESIDUAL: f64 = 1e-14;
/// Smaller pivots are replaced by this, so that nothing is divided by zero.
const LEAST_PIVOT: f64 = 1e-30;
/// The trial values in one round of the search for an eigenvalue.
const SHIFTS: usize = 8;
/// So many rounds give ten digits.
const ROUNDS: usize = 11;
/// No eigenvalue of a matrix of unit size is as large as this, whatever the rounding.
const REACH: f64 = 1.01;

struct Tridiagonal {
    diagonal: Vec<f64>,
    /// Between each row and the one before it, so it starts with a zero.
    beside: Vec<f64>,
}

/// The `count` largest eigenpairs. `None` if they nearly tie or come out inexact.
pub fn separated_eigenpairs(matrix: &Matrix, count: usize) -> Option<Eigen> {
    let (n, size) = (matrix.nrows(), matrix.norm());
    if !size.is_normal() || 3 * count > n {
        return None;
    }
    let (basis, diagonal, beside) = SymmetricTridiagonal::new(matrix / size).unpack();
    let reduced = Tridiagonal {
        diagonal: diagonal.as_slice().to_vec(),
        beside: [&[0.0], beside.as_slice()].concat(),
    };
    let mut vectors = Matrix::zeros(n, count);
    for s in 0..count {
        let value = reduced.eigenvalue(s);
        if reduced.count_above([value - GAP, value + GAP]) != [s + 1, s] {
            return None;
        }
        axis_mut(&mut vectors, s).copy_from_slice(reduced.eigenvector(value).as_slice());
    }
    let vectors = basis * vectors;
    let images = matrix * &vectors;
    let values: Vec<f64> = (0..count).map(|s| vectors.column(s).dot(&images.column(s))).collect();
    let exact =
        |s| (images.column(s) - vectors.column(s) * values[s]).norm() < LARGEST_RESIDUAL * size;
    (0..count).all(exact).then_some(Eigen { values, vectors })
}

#[inline(always)]
fn nonzero(pivot: f64) -> f64 {
    if pivot.abs() < LEAST_PIVOT {
        LEAST_PIVOT
    } else {
        pivot
    }
}

impl Tridiagonal {
    /// How many eigenvalues exceed each shift: the positive pivots, by Sylvester's law.
    #[inline(always)]
    fn count_above<const K: usize>(&self, shifts: [f64; K]) -> [usize; K] {
        let (mut pivots, mut counts) = ([1.0; K], [0; K]);
        for (own, beside) in self.diagonal.iter().zip(&self.beside) {
            for k in 0..K {
                pivots[k] = nonzero(own - shifts[k] - beside * beside / pivots[k]);
                counts[k] += usize::from(pivots[k] > 0.0);
            }
        }
        counts
    }

    /// The one with `rank` others above it, to about ten digits.
    fn eigenvalue(&self, rank: usize) -> f64 {
        vectorized(
            #[inline(always)]
            || {
                let (mut low, mut width) = (-REACH, 2.0 * REACH);
                for _ in 0..ROUNDS {
                    width /= (SHIFTS + 1) as f64;
                    let shifts: [f64; SHIFTS] =
                        std::array::from_fn(|k| low + (k + 1) as f64 * width);
                    let below = self.count_above(shifts).iter().filter(|&&c| c > rank).count();
                    low += below as f64 * width;
                }
                low + width
            },
        )
    }

    fn eigenvector(&self, value: f64) -> Matrix {
        let n = self.diagonal.len();
        let (mut inverses, mut last) = (Vec::with_capacity(n), 1.0);
        for (own, beside) in self.diagonal.iter().zip(&self.beside) {
            last = nonzero(own - value - beside * beside * last).recip();
            inverses.push(last);
        }
        let mut x = as_column((0..n).map(|i| 1.0 / (i as f64 + 1.5)).collect());
        for _ in 0..3 {
            (1..n).for_each(|i| x[i] -= self.beside[i] * inverses[i - 1] * x[i - 1]);
            x[n - 1] *= inverses[n - 1];
            for i in (0..n - 1).rev() {
                x[i] = (x[i] - self.beside[i + 1] * x[i + 1]) * inverses[i];
            }
            x.normalize_mut();
        }
        x
    }
}
