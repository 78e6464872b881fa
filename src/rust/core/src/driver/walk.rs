//! The current iterate of a run, and the moves that never raise its loss.

use super::anderson::Anderson;
use crate::models::{Model, State};
use crate::{Context, Error, Result};

/// A loss may exceed its predecessor by this share from rounding alone.
const ROUNDING: f64 = 1e-12;
/// The loss of a start may come from a formula that cancels, which leaves this much error.
const START_ROUNDING: f64 = 1e-15;
const MOST_HALVINGS: usize = 12;

pub struct Walk<'a, M: Model> {
    model: &'a M,
    context: &'a Context<'a>,
    /// Belongs to `state` between two moves.
    pub work: M::Work,
    pub state: M::State,
    pub loss: f64,
    /// Evaluations of the loss, the start's included.
    pub passes: usize,
}

impl<'a, M: Model> Walk<'a, M> {
    pub fn begin(model: &'a M, mut state: M::State, context: &'a Context<'a>) -> Result<Self> {
        let mut work = M::Work::default();
        let loss = model.begin(&mut state, &mut work, context)?;
        Ok(Self { model, context, work, state, loss, passes: 1 })
    }

    /// Evaluates the current state again, which the work then belongs to.
    pub fn stay(&mut self) -> Result<()> {
        self.passes += 1;
        self.loss = self.model.evaluate(&self.state, &mut self.work, self.context)?;
        Ok(())
    }

    /// Moves to `state` if its loss is at most `ceiling`.
    fn attempt(&mut self, state: &mut M::State, ceiling: f64) -> Result<bool> {
        self.passes += 1;
        let loss = self.model.evaluate(state, &mut self.work, self.context)?;
        let accepted = loss <= ceiling && loss.is_finite();
        if accepted {
            self.loss = loss;
            std::mem::swap(&mut self.state, state);
        }
        Ok(accepted)
    }

    /// Moves to Anderson's proposal in place of `plain`, if it has one that lowers the loss.
    pub fn extrapolate(&mut self, anderson: &mut Anderson, plain: &M::State) -> Result<bool> {
        let Some(mut candidate) = anderson.propose(plain) else { return Ok(false) };
        let projected = self.model.project(&mut candidate, &mut self.work, self.context);
        let accepted = match projected.and_then(|()| self.attempt(&mut candidate, self.loss)) {
            // A wild guess may be degenerate, where the plain step is not.
            Err(Error::Numerical(_)) => false,
            outcome => outcome?,
        };
        anderson.judge(accepted);
        Ok(accepted)
    }

    /// Takes the model's step. One that is no true majorization (under negative
    /// disparities, say) is halved until it does not raise the loss.
    pub fn descend(&mut self, mut next: M::State) -> Result<()> {
        let mut ceiling = self.loss + ROUNDING * self.loss.abs();
        if self.passes == 1 {
            ceiling += START_ROUNDING;
        }
        for _ in 0..MOST_HALVINGS {
            if self.attempt(&mut next, ceiling)? {
                return Ok(());
            }
            for (next, old) in next.blocks_mut().zip(self.state.blocks()) {
                *next = (&*next + old) / 2.0;
            }
            self.model.project(&mut next, &mut self.work, self.context)?;
        }
        self.stay()?;
        if !self.loss.is_finite() {
            return Err(Error::Numerical(
                "the loss is not finite; the data or the start may be too large",
            ));
        }
        Ok(())
    }
}
