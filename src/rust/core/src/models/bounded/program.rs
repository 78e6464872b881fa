//! The step of `smacofBelow`: minimize `tr X'VX / 2 - tr X'G` with bounds on squared distances.
//!
//! For given multipliers the minimum is `X = H+ G`, where H is the Laplacian of
//! the weights plus the multipliers. Newton's method maximizes this dual over
//! the bounds that are active or violated, from the last step's multipliers.

use crate::linalg::{as_column, axis, axis_mut, ActiveSet, Laplacian};
use crate::pairs::lanes::{axpy, update};
use crate::pairs::{Graph, Weights};
use crate::{memory, Context, Error, Matrix, Result};

/// The error that is aimed at in the optimality conditions, relative to the squared bound.
const TOLERANCE: f64 = 1e-11;
/// Tight bounds leave fewer digits. This error will do once the steps no longer halve it,
const ACCEPTABLE_IF_STUCK: f64 = 1e-9;
/// and this one once half of the steps are spent.
const ACCEPTABLE_IF_LATE: f64 = 1e-7;
const MAX_NEWTON_STEPS: usize = 300;
/// Keeps the Newton system definite when active bounds depend on each other.
const RIDGE: f64 = 1e-10;
/// The dual may fall by this share from rounding alone.
const ROUNDING: f64 = 1e-12;
/// A Newton step is not halved below this length.
const SHORTEST_STEP: f64 = 1e-6;
/// A bound whose two points coincide gets this share of the largest curvature, in place of none.
const LEAST_CURVATURE: f64 = 1e-30;
/// So many right-hand sides go to a thread at a time.
const BATCH: usize = 32;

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

/// The Lagrange multiplier of one bound. Lists of them are in ascending order of the bounds.
#[derive(Clone, Copy)]
pub struct Multiplier {
    pub bound: usize,
    pub value: f64,
}

pub struct Program<'a> {
    pub graph: &'a Graph<'a>,
    pub bounds: &'a [Bound],
    pub forces: &'a Matrix,
    pub context: &'a Context<'a>,
}

/// The minimum of the Lagrangian for some multipliers.
pub struct Dual {
    /// The positive ones.
    pub multipliers: Vec<Multiplier>,
    pub x: Matrix,
    pub value: f64,
    laplacian: Laplacian<'static>,
}

/// The active bounds and the most violated others.
struct WorkingSet {
    multipliers: Vec<Multiplier>,
    /// The largest error in the optimality conditions.
    error: f64,
}

/// The negative Hessian of the dual, with its diagonal scaled to one.
struct Curvature {
    hessian: Matrix,
    scales: Vec<f64>,
}

