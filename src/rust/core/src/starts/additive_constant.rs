//! The additive constant that makes dissimilarities a metric.

use crate::pairs::lanes::vectorized;
use crate::pairs::{column_start, pair_count};
use crate::{ensure, Context, Result};

/// So many running maxima are kept side by side, which the compiler turns into one vector.
const LANES: usize = 8;

/// The smallest `c` for which the packed `values + c` are non-negative and obey the triangle
/// inequality.
pub fn additive_constant(n: usize, values: &[f64], context: &Context) -> Result<f64> {
    ensure(values.len() == pair_count(n), "there is not one dissimilarity per pair")?;
    let by_object = context.map_sized(values.len(), 0..n - 1, |j| {
        Ok(vectorized(
            #[inline(always)]
            || constant_from(j, n, values),
        ))
    })?;
    Ok(by_object.into_iter().fold(f64::NEG_INFINITY, f64::max))
}

/// The dissimilarities of object `j` with the later ones.
#[inline(always)]
fn column(j: usize, n: usize, values: &[f64]) -> &[f64] {
    &values[column_start(n, j)..column_start(n, j + 1)]
}

/// The constant that the pairs and triangles need whose first object is `j`.
#[inline(always)]
fn constant_from(j: usize, n: usize, values: &[f64]) -> f64 {
    let mut worst = [f64::NEG_INFINITY; LANES];
    let own = column(j, n, values);
    for (offset, &base) in own.iter().enumerate() {
        raise(&mut worst[0], -base);

        // The third corner is each object after the second, which is i.
        let i = j + 1 + offset;
        let from_j = own[offset + 1..].chunks_exact(LANES);
        let from_i = column(i, n, values).chunks_exact(LANES);
        for (&left, &right) in from_j.remainder().iter().zip(from_i.remainder()) {
            raise(&mut worst[0], excess(base, left, right));
        }
        for (left, right) in from_j.zip(from_i) {
            for lane in 0..LANES {
                raise(&mut worst[lane], excess(base, left[lane], right[lane]));
            }
        }
    }
    worst.into_iter().fold(f64::NEG_INFINITY, f64::max)
}

/// By how much the longest side of a triangle exceeds the sum of the others.
#[inline(always)]
fn excess(base: f64, left: f64, right: f64) -> f64 {
    let of_a_leg = (left - right).abs() - base;
    let of_the_base = base - left - right;
    of_a_leg.max(of_the_base)
}

/// Unlike `f64::max`, this is one instruction.
#[inline(always)]
fn raise(worst: &mut f64, value: f64) {
    *worst = if value > *worst { value } else { *worst };
}
