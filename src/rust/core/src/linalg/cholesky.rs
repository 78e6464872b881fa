//! A blocked Cholesky factorization. nalgebra's own is unblocked, has one
//! thread, and cannot be interrupted.

use std::array::from_fn;

use super::axis;
use crate::pairs::lanes::{axpy, dot, prefetch, vectorized};
use crate::{memory, Context, Error, Matrix, Result};

/// The columns that are factored between two updates by the earlier ones.
const PANEL: usize = 64;
/// The rows of a panel that one thread updates at a time.
const STRIP: usize = 512;

/// Up to this order, making tiles takes longer than they save.
const MOST_UNTILED: usize = 16;
/// The order of a [`Tile`].
const SIDE: usize = 4;
/// Turns the look ahead of `prefetch` into one behind.
const BEHIND: usize = 64;

/// A square of the factor, by columns.
#[repr(align(64))]
pub struct Tile([[f64; SIDE]; SIDE]);

/// The lower triangle of a factor, with reciprocals on the diagonal.
pub enum Cholesky {
    /// A small factor, as a square matrix.
    Plain(Matrix),
    /// Padded with zeros, in the order that a solve reads it: by columns of tiles.
    Tiled(Vec<Tile>),
}

impl Cholesky {
    /// Reads the lower triangle of `a`.
    pub fn new(mut a: Matrix, context: &Context) -> Result<Self> {
        let n = a.nrows();
        for first in (0..n).step_by(PANEL) {
            let width = PANEL.min(n - first);
            if first > 0 {
                subtract_earlier_columns(&mut a, first, width, context)?;
            }
            for j in first..first + width {
                let (done, rest) = a.as_mut_slice().split_at_mut(j * n);
                let column = &mut rest[j..n];
                for k in first..j {
                    axpy(column, -done[k * n + j], &done[k * n + j..(k + 1) * n]);
                }
                if column[0] <= 0.0 || column[0].is_nan() {
                    return Err(Error::Numerical(
                        "the weights are too unequal for their system to be solved",
                    ));
                }
                let inverse = column[0].sqrt().recip();
                column.iter_mut().for_each(|value| *value *= inverse);
                column[0] = inverse;
            }
        }
        if n <= MOST_UNTILED {
            return Ok(Self::Plain(a));
        }
        let count = n.div_ceil(SIDE);
        let cell = |i: usize, j: usize| if j <= i && i < n { a[(i, j)] } else { 0.0 };
        let tile = |i, j| Tile(from_fn(|c| from_fn(|r| cell(SIDE * i + r, SIDE * j + c))));
        let mut tiles = memory::reserved(count * (count + 1) / 2)?;
        for j in 0..count {
            context.check()?;
            tiles.extend((j..count).map(|i| tile(i, j)));
        }
        Ok(Self::Tiled(tiles))
    }

    /// Solves for each column of `x`.
    pub fn solve(&self, mut x: Matrix) -> Matrix {
        let n = x.nrows();
        match self {
            Self::Plain(factor) => {
                x.as_mut_slice().chunks_mut(n).for_each(|side| substitute_plainly(factor, side))
            }
            Self::Tiled(tiles) => {
                for sides in x.as_mut_slice().chunks_mut(3 * n) {
                    match sides.len() / n {
                        1 => substitute::<1>(tiles, sides),
                        2 => substitute::<2>(tiles, sides),
                        _ => substitute::<3>(tiles, sides),
                    }
                }
            }
        }
        x
    }
}

/// Updates the panel of `width` columns from `first` on by the factored columns before it.
fn subtract_earlier_columns(
    a: &mut Matrix,
    first: usize,
    width: usize,
    context: &Context,
) -> Result<()> {
    context.check()?;
    let n = a.nrows();
    let mut across = memory::zero_matrix(first, width)?;
    a.view((first, 0), (width, first)).transpose_to(&mut across);
    let strips = context.map((first..n).step_by(STRIP), |row| {
        let mut strip = memory::zero_matrix(STRIP.min(n - row), width)?;
        a.view((row, 0), (strip.nrows(), first)).mul_to(&across, &mut strip);
        Ok((row, strip))
    })?;
    for (row, strip) in strips {
        let mut part = a.view_mut((row, first), strip.shape());
        part -= strip;
    }
    Ok(())
}

