//! The largest eigenpairs of a symmetric operator, by restarted block Lanczos.

use super::tridiagonal::separated_eigenpairs;
use super::{axis, axis_mut, Eigen};
use crate::pairs::lanes::{axpy, dot};
use crate::{Context, Error, Matrix, Result};

/// Up to this order, decomposing the whole matrix is faster.
const DIRECT: usize = 40;
const TOLERANCE: f64 = 1e-11;
const MAX_STEPS: usize = 2000;

/// The `count` algebraically largest eigenpairs. The block is as wide as
/// `count`, so tied eigenvalues are all found.
pub fn leading_eigenpairs(
    n: usize,
    count: usize,
    apply: impl Fn(&Matrix) -> Result<Matrix>,
    context: &Context,
) -> Result<Eigen> {
    let count = count.min(n);
    let (kept, limit) = (2 * count + 8, 5 * count + 24);
    if n <= DIRECT.max(limit + count) {
        let matrix = apply(&Matrix::identity(n, n))?;
        let matrix = (&matrix + matrix.transpose()) / 2.0;
        let Eigen { values, vectors } =
            separated_eigenpairs(&matrix, count).map_or_else(|| Eigen::new(&matrix), Ok)?;
        return Ok(Eigen {
            values: values[..count].to_vec(),
            vectors: vectors.columns(0, count).into(),
        });
    }
    let (mut basis, mut images) = (Matrix::zeros(n, 0), Matrix::zeros(n, 0));
    let mut projected = Matrix::zeros(0, 0);
    let mut block = Matrix::from_fn(n, count, |i, s| scrambled(i + s * n));
    for step in 1..=MAX_STEPS {
        context.check()?;
        let old = basis.ncols();
        basis = extended(basis, &block);
        let size = basis.ncols();
        images = images.resize_horizontally(size, 0.0);
        images
            .columns_mut(old, size - old)
            .copy_from(&apply(&basis.columns(old, size - old).into())?);
        projected = projected.resize(size, size, 0.0);
        for j in old..size {
            for i in 0..=j {
                projected[(i, j)] = dot(axis(&basis, i), axis(&images, j));
                projected[(j, i)] = projected[(i, j)];
            }
        }
        let ritz = Eigen::new(&projected)?;
        let leading = ritz.vectors.columns(0, count);
        let (vectors, mut residuals) = (&basis * leading, &images * leading);
        for s in 0..count {
            axpy(axis_mut(&mut residuals, s), -ritz.values[s], axis(&vectors, s));
        }
        // Eigenvalues that nearly tie may never separate, and then any mix of their vectors serves.
        let tolerance =
            if step > MAX_STEPS / 4 || size == old { TOLERANCE.sqrt() } else { TOLERANCE };
        let bound = tolerance * ritz.values[0].abs().max(ritz.values[size - 1].abs());
        let open: Vec<usize> = (0..count).filter(|&s| residuals.column(s).norm() > bound).collect();
        if open.is_empty() {
            return Ok(Eigen { values: ritz.values[..count].to_vec(), vectors });
        }
        block = residuals.select_columns(&open);
        if size >= limit {
            let best = ritz.vectors.columns(0, kept);
            (basis, images) = (basis * best, images * best);
            projected = Matrix::from_partial_diagonal(kept, kept, &ritz.values[..kept]);
        }
    }
    Err(Error::Numerical("the eigenvectors for classical scaling did not converge"))
}

/// Adds to an orthonormal basis what is new in `block`.
fn extended(mut basis: Matrix, block: &Matrix) -> Matrix {
    for s in 0..block.ncols() {
        let mut vector = axis(block, s).to_vec();
        let before = dot(&vector, &vector).sqrt();
        for _ in 0..2 {
            for k in 0..basis.ncols() {
                let overlap = dot(axis(&basis, k), &vector);
                axpy(&mut vector, -overlap, axis(&basis, k));
            }
        }
        let (norm, k) = (dot(&vector, &vector).sqrt(), basis.ncols());
        if norm > 1e-8 * before {
            basis = basis.resize_horizontally(k + 1, 0.0);
            axpy(axis_mut(&mut basis, k), norm.recip(), &vector);
        }
    }
    basis
}

/// A fixed sequence without structure (SplitMix64), so the start needs no seed.
fn scrambled(index: usize) -> f64 {
    let mut z = (index as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    z = (z ^ (z >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    (z ^ (z >> 31)) as i64 as f64 / i64::MAX as f64
}
