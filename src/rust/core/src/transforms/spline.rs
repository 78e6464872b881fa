//! Regression on a B-spline basis with non-negative or increasing coefficients.

use std::ops::Range;

use super::basis::{check_knot_count, horner, Basis};
use super::piecewise::{Evaluation, Moments};
use super::ranking::{extremes, rank};
use super::regression::{weighted_sums, Curve, Regression};
use crate::linalg::{axis, polled_coordinate_descent};
use crate::pairs::lanes::{dispatch_wide, dot};
use crate::pairs::Weights;
use crate::{memory, Context, Matrix, Result};

/// With up to so many pieces, going through all values once for each is faster than finding the
/// piece of every value.
const MOST_SWEPT_PIECES: usize = 24;
/// The most powers that those vectorized loops are compiled for.
const MOST_SWEPT_POWERS: usize = 5;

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

/// The terms that are fitted are the B-splines or, if monotone, the sums of each and all later ones.
pub struct Spline {
    basis: Basis,
    monotone: bool,
    /// The number of terms that are left out at the start.
    dropped: usize,
    /// The number of terms at the start that may be negative.
    unbounded: usize,
    /// The weighted inner products of the terms.
    gram: Matrix,
}

impl Spline {
    /// `given` is `values` with NaN for the missing ones, which do not count for the knots.
    pub fn new(
        given: &[f64],
        values: &[f64],
        weights: &Weights,
        options: &SplineOptions,
        context: &Context,
    ) -> Result<Self> {
        let basis = basis_for(given, options, context)?;
        let dropped = usize::from(options.origin && basis.size() > 1);
        let unbounded = match (options.signed, options.monotone) {
            (false, _) => 0,
            (true, true) => 1 - dropped,
            (true, false) => basis.size(),
        };
        let monotone = options.monotone;
        let mut spline = Self { basis, monotone, dropped, unbounded, gram: Matrix::default() };
        spline.gram = spline.inner_products(values, weights, context)?;
        Ok(spline)
    }

    fn order(&self) -> usize {
        self.basis.degree + 1
    }

    fn inner_products(
        &self,
        values: &[f64],
        weights: &Weights,
        context: &Context,
    ) -> Result<Matrix> {
        let (order, size) = (self.order(), self.basis.size());
        let powers = 2 * order - 1;
        let add = |pairs: Range<usize>, weights: &[f64], sums: &mut [f64]| {
            self.add_moments(&values[pairs], weights, powers, sums);
        };
        let count = powers * self.basis.pieces.len();
        let moments = weighted_sums(values.len(), None, weights, count, &add, context)?;
        let mut gram = memory::zero_matrix(size, size)?;
        for (piece, moments) in self.basis.pieces.iter().zip(moments.chunks(powers)) {
            let of_powers = Matrix::from_fn(order, order, |a, b| moments[a + b]);
            let mut own = gram.view_mut((piece.first, piece.first), (order, order));
            own += piece.polynomials.tr_mul(&of_powers) * &piece.polynomials;
        }
        // Once for the rows and once for the columns.
        for _ in 0..2 {
            gram.as_mut_slice().chunks_mut(size).for_each(|column| self.to_terms(column));
            gram.transpose_mut();
        }
        Ok(gram.remove_rows(0, self.dropped).remove_columns(0, self.dropped))
    }

    /// Turns products with the B-splines into those with the terms.
    fn to_terms(&self, products: &mut [f64]) {
        if self.monotone {
            (1..products.len()).rev().for_each(|j| products[j - 1] += products[j]);
        }
    }

    /// For each piece, adds the sums of `y` times the first `powers` powers of the position.
    fn add_moments(&self, values: &[f64], y: &[f64], powers: usize, moments: &mut [f64]) {
        let pieces = &self.basis.pieces;
        if pieces.len() > MOST_SWEPT_PIECES || powers > MOST_SWEPT_POWERS {
            for (&value, &y) in values.iter().zip(y) {
                let (piece, t) = self.basis.locate(value);
                let mut term = y;
                for moment in &mut moments[piece * powers..][..powers] {
                    *moment += term;
                    term *= t;
                }
            }
            return;
        }
        if powers <= 3 {
            dispatch_wide(Moments::<3> { pieces, values, y, moments });
        } else {
            dispatch_wide(Moments::<MOST_SWEPT_POWERS> { pieces, values, y, moments });
        }
    }
}

