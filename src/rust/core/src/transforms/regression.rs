//! Transformations with few parameters, whose fit needs only a few sums over the pairs.

use std::ops::Range;

use crate::pairs::lanes::axpy;
use crate::pairs::Weights;
use crate::{Context, Result};

/// The pairs whose sums are taken at a time, in the first cache.
const CHUNK: usize = 1024;
/// The pairs that a thread takes at a time, unless there would be more than [`MOST_JOBS`].
const JOB_SIZE: usize = 1 << 15;
const MOST_JOBS: usize = 256;

/// A cone of functions of the dissimilarities. Its methods are given all of those, as `values`.
pub trait Regression: Send + Sync {
    /// How many sums a fit needs.
    fn sum_count(&self) -> usize;

    /// Adds the terms of `pairs` to `sums`. `weighted` holds what is fitted, times the weights.
    fn add_sums(&self, values: &[f64], pairs: Range<usize>, weighted: &[f64], sums: &mut [f64]);

    /// Replaces `curve`, the last fit or an empty one, by the least squares fit.
    fn fit(&self, sums: &[f64], curve: &mut Curve, context: &Context) -> Result<()>;

    /// Writes the fitted values of `pairs`.
    fn fill(&self, curve: &Curve, values: &[f64], pairs: Range<usize>, out: &mut [f64]);

    /// `curve` as a straight line, which a pass can apply as it reads.
    fn as_line(&self, _curve: &Curve) -> Option<StraightLine> {
        None
    }
}

/// A fit of a [`Regression`].
#[derive(Default)]
pub struct Curve {
    /// What [`Regression::fill`] reads.
    pub parameters: Vec<f64>,
    /// What starts the next fit.
    pub coefficients: Vec<f64>,
    /// The weighted sum of squares of the fitted values.
    pub sum_of_squares: f64,
}

/// `intercept + slope * value`
pub struct StraightLine {
    pub intercept: f64,
    pub slope: f64,
}

/// Adds to some sums, given a range of pairs and a number for each.
pub type Adder<'a> = &'a (dyn Fn(Range<usize>, &[f64], &mut [f64]) + Sync);

/// The `count` sums that `add` makes over all `len` pairs, from the products of their `y` and their
/// weights. Without `y`, it is given the weights.
pub fn weighted_sums(
    len: usize,
    y: Option<&[f64]>,
    weights: &Weights,
    count: usize,
    add: Adder,
    context: &Context,
) -> Result<Vec<f64>> {
    let job_size = JOB_SIZE.max(len.div_ceil(MOST_JOBS));
    let mut parts = context.map((0..len).step_by(job_size), |first| {
        let end = len.min(first + job_size);
        let mut sums = vec![0.0; count];
        let mut buffer = vec![0.0; CHUNK.min(len)];
        for start in (first..end).step_by(CHUNK) {
            let pairs = start..end.min(start + CHUNK);
            let weighted = &mut buffer[..pairs.len()];
            match y {
                Some(y) => weighted.copy_from_slice(&y[pairs.clone()]),
                None => weighted.fill(1.0),
            }
            weights.slice(pairs.clone()).multiply(weighted);
            add(pairs, weighted, &mut sums);
        }
        Ok(sums)
    })?;
    let mut sums = parts.pop().unwrap_or_else(|| vec![0.0; count]);
    parts.iter().for_each(|part| axpy(&mut sums, 1.0, part));
    Ok(sums)
}
