//! All eigenpairs of a small symmetric matrix.

use nalgebra::SymmetricEigen;

use crate::{Error, Matrix, Result};

/// Eigenvalues in descending order, and their vectors as columns.
pub struct Eigen {
    pub values: Vec<f64>,
    pub vectors: Matrix,
}

impl Eigen {
    pub fn new(matrix: &Matrix) -> Result<Self> {
        const FAILED: Error =
            Error::Numerical("an eigendecomposition met values that are not finite");
        let n = matrix.nrows();
        if !matrix.iter().all(|value| value.is_finite()) {
            return Err(FAILED);
        }
        let found = SymmetricEigen::try_new(matrix.clone(), f64::EPSILON, 1000 * n);
        let mut vectors = found
            .map(|eigen| eigen.eigenvectors)
            .filter(|vectors| vectors.sum().is_finite())
            .unwrap_or_else(|| Matrix::identity(n, n));
        let mut rotated = vectors.transpose() * matrix * &vectors;
        polish(&mut rotated, &mut vectors);
        let mut order: Vec<usize> = (0..n).collect();
        order.sort_by(|&a, &b| rotated[(b, b)].total_cmp(&rotated[(a, a)]));
        Ok(Self {
            values: order.iter().map(|&k| rotated[(k, k)]).collect(),
            vectors: vectors.select_columns(&order),
        })
    }
}

/// Jacobi rotations for what nalgebra leaves off the diagonal: its last 2 x 2
/// step can lose half the digits of the vectors.
fn polish(a: &mut Matrix, vectors: &mut Matrix) {
    let n = a.nrows();
    let negligible = 1e-14 * a.amax();
    let rotate = |m: &mut Matrix, i: usize, j: usize, (sin, cos): (f64, f64)| {
        for k in 0..n {
            (m[(k, i)], m[(k, j)]) =
                (cos * m[(k, i)] - sin * m[(k, j)], sin * m[(k, i)] + cos * m[(k, j)]);
        }
    };
    for _ in 0..30 {
        let mut clean = true;
        for j in 1..n {
            for i in 0..j {
                if a[(i, j)].abs() > negligible {
                    let angle =
                        (0.5 * (2.0 * a[(i, j)] / (a[(j, j)] - a[(i, i)])).atan()).sin_cos();
                    rotate(a, i, j, angle);
                    for k in 0..n {
                        let (sin, cos) = angle;
                        (a[(i, k)], a[(j, k)]) =
                            (cos * a[(i, k)] - sin * a[(j, k)], sin * a[(i, k)] + cos * a[(j, k)]);
                    }
                    rotate(vectors, i, j, angle);
                    clean = false;
                }
            }
        }
        if clean {
            break;
        }
    }
}

/// A generalized inverse of a small positive semi-definite matrix. Rank is
/// judged with the diagonal scaled to one, so the units of the variables do not matter.
pub fn pseudo_inverse(matrix: &Matrix) -> Result<Matrix> {
    let n = matrix.nrows();
    let regular = |factor: &nalgebra::Cholesky<f64, nalgebra::Dyn>| {
        (0..n).all(|i| factor.l_dirty()[(i, i)].powi(2) > 1e-6 * matrix[(i, i)])
    };
    if let Some(factor) = matrix.clone().cholesky().filter(regular) {
        return Ok(factor.inverse());
    }
    let scales: Vec<f64> =
        (0..n).map(|i| super::ratio_or_zero(1.0, matrix[(i, i)].max(0.0).sqrt())).collect();
    let Eigen { values, vectors } =
        Eigen::new(&Matrix::from_fn(n, n, |i, j| matrix[(i, j)] * scales[i] * scales[j]))?;
    let inverses: Vec<f64> = values
        .iter()
        .map(|&value| if value > 1e-12 * values[0] { value.recip() } else { 0.0 })
        .collect();
    let vectors = super::scale_rows(vectors, &scales);
    Ok(&vectors * super::scale_rows(vectors.transpose(), &inverses))
}
