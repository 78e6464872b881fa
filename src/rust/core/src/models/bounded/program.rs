//! The step of `smacofBelow`: minimize `tr X'VX / 2 - tr X'G` with bounds on squared distances.
//!
//! For given multipliers the minimum is `X = H+ G`, where H is the Laplacian of
//! the weights plus the multipliers. Newton's method maximizes this dual over
//! the bounds that are active or violated, from the last step's multipliers.

use crate::linalg::{as_column, axis, axis_mut, ActiveSet, Laplacian};
use crate::pairs::lanes::{axpy, update};
use crate::pairs::{Graph, Weights};
use crate::{memory, Context, Error, Matrix, Result};

/// Relative to the squared bound.
const TOLERANCE: f64 = 1e-11;
const ACCEPTABLE: f64 = 1e-7;
const MAX_NEWTON_STEPS: usize = 300;
/// Keeps the Newton system definite when active bounds depend on each other.
const RIDGE: f64 = 1e-10;

pub struct Bound {
    pub pair: usize,
    pub i: usize,
    pub j: usize,
    pub square: f64,
}

impl Bound {
    #[inline]
    fn difference(&self, x: &Matrix, s: usize) -> f64 {
        x[(self.i, s)] - x[(self.j, s)]
    }

    #[inline]
    pub fn squared_distance(&self, x: &Matrix) -> f64 {
        (0..x.ncols()).map(|s| self.difference(x, s).powi(2)).sum()
    }

    /// The constraint function, which is not positive where the bound holds.
    #[inline]
    pub fn excess(&self, x: &Matrix) -> f64 {
        (self.squared_distance(x) - self.square) / 2.0
    }
}

/// The positive multipliers, each with the number of its bound, in ascending order of those.
pub type Multipliers = Vec<(usize, f64)>;

pub struct Program<'a> {
    pub graph: &'a Graph<'a>,
    pub bounds: &'a [Bound],
    pub forces: &'a Matrix,
    pub context: &'a Context<'a>,
}

struct Dual {
    multipliers: Multipliers,
    laplacian: Laplacian<'static>,
    x: Matrix,
    value: f64,
}

