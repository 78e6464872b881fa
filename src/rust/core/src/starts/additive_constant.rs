//! The additive constant that makes dissimilarities a metric.

use crate::pairs::{column_start, pair_count};
use crate::{Context, Result};

/// The smallest `c` for which the packed `values + c` are non-negative and obey the triangle
/// inequality.
pub fn additive_constant(n: usize, values: &[f64], context: &Context) -> Result<f64> {
    crate::ensure(values.len() == pair_count(n), "there is not one dissimilarity per pair")?;
    let column = |j: usize| &values[column_start(n, j)..][..n - j - 1];
    let worst = context.map_sized(values.len(), 0..n - 1, |j| {
        let mut worst = [f64::NEG_INFINITY; 8];
        crate::pairs::lanes::vectorized(
            #[inline(always)]
            || {
                for (offset, &a) in column(j).iter().enumerate() {
                    let (from_j, from_i) = (&column(j)[offset + 1..], column(j + 1 + offset));
                    let note = |worst: &mut f64, b: f64, c: f64| {
                        let excess = ((b - c).abs() - a).max(a - b - c);
                        *worst = if excess > *worst { excess } else { *worst };
                    };
                    let (left, right) = (from_j.chunks_exact(8), from_i.chunks_exact(8));
                    left.remainder()
                        .iter()
                        .zip(right.remainder())
                        .for_each(|(&b, &c)| note(&mut worst[0], b, c));
                    for (b, c) in left.zip(right) {
                        (0..8).for_each(|k| note(&mut worst[k], b[k], c[k]));
                    }
                }
            },
        );
        Ok(column(j).iter().map(|value| -value).chain(worst).fold(f64::NEG_INFINITY, f64::max))
    })?;
    Ok(worst.into_iter().fold(f64::NEG_INFINITY, f64::max))
}
