mod common;

use approx::assert_relative_eq;
use common::{seeded, Random};
use proptest::prelude::*;
use smacofrs_core::transforms::{Kind, Ties, Transform, Warm};
use smacofrs_core::{Context, Silent};

/// Monotone regression by the textbook method. Each block is (sum, weight, members).
fn plain_ordinal(values: &[f64], y: &[f64], weights: &[f64], ties: Ties) -> Vec<f64> {
    let mut order: Vec<usize> = (0..y.len()).collect();
    order.sort_by(|&a, &b| values[a].total_cmp(&values[b]).then(y[a].total_cmp(&y[b])));
    let (mut blocks, mut within) = (Vec::<(f64, f64, usize)>::new(), vec![0.0; y.len()]);
    for unit in order.chunk_by(|&a, &b| ties != Ties::Primary && values[a] == values[b]) {
        let mut block = (
            unit.iter().map(|&k| weights[k] * y[k]).sum::<f64>(),
            unit.iter().map(|&k| weights[k]).sum::<f64>(),
            unit.len(),
        );
        if ties == Ties::Tertiary {
            unit.iter().for_each(|&k| within[k] = y[k] - block.0 / block.1);
        }
        while let Some(&last) = blocks.last().filter(|last| last.0 / last.1 > block.0 / block.1) {
            block = (block.0 + last.0, block.1 + last.1, block.2 + last.2);
            blocks.pop();
        }
        blocks.push(block);
    }
    let levels = blocks.iter().flat_map(|block| std::iter::repeat_n(block.0 / block.1, block.2));
    order.iter().zip(levels).for_each(|(&k, level)| within[k] += level);
    within
}

proptest! {
    #![proptest_config(seeded(120))]

    /// The sizes span one segment and several; the trends, many blocks and a single one.
    #[test]
    fn ordinal_fits_are_the_plain_ones_whatever_came_before(
        seed: u64,
        len in prop_oneof![1..200_usize, 2000..3000_usize, 70_000..100_000_usize],
        levels in prop::sample::select(vec![1.0, 7.0, 300.0, 2e4, 1e15]),
        weighted: bool,
        capped: bool,
        ties in prop::sample::select(vec![Ties::Primary, Ties::Secondary, Ties::Tertiary]),
    ) {
        let (mut random, context) = (Random(seed), Context::new(2, &Silent));
        let cap = if capped { 0.4 } else { 1.0 };
        let values: Vec<f64> = random
            .vector(len)
            .iter()
            .map(|value| (value.min(cap) * levels).ceil() / levels)
            .collect();
        let weights = if weighted { random.vector(len) } else { vec![1.0; len] };
        let transform =
            Transform::new(&values, Some(&weights), &Kind::Ordinal(ties), &context).unwrap();
        let (mut warm, mut fitted) = (Warm::default(), vec![0.0; len]);
        for trend in [1.0, 1e6, -0.1, 0.01] {
            let y: Vec<f64> = values.iter().map(|value| trend * value + random.uniform()).collect();
            transform.fit(&y, &mut fitted, &mut warm, &context).unwrap();
            let worst = fitted
                .iter()
                .zip(plain_ordinal(&values, &y, &weights, ties))
                .map(|(a, b)| (a - b).abs())
                .fold(0.0, f64::max);
            assert_relative_eq!(worst, 0.0, epsilon = 1e-10 * trend.max(1.0));
        }
    }

    #[test]
    fn an_interval_fit_leaves_residuals_orthogonal_to_its_line(seed: u64, len in 2..100_usize) {
        let (mut random, context) = (Random(seed), Context::new(1, &Silent));
        let (values, weights, y) = (random.matrix(len, 1), random.vector(len), random.vector(len));
        let mut fitted = vec![0.0; len];
        let transform =
            Transform::new(values.as_slice(), Some(&weights), &Kind::Interval, &context).unwrap();
        transform.fit(&y, &mut fitted, &mut Warm::default(), &context).unwrap();
        for power in 0..2 {
            let product: f64 =
                (0..len).map(|k| weights[k] * (y[k] - fitted[k]) * values[k].powi(power)).sum();
            assert_relative_eq!(product, 0.0, epsilon = 1e-12);
        }
    }
}
