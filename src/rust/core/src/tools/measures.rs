//! Dissimilarities between the rows of data tables.

use crate::linalg::{axis, ratio_or_zero};
use crate::pairs::lanes::update;
use crate::Matrix;

/// Those of R's `dist`, and three more.
#[derive(Clone, Copy, PartialEq)]
pub enum Measure {
    /// The root of the summed squared differences.
    Euclidean,
    /// The largest difference.
    Maximum,
    /// The sum of the differences.
    Manhattan,
    /// The sum of the differences, each relative to its two values.
    Canberra,
    /// The share of the variables that either has, which only one has.
    Binary,
    /// As Euclidean, with this power in place of two.
    Minkowski(f64),
    /// The sum of the differences, as a share of the sum of all values.
    BrayCurtis,
    /// One less the cosine of the angle between the rows.
    Cosine,
    /// The mean difference over the variables that both rows have, or NaN if there is none.
    /// NaN is a gap. The variables that follow the two counted kinds are divided by their range.
    Gower {
        /// So many variables come first, whose values are codes that are equal or not.
        nominal: usize,
        /// So many come next, whose values are zero and one. Two zeros count as a gap.
        presence: usize,
    },
}

impl Measure {
    /// Writes the dissimilarities between one object, whose variable `s` is `own(s)`, and each row
    /// of `table`.
    pub fn to_rows(self, own: impl Fn(usize) -> f64, table: &Matrix, out: &mut [f64]) {
        macro_rules! fold {
            ($out:expr, |$sum:ident, $a:ident, $b:ident| $term:expr) => {{
                $out.fill(0.0);
                for s in 0..table.ncols() {
                    let $a = own(s);
                    update($out, axis(table, s), move |$sum, $b| $term);
                }
            }};
        }
        let mut divisors = match self {
            Self::Canberra | Self::Binary | Self::BrayCurtis | Self::Cosine => vec![0.0; out.len()],
            _ => Vec::new(),
        };
        let variables = table.ncols() as f64;
        match self {
            Self::Euclidean => {
                fold!(out, |sum, a, b| sum + (a - b) * (a - b));
                update(out, table.as_slice(), |sum, _| sum.sqrt());
            }
            Self::Maximum => fold!(out, |sum, a, b| sum.max((a - b).abs())),
            Self::Manhattan => fold!(out, |sum, a, b| sum + (a - b).abs()),
            Self::Minkowski(power) => {
                fold!(out, |sum, a, b| sum + (a - b).abs().powf(power));
                out.iter_mut().for_each(|sum| *sum = sum.powf(power.recip()));
            }
            Self::Canberra => {
                fold!(out, |sum, a, b| sum
                    + variables * ratio_or_zero((a - b).abs(), a.abs() + b.abs()));
                fold!(&mut divisors, |sum, a, b| sum + f64::from(a != 0.0 || b != 0.0));
            }
            Self::Binary => {
                fold!(out, |sum, a, b| sum + f64::from((a != 0.0) != (b != 0.0)));
                fold!(&mut divisors, |sum, a, b| sum + f64::from(a != 0.0 || b != 0.0));
            }
            Self::BrayCurtis => {
                fold!(out, |sum, a, b| sum + (a - b).abs());
                fold!(&mut divisors, |sum, a, b| sum + a + b);
            }
            Self::Gower { nominal, presence } => return gower(nominal, presence, own, table, out),
            Self::Cosine => {
                fold!(out, |sum, a, b| sum + a * b);
                fold!(&mut divisors, |sum, _a, b| sum + b * b);
                let squares = (0..table.ncols()).fold(0.0, |sum, s| sum + own(s) * own(s));
                return update(out, &divisors, move |product, other| {
                    (1.0 - ratio_or_zero(product, (squares * other).sqrt())).max(0.0)
                });
            }
        }
        update(&mut out[..divisors.len()], &divisors, ratio_or_zero);
    }
}

fn gower(
    nominal: usize,
    presence: usize,
    own: impl Fn(usize) -> f64,
    table: &Matrix,
    out: &mut [f64],
) {
    out.fill(0.0);
    let mut counts = vec![0.0; out.len()];
    for s in 0..table.ncols() {
        let a = own(s);
        if a.is_nan() {
            continue;
        }
        let others = axis(table, s);
        // Codes are whole numbers, so two that differ do so by at least one.
        let most = if s < nominal { 1.0 } else { f64::INFINITY };
        update(out, others, |sum, b| if b.is_nan() { sum } else { sum + (a - b).abs().min(most) });
        let is_absent = a == 0.0 && (nominal..nominal + presence).contains(&s);
        let is_gap = |b: f64| b.is_nan() || (is_absent && b == 0.0);
        update(&mut counts, others, |count, b| count + f64::from(!is_gap(b)));
    }
    update(out, &counts, |sum, count| sum / count);
}

#[cfg(test)]
mod gower_tests {
    use super::*;

    #[test]
    fn each_kind_of_variable_counts_as_defined() {
        let gap = f64::NAN;
        // A category, a presence and a number.
        let rows = [3.0, 1.0, 0.5, 1.0, 0.0, 1.0, 3.0, 0.0, gap, gap, 0.0, gap];
        let table = Matrix::from_row_slice(4, 3, &rows);
        let mut out = [0.0; 4];
        let own = [1.0, 0.0, 0.25];
        Measure::Gower { nominal: 1, presence: 1 }.to_rows(|s| own[s], &table, &mut out);
        assert_eq!(out[..3], [2.25 / 3.0, 0.75 / 2.0, 1.0]);
        assert!(out[3].is_nan());
    }
}
