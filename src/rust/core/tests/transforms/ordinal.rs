use smacofrs_core::transforms::{Kind, Ties, Transform, Warm};
use smacofrs_core::{Context, Silent};

use crate::common::Random;
use crate::plain;

const APPROACHES: [Ties; 3] = [Ties::Primary, Ties::Secondary, Ties::Tertiary];

/// Ways to turn a uniform number into one of `len` values, for every mix of short and long ties.
const PATTERNS: [fn(f64, f64) -> f64; 7] = [
    |u, _| u,
    |u, _| (7.0 * u).ceil() / 7.0,
    |u, len| (u * len / 3.0).ceil() * 3.0 / len,
    |u, len| (u * len / 30.0).ceil() * 30.0 / len,
    |u, _| u.clamp(0.1, 0.6),
    |u, len| (u.powi(4) * len).ceil() / len - 0.01,
    |u, _| (-200.0 * u).exp(),
];

/// Fits several `y` in turn, each from what the last one left, and compares with the plain fits.
fn check(random: &mut Random, values: &[f64], weighted: bool, ties: Ties, trends: &[f64]) {
    let (len, kind) = (values.len(), Kind::Ordinal(ties));
    let mut weights = vec![2.0; len];
    if weighted {
        weights = random.vector(len).iter().map(|u| (u - 0.1).max(0.0)).collect();
        weights[0] = 1.0;
    }
    let context = Context::new(2, &Silent);
    let transform = Transform::new(values, Some(&weights), &kind, &context).unwrap();
    let (mut warm, mut fitted) = (Warm::default(), vec![0.0; len]);
    let noise = random.vector(len);
    for &trend in trends {
        let mut y: Vec<f64> =
            values.iter().zip(&noise).map(|(x, noise)| trend * x + noise).collect();
        y.iter_mut().for_each(|y| *y = if y.is_nan() { 9.0 } else { *y + 0.1 * random.uniform() });
        transform.fit(&y, &mut fitted, &mut warm, &context).unwrap();
        let expected = plain::fit(&kind, values, &y, &weights);
        let worst = plain::worst_difference(&fitted, &expected, values, &weights);
        assert!(worst < 1e-10 * trend.max(1.0), "{len} {weighted} {ties:?} {trend}: {worst}");
    }
}

fn draw(random: &mut Random, pattern: fn(f64, f64) -> f64, len: usize) -> Vec<f64> {
    random.vector(len).iter().map(|&u| pattern(u, len as f64)).collect()
}

#[test]
fn fits_are_the_plain_ones_whatever_came_before() {
    let mut random = Random(1);
    for len in [1, 2, 5, 33, 70, 190, 700, 2500] {
        for pattern in PATTERNS {
            for (ties, weighted) in APPROACHES.into_iter().flat_map(|t| [(t, false), (t, true)]) {
                let mut values = draw(&mut random, pattern, len);
                values.iter_mut().skip(9).step_by(50).for_each(|value| *value = f64::NAN);
                check(&mut random, &values, weighted, ties, &[1.0, 1.0, 1e4, 30.0, -0.1, 0.01]);
            }
        }
    }
}

#[test]
fn fits_in_several_segments_are_the_plain_ones() {
    let mut random = Random(2);
    for (k, pattern) in PATTERNS.into_iter().enumerate() {
        let values = draw(&mut random, pattern, if k == 0 { 140_000 } else { 70_000 });
        check(&mut random, &values, k % 2 == 1, Ties::Primary, &[1.0, 0.01]);
        check(&mut random, &values, k % 2 == 0, APPROACHES[1 + k % 2], &[0.1]);
    }
}

#[test]
fn secondary_ties_get_the_very_same_disparity() {
    let (mut random, context) = (Random(3), Context::new(1, &Silent));
    let values: Vec<f64> = (0..3000).map(|k| f64::from(k / 6)).collect();
    let y: Vec<f64> = values.iter().map(|value| value / 30.0 + random.uniform()).collect();
    let weights = random.vector(y.len());
    let kind = Kind::Ordinal(Ties::Secondary);
    let transform = Transform::new(&values, Some(&weights), &kind, &context).unwrap();
    let mut fitted = vec![0.0; y.len()];
    transform.fit(&y, &mut fitted, &mut Warm::default(), &context).unwrap();
    assert!(fitted.chunks(6).all(|tie| tie.iter().all(|&value| value == tie[0])));
    assert!(fitted.is_sorted() && fitted[0] < fitted[2999]);
}

#[test]
fn values_that_are_all_missing_are_refused() {
    let (kind, context) = (Kind::Ordinal(Ties::Primary), Context::new(1, &Silent));
    assert!(Transform::new(&[f64::NAN; 3], None, &kind, &context).is_err());
}
