//! A blocked Cholesky factorization. nalgebra's own is unblocked, has one
//! thread, and cannot be interrupted.

use pulp::{Arch, Scalar, Simd, WithSimd};

use crate::pairs::lanes::{axpy, prefetch, vectors, vectors_mut, Lanes};
use crate::{Context, Error, Matrix, Result};

const PANEL: usize = 64;
const STRIP: usize = 512;

pub struct Cholesky {
    order: usize,
    /// The lower triangle, packed by columns, with reciprocals on the diagonal.
    factor: Vec<f64>,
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
        let mut factor = Vec::from(a.data);
        let mut end = 0;
        for j in 0..n {
            factor.copy_within(j * n + j..(j + 1) * n, end);
            end += n - j;
        }
        factor.truncate(end);
        factor.shrink_to_fit();
        Ok(Self { order: n, factor })
    }

    pub fn solve(&self, mut x: Matrix) -> Matrix {
        Arch::new().dispatch(Substitution(self, x.as_mut_slice()));
        x
    }

    /// Solves for `P` right-hand sides with one reading of the factor in each direction.
    #[inline(always)]
    fn substitute<S: Simd, const P: usize>(&self, simd: S, x: &mut [f64]) {
        let n = self.order;
        let mut sides: [&mut [f64]; P] = std::array::from_fn(|_| &mut [][..]);
        sides.iter_mut().zip(x.chunks_mut(n)).for_each(|(side, values)| *side = values);
        let column = |j: usize| &self.factor[j * n - j * j.saturating_sub(1) / 2..][..n - j];
        for j in 0..n {
            let (column, mut solved) = (column(j), [0.0; P]);
            for (solved, side) in solved.iter_mut().zip(&mut sides) {
                side[j] *= column[0];
                *solved = -side[j];
            }
            let rest = (n - j - 1) % S::F64_LANES;
            eliminate(Scalar, &column[1..=rest], &mut sides, j + 1, solved);
            eliminate(simd, &column[rest + 1..], &mut sides, j + 1 + rest, solved);
        }
        for j in (0..n).rev() {
            let (column, rest) = (column(j), (n - j - 1) % S::F64_LANES);
            let near = products(Scalar, &column[1..=rest], &sides, j + 1);
            let far = products(simd, &column[rest + 1..], &sides, j + 1 + rest);
            for (s, side) in sides.iter_mut().enumerate() {
                side[j] = (side[j] - far[s] - near[s]) * column[0];
            }
        }
    }
}

struct Substitution<'a>(&'a Cholesky, &'a mut [f64]);

impl WithSimd for Substitution<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        for sides in self.1.chunks_mut(3 * self.0.order) {
            match sides.len() / self.0.order {
                1 => self.0.substitute::<S, 1>(simd, sides),
                2 => self.0.substitute::<S, 2>(simd, sides),
                _ => self.0.substitute::<S, 3>(simd, sides),
            }
        }
    }
}

/// Adds `factors[s]` times `column` to each side, from row `first`.
#[inline(always)]
fn eliminate<S: Simd, const P: usize>(
    simd: S,
    column: &[f64],
    sides: &mut [&mut [f64]; P],
    first: usize,
    factors: [f64; P],
) {
    let column = S::as_simd_f64s(column).0;
    let sides = sides.each_mut().map(|side| vectors_mut::<S>(side, first, column.len()));
    for (k, &values) in column.iter().enumerate() {
        prefetch(column, k);
        for s in 0..P {
            Lanes::new(simd, values).mul_add_to(Lanes::splat(simd, factors[s]), &mut sides[s][k]);
        }
    }
}

/// The product of `column` with each side, from row `first`.
#[inline(always)]
fn products<S: Simd, const P: usize>(
    simd: S,
    column: &[f64],
    sides: &[&mut [f64]; P],
    first: usize,
) -> [f64; P] {
    let column = S::as_simd_f64s(column).0;
    let (mut totals, mut sums) = ([Lanes::splat(simd, 0.0); P], [0.0; P]);
    let sides = sides.each_ref().map(|side| vectors::<S>(side, first, column.len()));
    // Backwards, as the columns come, so that memory is read in one direction.
    for (k, &values) in column.iter().enumerate().rev() {
        prefetch(column, k.wrapping_sub(2048 / size_of::<S::f64s>()));
        for s in 0..P {
            totals[s] = Lanes::new(simd, values).mul_add(Lanes::new(simd, sides[s][k]), totals[s]);
        }
    }
    for s in 0..P {
        sums[s] = totals[s].sum();
    }
    sums
}
