//! Dissimilarities between the rows of data tables.

use crate::linalg::{axis, ratio_or_zero};
use crate::pairs::lanes::update;
use crate::Matrix;

/// Those of R's `dist`, and two more.
#[derive(Clone, Copy, PartialEq)]
pub enum Measure {
    Euclidean,
    Maximum,
    Manhattan,
    Canberra,
    Binary,
    Minkowski(f64),
    BrayCurtis,
    Cosine,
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
