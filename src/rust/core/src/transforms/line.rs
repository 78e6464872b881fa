//! Ratio and interval transformations.

use std::ops::Range;

use super::regression::{Curve, Regression, StraightLine};
use crate::linalg::ratio_or_zero;
use crate::pairs::lanes::{sums, update};
use crate::pairs::{largest_magnitude, Weights};
use crate::{Context, Result};

/// If centring leaves a smaller share of the sum of squares, the values are equal but for rounding.
const NEGLIGIBLE_SPREAD: f64 = 1e-26;

/// Regression on `scale * value - mean`, which is of unit size and orthogonal to the intercept.
#[derive(Clone, Copy)]
pub struct Line {
    scale: f64,
    mean: f64,
    /// The weighted sum of squares of that regressor.
    spread: f64,
    /// The sum of the weights, or zero if there is no intercept.
    intercept_weight: f64,
}

impl Line {
    pub fn new(values: &[f64], weights: &Weights, intercept: bool) -> Self {
        let scale = ratio_or_zero(1.0, largest_magnitude(values));
        let intercept_weight = if intercept { weights.total(0..values.len()) } else { 0.0 };
        let [sum] = weights.sums(values, values, move |value, _| [value * scale]);
        let mean = ratio_or_zero(sum, intercept_weight);
        let [mut spread] =
            weights.sums(values, values, move |value, _| [(value * scale - mean).powi(2)]);
        if spread <= NEGLIGIBLE_SPREAD * intercept_weight * mean * mean {
            spread = 0.0;
        }
        Self { scale, mean, spread, intercept_weight }
    }

    #[inline(always)]
    fn regressor(self, value: f64) -> f64 {
        value * self.scale - self.mean
    }
}

/// The parameters of a [`Curve`] are the level at the mean, and the slope on the regressor.
impl Regression for Line {
    fn sum_count(&self) -> usize {
        2
    }

    fn add_sums(&self, values: &[f64], pairs: Range<usize>, weighted: &[f64], totals: &mut [f64]) {
        let line = *self;
        let [sum, product] =
            sums([&values[pairs], weighted], move |[value, y]| [y, line.regressor(value) * y]);
        totals[0] += sum;
        totals[1] += product;
    }

    fn fit(&self, sums: &[f64], curve: &mut Curve, _: &Context) -> Result<()> {
        let (sum, product) = (sums[0], sums[1]);
        let level = ratio_or_zero(sum, self.intercept_weight);
        let slope = ratio_or_zero(product, self.spread);
        curve.parameters = vec![level, slope];
        curve.sum_of_squares = level * sum + slope * product;
        Ok(())
    }

    fn fill(&self, curve: &Curve, values: &[f64], pairs: Range<usize>, out: &mut [f64]) {
        let (line, level, slope) = (*self, curve.parameters[0], curve.parameters[1]);
        update(out, &values[pairs], move |_, value| level + slope * line.regressor(value));
    }

    fn as_line(&self, curve: &Curve) -> Option<StraightLine> {
        let (level, slope) = (curve.parameters[0], curve.parameters[1]);
        Some(StraightLine { intercept: level - slope * self.mean, slope: slope * self.scale })
    }
}
