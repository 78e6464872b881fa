//! The models that transform their dissimilarities, and the other three-way ones.

use smacofrs_core::models::constraints::{
    Constraint, External, Free, PenalizedSphere, Projection, Quadric, Sphere, SurfaceKind,
};
use smacofrs_core::models::{
    Alscal, CarrollChang, Geodesic, Jackknife, Penalty, Plan, Scaling, Schedule, Separate, Side,
    ThreeWay, Unfolding, Uniqueness, Weighting,
};
use smacofrs_core::transforms::Source;
use smacofrs_core::{ensure, Context, Matrix, Result};

use super::read::{self, fit, fit_with_default};
use super::Output;
use crate::host::RHost;
use crate::value::Value;

const SURFACES: [(&str, SurfaceKind); 3] = [
    ("ellipse", SurfaceKind::Ellipse),
    ("hyperbola", SurfaceKind::Hyperbola),
    ("parabola", SurfaceKind::Parabola),
];

pub fn scaling(input: &Value, host: &RHost, context: &Context) -> Output {
    let (pairs, kind) =
        (read::pairs(input.field("table")?)?, read::kind(input.field("transform")?)?);
    let options = input.field("constraint")?;
    let variables = options.optional_matrix("variables")?.unwrap_or_default();
    let constraint: Box<dyn Constraint> = match options.text("type")? {
        "free" => Box::new(Free),
        "sphere" => Box::new(Sphere),
        "penalized_sphere" => Box::new(PenalizedSphere(options.number("penalty")?)),
        "projection" => Box::new(Projection(|x: &Matrix| host.project(x))),
        "external" => {
            let kind = read::kind(options.field("transform")?)?;
            Box::new(External::new(
                &variables,
                &kind,
                options.flag("diagonal"),
                options.count("free")?,
                context,
            )?)
        }
        _ => Box::new(Quadric(options.choice("type", &SURFACES)?)),
    };
    let start = || super::tools::classical_start(input, context);
    if input.flag("brief") {
        ensure(
            pairs.graph.components().iter().all(|&group| group == 0),
            "the known pairs do not connect all objects",
        )?;
    }
    if options.flag("unique") {
        return fit_with_default(
            &Uniqueness::new(&pairs, &kind, &*constraint, context)?,
            input,
            start,
            context,
        );
    }
    let source = Source::new(pairs, &kind, context)?;
    let mut model = Scaling::new(&source, &*constraint, context)?;
    (model.modulus, model.relaxation) = (input.count("modulus")?, input.number("relaxation")?);
    if input.flag("raw_eps") {
        model.unit = 1.0;
    }
    fit_with_default(&model, input, start, context)
}

pub fn geodesic(input: &Value, context: &Context) -> Output {
    let pairs = read::pairs(input.field("table")?)?;
    let model = Geodesic::new(&pairs, &read::kind(input.field("transform")?)?, context)?;
    fit_with_default(&model, input, || model.start(input.count("ndim")?, context), context)
}

pub fn three_way(input: &Value, context: &Context) -> Output {
    let kind = read::kind(input.field("transform")?)?;
    let sources = context.map(input.field("tables")?.items(), |table| {
        Source::new(read::pairs(table)?, &kind, context)
    })?;
    let schedule = Schedule { rescale: true, modulus: input.count("modulus")? };
    let models = [
        ("none", None),
        ("identity", Some((Weighting::Diagonal, Plan::SpaceOnly))),
        ("diagonal", Some((Weighting::Diagonal, Plan::WeightsFirst))),
        ("idioscal", Some((Weighting::Full, Plan::WeightsFirst))),
    ];
    match input.choice("constraint", &models)? {
        None => fit(&Separate::new(&sources, schedule, context)?, input, context),
        Some((weighting, plan)) => {
            fit(&ThreeWay::new(&sources, weighting, plan, schedule, context)?, input, context)
        }
    }
}

pub fn carroll_chang(input: &Value, context: &Context) -> Output {
    let sources = input
        .field("tables")?
        .items()
        .map(|table| table.numbers("values"))
        .collect::<Result<Vec<_>>>()?;
    let objects = input.count("n")?;
    let model = CarrollChang::new(objects, &sources, input.flag("nonnegative"), context)?;
    fit_with_default(&model, input, || model.start(objects, input.count("ndim")?, context), context)
}

pub fn alscal(input: &Value, context: &Context) -> Output {
    let sources = input.field("tables")?.items().map(read::pairs).collect::<Result<Vec<_>>>()?;
    let model = Alscal::new(
        &sources,
        &read::kind(input.field("transform")?)?,
        input.flag("weighted"),
        context,
    )?;
    fit_with_default(&model, input, || model.start(input.count("ndim")?, context), context)
}

pub fn unfolding(input: &Value, context: &Context) -> Output {
    let table = read::rectangle(input.field("table")?)?;
    let side = |name: &str| -> Result<Side> {
        Ok(match input.get(name) {
            None => Side::Free,
            Some(Value::Text(_)) => Side::Circle,
            Some(coordinates) => Side::Fixed(coordinates.to_matrix()?),
        })
    };
    let mut model = Unfolding::new(&table, context)?;
    model.sides = [side("rows")?, side("columns")?];
    (model.regularizer, model.relax) = (input.number("regularizer")?, input.flag("relax"));
    if let Some(penalty) = input.get("penalty") {
        let (values, weights) = (penalty.numbers("values")?, penalty.optional_numbers("weights")?);
        let size = penalty.count("partition_size")?;
        let parts = values
            .chunks(size)
            .enumerate()
            .map(|(k, part)| (part, weights.map(|weights| &weights[k * size..][..size])));
        let strength = [penalty.number("lambda")?, penalty.number("omega")?];
        model.penalty = Some(Penalty::new(
            &table,
            parts.collect(),
            &read::kind(input.field("transform")?)?,
            strength,
            context,
        )?);
    }
    fit(&model, input, context)
}

pub fn jackknife(input: &Value, context: &Context) -> Output {
    fit(
        &Jackknife(
            input.field("replicates")?.items().map(Value::to_matrix).collect::<Result<_>>()?,
        ),
        input,
        context,
    )
}
