//! Bringing a start to the size of the data.

use crate::linalg::{centered, ratio_or_zero};
use crate::pairs::largest_magnitude;
use crate::Matrix;

/// `x` with coordinates of order one, so that no sum overflows or cancels.
pub fn unit_sized(x: &Matrix) -> Matrix {
    let deviations = centered(x.clone());
    x * ratio_or_zero(1.0, largest_magnitude(deviations.as_slice()))
}

/// The multiple of a configuration that fits best.
pub struct BestSize {
    pub factor: f64,
    /// The loss of that multiple.
    pub loss: f64,
}

impl BestSize {
    /// From the sum of the squared disparities, a pass's `loss`, and its `rho = tr X'B(X)X`.
    pub fn new(total: f64, loss: f64, rho: f64) -> Self {
        let squared_distances = loss - total + 2.0 * rho;
        let factor = ratio_or_zero(rho, squared_distances);
        Self { factor: if factor > 0.0 { factor } else { 1.0 }, loss: total - factor * rho }
    }
}
