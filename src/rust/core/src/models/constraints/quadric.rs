//! Points on an ellipsoid, hyperboloid or paraboloid in standard position.
//!
//! The state is X and the surface's shape. With V majorized by a multiple of the
//! identity, a step is an orthogonal regression of the surface on target points.
//! Distances ignore rigid motions, so the targets are moved and the surface stays.

use super::surface::{Surface, SurfaceKind};
use super::Constraint;
use crate::linalg::{as_column, axis, centered, pseudo_inverse, Eigen, Laplacian};
use crate::models::State;
use crate::pairs::Graph;
use crate::{Context, Error, Matrix, Result};

pub struct Quadric(pub SurfaceKind);

/// Targets and their nearest points, as columns.
struct Regression {
    shape: Vec<f64>,
    targets: Matrix,
    points: Matrix,
    error: f64,
}

impl Regression {
    fn into_state(self) -> State {
        vec![self.points.transpose(), as_column(self.shape)]
    }
}

impl Quadric {
    fn regression(&self, shape: Vec<f64>, targets: Matrix) -> Regression {
        let points = Surface::new(self.0, &shape).nearest(&targets);
        Regression { error: (&points - &targets).norm_squared(), shape, targets, points }
    }

    /// Levenberg-Marquardt steps in the shape, the translation and the rotation.
    fn improved(&self, mut fit: Regression, steps: usize, context: &Context) -> Result<Regression> {
        let (p, n) = fit.targets.shape();
        let planes: Vec<(usize, usize)> =
            (0..p).flat_map(|s| (0..s).map(move |t| (s, t))).collect();
        let mut damping = 1e-9;
        for _ in 0..steps {
            context.check()?;
            let surface = Surface::new(self.0, &fit.shape);
            let (mut jacobian, mut residuals) =
                (Matrix::zeros(n, 2 * p + planes.len()), Matrix::zeros(n, 1));
            for i in 0..n {
                let (x, target) = (axis(&fit.points, i), axis(&fit.targets, i));
                let normal: Vec<f64> = (0..p).map(|s| surface.normal(x, s)).collect();
                let length = normal.iter().map(|value| value * value).sum::<f64>().sqrt();
                for s in 0..p {
                    residuals[i] += normal[s] / length * (target[s] - x[s]);
                    jacobian[(i, s)] = surface.curvatures[s] * x[s] * x[s] / (2.0 * length);
                    jacobian[(i, p + s)] = normal[s] / length;
                }
                for (k, &(s, t)) in planes.iter().enumerate() {
                    jacobian[(i, 2 * p + k)] =
                        (normal[s] * target[t] - normal[t] * target[s]) / length;
                }
            }
            let (gram, gradient) = (jacobian.tr_mul(&jacobian), jacobian.tr_mul(&residuals));
            let better = loop {
                let damped =
                    &gram + Matrix::identity(gram.nrows(), gram.nrows()) * (damping * gram.trace());
                let change = -pseudo_inverse(&damped)? * &gradient;
                let mut targets = fit.targets.clone();
                for (k, &plane) in planes.iter().enumerate() {
                    targets = rotation(p, plane, change[2 * p + k]) * targets;
                }
                (0..p).for_each(|s| targets.row_mut(s).add_scalar_mut(change[p + s]));
                let trial =
                    self.regression((0..p).map(|s| fit.shape[s] + change[s]).collect(), targets);
                damping *= if trial.error < fit.error { 0.1 } else { 30.0 };
                if trial.error < fit.error || damping > 10.0 {
                    break Some(trial).filter(|trial| trial.error < fit.error);
                }
            };
            let Some(better) = better else { break };
            fit = better;
        }
        Ok(fit)
    }

    /// Orientations to try: that of the algebraic fit of a general quadric, in each order of its
    /// axes, and a few more.
    fn frames(x: &Matrix) -> Result<Vec<Matrix>> {
        let p = x.nrows();
        let products: Vec<(usize, usize)> =
            (0..p).flat_map(|s| (0..=s).map(move |t| (s, t))).collect();
        let coefficients = algebraic_fit(x, &products)?;
        let mut form = Matrix::zeros(p, p);
        for (&(s, t), value) in products.iter().zip(coefficients) {
            form[(s, t)] += value / 2.0;
            form[(t, s)] += value / 2.0;
        }
        let own = Eigen::new(&form)?.vectors.transpose();
        let mut frames: Vec<Matrix> = (0..p)
            .map(|shift| own.select_rows(&(0..p).map(|s| (s + shift) % p).collect::<Vec<_>>()))
            .collect();
        frames.extend(
            (0..8).map(|k| rotation(p, (0, p - 1), f64::from(k) * std::f64::consts::PI / 8.0)),
        );
        Ok(frames)
    }

