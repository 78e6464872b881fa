//! One new point among fixed ones. The state is its coordinates, as a row.

use std::ops::Range;

use pulp::{Scalar, Simd, WithSimd};

use crate::linalg::{axis, pseudo_inverse, scale_rows};
use crate::models::{Model, State};
use crate::pairs::lanes::{dispatch, dot, sums, vectors, Lanes};
use crate::pairs::total;
use crate::{Context, Matrix, Result};

/// The fixed points.
pub struct Anchors {
    pub points: Matrix,
    /// The squared length of each.
    squares: Vec<f64>,
    /// Trilateration from all of them.
    complete: Matrix,
}

impl Anchors {
    pub fn new(points: Matrix) -> Result<Self> {
        let squares = points.row_iter().map(|row| row.norm_squared()).collect();
        Ok(Self {
            complete: Self::trilateration(&points, &vec![1.0; points.nrows()])?,
            points,
            squares,
        })
    }

    /// Maps `(|y_j|^2 - d_j^2) / 2` to the point at those distances, by least squares.
    fn trilateration(points: &Matrix, weights: &[f64]) -> Result<Matrix> {
        let mut deviations = points.clone();
        for s in 0..points.ncols() {
            deviations
                .column_mut(s)
                .add_scalar_mut(-dot(axis(points, s), weights) / total(weights));
        }
        let weighted = scale_rows(deviations.clone(), weights);
        Ok(&weighted * pseudo_inverse(&deviations.tr_mul(&weighted))?)
    }
}

/// The loss is the weighted squared gap between each distance and the range from `low` to `high`.
pub struct Point<'a> {
    pub anchors: &'a Anchors,
    pub weights: &'a [f64],
    pub low: &'a [f64],
    pub high: &'a [f64],
    /// Normalized disparities exceed their distances by this factor, also within a range.
    pub inflation: f64,
}

#[derive(Default)]
pub struct Work {
    /// The sums of the weights, and of the weighted squared upper limits.
    mass: f64,
    size: f64,
    expansion: Expansion,
}

/// The loss at a point, and half its derivatives.
#[derive(Default)]
struct Expansion {
    loss: f64,
    gradient: Matrix,
    /// The lower triangle.
    hessian: Matrix,
}

impl Point<'_> {
    /// The least squares solution for the squared distances.
    pub fn trilaterated(&self) -> Result<Matrix> {
        let own;
        let mapping = if self.weights.iter().all(|&weight| weight == 1.0) {
            &self.anchors.complete
        } else {
            own = Anchors::trilateration(&self.anchors.points, self.weights)?;
            &own
        };
        let coordinate = |s| {
            sums(
                [axis(mapping, s), &self.anchors.squares, self.low, self.high],
                |[map, square, low, high]| [map * (square - (low + high).powi(2) / 4.0) / 2.0],
            )[0]
        };
        Ok(Matrix::from_fn(1, mapping.ncols(), |_, s| coordinate(s)))
    }
}

/// The pass over the anchors, from the coordinates `x`.
struct Pass<'a> {
    point: &'a Point<'a>,
    x: &'a [f64],
}

