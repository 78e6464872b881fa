//! The models. A model only evaluates and steps; [`crate::driver`] owns the loop.

pub mod anarchic;
pub mod auxiliary;
pub mod bounded;
pub mod constraints;
mod size;
mod state;
pub mod symmetric;
pub mod three_way;
pub mod unfolding;

pub(crate) use state::impl_state;
pub use state::{Configuration, State};

use crate::{Context, Remarks, Result};

/// A loss and a way to lower it.
pub trait Model: Sync {
    /// The parameters.
    type State: State;
    /// What one run keeps between calls: buffers, warm starts and the last pass.
    type Work: Default + Send;
    /// What a finished fit reports beside its parameters.
    type Fields: Send;

    /// Readies a start and returns its loss.
    fn begin(
        &self,
        state: &mut Self::State,
        work: &mut Self::Work,
        context: &Context,
    ) -> Result<f64> {
        self.evaluate(state, work, context)
    }

    /// Called after [`Model::begin`] in an accelerated run. A model that returns true may then
    /// evaluate a cheaper loss, a little above the true one, until [`Model::make_exact`].
    fn approximate(&self, _: &mut Self::Work, _: &Context) -> Result<bool> {
        Ok(false)
    }

    /// Ends what [`Model::approximate`] began. The state is then evaluated again.
    fn make_exact(&self, _: &mut Self::Work) {}

    /// The loss of `state`, from one pass over the pairs.
    fn evaluate(
        &self,
        state: &Self::State,
        work: &mut Self::Work,
        context: &Context,
    ) -> Result<f64>;

    /// The iterate after `state`, which was the last one evaluated.
    fn step(
        &self,
        state: &Self::State,
        work: &mut Self::Work,
        context: &Context,
    ) -> Result<Self::State>;

    /// Restores the constraints of a state that the driver mixed from iterates.
    fn project(&self, _: &mut Self::State, _: &mut Self::Work, _: &Context) -> Result<()> {
        Ok(())
    }

    /// The figure that the stop rule watches, given the loss before and after a step.
    fn watched(&self, _: &Self::Work, _before: f64, after: f64) -> f64 {
        after
    }

    /// That figure at the start.
    fn first_watched(&self, loss: f64) -> f64 {
        loss
    }

    /// Is a fall from `old` to `new` too small to go on for?
    fn is_negligible(&self, old: f64, new: f64, eps: f64) -> bool {
        old - new < eps
    }

    /// May the run end here? Not between two updates of the disparities.
    fn may_stop(&self, _: &Self::Work) -> bool {
        true
    }

    /// Makes the steps plain from now on, and says whether they were longer than that.
    fn stop_relaxing(&self, _: &mut Self::Work) -> bool {
        false
    }

    /// Turns to slower steps that cannot overshoot, and says whether it had any left to turn to.
    fn take_care(&self, _: &mut Self::Work) -> bool {
        false
    }

    /// More figures for the verbose line of the step from `old` to `new`.
    fn remarks(&self, _old: &Self::State, _new: &Self::State, _: &Context) -> Result<Remarks> {
        Ok(Remarks::default())
    }

    /// The fields of `state`, which was the last one evaluated.
    fn finish(
        &self,
        state: &Self::State,
        work: Self::Work,
        context: &Context,
    ) -> Result<Self::Fields>;
}

/// How one symmetric table is fitted.
pub struct TableFit {
    /// Its share of the loss.
    pub loss: f64,
    /// The factor that normalizes the dissimilarities.
    pub scale: f64,
    /// `None` if they are `scale` times the dissimilarities.
    pub disparities: Option<Vec<f64>>,
}
