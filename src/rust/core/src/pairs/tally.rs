//! Sums over the distances of all pairs, which are never stored.

use std::ops::Range;

use pulp::Simd;

use super::any_size::BLOCK;
use super::guttman::{unit_for, COINCIDENT};
use super::lanes::{prefetch, vectors_mut, Lanes};
use super::largest_magnitude;
use super::matrix::scaled;
use super::sweep::{sweep, Column, Kernel, Shape};
use crate::{Context, Matrix, Result};

/// Adds to some sums, given a range of pairs and their distances, which it may overwrite.
pub type Visitor<'a> = &'a (dyn Fn(Range<usize>, &mut [f64], &mut [f64]) + Sync);

/// The `count` sums that `visit` makes over all pairs of the rows of `x`. `upcoming` has a value
/// for each pair that `visit` will read, or is empty. It is fetched while distances are computed.
pub fn tally(
    x: &Matrix,
    count: usize,
    upcoming: &[f64],
    visit: Visitor,
    context: &Context,
) -> Result<Vec<f64>> {
    let unit = unit_for(largest_magnitude(x.as_slice()));
    let x = scaled(x, unit.recip())?;
    Ok(sweep(Shape::Triangle, &x, &x, &Tally { count, unit, upcoming, visit }, context)?.sums)
}

struct Tally<'a> {
    count: usize,
    unit: f64,
    upcoming: &'a [f64],
    visit: Visitor<'a>,
}

impl Tally<'_> {
    /// Writes the distances of the `N` vectors from `k` on.
    #[inline(always)]
    fn block<S: Simd, const N: usize>(&self, simd: S, column: &mut Column<'_>, k: usize) {
        let first = column.points.first_vector::<S>() + k;
        let mut squares = [Lanes::splat(simd, COINCIDENT); N];
        for (axis, &anchor) in column.points.whole_axes::<S>().zip(column.anchor) {
            let (points, anchor) = (&axis[first..first + N], Lanes::splat(simd, anchor));
            for v in 0..N {
                let difference = Lanes::new(simd, points[v]) - anchor;
                squares[v] = difference.mul_add(difference, squares[v]);
            }
        }
        let out = vectors_mut::<S>(column.scratch, k * S::F64_LANES, N);
        for v in 0..N {
            // The divider and the multipliers share the work.
            let by_series = S::F64_LANES == 8 && v > 0;
            let distance = match if by_series { squares[v].inverse_root() } else { None } {
                Some(inverse) => squares[v] * inverse,
                None => squares[v].sqrt(),
            };
            (distance * Lanes::splat(simd, self.unit)).store(&mut out[v]);
        }
    }
}

impl Kernel for Tally<'_> {
    const WIDE: bool = true;

    fn sum_count(&self) -> usize {
        self.count
    }

    #[inline(always)]
    fn column<S: Simd>(&self, simd: S, mut column: Column<'_>) -> [f64; 2] {
        // The first vector begins before the column does, and those distances are dropped.
        let pairs = column.pairs.clone();
        let count = pairs.len().div_ceil(S::F64_LANES);
        for k in 0..count % BLOCK {
            self.block::<S, 1>(simd, &mut column, k);
        }
        for k in (count % BLOCK..count).step_by(BLOCK) {
            if !self.upcoming.is_empty() {
                for ahead in (0..BLOCK * S::F64_LANES).step_by(16) {
                    prefetch(self.upcoming, pairs.start + k * S::F64_LANES + ahead);
                }
            }
            self.block::<S, BLOCK>(simd, &mut column, k);
        }
        let end = count * S::F64_LANES;
        let distances = &mut column.scratch[end - pairs.len()..end];
        (self.visit)(pairs, distances, column.sums);
        [0.0; 2]
    }
}
