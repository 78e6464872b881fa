//! Start configurations.

mod additive_constant;
mod classical;
pub mod paths;
mod pivots;
mod rectangular;

pub use additive_constant::additive_constant;
pub use classical::{classical, classical_of_square, from_eigenpairs, imputed, ScalarProducts};
pub use pivots::from_pivots;
pub use rectangular::{rectangular, RectangularStart};

use crate::linalg::axis_mut;
use crate::pairs::largest_magnitude;
use crate::Matrix;

/// Magnitudes that differ by less than this share are equal but for rounding.
const SAME_MAGNITUDE: f64 = 1e-9;

/// The package's convention for signs: on each axis the coordinate of largest magnitude is
/// positive, or the first of several.
pub fn oriented(mut x: Matrix) -> Matrix {
    for s in 0..x.ncols() {
        let values = axis_mut(&mut x, s);
        let nearly_largest = largest_magnitude(values) * (1.0 - SAME_MAGNITUDE);
        let leading = values.iter().find(|value| value.abs() >= nearly_largest);
        if leading.is_some_and(|&value| value < 0.0) {
            values.iter_mut().for_each(|value| *value = -*value);
        }
    }
    x
}
