//! The tasks that R can ask for, by name.

mod fitting;
mod paper;
mod read;
mod tools;

use smacofrs_core::{Context, Error, Result};

use crate::host::RHost;
use crate::value::Value;

pub type Output = Result<Value<'static>>;

pub fn run(input: &Value, host: &RHost, context: &Context) -> Output {
    match input.text("task")? {
        "batch" => batch(input, host, context),

        "additive" => paper::additive(input, context),
        "plain" => paper::plain(input, context),
        "bounded" => paper::bounded(input, context),
        "weighted" => paper::weighted(input, context),
        "slide" => paper::slide(input, context),
        "column_weights" => paper::column_weights(input, context),

        "scaling" => fitting::scaling(input, host, context),
        "geodesic" => fitting::geodesic(input, context),
        "three_way" => fitting::three_way(input, context),
        "carroll_chang" => fitting::carroll_chang(input, context),
        "alscal" => fitting::alscal(input, context),
        "jackknife" => fitting::jackknife(input, context),
        "unfolding" => fitting::unfolding(input, context),

        "scan" => tools::scan(input),
        "triangles" => tools::triangles(input),
        "unpack" => tools::unpack(input),
        "components" => tools::components(input),
        "classical" => tools::classical_start(input, context).map(Value::from),
        "classical_square" => tools::classical_square(input, context),
        "rectangular_start" => tools::rectangular_start(input, context),
        "distances" => tools::distances(input, context),
        "cross_distances" => tools::cross_distances(input, context),
        "point_losses" => tools::point_losses(input, context),
        "agreement" => tools::agreement(input, context),
        "basis" => tools::basis(input),
        "line" => tools::line(input, context),
        "place" => tools::place(input, context),
        "measure" => tools::measure(input, context),
        task => Err(Error::Input(format!("the engine has no task `{task}`"))),
    }
}

/// Independent tasks on threads. One that fails is described in its place.
fn batch(input: &Value, host: &RHost, context: &Context) -> Output {
    let outputs = context.map(input.field("tasks")?.items(), |task| {
        let output = match run(task, host, context) {
            Err(failure @ (Error::Input(_) | Error::Numerical(_))) => crate::described(&failure),
            other => other?,
        };
        context.advance(1);
        Ok(output)
    })?;
    Ok(Value::sequence(outputs))
}
