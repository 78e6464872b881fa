//! Orthogonal regression of a quadric surface on target points.

use super::surface::{Surface, SurfaceKind};
use crate::linalg::{axis, pseudo_inverse};
use crate::{Context, Matrix, Result};

/// The damping of Levenberg and Marquardt, as a share of the trace of the normal equations:
/// at first, and the most at which a step is still tried.
const FIRST_DAMPING: f64 = 1e-9;
const MOST_DAMPING: f64 = 10.0;
/// What multiplies it after a step that gains, and after one that does not.
const EASING: f64 = 0.1;
const STIFFENING: f64 = 30.0;

/// A surface with targets and their nearest points, both as columns.
pub struct Regression {
    kind: SurfaceKind,
    pub shape: Vec<f64>,
    pub targets: Matrix,
    pub points: Matrix,
    /// The sum of the squared distances between the two.
    pub error: f64,
}

/// The plane of two axes.
#[derive(Clone, Copy)]
pub struct Plane {
    pub first: usize,
    pub second: usize,
}

impl Plane {
    fn all(dimensions: usize) -> Vec<Self> {
        (0..dimensions)
            .flat_map(|first| (0..first).map(move |second| Self { first, second }))
            .collect()
    }

    pub fn rotation(self, dimensions: usize, angle: f64) -> Matrix {
        let (sine, cosine) = angle.sin_cos();
        let mut matrix = Matrix::identity(dimensions, dimensions);
        matrix[(self.first, self.first)] = cosine;
        matrix[(self.first, self.second)] = sine;
        matrix[(self.second, self.first)] = -sine;
        matrix[(self.second, self.second)] = cosine;
        matrix
    }
}

/// Gauss and Newton's equations. The unknowns are the changes in the shape, then the translation
/// as a share of the targets' size, then an angle for each plane. None has a unit, so one damping
/// suits them all at any scale.
struct NormalEquations {
    gram: Matrix,
    gradient: Matrix,
}

impl Regression {
    pub fn new(kind: SurfaceKind, shape: Vec<f64>, targets: Matrix) -> Self {
        let points = Surface::new(kind, &shape).nearest(&targets);
        let error = (&points - &targets).norm_squared();
        Self { kind, shape, targets, points, error }
    }

    /// At most so many Levenberg-Marquardt steps.
    pub fn improved(mut self, steps: usize, context: &Context) -> Result<Self> {
        let planes = Plane::all(self.shape.len());
        let mut damping = FIRST_DAMPING;
        for _ in 0..steps {
            context.check()?;
            let NormalEquations { gram, gradient } = self.normal_equations(&planes)?;
            let identity = Matrix::identity(gram.nrows(), gram.nrows());
            loop {
                let damped = &gram + &identity * (damping * gram.trace());
                let change = -pseudo_inverse(&damped)? * &gradient;
                let trial = self.changed(change.as_slice(), &planes);
                if trial.error < self.error {
                    damping *= EASING;
                    self = trial;
                    break;
                }
                damping *= STIFFENING;
                if damping > MOST_DAMPING {
                    return Ok(self);
                }
            }
        }
        Ok(self)
    }

    /// The root mean square distance of the targets from their centroid.
    fn size(&self) -> f64 {
        self.targets.column_variance().sum().sqrt()
    }

    fn normal_equations(&self, planes: &[Plane]) -> Result<NormalEquations> {
        let (p, n) = self.targets.shape();
        let surface = Surface::new(self.kind, &self.shape);
        let mut jacobian = crate::memory::zero_matrix(n, 2 * p + planes.len())?;
        let size = self.size();
        let mut residuals = Matrix::zeros(n, 1);
        for i in 0..n {
            let x = axis(&self.points, i);
            let target = axis(&self.targets, i);
            let normal: Vec<f64> = (0..p).map(|s| surface.normal(x, s)).collect();
            let length = normal.iter().map(|value| value * value).sum::<f64>().sqrt();
            for s in 0..p {
                residuals[i] += normal[s] / length * (target[s] - x[s]);
                jacobian[(i, s)] = surface.curvatures[s] * x[s] * x[s] / (2.0 * length);
                jacobian[(i, p + s)] = size * normal[s] / length;
            }
            for (k, &Plane { first, second }) in planes.iter().enumerate() {
                let torque = normal[first] * target[second] - normal[second] * target[first];
                jacobian[(i, 2 * p + k)] = torque / length;
            }
        }
        let gram = jacobian.tr_mul(&jacobian);
        Ok(NormalEquations { gram, gradient: jacobian.tr_mul(&residuals) })
    }

    fn changed(&self, change: &[f64], planes: &[Plane]) -> Self {
        let p = self.shape.len();
        let (reshaping, motion) = change.split_at(p);
        let (translation, angles) = motion.split_at(p);
        let mut targets = self.targets.clone();
        for (plane, &angle) in planes.iter().zip(angles) {
            targets = plane.rotation(p, angle) * targets;
        }
        for (s, &shift) in translation.iter().enumerate() {
            targets.row_mut(s).add_scalar_mut(shift * self.size());
        }
        let shape = self.shape.iter().zip(reshaping).map(|(old, change)| old + change).collect();
        Self::new(self.kind, shape, targets)
    }
}
