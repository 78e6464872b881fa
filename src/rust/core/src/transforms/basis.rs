//! B-spline bases, held as one polynomial per basis function and knot interval.

use std::ops::RangeInclusive;

use crate::linalg::ratio_or_zero;
use crate::{ensure, Matrix, Result};

/// Higher degrees lose too many digits in this form.
pub const MAX_DEGREE: usize = 7;
/// The most interior knots. The memory of a fit grows with their square, and its time with their
/// cube.
pub const MAX_KNOTS: usize = 1000;

/// The B-splines of one degree on one sequence of knots.
pub struct Basis {
    /// The degree of the polynomials.
    pub degree: usize,
    /// One for each interval between distinct knots, in order.
    pub pieces: Vec<Piece>,
    size: usize,
}

/// The functions that are not zero on one interval.
pub struct Piece {
    /// Where the interval begins.
    pub low: f64,
    /// Where it ends.
    pub high: f64,
    /// The number of the first of these `degree + 1` functions.
    pub first: usize,
    /// A column for each of them, and a row for each power of the position.
    pub polynomials: Matrix,
}

impl Piece {
    /// How fast the position, which goes from -1 to 1 over the interval, grows.
    #[inline(always)]
    pub fn per_unit(&self) -> f64 {
        2.0 / (self.high - self.low)
    }
}

impl Basis {
    /// `inner` is sorted, and may repeat knots.
    pub fn new(degree: usize, inner: &[f64], boundary: RangeInclusive<f64>) -> Result<Self> {
        let (low, high) = boundary.into_inner();
        ensure(degree <= MAX_DEGREE, "the spline's degree is too high")?;
        check_knot_count(inner.len())?;
        ensure(
            low < high && inner.is_sorted() && inner.iter().all(|knot| (low..=high).contains(knot)),
            "the spline's knots are out of order",
        )?;
        let knots = [&vec![low; degree + 1], inner, &vec![high; degree + 1]].concat();
        let spans = (degree..=degree + inner.len()).filter(|&span| knots[span] < knots[span + 1]);
        let pieces = spans.map(|span| Piece {
            low: knots[span],
            high: knots[span + 1],
            first: span - degree,
            polynomials: polynomials(&knots[span - degree..=span + degree + 1], degree),
        });
        Ok(Self { degree, pieces: pieces.collect(), size: inner.len() + degree + 1 })
    }

    /// The number of functions.
    pub fn size(&self) -> usize {
        self.size
    }

    /// The interval of `x` and its position there. Values beyond a boundary count as on it.
    #[inline(always)]
    pub fn locate(&self, x: f64) -> (usize, f64) {
        let piece = self.pieces[1..].partition_point(|piece| piece.low <= x);
        let own = &self.pieces[piece];
        (piece, ((x - own.low) * own.per_unit() - 1.0).clamp(-1.0, 1.0))
    }

    /// A row for each of `values` and a column for each function.
    pub fn design(&self, values: &[f64]) -> Result<Matrix> {
        let mut design = crate::memory::zero_matrix(values.len(), self.size())?;
        for (i, &x) in values.iter().enumerate() {
            let (piece, t) = self.locate(x);
            let Piece { first, polynomials, .. } = &self.pieces[piece];
            for (j, polynomial) in polynomials.as_slice().chunks(self.degree + 1).enumerate() {
                design[(i, first + j)] = horner(polynomial, t);
            }
        }
        Ok(design)
    }
}

/// Fails if there are more than [`MAX_KNOTS`].
pub fn check_knot_count(count: usize) -> Result<()> {
    ensure(count <= MAX_KNOTS, "the spline has too many knots")
}

/// The value at `t` of the polynomial with these coefficients, the constant first.
#[inline(always)]
pub fn horner(coefficients: &[f64], t: f64) -> f64 {
    let Some((&highest, lower)) = coefficients.split_last() else { return 0.0 };
    lower.iter().rev().fold(highest, |value, coefficient| value * t + coefficient)
}

/// The Cox-de Boor recursion, on polynomials instead of numbers, for the interval in the middle of
/// `2 * degree + 2` knots.
fn polynomials(knots: &[f64], degree: usize) -> Matrix {
    let span = degree;
    let (middle, half) =
        ((knots[span] + knots[span + 1]) / 2.0, (knots[span + 1] - knots[span]) / 2.0);
    let mut current = Matrix::zeros(degree + 1, knots.len() - 1);
    current[(0, span)] = 1.0;
    for order in 1..=degree {
        let mut next = Matrix::zeros(degree + 1, knots.len() - 1 - order);
        for j in span - order..=span {
            let rising = ratio_or_zero(1.0, knots[j + order] - knots[j]);
            let falling = ratio_or_zero(1.0, knots[j + order + 1] - knots[j + 1]);
            for power in 0..order {
                let (left, right) =
                    (current[(power, j)] * rising, current[(power, j + 1)] * falling);
                next[(power, j)] +=
                    (middle - knots[j]) * left + (knots[j + order + 1] - middle) * right;
                next[(power + 1, j)] += half * (left - right);
            }
        }
        current = next;
    }
    current
}
