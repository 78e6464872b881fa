//! What the engine tells the program that embeds it.

use crate::Result;

/// The program that embeds the engine. It is only ever called on the thread
/// that made the [`Context`](crate::Context). An error from it ends the computation.
pub trait Host: Sync {
    /// Called a few times a second with the units of work that are done.
    fn poll(&self, _done: usize) -> Result<()> {
        Ok(())
    }

    /// Called after each iteration of a verbose fit.
    fn report(&self, _: &Report) -> Result<()> {
        Ok(())
    }
}

/// A host that listens to nothing.
pub struct Silent;
impl Host for Silent {}

/// The figures of one iteration.
#[derive(Clone, Copy, Debug)]
pub struct Report {
    /// Counted from one.
    pub iteration: usize,
    /// What the stop rule watches, before the step.
    pub old: f64,
    /// The same after it.
    pub new: f64,
    /// What the model adds.
    pub remarks: Remarks,
}

/// The figures that only some models have.
#[derive(Clone, Copy, Debug, Default)]
pub struct Remarks {
    /// The loss once the configuration has moved, before the other parameters have.
    pub halfway_loss: Option<f64>,
    /// The additive constant after the step.
    pub constant: Option<f64>,
}
