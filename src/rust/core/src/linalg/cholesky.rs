//! A blocked Cholesky factorization. nalgebra's own is unblocked, has one
//! thread, and cannot be interrupted.

use super::{axis, axis_mut};
use crate::pairs::lanes::{axpy, dot};
use crate::{Context, Error, Matrix, Result};

const PANEL: usize = 64;
const STRIP: usize = 512;

pub struct Cholesky {
    /// The lower triangle, with reciprocals on the diagonal.
    factor: Matrix,
}

impl Cholesky {
    /// Reads the lower triangle of `a`.
    pub fn new(mut a: Matrix, context: &Context) -> Result<Self> {
        let n = a.nrows();
        for first in (0..n).step_by(PANEL) {
            let width = PANEL.min(n - first);
            if first > 0 {
                context.check()?;
                let across = a.view((first, 0), (width, first)).transpose();
                let strips = context.map((first..n).step_by(STRIP), |row| {
                    Ok((row, a.view((row, 0), (STRIP.min(n - row), first)) * &across))
                })?;
                for (row, strip) in strips {
                    let mut part = a.view_mut((row, first), strip.shape());
                    part -= strip;
                }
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
        Ok(Self { factor: a })
    }

    pub fn solve(&self, mut x: Matrix) -> Matrix {
        let n = self.factor.nrows();
        // The factor's columns are the outer loop, so each is fetched from memory once.
        for j in 0..n {
            let column = &axis(&self.factor, j)[j..];
            for s in 0..x.ncols() {
                let values = &mut axis_mut(&mut x, s)[j..];
                values[0] *= column[0];
                let solved = values[0];
                if solved != 0.0 {
                    axpy(&mut values[1..], -solved, &column[1..]);
                }
            }
        }
        for j in (0..n).rev() {
            let column = &axis(&self.factor, j)[j..];
            for s in 0..x.ncols() {
                let values = &mut axis_mut(&mut x, s)[j..];
                values[0] = (values[0] - dot(&values[1..], &column[1..])) * column[0];
            }
        }
        x
    }
}
