//! The least size of the disparities.
//!
//! Penalized stress falls whenever the map and the disparities shrink together, so without a floor
//! it has no minimum.

/// The disparities keep at least this share of their first root mean square. The unbounded steps
/// of Busing, Groenen and Heiser commonly come to rest above it, and are then left as they are.
pub const LEAST_SIZE: f64 = 0.8;

/// Enough halvings to find the multiplier to the last digit.
const BISECTIONS: usize = 53;

/// The disparities of one partition, at the minimum of their majorizer.
pub struct Part {
    /// Their weighted sum of squares.
    pub squares: f64,
    /// The inverse of the majorizer's curvature: how cheaply they can be stretched.
    pub give: f64,
}

/// The factor for each part that lifts the sum of squares to `least`, at the least cost to the
/// majorizer. `None` if it is that large already, or if no part can be stretched.
pub fn stretch_factors(parts: &[Part], least: f64) -> Option<Vec<f64>> {
    let most_give = parts.iter().map(|part| part.give).fold(0.0, f64::max);
    // The Lagrange multiplier is measured as a share of the one at which a factor is infinite.
    let factor = |part: &Part, multiplier: f64| (1.0 - multiplier * part.give / most_give).recip();
    let is_enough = |multiplier: f64| {
        let squares = parts.iter().map(|part| part.squares * factor(part, multiplier).powi(2));
        squares.sum::<f64>() >= least
    };
    if most_give == 0.0 || is_enough(0.0) {
        return None;
    }
    let (mut low, mut high) = (0.0, 1.0);
    for _ in 0..BISECTIONS {
        let middle = (low + high) / 2.0;
        if is_enough(middle) {
            high = middle;
        } else {
            low = middle;
        }
    }
    Some(parts.iter().map(|part| factor(part, low)).collect())
}

#[cfg(test)]
mod tests {
    use approx::assert_relative_eq;

    use super::*;

    #[test]
    fn parts_stretch_by_their_give() {
        let parts = [Part { squares: 1.0, give: 2.0 }, Part { squares: 9.0, give: 1.0 }];
        // A multiplier of 1/4 gives the factors 2 and 4/3, and so the squares 4 and 16.
        let factors = stretch_factors(&parts, 20.0).unwrap();
        assert_relative_eq!(factors[0], 2.0, epsilon = 1e-12);
        assert_relative_eq!(factors[1], 4.0 / 3.0, epsilon = 1e-12);
        assert!(stretch_factors(&parts, 10.0).is_none());
    }
}
