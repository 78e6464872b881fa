//! Start configurations.

mod additive_constant;
mod classical;
mod pivots;
mod rectangular;

pub use additive_constant::additive_constant;
pub use classical::{classical, classical_of_square, from_eigenpairs, imputed, ScalarProducts};
pub use pivots::from_pivots;
pub use rectangular::rectangular;

use crate::linalg::axis_mut;
use crate::Matrix;

/// The package's convention for signs: on each axis the coordinate of largest magnitude is
/// positive.
pub fn oriented(mut x: Matrix) -> Matrix {
    for s in 0..x.ncols() {
        let values = axis_mut(&mut x, s);
        let largest = crate::pairs::largest_magnitude(values);
        // The first of several equal ones, whatever rounding did to them.
        if values
            .iter()
            .find(|value| value.abs() >= largest * (1.0 - 1e-9))
            .is_some_and(|&value| value < 0.0)
        {
            values.iter_mut().for_each(|value| *value = -*value);
        }
    }
    x
}
