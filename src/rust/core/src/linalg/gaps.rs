//! Weights that are equal but for some zeros. Their Laplacian is the complete one less that of
//! the missing pairs, so a product costs no more than those do.

use std::ops::Range;

use super::{axis, axis_mut};
use crate::pairs::lanes::sums;
use crate::pairs::{column_start, total};
use crate::{memory, Context, Matrix, Result};

/// If more than one pair in so many is missing, reading all weights is as fast.
const RARITY: usize = 3;
/// The strips that threads share. Each needs sums for all objects.
const STRIPS: usize = 8;

/// The missing pairs of a packed triangle.
pub struct Gaps {
    /// Those that have any.
    strips: Vec<Strip>,
    /// The weight of the other pairs.
    weight: f64,
}

/// The missing pairs of consecutive columns.
struct Strip {
    columns: Range<usize>,
    /// For each column, where its rows end.
    ends: Vec<usize>,
    rows: Vec<u32>,
}

impl Gaps {
    /// `None` unless the packed `weights` of `n` objects are of this kind.
    pub fn find(n: usize, weights: &[f64], context: &Context) -> Result<Option<Self>> {
        let Some(weight) = weights.iter().copied().find(|&weight| weight > 0.0) else {
            return Ok(None);
        };
        // These borders give the strips equal numbers of pairs.
        let border = |k: usize| n - (n as f64 * (1.0 - k as f64 / STRIPS as f64).sqrt()) as usize;
        let strips = (0..STRIPS).map(|k| border(k)..border(k + 1));
        let counted = context.map(strips, |columns| {
            Ok(count_zeros(n, weights, weight, columns.clone()).map(|zeros| (columns, zeros)))
        })?;
        let Some(mut counted) = counted.into_iter().collect::<Option<Vec<_>>>() else {
            return Ok(None);
        };
        if counted.iter().flat_map(|(_, zeros)| zeros).sum::<usize>() > weights.len() / RARITY {
            return Ok(None);
        }
        counted.retain(|(_, zeros)| zeros.iter().any(|&count| count > 0));
        let strips =
            context.map(counted, |(columns, zeros)| Strip::new(n, weights, columns, &zeros))?;
        Ok(Some(Self { strips, weight }))
    }

    /// The number of missing pairs.
    pub fn count(&self) -> usize {
        self.strips.iter().map(|strip| strip.rows.len()).sum()
    }

    /// The product of the symmetric matrix of the weights with `x`.
    pub fn product(&self, x: &Matrix, context: &Context) -> Result<Matrix> {
        let (n, p) = x.shape();
        let mut product = memory::zero_matrix(n, p)?;
        // Two axes side by side take no longer than one.
        for first in (0..p).step_by(2) {
            let second = axis(x, (first + 1).min(p - 1));
            let both = axis(x, first).iter().zip(second).map(|(&a, &b)| [a, b]);
            let points = memory::collected(n, both)?;
            let parts =
                context.map_sized(self.count(), &self.strips, |strip| strip.product(&points))?;
            for s in first..p.min(first + 2) {
                let sum = total(axis(x, s));
                for (i, out) in axis_mut(&mut product, s).iter_mut().enumerate() {
                    let absent: f64 = parts.iter().map(|part| part[i][s - first]).sum();
                    *out = self.weight * (sum - points[i][s - first] - absent);
                }
            }
        }
        Ok(product)
    }
}

/// The zeros in each of `columns`, or `None` if some other weight is not `weight`.
fn count_zeros(
    n: usize,
    weights: &[f64],
    weight: f64,
    columns: Range<usize>,
) -> Option<Vec<usize>> {
    let zeros_in = |j: usize| {
        let column = &weights[column_start(n, j)..column_start(n, j + 1)];
        let [zeros, equal] =
            sums([column], move |[own]| [f64::from(own == 0.0), f64::from(own == weight)]);
        (zeros + equal == column.len() as f64).then_some(zeros as usize)
    };
    columns.map(zeros_in).collect()
}

impl Strip {
    fn new(n: usize, weights: &[f64], columns: Range<usize>, zeros: &[usize]) -> Result<Self> {
        let mut rows = memory::zeros(zeros.iter().sum())?;
        let (mut ends, mut found) = (Vec::with_capacity(zeros.len()), 0);
        for (j, count) in columns.clone().zip(zeros) {
            let end = found + count;
            for (i, &weight) in (j + 1..n).zip(&weights[column_start(n, j)..]) {
                if found == end {
                    break;
                }
                // Writing every row and keeping some is faster than a branch that is not predicted.
                rows[found] = i as u32;
                found += usize::from(weight == 0.0);
            }
            ends.push(end);
        }
        Ok(Self { columns, ends, rows })
    }

    /// For each object, the sum of the points that it lacks a pair with in this strip.
    fn product(&self, points: &[[f64; 2]]) -> Result<Vec<[f64; 2]>> {
        let plus = |a: [f64; 2], b: [f64; 2]| [a[0] + b[0], a[1] + b[1]];
        let mut absent = memory::zeros::<[f64; 2]>(points.len())?;
        let (out, mut start) = (&mut absent[..points.len()], 0);
        for (j, &end) in self.columns.clone().zip(&self.ends) {
            // Two sums take turns, so that an addition need not wait for the one before it.
            let (anchor, mut sum, mut other_sum) = (points[j], [0.0; 2], [0.0; 2]);
            for &i in &self.rows[start..end] {
                (sum, other_sum) = (other_sum, plus(sum, points[i as usize]));
                out[i as usize] = plus(out[i as usize], anchor);
            }
            out[j] = plus(out[j], plus(sum, other_sum));
            start = end;
        }
        Ok(absent)
    }
}