/// The parameters of a [`Curve`] are the polynomials of the pieces.
impl Regression for Spline {
    fn sum_count(&self) -> usize {
        self.order() * self.basis.pieces.len()
    }

    fn add_sums(&self, values: &[f64], pairs: Range<usize>, weighted: &[f64], sums: &mut [f64]) {
        self.add_moments(&values[pairs], weighted, self.order(), sums);
    }

    fn fit(&self, sums: &[f64], curve: &mut Curve, context: &Context) -> Result<()> {
        let (order, size) = (self.order(), self.basis.size());
        let mut products = vec![0.0; size];
        for (piece, moments) in self.basis.pieces.iter().zip(sums.chunks(order)) {
            for j in 0..order {
                products[piece.first + j] += dot(axis(&piece.polynomials, j), moments);
            }
        }
        self.to_terms(&mut products);
        curve.coefficients.resize(size, 0.0);
        let fitted = &mut curve.coefficients[self.dropped..];
        let products = &products[self.dropped..];
        polled_coordinate_descent(&self.gram, products, self.unbounded, fitted, context)?;
        let images = (0..fitted.len()).map(|j| dot(axis(&self.gram, j), fitted));
        curve.sum_of_squares = images.zip(&*fitted).map(|(image, own)| image * own).sum();

        let mut of_b_splines = curve.coefficients.clone();
        if self.monotone {
            (1..size).for_each(|j| of_b_splines[j] += of_b_splines[j - 1]);
        }
        curve.parameters.clear();
        for piece in &self.basis.pieces {
            let own = &of_b_splines[piece.first..][..order];
            for of_power in piece.polynomials.row_iter() {
                curve.parameters.push(of_power.iter().zip(own).map(|(a, b)| a * b).sum());
            }
        }
        Ok(())
    }

    fn fill(&self, curve: &Curve, values: &[f64], pairs: Range<usize>, out: &mut [f64]) {
        let (order, values) = (self.order(), &values[pairs]);
        if self.basis.pieces.len() > MOST_SWEPT_PIECES || order > MOST_SWEPT_POWERS {
            for (out, &value) in out.iter_mut().zip(values) {
                let (piece, t) = self.basis.locate(value);
                *out = horner(&curve.parameters[piece * order..][..order], t);
            }
            return;
        }
        let (pieces, polynomials) = (&self.basis.pieces[..], &curve.parameters[..]);
        if order <= 3 {
            dispatch_wide(Evaluation::<3> { pieces, polynomials, values, out });
        } else {
            dispatch_wide(Evaluation::<MOST_SWEPT_POWERS> { pieces, polynomials, values, out });
        }
    }
}

/// The basis over the range of the values that are not NaN.
fn basis_for(values: &[f64], options: &SplineOptions, context: &Context) -> Result<Basis> {
    let (mut low, high) = extremes(values);
    if options.anchor {
        low = low.min(0.0);
    }
    if low >= high {
        // A constant, on an interval that holds the one value.
        let value = if high.is_finite() { high } else { 0.0 };
        return Basis::new(0, &[], value..=value + value.abs().max(1.0));
    }
    let inner: Vec<f64> = match options.knots {
        Knots::Given(ref knots) => {
            knots.iter().copied().filter(|&knot| low < knot && knot < high).collect()
        }
        Knots::Equal(count) => shares(count)?.map(|share| low + share * (high - low)).collect(),
        Knots::Quantile(0) => Vec::new(),
        Knots::Quantile(count) => {
            let no_items = |_| std::iter::repeat(());
            let mut distinct = rank(values, &Weights::Equal(1.0), no_items, context)?.values;
            distinct.dedup();
            shares(count)?.map(|share| quantile(&distinct, share)).collect()
        }
    };
    Basis::new(options.degree, &inner, low..=high)
}

/// `count` equally spaced numbers between zero and one.
fn shares(count: usize) -> Result<impl Iterator<Item = f64>> {
    check_knot_count(count)?;
    Ok((1..=count).map(move |k| k as f64 / (count + 1) as f64))
}

/// R's quantile of type 6.
fn quantile(sorted: &[f64], share: f64) -> f64 {
    let last = (sorted.len() - 1) as f64;
    let position = (share * (sorted.len() + 1) as f64 - 1.0).clamp(0.0, last);
    let below = sorted[position.floor() as usize];
    let above = sorted[position.ceil() as usize];
    (below + position.fract() * (above - below)).min(above)
}