fn substitute_plainly(factor: &Matrix, side: &mut [f64]) {
    for j in 0..side.len() {
        let column = &axis(factor, j)[j..];
        side[j] *= column[0];
        let solved = side[j];
        axpy(&mut side[j + 1..], -solved, &column[1..]);
    }
    for j in (0..side.len()).rev() {
        let column = &axis(factor, j)[j..];
        side[j] = (side[j] - dot(&column[1..], &side[j + 1..])) * column[0];
    }
}

/// Solves for `P` right-hand sides with one reading of the factor in each direction.
fn substitute<const P: usize>(tiles: &[Tile], sides: &mut [f64]) {
    let n = sides.len() / P;
    let mut x = vec![[[0.0; SIDE]; P]; n.div_ceil(SIDE)];
    for (s, side) in sides.chunks(n).enumerate() {
        x.iter_mut().flat_map(|rows| &mut rows[s]).zip(side).for_each(|(to, from)| *to = *from);
    }
    vectorized(
        #[inline(always)]
        || {
            forward(tiles, &mut x);
            backward(tiles, &mut x);
        },
    );
    for (s, side) in sides.chunks_mut(n).enumerate() {
        x.iter().flat_map(|rows| rows[s]).zip(side).for_each(|(from, to)| *to = from);
    }
}

/// The rows of `P` right-hand sides that one tile spans.
type Rows<const P: usize> = [[f64; SIDE]; P];

#[inline(always)]
fn forward<const P: usize>(mut tiles: &[Tile], mut x: &mut [Rows<P>]) {
    while let Some((own, below)) = x.split_first_mut() {
        let (column, later) = tiles.split_at(below.len() + 1);
        for side in own.iter_mut() {
            for (c, factors) in column[0].0.iter().enumerate() {
                side[c] *= factors[c];
                for r in c + 1..SIDE {
                    side[r] -= factors[r] * side[c];
                }
            }
        }
        let solved = *own;
        for (k, (Tile(tile), rows)) in column[1..].iter().zip(below.iter_mut()).enumerate() {
            prefetch(column, k);
            let (mut next, [t, u, v, w]) = (*rows, *tile);
            for (side, [a, b, c, d]) in next.iter_mut().zip(solved) {
                for r in 0..SIDE {
                    side[r] -= (t[r] * a + u[r] * b) + (v[r] * c + w[r] * d);
                }
            }
            *rows = next;
        }
        (tiles, x) = (later, below);
    }
}

#[inline(always)]
fn backward<const P: usize>(mut tiles: &[Tile], x: &mut [Rows<P>]) {
    for j in (0..x.len()).rev() {
        let (above, below) = x.split_at_mut(j + 1);
        let (earlier, column) = tiles.split_at(tiles.len() - below.len() - 1);
        let mut sums = [[[0.0; SIDE]; SIDE]; P];
        // Backwards, as the columns come, so that memory is read in one direction.
        for (k, (Tile(tile), rows)) in column[1..].iter().zip(below.iter()).enumerate().rev() {
            prefetch(column, k.wrapping_sub(BEHIND));
            for (sums, side) in sums.iter_mut().zip(rows) {
                for (sum, factors) in sums.iter_mut().zip(tile) {
                    for r in 0..SIDE {
                        sum[r] += factors[r] * side[r];
                    }
                }
            }
        }
        // `black_box` keeps the sums above in whole vectors.
        for (side, sums) in above[j].iter_mut().zip(std::hint::black_box(sums)) {
            for (c, factors) in column[0].0.iter().enumerate().rev() {
                let near: f64 = (c + 1..SIDE).map(|r| factors[r] * side[r]).sum();
                side[c] = (side[c] - sums[c].iter().sum::<f64>() - near) * factors[c];
            }
        }
        tiles = earlier;
    }
}
