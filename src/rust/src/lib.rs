//! The bridge between R and the engine: one plain list in, one plain list out.

mod convert;
mod host;
mod tasks;
mod value;

use std::panic::{catch_unwind, AssertUnwindSafe};

use extendr_api::prelude::*;
use smacofrs_core::{Context, Error as Failure};

use crate::host::RHost;
use crate::value::Value;

// Runs the task that `input` describes. A failure is returned as data, because
// extendr would hand its text to R as a format string.
#[extendr]
fn engine_run(input: Robj, callbacks: List) -> Robj {
    static QUIET: std::sync::Once = std::sync::Once::new();
    QUIET.call_once(|| std::panic::set_hook(Box::new(|_| {})));
    let host = RHost::new(&callbacks);
    let outcome = catch_unwind(AssertUnwindSafe(|| {
        let input = convert::from_r(&input);
        let context = Context::new(input.count("threads")?, &host);
        let output = tasks::run(&input, &host, &context);
        drop(context);
        convert::to_r(output?, &host)
    }));
    let failure = match outcome {
        _ if host.is_unwinding() => return host.into_jump(),
        Ok(Ok(output)) => return output,
        Ok(Err(failure)) => described(&failure),
        Err(panic) => {
            let text = panic
                .downcast_ref::<String>()
                .map(String::as_str)
                .or(panic.downcast_ref::<&str>().copied());
            Value::record([
                ("failure", "internal".into()),
                ("message", text.unwrap_or("no message").into()),
            ])
        }
    };
    convert::to_r(failure, &host).unwrap_or_else(|_| host.into_jump())
}

/// A failure as R's `raise_failure()` reads it.
fn described(failure: &Failure) -> Value<'static> {
    let kind = match failure {
        Failure::Interrupted => "interrupted",
        Failure::Memory { .. } => "memory",
        Failure::Threads(_) => "threads",
        Failure::Input(_) => "input",
        Failure::Numerical(_) => "numerical",
    };
    let mut record =
        vec![("failure", kind.into()), ("message", failure.to_string().as_str().into())];
    if let Failure::Memory { bytes } = failure {
        record.push(("bytes", (*bytes).into()));
    }
    Value::record(record)
}

extendr_module! {
    mod smacofrs;
    fn engine_run;
}
