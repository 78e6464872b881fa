//! Products with a symmetric matrix that is stored as a packed triangle.

use pulp::{Scalar, Simd};

use super::lanes::{prefetch, vectors, Lanes};
use super::sweep::{sweep, Column, Kernel, Shape};
use crate::{Context, Matrix, Result};

/// `A x`, where the hollow symmetric `A` has `values` below its diagonal.
pub fn product(values: &[f64], x: &Matrix, context: &Context) -> Result<Matrix> {
    let swept = sweep(
        Shape::Triangle,
        x,
        x,
        &Product::<false> { values, scale: 1.0, stand_in: 0.0 },
        context,
    )?;
    Ok(swept.forces + &swept.reactions)
}

/// As [`product`], with the squares of `scale * values`, which are never stored.
pub fn squared_product(
    values: &[f64],
    scale: f64,
    x: &Matrix,
    context: &Context,
) -> Result<Matrix> {
    imputed_squared_product(values, scale, 0.0, x, context)
}

/// As [`squared_product`], where a value that is NaN counts as `stand_in`.
pub fn imputed_squared_product(
    values: &[f64],
    scale: f64,
    stand_in: f64,
    x: &Matrix,
    context: &Context,
) -> Result<Matrix> {
    let swept =
        sweep(Shape::Triangle, x, x, &Product::<true> { values, scale, stand_in }, context)?;
    Ok(swept.forces + &swept.reactions)
}

struct Product<'a, const SQUARED: bool> {
    values: &'a [f64],
    scale: f64,
    stand_in: f64,
}

impl<const SQUARED: bool> Product<'_, SQUARED> {
    /// Works on the `P` axes from `axis` on, in whole vectors, the first of which `mask` thins out.
    #[inline(always)]
    fn run<S: Simd, const P: usize>(
        &self,
        simd: S,
        column: &mut Column<'_>,
        axis: usize,
        mask: Lanes<S>,
    ) {
        let count = column.pairs.len() / S::F64_LANES;
        let values = vectors::<S>(self.values, column.pairs.start, count);
        let scale = Lanes::splat(simd, self.scale);
        let (mut points, mut anchor, mut totals) =
            ([values; P], [scale; P], [Lanes::splat(simd, 0.0); P]);
        for s in 0..P {
            points[s] = vectors::<S>(column.points.axis(axis + s), 0, count);
            anchor[s] = Lanes::splat(simd, column.anchor[axis + s]);
        }
        let forces = column.forces.vectors::<S, P>(axis, count);
        for k in 0..count {
            if k % 4 == 0 {
                prefetch(values, k);
            }
            let mut value = Lanes::new(simd, values[k]);
            if SQUARED {
                value = value.known_or(Lanes::splat(simd, self.stand_in)) * scale;
                value = value * value;
            }
            if k == 0 {
                value = value * mask;
            }
            for s in 0..P {
                value.mul_add_to(anchor[s], &mut forces[s][k]);
                totals[s] = value.mul_add(Lanes::new(simd, points[s][k]), totals[s]);
            }
        }
        for (reaction, total) in column.reaction[axis..].iter_mut().zip(totals) {
            *reaction += total.sum();
        }
    }

    /// For the first column of the table, which cannot be widened.
    #[inline(never)]
    fn without_vectors(&self, column: &mut Column<'_>) {
        self.all_axes(Scalar, column, Lanes::splat(Scalar, 1.0));
    }

    #[inline(always)]
    fn all_axes<S: Simd>(&self, simd: S, column: &mut Column<'_>, mask: Lanes<S>) {
        let p = column.anchor.len();
        for axis in (0..p).step_by(3) {
            match p - axis {
                1 => self.run::<S, 1>(simd, column, axis, mask),
                2 => self.run::<S, 2>(simd, column, axis, mask),
                _ => self.run::<S, 3>(simd, column, axis, mask),
            }
        }
    }
}

impl<const SQUARED: bool> Kernel for Product<'_, SQUARED> {
    const WIDE: bool = true;

    #[inline(always)]
    fn column<S: Simd>(&self, simd: S, mut column: Column<'_>) -> [f64; 2] {
        match column.widen(simd) {
            Some(mask) => self.all_axes(simd, &mut column, mask),
            None => self.without_vectors(&mut column),
        }
        [0.0; 2]
    }
}
