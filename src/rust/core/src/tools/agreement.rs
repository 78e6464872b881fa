//! How alike configurations are, whatever their position, size and rotation.

use crate::linalg::{centered, ratio_or_zero, Eigen};
use crate::pairs::largest_magnitude;
use crate::{Context, Matrix, Result};

/// The correlation of each of `maps` (a row) with each of `targets`, after Procrustes matching.
pub fn correlations(maps: Vec<Matrix>, targets: Vec<Matrix>, context: &Context) -> Result<Matrix> {
    let [maps, targets] = [maps, targets].map(|all| all.into_iter().map(unit).collect::<Vec<_>>());
    let mut out = crate::memory::zero_matrix(maps.len(), targets.len())?;
    for (j, target) in targets.iter().enumerate() {
        context.check()?;
        for (i, map) in maps.iter().enumerate() {
            let product = map.tr_mul(target);
            let squares = Eigen::new(&product.tr_mul(&product))?.values;
            out[(i, j)] = squares.iter().map(|square| square.max(0.0).sqrt()).sum::<f64>().min(1.0);
        }
    }
    Ok(out)
}

/// Centred, with a sum of squares of one.
fn unit(x: Matrix) -> Matrix {
    let x = centered(&x * ratio_or_zero(1.0, largest_magnitude(x.as_slice())));
    &x * ratio_or_zero(1.0, x.norm())
}
