//! The bridge between R and the engine: one plain list in, one plain list out.
//!
//! [`r`] talks to R. [`tasks`] says what each task reads, and calls the core.

mod r;
mod tasks;

use std::any::Any;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

use extendr_api::{extendr, extendr_module, Robj};
use smacofrs_core::{Context, Result};

use crate::r::{Callbacks, Guard, Output, RHost};
use crate::tasks::Request;

// Runs the task in `request`, a list of one list, and leaves the output in `exchange`. A failure is
// an output too, because extendr would hand its text to R as a format string.
#[extendr]
fn engine_run(request: Robj, exchange: Robj, poll: Robj, report: Robj, project: Robj) {
    // A panic is reported through R, so its own message would only be noise.
    static QUIET: Once = Once::new();
    QUIET.call_once(|| panic::set_hook(Box::new(|_| {})));

    let guard = Guard::new(&exchange);
    let host = RHost::new(&guard, Callbacks { poll: &poll, report: &report, project: &project });
    let output = match panic::catch_unwind(AssertUnwindSafe(|| run(&request, &guard, &host))) {
        Ok(Ok(output)) => output,
        Ok(Err(failure)) => Output::from(failure),
        Err(payload) => Output::failure("internal", panic_message(&*payload)),
    };
    // If R jumps here too, the exchange holds the jump, and R resumes it.
    let _ = guard.write(output);
}

fn run(request: &Robj, guard: &Guard, host: &RHost) -> Result<Output> {
    let input = guard.read(request)?;
    let Request { task, threads } = r::checked(&input)?;
    let context = Context::new(threads, host);
    task.run(host, &context)
}

fn panic_message(payload: &dyn Any) -> &str {
    let formatted = payload.downcast_ref::<String>().map(String::as_str);
    formatted.or(payload.downcast_ref::<&str>().copied()).unwrap_or("no message")
}

extendr_module! {
    mod smacofrs;
    fn engine_run;
}
