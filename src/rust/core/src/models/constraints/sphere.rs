//! Points on a sphere around the origin: exactly (primal), or by a penalty (dual).

use super::Constraint;
use crate::linalg::{centered, ratio_or_zero, Laplacian};
use crate::models::State;
use crate::pairs::{position, Graph};
use crate::{Context, Matrix, Result};

/// Cycles over the points in one projection.
const CYCLES: usize = 10;

/// Each row scaled to length one. A zero row points along the first axis.
pub(crate) fn directions(x: &Matrix) -> Matrix {
    let mut z = x.clone();
    for mut row in z.row_iter_mut() {
        if row.try_normalize_mut(0.0).is_none() {
            row[0] = 1.0;
        }
    }
    z
}

pub struct Sphere;

impl Constraint for Sphere {
    fn laplacian<'a>(&self, graph: Graph<'a>, context: &Context) -> Result<Laplacian<'a>> {
        crate::ensure(graph.edges.is_none(), "spherical scaling needs a dense table")?;
        Laplacian::factored(graph, 0.0, context)
    }

    /// Maximizes `(tr Z'forces)^2 / tr Z'VZ` over unit rows, by Dinkelbach's method and block
    /// relaxation.
    fn update(
        &self,
        state: &State,
        forces: &Matrix,
        v: &Laplacian,
        context: &Context,
    ) -> Result<State> {
        let merit = |z: &Matrix| -> Result<[f64; 2]> {
            let (along, size) = (z.dot(forces), z.dot(&v.multiply(z, context)?));
            Ok([ratio_or_zero(along * along, size), ratio_or_zero(along, size)])
        };
        // Starting from the better of the two keeps the loss from rising.
        let candidates = [directions(&v.solve(forces, &state[0], context)?), directions(&state[0])];
        let merits = [merit(&candidates[0])?[0], merit(&candidates[1])?[0]];
        let best = usize::from(merits[1] > merits[0]);
        let (mut z, u) = (candidates[best].transpose(), forces.transpose());
        for _ in 0..CYCLES {
            context.check()?;
            relax(&mut z, &u, merits[best], v.graph());
        }
        let z = z.transpose();
        Ok(vec![&z * merit(&z)?[1]])
    }

    fn project(&self, state: &mut State, _: &Laplacian, _: &Context) -> Result<()> {
        state[0] = directions(&state[0]) * mean_radius(&state[0]);
        Ok(())
    }
}

/// One cycle over the points, which are the columns of `z` and `u`.
fn relax(z: &mut Matrix, u: &Matrix, rho: f64, graph: &Graph) {
    let (p, n) = z.shape();
    let (mut along, mut sum) = (z.dot(u), z.column_sum());
    let mut h = sum.clone();
    for i in 0..n {
        along -= z.column(i).dot(&u.column(i));
        sum -= z.column(i);
        h.axpy(along, &u.column(i), 0.0);
        match graph.uniform_weight() {
            Some(weight) => h.axpy(rho * weight, &sum, 1.0),
            None => (0..n)
                .filter(|&j| j != i)
                .for_each(|j| h.axpy(rho * graph.weights.at(position(n, i, j)), &z.column(j), 1.0)),
        }
        let (tau, overlap) = (u.column(i).norm_squared(), h.dot(&u.column(i)));
        let parallel = ratio_or_zero(overlap * overlap, tau);
        let excess = secular_root(parallel, (h.norm_squared() - parallel).max(0.0), tau);
        if excess > 0.0 {
            h.axpy(overlap / excess, &u.column(i), 1.0);
            let norm = h.norm();
            (0..p).for_each(|s| z[(s, i)] = h[s] / norm);
        }
        along += z.column(i).dot(&u.column(i));
        sum += z.column(i);
    }
}

/// The positive root `t` of the secular equation `p / t^2 + q / (t + tau)^2 = 1`.
/// Newton's method on the inverse root of the left side rises to it from any lower bound.
fn secular_root(p: f64, q: f64, tau: f64) -> f64 {
    let mut t = p.sqrt().max((p + q).sqrt() - tau);
    for _ in 0..if t > 0.0 { 50 } else { 0 } {
        let (a, b) = (p / (t * t), q / ((t + tau) * (t + tau)));
        let change = (a + b) * ((a + b).sqrt() - 1.0) / (a / t + b / (t + tau));
        t += change;
        if change <= 1e-13 * t {
            break;
        }
    }
    t
}

fn mean_radius(x: &Matrix) -> f64 {
    x.row_iter().map(|row| row.norm()).sum::<f64>() / x.nrows() as f64
}

/// Adds this multiple of the squared deviations of the radii from their mean.
pub struct PenalizedSphere(pub f64);

impl Constraint for PenalizedSphere {
    fn laplacian<'a>(&self, graph: Graph<'a>, context: &Context) -> Result<Laplacian<'a>> {
        Laplacian::factored(graph, self.0, context)
    }

    fn begin(&self, state: &mut State, _: &Laplacian, _: &Context) -> Result<bool> {
        state[0] = centered(state[0].clone());
        Ok(true)
    }

    fn update(
        &self,
        state: &State,
        forces: &Matrix,
        v: &Laplacian,
        context: &Context,
    ) -> Result<State> {
        let pulled = forces + directions(&state[0]) * (self.0 * mean_radius(&state[0]));
        Ok(vec![v.solve(&pulled, &state[0], context)?])
    }

    fn project(&self, _: &mut State, _: &Laplacian, _: &Context) -> Result<()> {
        Ok(())
    }

    fn penalty(&self, state: &State) -> f64 {
        let radius = mean_radius(&state[0]);
        self.0 * state[0].row_iter().map(|row| (row.norm() - radius).powi(2)).sum::<f64>()
    }
}
