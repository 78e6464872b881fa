//! Calls into R from a running computation: interrupts, progress and callbacks.

use extendr_api::Robj;
use smacofrs_core::{ensure, Host, Matrix, Report, Result};

use super::{Guard, Output};

/// R functions of one argument. Each may be NULL.
pub struct Callbacks<'r> {
    /// Gets the units of work that are done.
    pub poll: &'r Robj,
    /// Gets the figures of an iteration.
    pub report: &'r Robj,
    /// Gets a configuration, and returns a feasible one.
    pub project: &'r Robj,
}

pub struct RHost<'r> {
    guard: &'r Guard<'r>,
    callbacks: Callbacks<'r>,
}

// SAFETY: the R objects are only touched by the guard, which refuses any thread but R's own.
unsafe impl Sync for RHost<'_> {}

impl<'r> RHost<'r> {
    pub fn new(guard: &'r Guard<'r>, callbacks: Callbacks<'r>) -> Self {
        Self { guard, callbacks }
    }

    /// The user's projection of a configuration.
    pub fn project(&self, x: &Matrix) -> Result<Matrix> {
        let values = self.guard.call_for_numbers(self.callbacks.project, x.clone().into())?;
        ensure(values.len() == x.len(), "the projection changed the size of the configuration")?;
        Ok(Matrix::from_vec(x.nrows(), x.ncols(), values))
    }
}

impl Host for RHost<'_> {
    fn poll(&self, done: usize) -> Result<()> {
        self.guard.call(self.callbacks.poll, done.into())
    }

    fn report(&self, report: &Report) -> Result<()> {
        let figures = Output::record([
            ("iteration", report.iteration.into()),
            ("old", report.old.into()),
            ("new", report.new.into()),
            ("halfway_loss", report.remarks.halfway_loss.into()),
            ("constant", report.remarks.constant.into()),
        ]);
        self.guard.call(self.callbacks.report, figures)
    }
}
