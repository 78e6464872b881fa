//! B-spline bases, held as one polynomial per basis function and knot interval.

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
    /// The distinct knots, both boundaries included.
    pub breaks: Vec<f64>,
    /// For each interval, a row per power of the position within it (-1 to 1) and a column per
    /// function.
    pub pieces: Vec<Matrix>,
}

impl Basis {
    /// `inner` is sorted, and may repeat knots.
    pub fn new(degree: usize, inner: &[f64], [low, high]: [f64; 2]) -> Result<Self> {
        ensure(degree <= MAX_DEGREE, "the spline's degree is too high")?;
        check_knot_count(inner.len())?;
        ensure(
            low < high && inner.is_sorted() && inner.iter().all(|knot| (low..=high).contains(knot)),
            "the spline's knots are out of order",
        )?;
        let knots = [&vec![low; degree + 1], inner, &vec![high; degree + 1]].concat();
        let (mut breaks, mut pieces) = (vec![low], Vec::new());
        for span in (degree..=degree + inner.len()).filter(|&span| knots[span] < knots[span + 1]) {
            breaks.push(knots[span + 1]);
            pieces.push(polynomials(&knots, degree, span));
        }
        Ok(Self { degree, breaks, pieces })
    }

    /// The number of functions.
    pub fn size(&self) -> usize {
        self.pieces[0].ncols()
    }

    /// The interval of `x` and its position there. Values beyond a boundary count as on it.
    #[inline(always)]
    pub fn locate(&self, x: f64) -> (usize, f64) {
        let inner = &self.breaks[1..self.breaks.len() - 1];
        let piece = inner.partition_point(|&knot| knot <= x);
        let (low, high) = (self.breaks[piece], self.breaks[piece + 1]);
        (piece, ((2.0 * x - low - high) / (high - low)).clamp(-1.0, 1.0))
    }

    /// A row for each of `values` and a column for each function.
    pub fn design(&self, values: &[f64]) -> Result<Matrix> {
        let mut design = crate::memory::zero_matrix(values.len(), self.size())?;
        for (i, &x) in values.iter().enumerate() {
            let (piece, t) = self.locate(x);
            for (j, polynomial) in self.pieces[piece].as_slice().chunks(self.degree + 1).enumerate()
            {
                design[(i, j)] = horner(polynomial, t);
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
    coefficients.iter().rev().fold(0.0, |value, coefficient| value * t + coefficient)
}

/// The Cox-de Boor recursion, on polynomials instead of numbers.
fn polynomials(knots: &[f64], degree: usize, span: usize) -> Matrix {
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
