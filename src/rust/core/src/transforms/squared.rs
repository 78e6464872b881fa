//! Transformations for ALSCAL, which fits squared disparities to squared distances.

use super::{Disparities, Kind, Transform};
use crate::linalg::ratio_or_zero;
use crate::pairs::lanes::update;
use crate::pairs::{largest_magnitude, normalizer, Pairs};
use crate::{memory, Context, Result};

/// The squared disparities of one source, with a weighted sum of squares of one.
pub struct Squared<'a> {
    pairs: &'a Pairs<'a>,
    /// The dissimilarities are divided by this, so that their fourth powers cannot overflow.
    pub unit: f64,
    method: Method<'a>,
}

/// The squared disparities that a fit starts with.
pub struct FirstSquares {
    /// Normalized.
    pub disparities: Disparities,
    /// The factor that normalized them.
    pub scale: f64,
}

enum Method<'a> {
    Fixed,
    Interval {
        /// The smallest dissimilarity.
        low: f64,
        /// The sums of the powers of the others' distance to it.
        moments: [f64; 5],
    },
    Ordinal(Transform<'a>),
}

impl<'a> Squared<'a> {
    /// Any kind but ratio and interval is applied to the squares.
    pub fn new(pairs: &'a Pairs<'a>, kind: &Kind, context: &Context) -> Result<Self> {
        let (values, weights, unit) =
            (&pairs.values, &pairs.graph.weights, largest_magnitude(&pairs.values));
        let method = match kind {
            Kind::Ratio => Method::Fixed,
            Kind::Interval => {
                let low = (0..values.len())
                    .filter(|&k| weights.at(k) > 0.0)
                    .fold(unit, |low, k| low.min(values[k]));
                let moments = weights.sums(values, values, move |value, _| {
                    [0, 1, 2, 3, 4].map(|power| ((value - low) / unit).powi(power))
                });
                Method::Interval { low, moments }
            }
            _ => Method::Ordinal(Transform::of_pairs(pairs, kind, context)?),
        };
        Ok(Self { pairs, unit, method })
    }

    /// Whether the disparities never change.
    pub fn is_fixed(&self) -> bool {
        matches!(self.method, Method::Fixed)
    }

    /// The squares of the dissimilarities plus a constant.
    pub fn first(&self, constant: f64) -> Result<FirstSquares> {
        let squares = memory::collected(
            self.pairs.values.len(),
            self.pairs.values.iter().map(|value| ((value + constant) / self.unit).powi(2)),
        )?;
        let scale = normalizer(&squares, &self.pairs.graph.weights, 1.0)?;
        Ok(FirstSquares { disparities: Disparities::scaled(&squares, scale)?, scale })
    }

    /// Replaces `disparities` by those nearest to the squared distances `squares`.
    pub fn refit(
        &self,
        disparities: &mut Disparities,
        squares: &[f64],
        context: &Context,
    ) -> Result<()> {
        match &self.method {
            Method::Fixed => {}
            Method::Ordinal(transform) => disparities.refit(transform, squares, 1.0, context)?,
            &Method::Interval { low, moments } => {
                let (values, unit) = (&self.pairs.values, self.unit);
                let products =
                    self.pairs.graph.weights.sums(values, squares, move |value, square| {
                        [0, 1, 2].map(|power| square * ((value - low) / unit).powi(power))
                    });
                let Line { intercept, slope } = best_line(moments, products);
                update(&mut disparities.values, values, move |_, value| {
                    (intercept + slope * (value - low) / unit).powi(2)
                });
            }
        }
        Ok(())
    }
}

struct Line {
    intercept: f64,
    slope: f64,
}

/// The steps of the search for the highest of several maxima.
const GRID: u32 = 32;
/// So many halvings narrow a step of the grid to the precision of `f64`.
const BISECTIONS: usize = 50;

/// The non-negative line whose square has norm one and the largest product with the squared
/// distances. With an intercept of `1 - t` and a slope of `t`, this is a search over `t`.
fn best_line(moments: [f64; 5], products: [f64; 3]) -> Line {
    let merit = |t: f64| ratio_or_zero(bernstein(t, &products), bernstein(t, &moments).sqrt());
    let step = 1.0 / f64::from(GRID);
    let grid = (0..=GRID).map(|k| f64::from(k) * step);
    let best = grid.max_by(|&a, &b| merit(a).total_cmp(&merit(b))).unwrap_or(1.0);
    let (product_slopes, moment_slopes) = (differences(&products), differences(&moments));
    let mut low = (best - step).max(0.0);
    let mut high = (best + step).min(1.0);
    // Bisection on the slope finds twice the digits that comparing merits would.
    for _ in 0..BISECTIONS {
        let t = (low + high) / 2.0;
        let gain = bernstein(t, &product_slopes) * bernstein(t, &moments);
        let cost = bernstein(t, &products) * bernstein(t, &moment_slopes);
        if gain > cost {
            low = t;
        } else {
            high = t;
        }
    }
    let scale = bernstein(low, &moments).powf(-0.25);
    Line { intercept: (1.0 - low) * scale, slope: low * scale }
}

/// The sum of `(1 - t + t x)^k`, from the `sums` of the powers of `x` up to `k`.
fn bernstein(t: f64, sums: &[f64]) -> f64 {
    let degree = sums.len() as i32 - 1;
    let (mut total, mut binomial) = (0.0, 1.0);
    for (k, sum) in (0..).zip(sums) {
        total += binomial * (1.0 - t).powi(degree - k) * t.powi(k) * sum;
        binomial *= f64::from(degree - k) / f64::from(k + 1);
    }
    total
}

fn differences(values: &[f64]) -> Vec<f64> {
    values.windows(2).map(|pair| pair[1] - pair[0]).collect()
}