impl Program<'_> {
    /// The minimizer and the minimum. `multipliers` goes in as a warm start and comes out solved.
    pub fn solve(&self, multipliers: &mut Multipliers) -> Result<(Matrix, f64)> {
        let mut dual = self.dual(std::mem::take(multipliers))?;
        let mut previous = f64::INFINITY;
        for step in 0.. {
            let (working, error) = self.working_set(&dual);
            // Tight bounds leave fewer digits than the tolerance asks for.
            let stalled = error > previous / 2.0 || step == MAX_NEWTON_STEPS;
            if error <= TOLERANCE
                || (stalled && error <= ACCEPTABLE / 100.0)
                || (step >= MAX_NEWTON_STEPS / 2 && error <= ACCEPTABLE)
            {
                break;
            } else if step == MAX_NEWTON_STEPS {
                return Err(Error::Numerical(
                    "the bounds could not be met; one may be too small beside the dissimilarities",
                ));
            }
            previous = error;
            dual = self.newton_step(&dual, &working)?;
        }
        *multipliers = dual.multipliers;
        Ok((dual.x, dual.value))
    }

    fn dual(&self, multipliers: Multipliers) -> Result<Dual> {
        self.context.check()?;
        let count = self.graph.pair_count();
        let mut weights = memory::collected(count, (0..count).map(|k| self.graph.weights.at(k)))?;
        multipliers.iter().for_each(|&(k, value)| weights[self.bounds[k].pair] += value);
        let laplacian = Laplacian::factored(
            Graph::complete(self.graph.objects, Weights::new(weights)),
            0.0,
            self.context,
        )?;
        let x = laplacian.solve(self.forces, self.forces, self.context)?;
        let value = -0.5
            * (x.dot(self.forces)
                + multipliers.iter().map(|&(k, value)| value * self.bounds[k].square).sum::<f64>());
        Ok(Dual { multipliers, laplacian, x, value })
    }

    /// The active bounds and the most violated others, and the largest error in the optimality
    /// conditions.
    fn working_set(&self, dual: &Dual) -> (Multipliers, f64) {
        let (mut error, mut violated) = (0.0_f64, Vec::new());
        let mut active = dual.multipliers.iter().peekable();
        for (k, bound) in self.bounds.iter().enumerate() {
            let excess = bound.excess(&dual.x) / bound.square;
            if active.next_if(|&&(bound, _)| bound == k).is_some() {
                error = error.max(excess.abs());
            } else if excess > TOLERANCE {
                error = error.max(excess);
                violated.push((k, excess));
            }
        }
        // Bounds in general position have no more active ones than X has coordinates.
        let room = dual.x.len();
        if violated.len() > room {
            violated.select_nth_unstable_by(room, |a, b| b.1.total_cmp(&a.1));
            violated.truncate(room);
        }
        let mut working = dual.multipliers.clone();
        working.extend(violated.iter().map(|&(k, _)| (k, 0.0)));
        working.sort_unstable_by_key(|&(k, _)| k);
        (working, error)
    }

    fn newton_step(&self, dual: &Dual, working: &Multipliers) -> Result<Dual> {
        let bounds: Vec<&Bound> = working.iter().map(|&(k, _)| &self.bounds[k]).collect();
        let (hessian, scales) = self.hessian(dual, &bounds)?;
        let mut target: Vec<f64> =
            working.iter().zip(&scales).map(|(&(_, value), scale)| value / scale).collect();
        let mut linear = &hessian * as_column(target.clone());
        let mut tolerances = Vec::with_capacity(bounds.len());
        for ((linear, bound), scale) in linear.iter_mut().zip(&bounds).zip(&scales) {
            *linear += bound.excess(&dual.x) * scale;
            tolerances.push(TOLERANCE / 2.0 * bound.square * scale);
        }
        ActiveSet::minimize(&hessian, linear.as_slice(), &mut target, &tolerances, self.context)?;
        let mut length = 1.0;
        loop {
            let moved =
                working.iter().zip(&target).zip(&scales).map(|((&(k, old), new), scale)| {
                    (k, (1.0 - length) * old + length * new * scale)
                });
            let trial = self.dual(moved.filter(|&(_, value)| value > 0.0).collect())?;
            if trial.value >= dual.value - 1e-12 * dual.value.abs() || length < 1e-6 {
                return Ok(trial);
            }
            length /= 2.0;
        }
    }

    /// The negative Hessian of the dual with its diagonal scaled to one, and the scales that do so.
    fn hessian(&self, dual: &Dual, bounds: &[&Bound]) -> Result<(Matrix, Vec<f64>)> {
        let (n, count) = (self.graph.objects, bounds.len());
        // Whichever needs fewer solves: each bound's own, or the whole inverse.
        let mut rhs = memory::zero_matrix(n, count.min(n))?;
        if count < n {
            bounds
                .iter()
                .enumerate()
                .for_each(|(k, bound)| (rhs[(bound.i, k)], rhs[(bound.j, k)]) = (1.0, -1.0));
        } else {
            rhs.fill_diagonal(1.0);
        }
        let parts = self.context.map((0..rhs.ncols()).step_by(32), |first| {
            let part = rhs.columns(first, 32.min(rhs.ncols() - first)).into_owned();
            dual.laplacian.solve(&part, &part, self.context)
        })?;
        let solved = |k: usize| axis(&parts[k / 32], k % 32);
        let p = dual.x.ncols();
        let differences = Matrix::from_fn(p, count, |s, k| bounds[k].difference(&dual.x, s));
        let (mut hessian, mut response) = (memory::zero_matrix(count, count)?, vec![0.0; n]);
        for (k, bound) in bounds.iter().enumerate() {
            if count < n {
                response.copy_from_slice(solved(k));
            } else {
                response.copy_from_slice(solved(bound.i));
                axpy(&mut response, -1.0, solved(bound.j));
            }
            let own = axis(&differences, k);
            for ((cell, other), difference) in axis_mut(&mut hessian, k)
                .iter_mut()
                .zip(bounds)
                .zip(differences.as_slice().chunks_exact(p))
            {
                *cell = (response[other.i] - response[other.j])
                    * own.iter().zip(difference).map(|(a, b)| a * b).sum::<f64>();
            }
        }
        // The floor is for a bound whose two points coincide.
        let floor = 1e-30 * hessian.diagonal().amax() + f64::MIN_POSITIVE;
        let scales: Vec<f64> =
            (0..count).map(|k| hessian[(k, k)].max(floor).sqrt().recip()).collect();
        for (k, &scale) in scales.iter().enumerate() {
            update(axis_mut(&mut hessian, k), &scales, move |cell, other| cell * scale * other);
            hessian[(k, k)] = 1.0 + RIDGE;
        }
        Ok((hessian, scales))
    }
}
