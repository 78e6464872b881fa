//! The first surface through a free configuration.

use std::f64::consts::PI;

use super::regression::{Plane, Regression};
use super::surface::SurfaceKind;
use crate::linalg::{axis, centered, Eigen};
use crate::{memory, Context, Error, Matrix, Result};

/// The steps of the regression from each orientation.
const TRIAL_STEPS: usize = 15;
/// So many equally spaced orientations are tried, beside those of the algebraic fit.
const TURNS: u32 = 8;

/// The best regression from several orientations of the rows of `conf`.
pub fn first_regression(kind: SurfaceKind, conf: &Matrix, context: &Context) -> Result<Regression> {
    let x = centered(conf.clone()).transpose();
    let size = x.norm() / (x.ncols() as f64).sqrt();
    let mut best: Option<Regression> = None;
    for frame in frames(&(&x / size))? {
        let targets = frame * &x / size;
        // The algebraic fit can be degenerate; the unit surface never is.
        let algebraic = aligned(kind, targets.clone())?;
        let unit = Regression::new(kind, vec![0.0; x.nrows()], targets);
        for start in [algebraic, unit].into_iter().filter(|start| start.error.is_finite()) {
            let fit = match start.improved(TRIAL_STEPS, context) {
                Err(Error::Numerical(_)) => continue,
                outcome => outcome?,
            };
            if best.as_ref().is_none_or(|best| fit.error < best.error) {
                best = Some(fit);
            }
        }
    }
    let best = best.ok_or(Error::Numerical("no surface could be fitted to the start"))?;
    // The curvatures of a parabola have the unit 1 / length, and the others its square.
    let power = if kind == SurfaceKind::Parabola { 1.0 } else { 2.0 };
    let shape = best.shape.iter().map(|value| value - power * size.ln()).collect();
    Ok(Regression::new(kind, shape, best.targets * size))
}

/// Orientations to try: that of the algebraic fit of a general quadric, in each order of its
/// axes, and a few more.
fn frames(x: &Matrix) -> Result<Vec<Matrix>> {
    let p = x.nrows();
    let terms: Vec<Plane> =
        (0..p).flat_map(|first| (0..=first).map(move |second| Plane { first, second })).collect();
    let fit = AlgebraicFit::new(x, &terms)?;
    let mut form = Matrix::zeros(p, p);
    for (term, value) in terms.iter().zip(fit.quadratic) {
        form[(term.first, term.second)] += value / 2.0;
        form[(term.second, term.first)] += value / 2.0;
    }
    let axes = Eigen::new(&form)?.vectors.transpose();
    let mut frames = Vec::new();
    for shift in 0..p {
        let order: Vec<usize> = (0..p).map(|s| (s + shift) % p).collect();
        frames.push(axes.select_rows(&order));
    }
    for turn in 0..TURNS {
        let angle = f64::from(turn) * PI / f64::from(TURNS);
        frames.push(Plane { first: 0, second: p - 1 }.rotation(p, angle));
    }
    Ok(frames)
}

/// The algebraic fit along the axes of `targets`, forced to be of the given kind.
fn aligned(kind: SurfaceKind, mut targets: Matrix) -> Result<Regression> {
    let p = targets.nrows();
    let last = p - 1;
    let squared_axes = if kind == SurfaceKind::Parabola { last } else { p };
    let terms: Vec<Plane> = (0..squared_axes).map(|s| Plane { first: s, second: s }).collect();
    let AlgebraicFit { quadratic, linear, constant } = AlgebraicFit::new(&targets, &terms)?;
    // Completing the squares moves the centre to the origin.
    let mut level = -constant;
    for s in 0..squared_axes {
        targets.row_mut(s).add_scalar_mut(linear[s] / (2.0 * quadratic[s]));
        level += linear[s].powi(2) / (4.0 * quadratic[s]);
    }
    if kind == SurfaceKind::Parabola {
        let upward = -(linear[last] * quadratic[0]).signum();
        let heights = targets.row(last).add_scalar(-level / linear[last]) * upward;
        targets.set_row(last, &heights);
        level = linear[last];
    }
    let mut shape: Vec<f64> = quadratic.iter().map(|a| (a / level).abs().ln()).collect();
    shape.resize(p, 0.0);
    Ok(Regression::new(kind, shape, targets))
}

/// The polynomial with coefficients of unit length that comes nearest to vanishing at some points.
struct AlgebraicFit {
    /// One for each product of two coordinates.
    quadratic: Vec<f64>,
    linear: Vec<f64>,
    constant: f64,
}

impl AlgebraicFit {
    /// The points are the columns of `x`, and `terms` says which products to use.
    fn new(x: &Matrix, terms: &[Plane]) -> Result<Self> {
        let (p, n) = x.shape();
        let last = terms.len() + p;
        let mut design = memory::zero_matrix(n, last + 1)?;
        for i in 0..n {
            for (k, term) in terms.iter().enumerate() {
                design[(i, k)] = x[(term.first, i)] * x[(term.second, i)];
            }
            for s in 0..p {
                design[(i, terms.len() + s)] = x[(s, i)];
            }
            design[(i, last)] = 1.0;
        }
        let eigen = Eigen::new(&design.tr_mul(&design))?;
        let least = axis(&eigen.vectors, last);
        Ok(Self {
            quadratic: least[..terms.len()].to_vec(),
            linear: least[terms.len()..last].to_vec(),
            constant: least[last],
        })
    }
}
