//! Euclidean scaling of one table, with any transformation and any constraint on the configuration.

use crate::linalg::{centered, ratio_or_zero, Laplacian};
use crate::models::constraints::Constraint;
use crate::models::{Fields, Model, State};
use crate::pairs::largest_magnitude;
use crate::transforms::{Source, SourceWork};
use crate::{Context, Matrix, Result};

/// When the start is rescaled and the disparities are refitted.
#[derive(Clone, Copy)]
pub struct Schedule {
    pub rescale: bool,
    /// The disparities are refitted after every so many steps.
    pub modulus: usize,
}

impl Schedule {
    /// For dissimilarities that are fitted in their own units.
    pub const UNTRANSFORMED: Self = Self { rescale: false, modulus: 1 };

    pub(crate) fn refits(&self, steps: usize) -> bool {
        steps % self.modulus.max(1) == 0
    }
}

pub struct Scaling<'a> {
    source: &'a Source<'a>,
    laplacian: Laplacian<'a>,
    constraint: &'a dyn Constraint,
    pub modulus: usize,
    /// The length of a step, as a multiple of the plain one.
    pub relaxation: f64,
    /// The loss is divided by this, which sets the meaning of `eps`.
    pub unit: f64,
}

#[derive(Default)]
pub struct Work {
    source: SourceWork,
    forces: Matrix,
    loss: f64,
    steps: usize,
}

impl<'a> Scaling<'a> {
    pub fn new(
        source: &'a Source<'a>,
        constraint: &'a dyn Constraint,
        context: &Context,
    ) -> Result<Self> {
        let laplacian = constraint.laplacian(source.pairs.graph.borrowed(), context)?;
        Ok(Self { source, laplacian, constraint, modulus: 1, relaxation: 1.0, unit: source.total })
    }

    fn refits(&self, work: &Work) -> bool {
        Schedule { rescale: true, modulus: self.modulus }.refits(work.steps)
    }

    fn pass(&self, state: &State, refit: bool, work: &mut Work, context: &Context) -> Result<f64> {
        let pass = self.source.pass(&state[0], refit, &mut work.source, context)?;
        (work.loss, work.forces) = (pass.loss, pass.forces);
        Ok((pass.loss + self.constraint.penalty(state)) / self.unit)
    }
}

/// `x` with coordinates of order one, so that no sum overflows or cancels.
pub fn unit_sized(x: &Matrix) -> Matrix {
    x * ratio_or_zero(1.0, largest_magnitude(centered(x.clone()).as_slice()))
}

/// From a pass with this `loss` and `rho = tr X'B(X)X`: the best factor for X, and the loss with
/// it.
pub fn fitted_scale(total: f64, loss: f64, rho: f64) -> (f64, f64) {
    let factor = ratio_or_zero(rho, loss - total + 2.0 * rho);
    (if factor > 0.0 { factor } else { 1.0 }, total - factor * rho)
}

impl Model for Scaling<'_> {
    type Work = Work;

    fn begin(&self, state: &mut State, work: &mut Work, context: &Context) -> Result<f64> {
        // Unit size under the weights, which may be of any order.
        let mean_weight = self.source.pairs.graph.weights.total(0..self.source.pairs.values.len())
            / self.source.total;
        state[0] = unit_sized(&state[0]) / mean_weight.sqrt();
        let pass = self.source.pass(&state[0], false, &mut work.source, context)?;
        let (factor, loss) = fitted_scale(self.source.total, pass.loss, pass.forces.dot(&state[0]));
        state[0] *= factor;
        work.forces = pass.forces;
        if self.constraint.begin(state, &self.laplacian, context)? {
            return self.pass(state, false, work, context);
        }
        Ok(loss / self.unit)
    }

    fn evaluate(&self, state: &State, work: &mut Work, context: &Context) -> Result<f64> {
        self.pass(state, self.refits(work), work, context)
    }

    fn step(&self, state: &State, work: &mut Work, context: &Context) -> Result<State> {
        work.steps += 1;
        let mut next = self.constraint.update(state, &work.forces, &self.laplacian, context)?;
        if self.relaxation != 1.0 {
            next[0] = &state[0] + (&next[0] - &state[0]) * self.relaxation;
        }
        Ok(next)
    }

    fn project(&self, state: &mut State, _: &mut Work, context: &Context) -> Result<()> {
        self.constraint.project(state, &self.laplacian, context)
    }

    fn converged(&self, work: &Work, old: f64, new: f64, eps: f64) -> bool {
        self.refits(work) && old - new < eps
    }

    fn finish(&self, _: &State, work: Work, context: &Context) -> Result<Fields> {
        let mut fields = vec![("losses", vec![work.loss]), ("scales", vec![self.source.scale])];
        fields
            .extend(self.source.disparities(work.source, context)?.map(|values| ("dhat", values)));
        Ok(fields)
    }
}
