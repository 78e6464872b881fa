use approx::assert_relative_eq;
use smacofrs_core::pairs::Pairs;
use smacofrs_core::transforms::{FirstSquares, Kind, Squared, Ties};
use smacofrs_core::{Context, Silent};

use crate::common::Random;
use crate::plain;

fn norm(values: &[f64], weights: &[f64]) -> f64 {
    values.iter().zip(weights).map(|(value, w)| w * value * value).sum::<f64>().sqrt()
}

fn normalized(values: Vec<f64>, weights: &[f64]) -> Vec<f64> {
    values.iter().map(|value| value / norm(&values, weights)).collect()
}

/// 28 values and their weights. The smallest value has none.
fn data() -> (Vec<f64>, Vec<f64>) {
    let mut random = Random(1);
    let mut values: Vec<f64> = random.vector(28).iter().map(|u| 2.0 + 3.0 * u).collect();
    let mut weights = random.vector(28);
    (values[0], weights[0], values[1], values[2]) = (1.0, 0.0, 2.0, 5.0);
    (values, weights)
}

fn refitted(kind: &Kind, squares: &[f64]) -> Vec<f64> {
    let ((values, weights), context) = (data(), Context::new(1, &Silent));
    let pairs = Pairs::new(8, None, &values, Some(&weights)).unwrap();
    let squared = Squared::new(&pairs, kind, &context).unwrap();
    assert_eq!(squared.is_fixed(), *kind == Kind::Ratio);
    let FirstSquares { mut disparities, scale } = squared.first(0.5).unwrap();
    let first: Vec<f64> = values.iter().map(|value| ((value + 0.5) / 5.0).powi(2)).collect();
    assert_relative_eq!(scale, norm(&first, &weights).recip(), max_relative = 1e-13);
    squared.refit(&mut disparities, squares, &context).unwrap();
    disparities.values
}

#[test]
fn ratio_disparities_stay_and_ordinal_ones_are_the_plain_ones() {
    let ((values, weights), squares) = (data(), Random(2).vector(28));
    let first = normalized(values.iter().map(|value| (value + 0.5).powi(2)).collect(), &weights);
    assert_relative_eq!(refitted(&Kind::Ratio, &squares)[..], first[..], epsilon = 1e-13);
    let kind = Kind::Ordinal(Ties::Primary);
    let expected = normalized(plain::fit(&kind, &values, &squares, &weights), &weights);
    assert_relative_eq!(refitted(&kind, &squares)[1..], expected[1..], epsilon = 1e-13);
}

#[test]
fn the_square_of_a_planted_line_is_recovered_within_its_bounds() {
    let (values, weights) = data();
    let square = |intercept: f64, slope: f64| -> Vec<f64> {
        values.iter().map(|value| (intercept + slope * (value - 2.0)).powi(2)).collect()
    };
    let fits = |planted: Vec<f64>, expected: Vec<f64>| {
        let expected = normalized(expected, &weights);
        assert_relative_eq!(refitted(&Kind::Interval, &planted)[..], expected[..], epsilon = 1e-11);
    };
    for intercept in [0.0, 0.01, 0.3, 0.77, 1.0, 2.1, 5.0, 100.0] {
        fits(square(intercept, 1.0), square(intercept, 1.0));
    }
    fits(square(9.0, -1.0), square(1.0, 0.0));
    fits(square(-0.3, 1.0), square(0.0, 1.0));
}
