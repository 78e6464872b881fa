//! The models with upper bounds, against solutions known from geometry.

mod common;

use approx::assert_abs_diff_eq;
use common::Random;
use smacofrs_core::driver::{fit, Control};
use smacofrs_core::models::bounded::{Absolute, Bounded, Deviations, Plain};
use smacofrs_core::models::Configuration;
use smacofrs_core::pairs::Pairs;
use smacofrs_core::{Context, Host, Matrix, Result};

const BOTH: [Deviations; 2] = [Deviations::OfDistances, Deviations::OfSquares];

struct Quiet;

impl Host for Quiet {
    fn poll(&self, _: usize) -> Result<()> {
        Ok(())
    }
}

fn starts(count: usize, objects: usize, dimensions: usize) -> Vec<Configuration> {
    let mut random = Random(7);
    (0..count).map(|_| Configuration { conf: random.matrix(objects, dimensions) }).collect()
}

fn distances(x: &Matrix) -> Vec<f64> {
    let n = x.nrows();
    (0..n).flat_map(|j| (j + 1..n).map(move |i| (x.row(i) - x.row(j)).norm())).collect()
}

#[test]
fn four_points_within_unit_distance_spread_as_geometry_says() {
    let context = Context::new(1, &Quiet);
    let ones = [1.0; 6];
    let pairs = Pairs::new(4, None, &ones, None).unwrap();
    // The largest sum of distances is that of a unit triangle and a point halfway along one of
    // its arcs. The largest sum of squares is that of a triangle with one corner
    // taken twice.
    let largest_sums = [4.0 + 2.0 * (2.0 - 3_f64.sqrt()).sqrt(), 5.0];
    for (deviations, largest) in BOTH.into_iter().zip(largest_sums) {
        let model = Absolute::new(Bounded::new(&pairs, &ones).unwrap(), deviations).unwrap();
        let best =
            fit(&model, starts(20, 4, 2), &Control::new(1000, 1e-13), &context).unwrap().best;
        assert_abs_diff_eq!(best.loss, 1.0 - largest / 6.0, epsilon = 1e-8);
    }
}

#[test]
fn absolute_losses_fall_and_keep_the_bounds() {
    let (mut random, context) = (Random(2), Context::new(1, &Quiet));
    let values: Vec<f64> = random.vector(45).iter().map(|value| value + 0.5).collect();
    let weights = random.vector(45);
    let pairs = Pairs::new(10, None, &values, Some(&weights)).unwrap();
    for (deviations, power) in BOTH.into_iter().zip([1, 2]) {
        let model = Absolute::new(Bounded::new(&pairs, &values).unwrap(), deviations).unwrap();
        let best =
            fit(&model, starts(1, 10, 2), &Control::new(1000, 1e-12), &context).unwrap().best;
        assert!(best.history.windows(2).all(|pair| pair[1] <= pair[0] + 1e-12));
        let mut loss = 0.0;
        let mut total = 0.0;
        for (k, distance) in distances(&best.state.conf).into_iter().enumerate() {
            assert!(distance <= values[k] * (1.0 + 1e-8));
            loss += weights[k] * (values[k].powi(power) - distance.powi(power)).abs();
            total += weights[k] * values[k].powi(power);
        }
        assert_abs_diff_eq!(best.loss, loss / total, epsilon = 1e-12);
    }
}

#[test]
fn an_absolute_loss_refuses_a_bound_above_its_dissimilarity() {
    let pairs = Pairs::new(3, None, &[1.0; 3], None).unwrap();
    for limit in [1.1, f64::INFINITY] {
        let bounded = Bounded::new(&pairs, &[1.0, limit, 1.0]).unwrap();
        assert!(Absolute::new(bounded, Deviations::OfDistances).is_err());
    }
}

#[test]
fn in_full_dimension_every_start_finds_the_one_minimum() {
    let (context, control) = (Context::new(1, &Quiet), Control::new(10_000, 1e-14));
    // These break the triangle inequality, so the best map is a line. Its two short distances
    // are 4/3 when they are free, and 1 under their bounds.
    let values = [1.0, 3.0, 1.0];
    let pairs = Pairs::new(3, None, &values, None).unwrap();
    let free = Plain::new(&pairs, &context).unwrap();
    for start in fit(&free, starts(5, 3, 2), &control, &context).unwrap().starts {
        assert_abs_diff_eq!(start.loss, 1.0 / 33.0, epsilon = 1e-10);
    }
    let below = Bounded::new(&pairs, &values).unwrap();
    for start in fit(&below, starts(5, 3, 2), &control, &context).unwrap().starts {
        assert_abs_diff_eq!(start.loss, 1.0 / 11.0, epsilon = 1e-8);
    }
}
