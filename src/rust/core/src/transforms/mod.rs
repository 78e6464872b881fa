//! Transformations of the dissimilarities: least squares projections on a cone.

mod basis;
mod disparities;
mod isotonic;
mod pava;
mod ranking;
mod source;
mod spline;
mod squared;
mod thresholds;

pub use basis::{Basis, MAX_KNOTS};
pub use disparities::Disparities;
pub use isotonic::Ties;
pub use source::{Source, SourceWork};
pub use spline::{Knots, SplineOptions};
pub use squared::Squared;

use self::isotonic::{Isotonic, Steps};
use self::spline::Spline;
use crate::linalg::ratio_or_zero;
use crate::pairs::lanes::update;
use crate::pairs::{largest_magnitude, without_missing, Pairs, Weights};
use crate::{memory, Context, Result};

/// A family of transformations.
#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    /// Multiples of the values.
    Ratio,
    /// Linear functions of the values.
    Interval,
    /// Monotone functions of the values.
    Ordinal(Ties),
    /// Splines of the values.
    Spline(SplineOptions),
}

/// The admissible transformations of one vector of values.
pub struct Transform<'a> {
    /// Zero where a value is missing.
    pub weights: Weights<'a>,
    method: Method<'a>,
}

enum Method<'a> {
    /// The values, centred if there is an intercept, and their sum of squares.
    Line {
        regressor: Vec<f64>,
        sum_of_squares: f64,
        intercept: bool,
    },
    Ordinal {
        order: Vec<usize>,
        isotonic: Isotonic,
    },
    Spline(Spline<'a>),
}

/// What one fit leaves for the next.
#[derive(Default)]
pub struct Warm {
    steps: Steps,
    coefficients: Vec<f64>,
    ranked: Vec<f64>,
}

impl<'a> Transform<'a> {
    /// The transformations of the dissimilarities of `pairs`.
    pub fn of_pairs(pairs: &Pairs<'a>, kind: &Kind, context: &Context) -> Result<Self> {
        Self::new(pairs.given.0, pairs.given.1, kind, context)
    }

    /// NaN in `values` is missing.
    pub fn new(
        values: &'a [f64],
        weights: Option<&'a [f64]>,
        kind: &Kind,
        context: &Context,
    ) -> Result<Self> {
        let (known, weights) = without_missing(values, weights)?;
        let method = match kind {
            Kind::Ratio | Kind::Interval => {
                let (intercept, scale) =
                    (*kind == Kind::Interval, ratio_or_zero(1.0, largest_magnitude(&known)));
                let mut regressor =
                    memory::collected(known.len(), known.iter().map(|value| value * scale))?;
                let total = weights.total(0..known.len());
                let mean =
                    if intercept { ratio_or_zero(weights.sum(&regressor), total) } else { 0.0 };
                regressor.iter_mut().for_each(|value| *value -= mean);
                // What is left of equal values after centring is rounding error.
                let sum_of_squares = Some(weights.dot(&regressor, &regressor))
                    .filter(|&sum| sum > 1e-26 * total * mean * mean)
                    .unwrap_or(0.0);
                Method::Line { regressor, sum_of_squares, intercept }
            }
            Kind::Ordinal(approach) => {
                let ranking = rank_weighted(&known, &weights, context)?;
                crate::ensure(!ranking.items.is_empty(), "there are no known values to transform")?;
                let ranked_weights = weights.select(ranking.items.iter().copied())?;
                Method::Ordinal {
                    isotonic: Isotonic::new(
                        ranking.items.len(),
                        ranking.ties,
                        ranked_weights,
                        *approach,
                    ),
                    order: ranking.items,
                }
            }
            Kind::Spline(options) => {
                Method::Spline(Spline::new(values, &weights, options, context)?)
            }
        };
        Ok(Self { weights, method })
    }

    /// Writes the admissible vector nearest to `y`. Elements without weight are left finite but
    /// arbitrary.
    pub fn fit(
        &self,
        y: &[f64],
        out: &mut [f64],
        warm: &mut Warm,
        context: &Context,
    ) -> Result<()> {
        match &self.method {
            Method::Line { regressor, sum_of_squares, intercept } => {
                let [sum, product] = self.weights.sums(y, regressor, |y, x| [y, x * y]);
                let level = if *intercept {
                    ratio_or_zero(sum, self.weights.total(0..y.len()))
                } else {
                    0.0
                };
                let slope = ratio_or_zero(product, *sum_of_squares);
                update(out, regressor, move |_, x| level + slope * x);
            }
            Method::Ordinal { order, isotonic } => {
                if warm.ranked.is_empty() {
                    warm.ranked = memory::zeros(order.len())?;
                }
                context.map_parts(&mut warm.ranked, |range, part| {
                    part.iter_mut().zip(&order[range]).for_each(|(value, &k)| *value = y[k])
                })?;
                isotonic.fit(&warm.ranked, &mut warm.steps, context)?;
                isotonic.scatter(
                    &warm.steps,
                    &warm.ranked,
                    |rank, value| out[order[rank]] = value,
                    context,
                )?;
            }
            Method::Spline(spline) => {
                spline.fit(y, &self.weights, &mut warm.coefficients, out, context)?
            }
        }
        Ok(())
    }
}

/// The positions of the values that have weight, in rank order.
fn rank_weighted(
    values: &[f64],
    weights: &Weights,
    context: &Context,
) -> Result<ranking::Ranking<usize>> {
    let weighted = |take: &mut dyn FnMut(f64, usize)| {
        (0..values.len()).filter(|&k| weights.at(k) > 0.0).for_each(|k| take(values[k], k))
    };
    ranking::rank(values, weighted, context)
}
