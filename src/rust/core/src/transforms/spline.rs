//! Regression on a B-spline basis with non-negative or increasing coefficients.

use super::basis::{check_knot_count, horner, Basis, MAX_DEGREE};
use crate::linalg::coordinate_descent;
use crate::pairs::Weights;
use crate::{Context, Matrix, Result};

/// Where the interior knots of a spline are.
#[derive(Clone, Debug, PartialEq)]
pub enum Knots {
    /// This many, at quantiles of the distinct values.
    Quantile(usize),
    /// This many, equally spaced.
    Equal(usize),
    /// At these sorted values. Those outside the range of the data are left out.
    Given(Vec<f64>),
}

/// A family of splines.
#[derive(Clone, Debug, PartialEq)]
pub struct SplineOptions {
    /// The degree of the polynomial pieces.
    pub degree: usize,
    /// The interior knots.
    pub knots: Knots,
    /// The spline never falls.
    pub monotone: bool,
    /// The lower boundary is zero, not the smallest value.
    pub anchor: bool,
    /// The spline is zero at the lower boundary.
    pub origin: bool,
    /// The spline may be negative.
    pub signed: bool,
}

impl SplineOptions {
    /// Non-negative monotone splines with knots at quantiles.
    pub fn monotone(degree: usize, inner_knots: usize) -> Self {
        Self {
            degree,
            knots: Knots::Quantile(inner_knots),
            monotone: true,
            anchor: false,
            origin: false,
            signed: false,
        }
    }
}

pub struct Spline<'a> {
    values: &'a [f64],
    /// In the terms that are fitted: sums of the later B-splines if monotone.
    basis: Basis,
    gram: Matrix,
    unbounded: usize,
}

impl<'a> Spline<'a> {
    pub fn new(
        values: &'a [f64],
        weights: &Weights,
        options: &SplineOptions,
        context: &Context,
    ) -> Result<Self> {
        let (smallest, high) =
            values.iter().fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), &value| {
                (low.min(value), high.max(value))
            });
        let low = if options.anchor { smallest.min(0.0) } else { smallest };
        let mut basis = if low < high {
            Basis::new(
                options.degree,
                &inner_knots(values, &options.knots, [low, high], context)?,
                [low, high],
            )?
        } else {
            Basis::new(0, &[], [0.0, 1.0])?
        };
        let dropped = usize::from(options.origin && basis.size() > 1);
        for piece in &mut basis.pieces {
            for j in (1..piece.ncols()).rev().filter(|_| options.monotone) {
                let later = piece.column(j).into_owned();
                piece.column_mut(j - 1).axpy(1.0, &later, 1.0);
            }
            *piece = piece.clone().remove_columns(0, dropped);
        }
        let unbounded = match (options.signed, options.monotone) {
            (false, _) => 0,
            (true, true) => 1 - dropped,
            (true, false) => basis.size(),
        };
        let mut spline =
            Self { values, gram: Matrix::zeros(basis.size(), basis.size()), basis, unbounded };
        let order = spline.basis.degree + 1;
        let moments = spline.moments(2 * order - 1, |k| weights.at(k), context)?;
        for (piece, moments) in spline.basis.pieces.iter().zip(moments) {
            spline.gram +=
                piece.transpose() * Matrix::from_fn(order, order, |a, b| moments[a + b]) * piece;
        }
        Ok(spline)
    }

    /// For each knot interval, the sums of `term` times the first powers of the position.
    fn moments(
        &self,
        powers: usize,
        term: impl Fn(usize) -> f64 + Sync,
        context: &Context,
    ) -> Result<Vec<[f64; 2 * MAX_DEGREE + 1]>> {
        const PART: usize = 1 << 15;
        let empty = vec![[0.0; 2 * MAX_DEGREE + 1]; self.basis.pieces.len()];
        let parts = context.map(self.values.chunks(PART).enumerate(), |(part, values)| {
            let mut moments = empty.clone();
            for (k, &value) in values.iter().enumerate().filter(|(_, value)| !value.is_nan()) {
                let ((piece, t), mut product) = (self.basis.locate(value), term(part * PART + k));
                for moment in &mut moments[piece][..powers] {
                    *moment += product;
                    product *= t;
                }
            }
            Ok(moments)
        })?;
        Ok(parts.into_iter().fold(empty, |mut total, part| {
            crate::pairs::lanes::axpy(total.as_flattened_mut(), 1.0, part.as_flattened());
            total
        }))
    }

    /// `coefficients` holds the last fit, which starts this one.
    pub fn fit(
        &self,
        y: &[f64],
        weights: &Weights,
        coefficients: &mut Vec<f64>,
        out: &mut [f64],
        context: &Context,
    ) -> Result<()> {
        let order = self.basis.degree + 1;
        let mut products = Matrix::zeros(self.basis.size(), 1);
        for (piece, moments) in
            self.basis.pieces.iter().zip(self.moments(order, |k| weights.at(k) * y[k], context)?)
        {
            products += piece.tr_mul(&Matrix::from_column_slice(order, 1, &moments[..order]));
        }
        coefficients.resize(self.basis.size(), 0.0);
        coordinate_descent(&self.gram, products.as_slice(), self.unbounded, coefficients);
        let column = crate::linalg::as_column(coefficients.clone());
        let polynomials: Vec<Matrix> =
            self.basis.pieces.iter().map(|piece| piece * &column).collect();
        context.map_parts(out, |range, out| {
            for (out, &value) in out.iter_mut().zip(&self.values[range]) {
                let (piece, t) = self.basis.locate(value);
                *out = if value.is_nan() { 0.0 } else { horner(polynomials[piece].as_slice(), t) };
            }
        })?;
        Ok(())
    }
}

fn inner_knots(
    values: &[f64],
    knots: &Knots,
    [low, high]: [f64; 2],
    context: &Context,
) -> Result<Vec<f64>> {
    if let Knots::Equal(count) | Knots::Quantile(count) = knots {
        check_knot_count(*count)?;
    }
    let shares = |count: usize| (1..=count).map(move |k| k as f64 / (count + 1) as f64);
    Ok(match knots {
        Knots::Given(knots) => {
            knots.iter().copied().filter(|&knot| low < knot && knot < high).collect()
        }
        Knots::Equal(count) => shares(*count).map(|share| low + share * (high - low)).collect(),
        Knots::Quantile(0) => Vec::new(),
        Knots::Quantile(count) => {
            let known = |take: &mut dyn FnMut(f64, f64)| {
                values.iter().filter(|value| !value.is_nan()).for_each(|&value| take(value, value))
            };
            let mut distinct = super::ranking::rank(values, known, context)?.items;
            distinct.dedup();
            // R's quantile of type 6.
            let quantile = |share: f64| {
                let position = (share * (distinct.len() + 1) as f64 - 1.0)
                    .clamp(0.0, (distinct.len() - 1) as f64);
                let (below, above) =
                    (distinct[position.floor() as usize], distinct[position.ceil() as usize]);
                (below + position.fract() * (above - below)).min(above)
            };
            shares(*count).map(quantile).collect()
        }
    })
}
