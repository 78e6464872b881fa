//! The parts that many tasks share: tables, transformations, and the fit itself.

use smacofrs_core::driver::{self, Control, Stop};
use smacofrs_core::models::{Model, State};
use smacofrs_core::pairs::{Edge, Pairs, Rectangle};
use smacofrs_core::transforms::{Kind, Knots, SplineOptions, Ties};
use smacofrs_core::{Context, Error, Matrix, Result};

use super::Output;
use crate::value::Value;

/// Zero-based, as the columns of an integer matrix.
pub fn edges<'a>(table: &'a Value) -> Result<Option<&'a [Edge]>> {
    match table.get("edges") {
        None => Ok(None),
        Some(Value::Integers(ends)) => bytemuck::try_cast_slice(ends)
            .map(Some)
            .map_err(|_| Error::Input("a pair lacks an object".into())),
        Some(_) => Err(Error::Input("the pairs are not integers".into())),
    }
}

pub fn pairs<'a>(table: &'a Value) -> Result<Pairs<'a>> {
    Pairs::new(
        table.count("n")?,
        edges(table)?,
        table.numbers("values")?,
        table.optional_numbers("weights")?,
    )
}

pub fn rectangle<'a>(table: &'a Value) -> Result<Rectangle<'a>> {
    Rectangle::new(table.count("n")?, table.numbers("values")?, table.optional_numbers("weights")?)
}

pub fn square<'a>(table: &'a Value) -> Result<Rectangle<'a>> {
    Rectangle::hollow(
        table.count("n")?,
        table.numbers("values")?,
        table.optional_numbers("weights")?,
    )
}

pub fn kind(transform: &Value) -> Result<Kind> {
    Ok(match transform.text("type")? {
        "ratio" => Kind::Ratio,
        "interval" => Kind::Interval,
        "ordinal" => Kind::Ordinal(transform.choice(
            "ties",
            &[
                ("primary", Ties::Primary),
                ("secondary", Ties::Secondary),
                ("tertiary", Ties::Tertiary),
            ],
        )?),
        _ => Kind::Spline(SplineOptions {
            degree: transform.count("degree")?,
            knots: match transform.text("knots") {
                Ok("quantile") => Knots::Quantile(transform.count("count")?),
                Ok(_) => Knots::Equal(transform.count("count")?),
                Err(_) => Knots::Given(transform.numbers("knots")?.to_vec()),
            },
            monotone: transform.flag("monotone"),
            anchor: transform.flag("anchor"),
            origin: transform.flag("origin"),
            signed: transform.flag("signed"),
        }),
    })
}

/// Fits `model` from the starts of `input`.
pub fn fit(model: &impl Model, input: &Value, context: &Context) -> Output {
    fit_with_default(
        model,
        input,
        || Err(Error::Input("the model has no start of its own".into())),
        context,
    )
}

/// As [`fit`], with an empty start standing for `default`. Replicates ask for a `brief` result.
pub fn fit_with_default(
    model: &impl Model,
    input: &Value,
    default: impl Fn() -> Result<Matrix>,
    context: &Context,
) -> Output {
    let state = |start: &Value| match start.items().next() {
        None => Ok(vec![default()?]),
        Some(_) => start.items().map(Value::to_matrix).collect::<Result<State>>(),
    };
    let starts = input.field("starts")?.items().map(state).collect::<Result<Vec<State>>>()?;
    let options = input.field("control")?;
    let control = Control {
        accelerate: options.flag("accelerate"),
        verbose: options.flag("verbose"),
        counted: options.flag("counted"),
        ..Control::new(options.count("itmax")?, options.number("eps")?)
    };
    let fit = driver::fit(model, starts, &control, context)?;
    let (disparities, others): (Vec<_>, Vec<_>) =
        fit.fields.into_iter().partition(|(name, _)| *name == "dhat");
    let stop = match fit.best.stop {
        Stop::Converged => "eps",
        Stop::IterationLimit => "itmax",
        Stop::NotIterated => "none",
    };
    if input.flag("brief") {
        let loss = others.into_iter().find(|(name, _)| *name == "losses").map(|(_, values)| values);
        return Ok(Value::record([
            ("conf", fit.best.state.into_iter().next().into()),
            ("losses", loss.into()),
            ("stop", stop.into()),
        ]));
    }
    let shared = [
        ("state", Value::sequence(fit.best.state)),
        ("loss", fit.best.loss.into()),
        ("history", fit.best.history.into()),
        ("passes", fit.best.passes.into()),
        ("stop", stop.into()),
        ("best", (fit.index + 1).into()),
        ("start_losses", fit.losses.into()),
        ("start_configurations", Value::sequence(fit.configurations)),
        ("dhat", Value::sequence(disparities.into_iter().map(|(_, values)| values))),
    ];
    Ok(Value::record(
        shared.into_iter().chain(others.into_iter().map(|(name, values)| (name, values.into()))),
    ))
}
