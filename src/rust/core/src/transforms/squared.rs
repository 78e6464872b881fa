//! Transformations for ALSCAL, which fits squared disparities to squared distances.

use super::{Disparities, Kind, Transform};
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

enum Method<'a> {
    Fixed,
    /// The smallest dissimilarity, and the sums of the powers of the others' distance to it.
    Interval(f64, [f64; 5]),
    Ordinal(Transform<'a>),
}

impl<'a> Squared<'a> {
    pub fn new(pairs: &'a Pairs<'a>, kind: &Kind, context: &Context) -> Result<Self> {
        let (values, weights, unit) =
            (&pairs.values, &pairs.graph.weights, largest_magnitude(&pairs.values));
        let method = match kind {
            Kind::Ratio => Method::Fixed,
            Kind::Interval => {
                let low = (0..values.len())
                    .filter(|&k| weights.at(k) > 0.0)
                    .fold(unit, |low, k| low.min(values[k]));
                Method::Interval(
                    low,
                    weights.sums(values, values, move |value, _| {
                        [0, 1, 2, 3, 4].map(|power| ((value - low) / unit).powi(power))
                    }),
                )
            }
            _ => Method::Ordinal(Transform::of_pairs(pairs, kind, context)?),
        };
        Ok(Self { pairs, unit, method })
    }

    pub fn is_fixed(&self) -> bool {
        matches!(self.method, Method::Fixed)
    }

    /// The squares of the dissimilarities plus a constant, and the factor that normalized them.
    pub fn first(&self, constant: f64) -> Result<(Disparities, f64)> {
        let squares = memory::collected(
            self.pairs.values.len(),
            self.pairs.values.iter().map(|value| ((value + constant) / self.unit).powi(2)),
        )?;
        let scale = normalizer(&squares, &self.pairs.graph.weights, 1.0)?;
        Ok((Disparities::scaled(&squares, scale)?, scale))
    }

    pub fn refit(
        &self,
        disparities: &mut Disparities,
        squares: &[f64],
        context: &Context,
    ) -> Result<()> {
        match &self.method {
            Method::Fixed => {}
            Method::Ordinal(transform) => disparities.refit(transform, squares, 1.0, context)?,
            &Method::Interval(low, moments) => {
                let (values, unit) = (&self.pairs.values, self.unit);
                let products =
                    self.pairs.graph.weights.sums(values, squares, move |value, square| {
                        [0, 1, 2].map(|power| square * ((value - low) / unit).powi(power))
                    });
                let (a, b) = best_line(moments, products);
                update(&mut disparities.values, values, move |_, value| {
                    (a + b * (value - low) / unit).powi(2)
                });
            }
        }
        Ok(())
    }
}

/// The non-negative `a` and `b` for which `(a + b x)^2` has norm one and the
/// largest product with the squared distances. With `a = 1 - t` and `b = t`
/// this is a search along one line.
fn best_line(moments: [f64; 5], products: [f64; 3]) -> (f64, f64) {
    let expand = |t: f64, sums: &[f64]| {
        let degree = sums.len() as i32 - 1;
        let terms = (0..).zip(sums).scan(1.0, |binomial, (k, sum): (i32, &f64)| {
            let term = *binomial * (1.0 - t).powi(degree - k) * t.powi(k) * sum;
            *binomial *= f64::from(degree - k) / f64::from(k + 1);
            Some(term)
        });
        terms.sum::<f64>()
    };
    let merit =
        |t: f64| crate::linalg::ratio_or_zero(expand(t, &products), expand(t, &moments).sqrt());
    let differences =
        |sums: &[f64]| sums.windows(2).map(|pair| pair[1] - pair[0]).collect::<Vec<f64>>();
    let (product_slopes, moment_slopes) = (differences(&products), differences(&moments));
    const GRID: u32 = 32;
    let best = (0..=GRID)
        .map(|k| f64::from(k) / f64::from(GRID))
        .max_by(|&a, &b| merit(a).total_cmp(&merit(b)))
        .unwrap_or(1.0);
    let (mut low, mut high) =
        ((best - 1.0 / f64::from(GRID)).max(0.0), (best + 1.0 / f64::from(GRID)).min(1.0));
    // Bisection on the slope finds twice the digits that comparing merits would.
    for _ in 0..50 {
        let t = (low + high) / 2.0;
        let rises = expand(t, &product_slopes) * expand(t, &moments)
            > expand(t, &products) * expand(t, &moment_slopes);
        *(if rises { &mut low } else { &mut high }) = t;
    }
    let scale = expand(low, &moments).powf(-0.25);
    ((1.0 - low) * scale, low * scale)
}