impl Pass<'_> {
    /// Adds the terms of `anchors`, a whole number of vectors. The lanes come from the caller,
    /// and stay in registers if their number is a constant.
    #[inline(always)]
    fn add<S: Simd>(
        &self,
        simd: S,
        anchors: Range<usize>,
        [differences, gradient, hessian]: [&mut [Lanes<S>]; 3],
        out: &mut Expansion,
    ) {
        let (Self { point, x }, p) = (self, gradient.len());
        let count = anchors.len() / S::F64_LANES;
        let [weights, low, high] = [point.weights, point.low, point.high]
            .map(|values| vectors::<S>(values, anchors.start, count));
        let [zero, inflation, rebate, least, most] =
            [0.0, point.inflation, 1.0 - point.inflation.recip(), f64::MIN_POSITIVE, f64::MAX]
                .map(|value| Lanes::splat(simd, value));
        let (mut loss, mut diagonal) = (zero, zero);
        for k in 0..count {
            let mut square = zero;
            for (s, difference) in differences.iter_mut().enumerate() {
                let anchor = vectors::<S>(axis(&point.anchors.points, s), anchors.start, count)[k];
                *difference = Lanes::splat(simd, x[s]) - Lanes::new(simd, anchor);
                square = difference.mul_add(*difference, square);
            }
            let (weight, high) = (Lanes::new(simd, weights[k]), Lanes::new(simd, high[k]));
            let distance = square.sqrt();
            // Zero where the point lies on the anchor.
            let inverse = distance / square.clamp(least, most);
            let target = (inflation * distance).clamp(Lanes::new(simd, low[k]), high);
            let (gap, ratio) = (target - distance, weight * target * inverse);
            let term = gap.mul_add(gap, rebate * (high - target) * (high + target));
            (loss, diagonal) = (weight.mul_add(term, loss), diagonal + (weight - ratio));
            for s in 0..p {
                gradient[s] = (weight - ratio).mul_add(differences[s], gradient[s]);
                differences[s] = differences[s] * inverse;
                for t in 0..=s {
                    hessian[s * p + t] =
                        (ratio * differences[s]).mul_add(differences[t], hessian[s * p + t]);
                }
            }
        }
        out.loss += loss.sum();
        for s in 0..p {
            out.gradient[s] += gradient[s].sum();
            out.hessian[(s, s)] += diagonal.sum();
            for t in 0..=s {
                out.hessian[(s, t)] += hessian[s * p + t].sum();
            }
        }
    }

    #[inline(always)]
    fn add_in<S: Simd, const P: usize>(&self, simd: S, anchors: Range<usize>, out: &mut Expansion) {
        let zeros = [Lanes::splat(simd, 0.0); P];
        let (mut differences, mut gradient, mut hessian) = (zeros, zeros, [zeros; P]);
        self.add(simd, anchors, [&mut differences, &mut gradient, hessian.as_flattened_mut()], out);
    }

    #[inline(always)]
    fn add_in_any<S: Simd>(&self, simd: S, anchors: Range<usize>, out: &mut Expansion) {
        let p = self.x.len();
        let mut lanes = vec![Lanes::splat(simd, 0.0); p * (p + 2)];
        let (differences, rest) = lanes.split_at_mut(p);
        let (gradient, hessian) = rest.split_at_mut(p);
        self.add(simd, anchors, [differences, gradient, hessian], out);
    }
}

impl WithSimd for Pass<'_> {
    type Output = Expansion;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Expansion {
        let (n, p) = self.point.anchors.points.shape();
        let mut out =
            Expansion { loss: 0.0, gradient: Matrix::zeros(p, 1), hessian: Matrix::zeros(p, p) };
        let whole = n - n % S::F64_LANES;
        match p {
            1 => self.add_in::<S, 1>(simd, 0..whole, &mut out),
            2 => self.add_in::<S, 2>(simd, 0..whole, &mut out),
            3 => self.add_in::<S, 3>(simd, 0..whole, &mut out),
            4 => self.add_in::<S, 4>(simd, 0..whole, &mut out),
            5 => self.add_in::<S, 5>(simd, 0..whole, &mut out),
            _ => self.add_in_any(simd, 0..whole, &mut out),
        }
        if whole < n {
            self.add_in_any(Scalar, whole..n, &mut out);
        }
        out
    }
}

impl Model for Point<'_> {
    type Work = Work;

    fn begin(&self, state: &mut State, work: &mut Work, context: &Context) -> Result<f64> {
        [work.mass, work.size] = sums([self.weights, self.high], |[w, high]| [w, w * high * high]);
        self.evaluate(state, work, context)
    }

    /// As a share of the squared targets, so that `eps` has no unit.
    fn evaluate(&self, state: &State, work: &mut Work, _: &Context) -> Result<f64> {
        work.expansion = dispatch(Pass { point: self, x: state[0].as_slice() });
        Ok(work.expansion.loss / if work.size > 0.0 { work.size } else { 1.0 })
    }

    /// Newton's step where the Hessian is safely definite, and the Guttman transform elsewhere.
    fn step(&self, state: &State, work: &mut Work, _: &Context) -> Result<State> {
        let Expansion { gradient, hessian, .. } = std::mem::take(&mut work.expansion);
        let definite = hessian
            .cholesky()
            .filter(|factor| factor.l_dirty().diagonal().min().powi(2) > 1e-3 * work.mass);
        let step = definite.map_or(&gradient / work.mass, |factor| factor.solve(&gradient));
        Ok(vec![&state[0] - step.transpose()])
    }
}
