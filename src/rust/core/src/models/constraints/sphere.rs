//! Points on a sphere around the origin: exactly (primal), or by a penalty (dual).

use super::{Constrained, Constraint, Start};
use crate::linalg::{centered, ratio_or_zero, Laplacian};
use crate::pairs::{position, Graph};
use crate::{ensure, Context, Matrix, Result};

/// Cycles over the points in one projection.
const CYCLES: usize = 10;
/// Newton's method for the secular equation ends after so many steps,
const MOST_ROOT_STEPS: usize = 50;
/// or when a step is this small a share of the root.
const ROOT_PRECISION: f64 = 1e-13;

/// Each row scaled to length one. A zero row points along the first axis.
pub fn directions(x: &Matrix) -> Matrix {
    let mut z = x.clone();
    for mut row in z.row_iter_mut() {
        if row.try_normalize_mut(0.0).is_none() {
            row[0] = 1.0;
        }
    }
    z
}

/// All points are equally far from the origin.
pub struct Sphere;

/// Points on the unit sphere, and what they are worth to the majorizer.
struct Candidate {
    directions: Matrix,
    /// `(tr Z'forces)^2 / tr Z'VZ`, by which the majorizer falls.
    merit: f64,
    /// The radius at which it does.
    radius: f64,
}

impl Candidate {
    fn new(directions: Matrix, forces: &Matrix, v: &Laplacian, context: &Context) -> Result<Self> {
        let along = directions.dot(forces);
        let size = directions.dot(&v.multiply(&directions, context)?);
        let merit = ratio_or_zero(along * along, size);
        Ok(Self { directions, merit, radius: ratio_or_zero(along, size) })
    }
}

impl Constraint for Sphere {
    fn laplacian<'a>(&self, graph: Graph<'a>, context: &Context) -> Result<Laplacian<'a>> {
        ensure(graph.edges.is_none(), "spherical scaling needs a dense table")?;
        Laplacian::factored(graph, 0.0, context)
    }

    /// Raises the merit by Dinkelbach's method and block relaxation.
    fn update(
        &self,
        state: &Constrained,
        forces: &Matrix,
        v: &Laplacian,
        context: &Context,
    ) -> Result<Constrained> {
        let free = v.solve(forces, &state.conf, context)?;
        let moved = Candidate::new(directions(&free), forces, v, context)?;
        let stayed = Candidate::new(directions(&state.conf), forces, v, context)?;
        // Starting from the better of the two keeps the loss from rising.
        let first = if stayed.merit > moved.merit { stayed } else { moved };
        let mut points = first.directions.transpose();
        let pulls = forces.transpose();
        for _ in 0..CYCLES {
            context.check()?;
            relax(&mut points, &pulls, first.merit, v.graph());
        }
        let last = Candidate::new(points.transpose(), forces, v, context)?;
        Ok(Constrained::new(last.directions * last.radius))
    }

    fn project(&self, state: &mut Constrained, _: &Laplacian, _: &Context) -> Result<()> {
        state.conf = directions(&state.conf) * mean_radius(&state.conf);
        Ok(())
    }
}

/// One cycle over the points, which are the columns of `z`, with their forces in those of `u`.
/// Point i maximizes `(u_i'z_i)^2 + 2 h'z_i` on the unit sphere, where `h` depends on the others.
fn relax(z: &mut Matrix, u: &Matrix, merit: f64, graph: &Graph) {
    let n = z.ncols();
    // Both sums leave out the point whose turn it is.
    let mut along = z.dot(u);
    let mut sum = z.column_sum();
    let mut h = sum.clone();
    for i in 0..n {
        along -= z.column(i).dot(&u.column(i));
        sum -= z.column(i);
        h.axpy(along, &u.column(i), 0.0);
        if let Some(weight) = graph.uniform_weight() {
            h.axpy(merit * weight, &sum, 1.0);
        } else {
            for j in (0..n).filter(|&j| j != i) {
                h.axpy(merit * graph.weights.at(position(n, i, j)), &z.column(j), 1.0);
            }
        }
        let squared_force = u.column(i).norm_squared();
        let overlap = h.dot(&u.column(i));
        let parallel = ratio_or_zero(overlap * overlap, squared_force);
        let across = (h.norm_squared() - parallel).max(0.0);
        let root = secular_root(parallel, across, squared_force);
        if root > 0.0 {
            h.axpy(overlap / root, &u.column(i), 1.0);
            h.normalize_mut();
            z.set_column(i, &h);
        }
        along += z.column(i).dot(&u.column(i));
        sum += z.column(i);
    }
}

/// The positive root `t` of the secular equation `p / t^2 + q / (t + tau)^2 = 1`, if it has one.
/// Newton's method on the inverse root of the left side rises to it from any lower bound.
fn secular_root(p: f64, q: f64, tau: f64) -> f64 {
    let mut t = p.sqrt().max((p + q).sqrt() - tau);
    if t <= 0.0 {
        return t;
    }
    for _ in 0..MOST_ROOT_STEPS {
        let first = p / (t * t);
        let second = q / ((t + tau) * (t + tau));
        let left = first + second;
        let change = left * (left.sqrt() - 1.0) / (first / t + second / (t + tau));
        t += change;
        if change <= ROOT_PRECISION * t {
            break;
        }
    }
    t
}

fn mean_radius(x: &Matrix) -> f64 {
    x.row_iter().map(|row| row.norm()).sum::<f64>() / x.nrows() as f64
}

/// Points near a sphere.
pub struct PenalizedSphere {
    /// The loss gains this multiple of the squared deviations of the radii from their mean.
    pub penalty: f64,
}

impl Constraint for PenalizedSphere {
    fn laplacian<'a>(&self, graph: Graph<'a>, context: &Context) -> Result<Laplacian<'a>> {
        Laplacian::factored(graph, self.penalty, context)
    }

    fn begin(&self, state: &mut Constrained, _: &Laplacian, _: &Context) -> Result<Start> {
        state.conf = centered(state.conf.clone());
        Ok(Start::Moved)
    }

    fn update(
        &self,
        state: &Constrained,
        forces: &Matrix,
        v: &Laplacian,
        context: &Context,
    ) -> Result<Constrained> {
        let outward = directions(&state.conf) * (self.penalty * mean_radius(&state.conf));
        Ok(Constrained::new(v.solve(&(forces + outward), &state.conf, context)?))
    }

    fn project(&self, _: &mut Constrained, _: &Laplacian, _: &Context) -> Result<()> {
        Ok(())
    }

    fn penalty(&self, state: &Constrained) -> f64 {
        let radius = mean_radius(&state.conf);
        let squares = state.conf.row_iter().map(|row| (row.norm() - radius).powi(2));
        self.penalty * squares.sum::<f64>()
    }
}
