//! Calls into R from a running computation: interrupts, progress and callbacks.
//!
//! R leaves a failing call by a long jump, which must not cross Rust frames.
//! `guard.c` catches the jump and keeps it in a token. The computation then ends
//! normally, and R resumes the jump, so the user gets the original condition.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread::{self, ThreadId};

use extendr_api::prelude::*;
use extendr_api::SEXP;
use smacofrs_core::{Error as Failure, Host, Matrix, Result as Outcome};

// R objects only cross as opaque pointers.
#[allow(improper_ctypes)]
extern "C" {
    fn R_MakeUnwindCont() -> SEXP;
    fn smacofrs_guarded(function: SEXP, values: *const f64, len: isize, token: SEXP) -> SEXP;
}

pub struct RHost {
    owner: ThreadId,
    unwinding: AtomicBool,
    token: Robj,
    poll: Robj,
    report: Robj,
    project: Robj,
}

// SAFETY: the R objects are only touched in `guarded`, which refuses any thread
// but R's own, and when the host is dropped, which R's thread does too.
unsafe impl Sync for RHost {}

impl RHost {
    /// `callbacks` holds the functions (or NULL) to poll, to report and to project, in that order.
    pub fn new(callbacks: &List) -> Self {
        // SAFETY: this is R's thread, and the new token is protected at once.
        let token = unsafe { Robj::from_sexp(R_MakeUnwindCont()) };
        let [poll, report, project] =
            [0, 1, 2].map(|k| callbacks.elt(k).unwrap_or_else(|_| ().into()));
        Self {
            owner: thread::current().id(),
            unwinding: AtomicBool::new(false),
            token,
            poll,
            report,
            project,
        }
    }

    pub fn is_unwinding(&self) -> bool {
        self.unwinding.load(Relaxed)
    }

    /// What tells R to resume the jump.
    pub fn into_jump(self) -> Robj {
        list!(failure = "jump", token = self.token).into()
    }

    /// `function(values)`, or the values as an R vector if `function` is NULL.
    fn guarded(&self, function: Option<&Robj>, values: &[f64]) -> Outcome<Robj> {
        smacofrs_core::ensure(
            thread::current().id() == self.owner,
            "R was called from another thread",
        )?;
        if self.is_unwinding() {
            return Err(Failure::Interrupted);
        }
        let function = function.cloned().unwrap_or_else(|| ().into());
        // SAFETY: this is R's thread, both objects are protected, the pointer is
        // valid for `len` reads, and the C function lets no long jump out.
        let result = unsafe {
            smacofrs_guarded(
                function.get(),
                values.as_ptr(),
                values.len() as isize,
                self.token.get(),
            )
        };
        if result.is_null() {
            self.unwinding.store(true, Relaxed);
            return Err(Failure::Interrupted);
        }
        // SAFETY: the result is a valid R object, which the token protects until it is used again.
        Ok(unsafe { Robj::from_sexp(result) })
    }

    pub fn vector(&self, values: &[f64]) -> Outcome<Robj> {
        self.guarded(None, values)
    }

    /// The user's projection of a configuration.
    pub fn project(&self, x: &Matrix) -> Outcome<Matrix> {
        let result = self.guarded(Some(&self.project), x.as_slice())?;
        let values = result.as_real_slice().filter(|values| values.len() == x.len());
        let values = values.ok_or_else(|| {
            Failure::Input("the projection changed the size of the configuration".into())
        })?;
        Ok(Matrix::from_column_slice(x.nrows(), x.ncols(), values))
    }
}

impl Host for RHost {
    fn poll(&self, done: usize) -> Outcome<()> {
        self.guarded(Some(&self.poll), &[done as f64]).map(drop)
    }

    fn report(&self, figures: &[f64]) -> Outcome<()> {
        self.guarded(Some(&self.report), figures).map(drop)
    }
}
