//! The models. A model only evaluates and steps; [`crate::driver`] owns the loop.

mod anarchic;
mod auxiliary;
mod bounded;
pub mod constraints;
mod symmetric;
mod three_way;
mod unfolding;

pub use anarchic::{Additive, ColumnWeights, Component, Slide};
pub use auxiliary::{Anchors, Jackknife, Point};
pub use bounded::Bounded;
pub use symmetric::{Geodesic, Scaling, Schedule, Uniqueness};
pub use three_way::{Alscal, CarrollChang, Plan, Separate, ThreeWay, Weighting};
pub use unfolding::{Penalty, Side, Unfolding};

use crate::{Context, Matrix, Result};

/// A model's parameters. The first block is the configuration.
pub type State = Vec<Matrix>;

/// What a model reports beside its parameters, by name.
pub type Fields = Vec<(&'static str, Vec<f64>)>;

pub trait Model: Sync {
    /// What one run keeps between calls: buffers, warm starts and the last pass.
    type Work: Default;

    /// Readies a start and returns its loss.
    fn begin(&self, state: &mut State, work: &mut Self::Work, context: &Context) -> Result<f64> {
        self.evaluate(state, work, context)
    }

    /// The loss of `state`, from one pass over the pairs.
    fn evaluate(&self, state: &State, work: &mut Self::Work, context: &Context) -> Result<f64>;

    /// The iterate after `state`, which was the last one evaluated.
    fn step(&self, state: &State, work: &mut Self::Work, context: &Context) -> Result<State>;

    /// Restores the constraints of a state that the driver mixed from iterates.
    fn project(
        &self,
        _state: &mut State,
        _work: &mut Self::Work,
        _context: &Context,
    ) -> Result<()> {
        Ok(())
    }

    /// The figure that the stop rule watches, given the loss before and after a step.
    fn watched(&self, _work: &Self::Work, _before: f64, after: f64) -> f64 {
        after
    }

    /// That figure at the start.
    fn first_watched(&self, loss: f64) -> f64 {
        loss
    }

    fn converged(&self, _work: &Self::Work, old: f64, new: f64, eps: f64) -> bool {
        old - new < eps
    }

    /// More figures for the verbose line of the step from `old` to `new`.
    fn remarks(&self, _old: &State, _new: &State, _context: &Context) -> Result<Vec<f64>> {
        Ok(Vec::new())
    }

    /// `state` was the last one evaluated.
    fn finish(&self, _state: &State, _work: Self::Work, _context: &Context) -> Result<Fields> {
        Ok(Vec::new())
    }
}

pub fn scalar(value: f64) -> Matrix {
    Matrix::from_element(1, 1, value)
}
