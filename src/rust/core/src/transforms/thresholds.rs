//! The primary approach to ties when there are few, large ties. It sorts nothing.
//!
//! The fit clamps the values of each tie between two thresholds that it shares
//! with its neighbours. Each threshold is the root of a monotone, piecewise
//! linear function, and thresholds that come out in the wrong order are pooled.

use std::ops::Range;

use crate::pairs::{largest_magnitude, Weights};
use crate::{Context, Result};

/// Replaces `bounds`, the last fit's limits for each tie (or nothing), by those for `y`.
pub fn fit(
    y: &[f64],
    weights: &Weights,
    ties: &[Range<usize>],
    bounds: &mut Vec<[f64; 2]>,
    context: &Context,
) -> Result<()> {
    let summaries = context.map_sized(y.len(), ties, |tie| {
        let values = &y[tie.clone()];
        Ok([
            weights.slice(tie.clone()).sum(values),
            weights.total(tie.clone()),
            largest_magnitude(values),
        ])
    })?;
    let reach = summaries.iter().fold(0.0, |reach: f64, summary| reach.max(summary[2]));
    let problem = Problem { y, weights, ties, reach };
    let singles = context.map_sized(y.len(), 1..ties.len(), |g| {
        let [below, above] = [summaries[g - 1], summaries[g]];
        let guess =
            bounds.get(g).map_or((below[0] + above[0]) / (below[1] + above[1]), |bounds| bounds[0]);
        Ok(problem.root(Pool { below: g - 1, above: g, sum: 0.0, weight: 0.0, threshold: guess }))
    })?;
    let mut pools: Vec<Pool> = Vec::new();
    for mut pool in singles {
        while let Some(&last) = pools.last().filter(|last| last.threshold > pool.threshold) {
            context.check()?;
            let [sum, weight, _] = summaries[pool.below];
            pool = problem.root(Pool {
                below: last.below,
                above: pool.above,
                sum: last.sum + sum + pool.sum,
                weight: last.weight + weight + pool.weight,
                threshold: (last.threshold + pool.threshold) / 2.0,
            });
            pools.pop();
        }
        pools.push(pool);
    }
    *bounds = vec![[f64::NEG_INFINITY, f64::INFINITY]; ties.len()];
    for pool in pools {
        for g in pool.below..pool.above {
            (bounds[g][1], bounds[g + 1][0]) = (pool.threshold, pool.threshold);
        }
    }
    Ok(())
}

/// One threshold for all ties from `below` to `above`. `sum` and `weight` are those of the ties in
/// between.
#[derive(Clone, Copy)]
struct Pool {
    below: usize,
    above: usize,
    sum: f64,
    weight: f64,
    threshold: f64,
}

struct Problem<'a> {
    y: &'a [f64],
    weights: &'a Weights<'a>,
    ties: &'a [Range<usize>],
    reach: f64,
}

impl Problem<'_> {
    /// Newton's method inside a shrinking bracket. The root is the mean of the values it clamps.
    fn root(&self, mut pool: Pool) -> Pool {
        let (mut low, mut high) = (-self.reach, self.reach);
        for _ in 0..200 {
            let threshold = pool.threshold;
            let over = self.clamped(pool.below, move |value| value > threshold);
            let under = self.clamped(pool.above, move |value| value < threshold);
            let weight = over[1] + under[1] + pool.weight;
            if weight == 0.0 {
                break;
            }
            let mean = (over[0] + under[0] + pool.sum) / weight;
            if (mean - threshold).abs() <= 1e-13 * self.reach {
                break;
            }
            *(if mean > threshold { &mut low } else { &mut high }) = threshold;
            pool.threshold = if low < mean && mean < high { mean } else { (low + high) / 2.0 };
        }
        pool
    }

    #[inline(always)]
    fn clamped(&self, g: usize, outside: impl Fn(f64) -> bool) -> [f64; 2] {
        let values = &self.y[self.ties[g].clone()];
        self.weights.slice(self.ties[g].clone()).sums(values, values, move |value, _| {
            let counts = if outside(value) { 1.0 } else { 0.0 };
            [counts * value, counts]
        })
    }
}
