//! ALSCAL's move of one point: each of its coordinates goes to the minimum of a quartic.

use crate::linalg::{axis, axis_mut, ratio_or_zero};
use crate::pairs::lanes::{axpy, sums, update};
use crate::pairs::{column_start, Pairs};
use crate::transforms::Disparities;
use crate::{memory, Matrix, Result};

/// Cycles over one point's coordinates before the next point's turn.
const CYCLES: usize = 2;

/// Summed over the sources, a point's loss is `sum_j (e_j' G_j e_j - 2 t_j' e_j)`,
/// where `e_j` holds its squared differences with point j.
pub struct PointLoss {
    point: usize,
    /// The `t_j`, as rows.
    targets: Matrix,
    /// The `G_j`, each flattened to a row.
    grams: Matrix,
}

impl PointLoss {
    /// Each source has squared `disparities` and a row of dimension `weights`.
    pub fn new(
        point: usize,
        sources: &[Pairs],
        disparities: &[Disparities],
        weights: &Matrix,
    ) -> Result<Self> {
        let n = sources[0].graph.objects;
        let p = weights.ncols();
        let mut targets = Matrix::zeros(n, p);
        let mut grams = memory::zero_matrix(n, p * p)?;
        // Sources with equal weights add the same to every `G_j`.
        let mut shared = Matrix::zeros(p, p);
        let mut row = vec![0.0; n];
        let mut row_weights = vec![0.0; n];
        for (k, pairs) in sources.iter().enumerate() {
            let common = pairs.graph.weights.common();
            read_row(&disparities[k].values, point, &mut row);
            if let Some(each) = pairs.graph.weights.each() {
                read_row(each, point, &mut row_weights);
                update(&mut row, &row_weights, |value, weight| value * weight);
            }
            for s in 0..p {
                let factor = common.unwrap_or(1.0) * weights[(k, s)];
                axpy(axis_mut(&mut targets, s), factor, &row);
                for t in 0..p {
                    let product = factor * weights[(k, t)];
                    match common {
                        Some(_) => shared[(s, t)] += product,
                        None => axpy(axis_mut(&mut grams, s * p + t), product, &row_weights),
                    }
                }
            }
        }
        for cell in 0..p * p {
            grams.column_mut(cell).add_scalar_mut(shared[cell]);
        }
        grams.row_mut(point).fill(0.0);
        Ok(Self { point, targets, grams })
    }

    /// Moves the point within `x`.
    pub fn lower(&self, x: &mut Matrix) {
        let mut remainders = vec![0.0; x.nrows()];
        for _ in 0..CYCLES {
            for s in 0..x.ncols() {
                let change = self.derivative(x, s, &mut remainders).lowest_point();
                x[(self.point, s)] += change;
            }
        }
    }

    /// A quarter of the loss's derivative, as a function of the change in coordinate `s`.
    fn derivative(&self, x: &Matrix, s: usize, remainders: &mut [f64]) -> Cubic {
        let p = x.ncols();
        let gram = |t: usize| axis(&self.grams, s * p + t);
        remainders.copy_from_slice(axis(&self.targets, s));
        for t in (0..p).filter(|&t| t != s) {
            let own = x[(self.point, t)];
            for ((remainder, gram), other) in remainders.iter_mut().zip(gram(t)).zip(axis(x, t)) {
                *remainder -= gram * (own - other).powi(2);
            }
        }
        let own = x[(self.point, s)];
        let [constant, linear, quadratic, cubic] =
            sums([gram(s), remainders, axis(x, s)], move |[gram, left, other]| {
                let u = own - other;
                [u * (gram * u * u - left), 3.0 * gram * u * u - left, 3.0 * gram * u, gram]
            });
        Cubic { constant, linear, quadratic, cubic }
    }
}

/// Row `i` of the hollow symmetric matrix whose packed triangle is `values`.
fn read_row(values: &[f64], i: usize, out: &mut [f64]) {
    let n = out.len();
    for j in 0..i {
        out[j] = values[column_start(n, j) + i - j - 1];
    }
    out[i] = 0.0;
    out[i + 1..].copy_from_slice(&values[column_start(n, i)..][..n - i - 1]);
}

/// The derivative of a quartic.
struct Cubic {
    constant: f64,
    linear: f64,
    quadratic: f64,
    cubic: f64,
}

impl Cubic {
    /// Where the quartic is least, by Cardano's formula.
    fn lowest_point(&self) -> f64 {
        if self.cubic <= 0.0 {
            return 0.0;
        }
        let b = self.quadratic / self.cubic;
        let c = self.linear / self.cubic;
        let d = self.constant / self.cubic;
        // In y = t + b / 3 the derivative is y^3 + p y + q. The lower well is opposite to q.
        let p = c - b * b / 3.0;
        let q = d + b * (2.0 * b * b - 9.0 * c) / 27.0;
        let discriminant = q * q / 4.0 + p * p * p / 27.0;
        let size = if discriminant >= 0.0 {
            let root = (q.abs() / 2.0 + discriminant.sqrt()).cbrt();
            root - ratio_or_zero(p, 3.0 * root)
        } else {
            let radius = (-p / 3.0).sqrt();
            let cosine = (q.abs() / (2.0 * radius.powi(3))).min(1.0);
            2.0 * radius * (cosine.acos() / 3.0).cos()
        };
        let t = -size.copysign(q) - b / 3.0;
        // One Newton step restores the digits that the shift cancelled.
        let value = ((t + b) * t + c) * t + d;
        let slope = (3.0 * t + 2.0 * b) * t + c;
        t - ratio_or_zero(value, slope)
    }
}
