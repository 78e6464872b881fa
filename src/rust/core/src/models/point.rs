//! One new point among fixed ones. The state is its coordinates, as a row.

use super::{Model, State};
use crate::linalg::{axis, pseudo_inverse, ratio_or_zero, scale_rows};
use crate::pairs::lanes::{dot, sums, update};
use crate::pairs::{column_distances, total};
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
    distances: Vec<f64>,
    targets: Vec<f64>,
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

impl Model for Point<'_> {
    type Work = Work;

    /// As a share of the squared targets, so that `eps` has no unit.
    fn evaluate(&self, state: &State, work: &mut Work, _: &Context) -> Result<f64> {
        work.distances.resize(self.low.len(), 0.0);
        column_distances(&self.anchors.points, &state[0], 0, None, &mut work.distances);
        let (inflation, rebate) = (self.inflation, 1.0 - self.inflation.recip());
        work.targets.clone_from(&work.distances);
        update(&mut work.targets, self.low, move |value, low| {
            if inflation * value > low {
                inflation * value
            } else {
                low
            }
        });
        update(&mut work.targets, self.high, |value, high| if value < high { value } else { high });
        let slices = [self.weights, &work.targets, &work.distances, self.high];
        let [loss, size] = sums(slices, move |[w, target, distance, high]| {
            [
                w * ((target - distance).powi(2) + rebate * (high * high - target * target)),
                w * high * high,
            ]
        });
        Ok(if size > 0.0 { loss / size } else { loss })
    }

    /// Newton's step where the Hessian is safely definite, and the Guttman transform elsewhere.
    fn step(&self, state: &State, work: &mut Work, _: &Context) -> Result<State> {
        let (x, points) = (&state[0], &self.anchors.points);
        let (p, mass) = (x.ncols(), total(self.weights));
        let (ratios, inverses) = (&mut work.targets, &mut work.distances);
        update(inverses, self.weights, |distance, _| ratio_or_zero(1.0, distance));
        update(ratios, inverses, |target, inverse| target * inverse);
        update(ratios, self.weights, |ratio, weight| ratio * weight);
        let mut gradient = Matrix::zeros(p, 1);
        let mut hessian = Matrix::identity(p, p) * (mass - total(ratios));
        for s in 0..p {
            let own = x[s];
            [gradient[s]] = sums([self.weights, ratios, axis(points, s)], move |[w, ratio, y]| {
                [(w - ratio) * (own - y)]
            });
            for t in 0..=s {
                let other = x[t];
                let slices = [ratios, &inverses[..], axis(points, s), axis(points, t)];
                hessian[(s, t)] += sums(slices, move |[ratio, inverse, y, z]| {
                    [ratio * ((own - y) * inverse) * ((other - z) * inverse)]
                })[0];
            }
        }
        let definite = hessian
            .cholesky()
            .filter(|factor| factor.l_dirty().diagonal().min().powi(2) > 1e-3 * mass);
        Ok(vec![
            x - definite.map_or(&gradient / mass, |factor| factor.solve(&gradient)).transpose(),
        ])
    }
}
