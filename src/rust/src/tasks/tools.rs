//! The tasks that fit nothing by iteration over a whole table.

use smacofrs_core::models::Anchors;
use smacofrs_core::pairs::{self, square, Graph, Weights};
use smacofrs_core::tools::measures::Measure;
use smacofrs_core::tools::placement::{self, Curve};
use smacofrs_core::tools::{agreement, line};
use smacofrs_core::transforms::Basis;
use smacofrs_core::{memory, starts, Context, Matrix, Result};

use super::{read, Output};
use crate::value::Value;

pub fn scan(input: &Value) -> Output {
    let scan = square::scan(input.numbers("values")?);
    Ok(Value::record([
        ("missing", scan.missing.into()),
        ("negative", scan.first_negative.map(|k| k + 1).into()),
        ("infinite", scan.first_infinite.map(|k| k + 1).into()),
        ("largest", scan.largest.into()),
    ]))
}

pub fn triangles(input: &Value) -> Output {
    let (lower, upper) = square::triangles(input.count("n")?, input.numbers("values")?)?;
    Ok(Value::record([("lower", lower.into()), ("upper", upper.into())]))
}

pub fn unpack(input: &Value) -> Output {
    Ok(square::unpacked(input.count("n")?, input.numbers("values")?, input.number("diagonal")?)?
        .into())
}

pub fn components(input: &Value) -> Output {
    let table = input.field("table")?;
    let groups = match input.text("shape")? {
        "pairs" => read::pairs(table)?.graph.components(),
        "square" => read::square(table)?.fold(|_| 1.0)?.0.graph.components(),
        _ => read::rectangle(table)?.components(),
    };
    Ok(groups.into_iter().map(|group| (group + 1) as f64).collect::<Vec<_>>().into())
}

pub fn classical_start(input: &Value, context: &Context) -> Result<Matrix> {
    let (table, dimensions) = (input.field("table")?, input.count("ndim")?);
    match read::edges(table)? {
        None => starts::classical(table.count("n")?, table.numbers("values")?, dimensions, context),
        Some(_) => starts::from_pivots(&read::pairs(table)?, dimensions, context),
    }
}

pub fn classical_square(input: &Value, context: &Context) -> Output {
    Ok(starts::classical_of_square(
        input.count("n")?,
        input.numbers("values")?,
        input.count("ndim")?,
        context,
    )?
    .into())
}

pub fn rectangular_start(input: &Value, context: &Context) -> Output {
    let (rows, columns) = starts::rectangular(
        input.count("n")?,
        input.numbers("values")?,
        input.count("ndim")?,
        context,
    )?;
    Ok(Value::sequence([rows, columns]))
}

fn graph<'a>(input: &'a Value, x: &Matrix) -> Result<Graph<'a>> {
    let weights = input.optional_numbers("weights")?.map_or(Weights::Equal(1.0), Weights::new);
    Ok(Graph { objects: x.nrows(), edges: read::edges(input)?, weights })
}

pub fn distances(input: &Value, context: &Context) -> Output {
    let x = input.matrix("x")?;
    let graph = graph(input, &x)?;
    let mut out = memory::zeros(graph.pair_count())?;
    graph.distances(&x, &mut out, context)?;
    Ok(out.into())
}

pub fn cross_distances(input: &Value, context: &Context) -> Output {
    let (x, y) = (input.matrix("x")?, input.matrix("y")?);
    let mut out = memory::zero_matrix(x.nrows(), y.nrows())?;
    pairs::cross_distances(
        &x,
        &y,
        input.optional_matrix("stretch")?.as_ref(),
        out.as_mut_slice(),
        context,
    )?;
    Ok(out.into())
}

pub fn point_losses(input: &Value, context: &Context) -> Output {
    let x = input.matrix("x")?;
    Ok(pairs::point_losses(
        &graph(input, &x)?,
        input.numbers("targets")?,
        input.number("scale")?,
        &x,
        context,
    )?
    .into())
}

pub fn agreement(input: &Value, context: &Context) -> Output {
    let all = |name| input.field(name)?.items().map(Value::to_matrix).collect::<Result<_>>();
    Ok(agreement::correlations(all("maps")?, all("targets")?, context)?.into())
}

pub fn basis(input: &Value) -> Output {
    let basis = Basis::new(
        input.count("degree")?,
        input.numbers("knots")?,
        [input.number("low")?, input.number("high")?],
    )?;
    Ok(basis.design(input.numbers("values")?)?.into())
}

pub fn line(input: &Value, context: &Context) -> Output {
    Ok(line::best_line(&read::pairs(input.field("table")?)?, context)?.into())
}

fn chosen_measure(input: &Value) -> Result<Measure> {
    let measures = [
        ("euclidean", Measure::Euclidean),
        ("maximum", Measure::Maximum),
        ("manhattan", Measure::Manhattan),
        ("canberra", Measure::Canberra),
        ("binary", Measure::Binary),
        ("minkowski", Measure::Minkowski(input.number("power")?)),
        ("bray", Measure::BrayCurtis),
        ("cosine", Measure::Cosine),
    ];
    input.choice("measure", &measures)
}

/// From each row of `x` (a column of the result) to each row of `y`.
pub fn measure(input: &Value, context: &Context) -> Output {
    let (measure, x, y) = (chosen_measure(input)?, input.matrix("x")?, input.matrix("y")?);
    let mut out = memory::zero_matrix(y.nrows(), x.nrows())?;
    context.map_sized(
        out.len(),
        out.as_mut_slice().chunks_mut(y.nrows()).enumerate(),
        |(i, out)| {
            measure.to_rows(|s| x[(i, s)], &y, out);
            Ok(())
        },
    )?;
    Ok(out.into())
}

/// The rows of `values` are dissimilarities to the anchors or, given `landmarks`, data to measure
/// against those.
pub fn place(input: &Value, context: &Context) -> Output {
    let (anchors, curve) = (Anchors::new(input.matrix("anchors")?)?, input.field("curve")?);
    let slopes = [curve.number("below")?, curve.number("above")?];
    let curve = Curve {
        at: curve.numbers("at")?,
        low: curve.numbers("low")?,
        high: curve.numbers("high")?,
        slopes,
        inflation: curve.number("inflation")?,
    };
    let (count, values, weights) =
        (input.count("n")?, input.numbers("values")?, input.optional_numbers("weights")?);
    let landmarks = input
        .optional_matrix("landmarks")?
        .map(|table| chosen_measure(input).map(|measure| (measure, table)))
        .transpose()?;
    let copy_row = |table: &[f64], i: usize, out: &mut [f64]| {
        out.iter_mut().zip(table[i..].iter().step_by(count)).for_each(|(out, value)| *out = *value)
    };
    let row = |i: usize, out: &mut [f64], out_weights: &mut [f64]| {
        match &landmarks {
            Some((measure, table)) => measure.to_rows(|s| values[i + s * count], table, out),
            None => copy_row(values, i, out),
        }
        weights.inspect(|weights| copy_row(weights, i, out_weights));
    };
    Ok(placement::place(&anchors, &curve, count, row, context)?.into())
}
