//! How alike configurations are, whatever their position, size and rotation.

use crate::linalg::{centered, ratio_or_zero, Eigen};
use crate::pairs::largest_magnitude;
use crate::{memory, Context, Matrix, Result};

/// The correlation of each of `maps` (a row) with each of `targets`, after Procrustes matching.
pub fn correlations(maps: Vec<Matrix>, targets: Vec<Matrix>, context: &Context) -> Result<Matrix> {
    let maps: Vec<Matrix> = maps.into_iter().map(standardized).collect();
    let targets: Vec<Matrix> = targets.into_iter().map(standardized).collect();
    let mut out = memory::zero_matrix(maps.len(), targets.len())?;
    for (j, target) in targets.iter().enumerate() {
        for (i, map) in maps.iter().enumerate() {
            context.check()?;
            let product = map.tr_mul(target);
            let squares = Eigen::new(&product.tr_mul(&product))?.values;
            let singular_values = squares.iter().map(|square| square.max(0.0).sqrt());
            out[(i, j)] = singular_values.sum::<f64>().min(1.0);
        }
    }
    Ok(out)
}

/// Centred, with a sum of squares of one.
fn standardized(mut x: Matrix) -> Matrix {
    // At unit size no square overflows.
    x *= ratio_or_zero(1.0, largest_magnitude(x.as_slice()));
    x = centered(x);
    x *= ratio_or_zero(1.0, x.norm());
    x
}