    /// The algebraic fit along the axes of `targets`, forced to be of our kind.
    fn aligned(&self, mut targets: Matrix) -> Result<Regression> {
        let p = targets.nrows();
        let squared = if self.0 == SurfaceKind::Parabola { p - 1 } else { p };
        let fit = algebraic_fit(&targets, &(0..squared).map(|s| (s, s)).collect::<Vec<_>>())?;
        let (quadratic, linear) = (&fit[..squared], &fit[squared..squared + p]);
        let mut level = -fit[squared + p];
        for s in 0..squared {
            targets.row_mut(s).add_scalar_mut(linear[s] / (2.0 * quadratic[s]));
            level += linear[s].powi(2) / (4.0 * quadratic[s]);
        }
        if self.0 == SurfaceKind::Parabola {
            let height = targets.row(p - 1).add_scalar(-level / linear[p - 1])
                * -(linear[p - 1] * quadratic[0]).signum();
            targets.set_row(p - 1, &height);
            level = linear[p - 1];
        }
        let shape =
            (0..p).map(|s| quadratic.get(s).map_or(0.0, |a| (a / level).abs().ln())).collect();
        Ok(self.regression(shape, targets))
    }
}

/// The unit vector of coefficients of `products`, the coordinates and a constant that comes nearest
/// to vanishing.
fn algebraic_fit(x: &Matrix, products: &[(usize, usize)]) -> Result<Vec<f64>> {
    let (p, q) = (x.nrows(), products.len());
    let design = Matrix::from_fn(x.ncols(), q + p + 1, |i, k| match products.get(k) {
        Some(&(s, t)) => x[(s, i)] * x[(t, i)],
        None if k < q + p => x[(k - q, i)],
        None => 1.0,
    });
    Ok(axis(&Eigen::new(&design.tr_mul(&design))?.vectors, q + p).to_vec())
}

fn rotation(p: usize, (s, t): (usize, usize), angle: f64) -> Matrix {
    let mut matrix = Matrix::identity(p, p);
    (matrix[(s, t)], matrix[(s, s)]) = angle.sin_cos();
    (matrix[(t, s)], matrix[(t, t)]) = (-matrix[(s, t)], matrix[(s, s)]);
    matrix
}

impl Constraint for Quadric {
    fn laplacian<'a>(&self, graph: Graph<'a>, context: &Context) -> Result<Laplacian<'a>> {
        Laplacian::new(graph, context)
    }

    fn begin(&self, state: &mut State, _: &Laplacian, context: &Context) -> Result<bool> {
        let x = centered(state[0].clone()).transpose();
        let size = x.norm() / (x.ncols() as f64).sqrt();
        let mut best: Option<Regression> = None;
        for frame in Self::frames(&(&x / size))? {
            let targets = frame * &x / size;
            // The algebraic fit can be degenerate; the unit surface never is.
            let starts =
                [self.aligned(targets.clone())?, self.regression(vec![0.0; x.nrows()], targets)];
            for start in starts.into_iter().filter(|start| start.error.is_finite()) {
                let fit = self.improved(start, 15, context).ok();
                context.check()?;
                best = best.into_iter().chain(fit).min_by(|a, b| a.error.total_cmp(&b.error));
            }
        }
        let best = best.ok_or(Error::Numerical("no surface could be fitted to the start"))?;
        let power = if self.0 == SurfaceKind::Parabola { 1.0 } else { 2.0 };
        *state = self
            .regression(
                best.shape.iter().map(|value| value - power * size.ln()).collect(),
                best.targets * size,
            )
            .into_state();
        Ok(true)
    }

    fn update(
        &self,
        state: &State,
        forces: &Matrix,
        v: &Laplacian,
        context: &Context,
    ) -> Result<State> {
        let targets = &state[0] + (forces - v.multiply(&state[0], context)?) / v.spectral_bound();
        Ok(self
            .improved(
                self.regression(state[1].as_slice().to_vec(), targets.transpose()),
                1,
                context,
            )?
            .into_state())
    }

    fn project(&self, state: &mut State, _: &Laplacian, _: &Context) -> Result<()> {
        *state = self.regression(state[1].as_slice().to_vec(), state[0].transpose()).into_state();
        Ok(())
    }
}
