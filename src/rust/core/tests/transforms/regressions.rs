use approx::assert_relative_eq;
use smacofrs_core::transforms::{
    Basis, Disparities, Kind, Knots, SplineOptions, Transform, Warm, MAX_KNOTS,
};
use smacofrs_core::{Context, Matrix, Silent};

use crate::common::Random;
use crate::plain;

/// Fits a rising, a waving and a negative `y`, with gaps, ties and weights among the values.
fn check(kind: &Kind, len: usize, random: &mut Random) {
    let mut values: Vec<f64> = random.vector(len).iter().map(|u| 3.0 + 5.0 * u).collect();
    let mut weights = random.vector(len);
    (values[1], values[2], values[3], weights[4]) = (values[0], 5.0, f64::NAN, 0.0);
    let context = Context::new(2, &Silent);
    let transform = Transform::new(&values, Some(&weights), kind, &context).unwrap();
    let (mut warm, mut fitted) = (Warm::default(), vec![7.0; len]);
    for shape in [f64::sqrt, f64::sin, |x| x - 6.0] {
        let y: Vec<f64> = values.iter().map(|x| shape(x.max(1.0)) + random.uniform()).collect();
        transform.fit(&y, &mut fitted, &mut warm, &context).unwrap();
        let expected = plain::fit(kind, &values, &y, &weights);
        let worst = plain::worst_difference(&fitted, &expected, &values, &weights);
        assert!(worst < 1e-7, "{kind:?}: {worst}");
    }
}

#[test]
fn lines_are_the_plain_ones() {
    for len in [7, 50, 70_000] {
        check(&Kind::Ratio, len, &mut Random(1));
        check(&Kind::Interval, len, &mut Random(2));
    }
}

#[test]
fn splines_are_the_plain_ones_under_every_option() {
    let mut random = Random(3);
    let knots = [Knots::Quantile(2), Knots::Given(vec![-1.0, 4.0, 5.0, 5.0, 9.0]), Knots::Equal(1)];
    for flags in 0..16 {
        for degree in [1, 2, 3, 5] {
            let [monotone, anchor, origin, signed] = [1, 2, 4, 8].map(|bit| flags & bit > 0);
            let knots = knots[(flags + degree) % 3].clone();
            let options = SplineOptions { degree, knots, monotone, anchor, origin, signed };
            // Far from zero, an anchored basis of high degree is too ill-conditioned to compare.
            if !(anchor && degree > 2) {
                check(&Kind::Spline(options), 203, &mut random);
            }
        }
    }
}

#[test]
fn splines_of_no_knots_and_of_many_are_the_plain_ones() {
    for (degree, count, len) in [(0, 0, 30), (0, 4, 99), (2, 0, 30), (2, 30, 1500), (1, 2, 40_000)]
    {
        check(&Kind::Spline(SplineOptions::monotone(degree, count)), len, &mut Random(4));
    }
}

#[test]
fn equal_values_are_fitted_by_the_mean() {
    let context = Context::new(1, &Silent);
    let (y, weights) = ([1.0, 2.0, 6.0], [0.3, 0.1, 0.1]);
    for kind in [Kind::Interval, Kind::Spline(SplineOptions::monotone(2, 2))] {
        for value in [0.0, -0.1, 1e30] {
            let values = [value; 3];
            let transform = Transform::new(&values, Some(&weights), &kind, &context).unwrap();
            let mut fitted = [0.0; 3];
            transform.fit(&y, &mut fitted, &mut Warm::default(), &context).unwrap();
            assert_relative_eq!(fitted[..], [2.2; 3], epsilon = 1e-14);
        }
    }
    // Beside a larger value without weight, centring leaves rounding error in equal values.
    for step in 1..50 {
        let value = f64::from(step) / 53.0;
        let (values, weights) = ([value, value, value, 1.0], [0.3, 0.1, 0.1, 0.0]);
        let transform = Transform::new(&values, Some(&weights), &Kind::Interval, &context).unwrap();
        let mut fitted = [0.0; 4];
        transform.fit(&[1.0, 2.0, 6.0, 0.0], &mut fitted, &mut Warm::default(), &context).unwrap();
        assert_relative_eq!(fitted[..], [2.2; 4], epsilon = 1e-14);
    }
}

#[test]
fn the_basis_is_that_of_the_recursion() {
    let (inner, values) = ([1.5, 2.0, 2.0, 3.7], [1.0, 1.2, 1.5, 1.9, 2.0, 3.0, 3.9, 4.0]);
    for degree in 0..=7 {
        let knots = [&vec![1.0; degree + 1], &inner[..], &vec![4.0; degree + 1]].concat();
        let cell = |i: usize, j| plain::b_spline(&knots, degree, j, values[i]);
        let design = Basis::new(degree, &inner, 1.0..=4.0).unwrap().design(&values).unwrap();
        assert_relative_eq!(design, Matrix::from_fn(8, degree + 5, cell), epsilon = 1e-12);
    }
}

#[test]
fn bad_bases_are_refused() {
    let basis = |degree, inner: &[f64]| Basis::new(degree, inner, 0.0..=1.0);
    assert!(basis(8, &[]).is_err());
    assert!(basis(2, &[0.6, 0.5]).is_err());
    assert!(basis(2, &[1.5]).is_err());
    assert!(basis(2, &[0.5; MAX_KNOTS]).is_ok());
    assert!(basis(2, &[0.5; MAX_KNOTS + 1]).is_err());
    assert!(Basis::new(2, &[], 1.0..=1.0).is_err());
    let kind = Kind::Spline(SplineOptions::monotone(2, usize::MAX / 2));
    assert!(Transform::new(&[1.0, 2.0], None, &kind, &Context::new(1, &Silent)).is_err());
}

#[test]
fn disparities_are_normalized_and_may_not_collapse() {
    let (values, context) = ([1.0, 2.0, 2.0], Context::new(1, &Silent));
    let transform = Transform::new(&values, None, &Kind::Ratio, &context).unwrap();
    let mut disparities = Disparities::scaled(&values, 3.0).unwrap();
    assert_eq!(disparities.values, [3.0, 6.0, 6.0]);
    disparities.refit(&transform, &[5.0, 1.0, 4.0], 36.0, &context).unwrap();
    assert_relative_eq!(disparities.values[..], [2.0, 4.0, 4.0], epsilon = 1e-14);
    assert!(disparities.refit(&transform, &[0.0; 3], 36.0, &context).is_err());
}
