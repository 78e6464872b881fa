//! The models of the papers on anarchic distances and upper bounds.

use smacofrs_core::models::{
    Additive, Bounded, ColumnWeights, Component, Plan, Schedule, Slide, ThreeWay, Weighting,
};
use smacofrs_core::transforms::Source;
use smacofrs_core::{Context, Result};

use super::read::{self, fit};
use super::Output;
use crate::value::Value;

pub fn additive(input: &Value, context: &Context) -> Output {
    let component = match input.optional_numbers("component")? {
        None => Component::Estimated,
        Some(&[constant]) => Component::Constant(constant),
        Some(each) => Component::Each(each),
    };
    fit(&Additive::new(&read::square(input.field("table")?)?, component, context)?, input, context)
}

pub fn plain(input: &Value, context: &Context) -> Output {
    fit(&Additive::plain(read::pairs(input.field("table")?)?, context)?, input, context)
}

pub fn bounded(input: &Value, context: &Context) -> Output {
    fit(
        &Bounded::new(&read::pairs(input.field("table")?)?, input.numbers("bounds")?)?,
        input,
        context,
    )
}

/// Each table is a source, or a group of pairs with zero weights elsewhere.
pub fn weighted(input: &Value, context: &Context) -> Output {
    let fold = |table| {
        read::square(table)?
            .fold(|_| 1.0)
            .map(|(pairs, constant)| (Source::untransformed(pairs), constant))
    };
    let (sources, constants): (Vec<Source>, Vec<f64>) =
        input.field("tables")?.items().map(fold).collect::<Result<_>>()?;
    let weighting = if input.flag("full") { Weighting::Full } else { Weighting::Diagonal };
    let plan = if input.flag("fit_weights") { Plan::SpaceFirst } else { Plan::SpaceOnly };
    let mut model = ThreeWay::new(&sources, weighting, plan, Schedule::UNTRANSFORMED, context)?;
    model.constant = input.number("constant")? + constants.iter().sum::<f64>();
    let mut output = fit(&model, input, context)?;
    if let Value::List(fields) = &mut output {
        fields.push(("constants".into(), constants.into()));
    }
    Ok(output)
}

pub fn slide(input: &Value, context: &Context) -> Output {
    fit(&Slide::new(read::square(input.field("table")?)?, context)?, input, context)
}

pub fn column_weights(input: &Value, context: &Context) -> Output {
    fit(&ColumnWeights::new(read::square(input.field("table")?)?)?, input, context)
}