impl Program<'_> {
    /// The solution, starting from these multipliers.
    pub fn solve(&self, multipliers: Vec<Multiplier>) -> Result<Dual> {
        let mut dual = self.dual(multipliers)?;
        let mut previous_error = f64::INFINITY;
        for step in 0..=MAX_NEWTON_STEPS {
            let working = self.working_set(&dual)?;
            let acceptable = if step >= MAX_NEWTON_STEPS / 2 {
                ACCEPTABLE_IF_LATE
            } else if working.error > previous_error / 2.0 {
                ACCEPTABLE_IF_STUCK
            } else {
                TOLERANCE
            };
            if working.error <= acceptable {
                return Ok(dual);
            }
            previous_error = working.error;
            dual = self.newton_step(&dual, &working.multipliers)?;
        }
        Err(Error::Numerical(
            "the bounds could not be met; one may be too small beside the dissimilarities",
        ))
    }

    fn dual(&self, multipliers: Vec<Multiplier>) -> Result<Dual> {
        self.context.check()?;
        let count = self.graph.pair_count();
        let mut weights = memory::collected(count, (0..count).map(|k| self.graph.weights.at(k)))?;
        let mut bound_terms = 0.0;
        for multiplier in &multipliers {
            let bound = &self.bounds[multiplier.bound];
            weights[bound.pair] += multiplier.value;
            bound_terms += multiplier.value * bound.square;
        }
        let graph = Graph::complete(self.graph.objects, Weights::new(weights));
        let laplacian = Laplacian::factored(graph, 0.0, self.context)?;
        let x = laplacian.solve(self.forces, self.forces, self.context)?;
        let value = -0.5 * (x.dot(self.forces) + bound_terms);
        Ok(Dual { multipliers, x, value, laplacian })
    }

    fn working_set(&self, dual: &Dual) -> Result<WorkingSet> {
        struct Violation {
            bound: usize,
            excess: f64,
        }
        let mut error = 0.0_f64;
        let mut violations = Vec::new();
        let mut active = dual.multipliers.iter().peekable();
        for (k, bound) in self.bounds.iter().enumerate() {
            let excess = bound.excess(&dual.x) / bound.square;
            if active.next_if(|multiplier| multiplier.bound == k).is_some() {
                error = error.max(excess.abs());
            } else if excess > TOLERANCE {
                error = error.max(excess);
                memory::push(&mut violations, Violation { bound: k, excess })?;
            }
        }
        // Bounds in general position have no more active ones than X has coordinates.
        let room = dual.x.len();
        if violations.len() > room {
            violations.select_nth_unstable_by(room, |a, b| b.excess.total_cmp(&a.excess));
            violations.truncate(room);
        }
        let mut multipliers = dual.multipliers.clone();
        for Violation { bound, .. } in violations {
            multipliers.push(Multiplier { bound, value: 0.0 });
        }
        multipliers.sort_unstable_by_key(|multiplier| multiplier.bound);
        Ok(WorkingSet { multipliers, error })
    }

    fn newton_step(&self, dual: &Dual, working: &[Multiplier]) -> Result<Dual> {
        let bounds: Vec<&Bound> = working.iter().map(|entry| &self.bounds[entry.bound]).collect();
        let Curvature { hessian, scales } = self.curvature(dual, &bounds)?;
        let mut target: Vec<f64> =
            working.iter().zip(&scales).map(|(entry, scale)| entry.value / scale).collect();
        let mut linear = &hessian * as_column(target.clone());
        let mut tolerances = Vec::with_capacity(bounds.len());
        for (k, bound) in bounds.iter().enumerate() {
            linear[k] += bound.excess(&dual.x) * scales[k];
            tolerances.push(TOLERANCE / 2.0 * bound.square * scales[k]);
        }
        ActiveSet::minimize(&hessian, linear.as_slice(), &mut target, &tolerances, self.context)?;

        let mut length = 1.0;
        loop {
            let mut moved = working.to_vec();
            for (k, entry) in moved.iter_mut().enumerate() {
                entry.value = (1.0 - length) * entry.value + length * target[k] * scales[k];
            }
            moved.retain(|entry| entry.value > 0.0);
            let trial = self.dual(moved)?;
            if trial.value >= dual.value - ROUNDING * dual.value.abs() || length < SHORTEST_STEP {
                return Ok(trial);
            }
            length /= 2.0;
        }
    }

    fn curvature(&self, dual: &Dual, bounds: &[&Bound]) -> Result<Curvature> {
        let (n, p) = dual.x.shape();
        let count = bounds.len();
        // Whichever needs fewer solves: each bound's own, or the whole inverse.
        let by_bound = count < n;
        let mut rhs = memory::zero_matrix(n, count.min(n))?;
        if by_bound {
            for (k, bound) in bounds.iter().enumerate() {
                rhs[(bound.i, k)] = 1.0;
                rhs[(bound.j, k)] = -1.0;
            }
        } else {
            rhs.fill_diagonal(1.0);
        }
        let batches = self.context.map((0..rhs.ncols()).step_by(BATCH), |first| {
            let mut part = memory::zero_matrix(n, BATCH.min(rhs.ncols() - first))?;
            part.copy_from(&rhs.columns(first, part.ncols()));
            dual.laplacian.solve(&part, &part, self.context)
        })?;
        let solved = |k: usize| axis(&batches[k / BATCH], k % BATCH);

        let differences = Matrix::from_fn(p, count, |s, k| bounds[k].difference(&dual.x, s));
        let mut hessian = memory::zero_matrix(count, count)?;
        let mut response = vec![0.0; n];
        for (k, bound) in bounds.iter().enumerate() {
            if by_bound {
                response.copy_from_slice(solved(k));
            } else {
                response.copy_from_slice(solved(bound.i));
                axpy(&mut response, -1.0, solved(bound.j));
            }
            let own = axis(&differences, k);
            let others = bounds.iter().zip(differences.as_slice().chunks_exact(p));
            for (cell, (other, difference)) in axis_mut(&mut hessian, k).iter_mut().zip(others) {
                let alignment: f64 = own.iter().zip(difference).map(|(a, b)| a * b).sum();
                *cell = (response[other.i] - response[other.j]) * alignment;
            }
        }

        let floor = LEAST_CURVATURE * hessian.diagonal().amax() + f64::MIN_POSITIVE;
        let scales: Vec<f64> =
            (0..count).map(|k| hessian[(k, k)].max(floor).sqrt().recip()).collect();
        for (k, &scale) in scales.iter().enumerate() {
            update(axis_mut(&mut hessian, k), &scales, move |cell, other| cell * scale * other);
            hessian[(k, k)] = 1.0 + RIDGE;
        }
        Ok(Curvature { hessian, scales })
    }
}
