//! Products with a symmetric matrix that is stored as a packed triangle.

use pulp::{Scalar, Simd};

use super::lanes::{vectors, Lanes};
use super::sweep::{sweep, Column, Kernel, Shape};
use crate::{Context, Matrix, Result};

/// `A x`, where the hollow symmetric `A` has `values` below its diagonal.
pub fn product(values: &[f64], x: &Matrix, context: &Context) -> Result<Matrix> {
    let swept = sweep(Shape::Triangle, x, x, &Product::<false> { values, scale: 1.0 }, context)?;
    Ok(swept.forces + swept.reactions)
}

/// As [`product`], with the squares of `scale * values`, which are never stored.
pub fn squared_product(
    values: &[f64],
    scale: f64,
    x: &Matrix,
    context: &Context,
) -> Result<Matrix> {
    let swept = sweep(Shape::Triangle, x, x, &Product::<true> { values, scale }, context)?;
    Ok(swept.forces + swept.reactions)
}

struct Product<'a, const SQUARED: bool> {
    values: &'a [f64],
    scale: f64,
}

impl<const SQUARED: bool> Product<'_, SQUARED> {
    /// Works on `count` vectors from row `first`, for the `P` axes from `axis` on.
    #[inline(always)]
    fn run<S: Simd, const P: usize>(
        &self,
        simd: S,
        column: &mut Column<'_>,
        axis: usize,
        first: usize,
        count: usize,
    ) {
        let values = vectors::<S>(self.values, column.pairs.start + first, count);
        let scale = Lanes::splat(simd, self.scale);
        let (mut points, mut anchor, mut totals) =
            ([values; P], [scale; P], [Lanes::splat(simd, 0.0); P]);
        for s in 0..P {
            points[s] = vectors::<S>(column.points.axis(axis + s), first, count);
            anchor[s] = Lanes::splat(simd, column.anchor[axis + s]);
        }
        let forces = column.forces.vectors::<S, P>(axis, first, count);
        for k in 0..count {
            let mut value = Lanes::new(simd, values[k]);
            if SQUARED {
                value = (value * scale) * (value * scale);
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

    #[inline(always)]
    fn axes<S: Simd, const P: usize>(&self, simd: S, column: &mut Column<'_>, axis: usize) {
        let (count, rest) = (column.pairs.len() / S::F64_LANES, column.pairs.len() % S::F64_LANES);
        self.run::<Scalar, P>(Scalar, column, axis, 0, rest);
        self.run::<S, P>(simd, column, axis, rest, count);
    }
}

impl<const SQUARED: bool> Kernel for Product<'_, SQUARED> {
    #[inline(always)]
    fn column<S: Simd>(&self, simd: S, mut column: Column<'_>) -> [f64; 2] {
        let p = column.anchor.len();
        for axis in (0..p).step_by(3) {
            match p - axis {
                1 => self.axes::<S, 1>(simd, &mut column, axis),
                2 => self.axes::<S, 2>(simd, &mut column, axis),
                _ => self.axes::<S, 3>(simd, &mut column, axis),
            }
        }
        [0.0; 2]
    }
}
