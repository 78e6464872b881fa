mod common;

use approx::assert_relative_eq;
use common::{seeded, Random};
use proptest::prelude::*;
use smacofrs_core::pairs::{
    column_start, pair_at, pair_count, position, product, Edge, Offset, Pairs, Shape, Table,
    Weights,
};
use smacofrs_core::{Context, Matrix, Silent};

fn all_pairs(n: usize) -> Vec<(usize, usize)> {
    (0..n).flat_map(|j| (j + 1..n).map(move |i| (i, j))).collect()
}

/// The loss, and the forces on the points and on the anchors, one pair at a time.
fn plain_pass(
    pairs: &[(usize, usize)],
    x: &Matrix,
    y: &Matrix,
    terms: impl Fn(usize) -> [f64; 3],
) -> (f64, Matrix, Matrix) {
    let (mut loss, mut forces, mut reactions) = (0.0, x * 0.0, y * 0.0);
    for (k, &(i, j)) in pairs.iter().enumerate() {
        let ([target, weight, offset], difference) = (terms(k), x.row(i) - y.row(j));
        let distance = (difference.norm_squared() + offset).sqrt();
        loss += weight * (target - distance).powi(2);
        if distance > 0.0 {
            let force = difference * (weight * target / distance);
            forces.set_row(i, &(forces.row(i) + &force));
            reactions.set_row(j, &(reactions.row(j) + force));
        }
    }
    (loss, forces, reactions)
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn the_vectorized_pass_is_the_plain_one(
        seed: u64,
        n in prop_oneof![2..40_usize, 255..300_usize],
        p in 1..8_usize,
        weighted: bool,
        triangle: bool,
        offset in 0..3,
        power in -2..3,
    ) {
        let (mut random, size) = (Random(seed), 1e40_f64.powi(power));
        let mut x = random.matrix(n, p) * size;
        x.set_row(0, &x.row(n - 1).into_owned());
        let y = if triangle { x.clone() } else { random.matrix(130, p) * size };
        let pairs = if triangle {
            all_pairs(n)
        } else {
            (0..130).flat_map(|j| (0..n).map(move |i| (i, j))).collect()
        };
        let targets = random.vector(pairs.len());
        let offsets: Vec<f64> =
            random.vector(pairs.len()).iter().map(|value| value * size * size).collect();
        let weights =
            if weighted { Weights::new(random.vector(pairs.len())) } else { Weights::Equal(0.5) };
        let kind =
            [Offset::None, Offset::Constant(offsets[0]), Offset::Each(&offsets)][offset as usize];
        let table = Table { scale: size, offset: kind, ..Table::new(&targets, &weights) };
        let shape = if triangle { Shape::Triangle } else { Shape::Rectangle };
        let pull = |threads| table.pull(shape, &x, &y, &Context::new(threads, &Silent)).unwrap();
        let (one, two) = (pull(1), pull(2));
        let terms = |k: usize| {
            [size * targets[k], weights.at(k), [0.0, offsets[0], offsets[k]][offset as usize]]
        };
        let (loss, forces, reactions) = plain_pass(&pairs, &x, &y, terms);
        assert_relative_eq!(one.loss, loss, max_relative = 1e-13, epsilon = 0.0);
        assert_relative_eq!(one.forces, forces, epsilon = 1e-12 * size);
        assert_relative_eq!(one.reactions, reactions, epsilon = 1e-12 * size);
        prop_assert_eq!((one.loss, one.forces), (two.loss, two.forces));
    }

    #[test]
    fn packed_small_and_listed_passes_agree_with_the_plain_one(
        seed: u64,
        n in prop_oneof![2..30_usize, 260..270_usize],
        p in 1..7_usize,
    ) {
        let (mut random, context, pairs) = (Random(seed), Context::new(2, &Silent), all_pairs(n));
        let (x, values, weights) =
            (random.matrix(n, p), random.vector(pairs.len()), random.vector(pairs.len()));
        let edges: Vec<Edge> = pairs.iter().map(|&(i, j)| [i as u32, j as u32]).collect();
        let (loss, forces, reactions) =
            plain_pass(&pairs, &x, &x, |k| [values[k], weights[k], 0.0]);
        for edges in [None, Some(&edges[..])] {
            let pass = Pairs::new(n, edges, &values, Some(&weights))
                .unwrap()
                .pass(&values, 1.0, &x, &context)
                .unwrap();
            assert_relative_eq!(pass.loss, loss, max_relative = 1e-13);
            assert_relative_eq!(pass.forces, &forces - &reactions, epsilon = 1e-12);
        }
        let gapped: Vec<f64> =
            values.iter().zip(&weights).map(|(&v, &w)| if w < 0.3 { f64::NAN } else { v }).collect();
        let known = |k: usize| [2.0 * values[k], f64::from(weights[k] >= 0.3), 0.0];
        let (loss, forces, reactions) = plain_pass(&pairs, &x, &x, known);
        let table = Pairs::new(n, None, &gapped, None).unwrap();
        let pass = table.pass(&table.values, 2.0, &x, &context).unwrap();
        assert_relative_eq!(pass.loss, loss, max_relative = 1e-13);
        assert_relative_eq!(pass.forces, forces - reactions, epsilon = 1e-12);
        let square =
            Matrix::from_fn(n, n, |i, j| if i == j { 0.0 } else { values[position(n, i, j)] });
        assert_relative_eq!(product(&values, &x, &context).unwrap(), square * x, epsilon = 1e-12);
    }

    #[test]
    fn dimension_weights_stretch_each_column(seed: u64, n in 1..90_usize, p in 1..5_usize) {
        let mut random = Random(seed);
        let (x, y, stretch) = (random.matrix(n, p), random.matrix(3, p), random.matrix(3, p));
        let (targets, weights) = (random.vector(3 * n), Weights::new(random.vector(3 * n)));
        let table = Table { stretch: Some(&stretch), ..Table::new(&targets, &weights) };
        let pull = table.pull(Shape::Rectangle, &x, &y, &Context::new(1, &Silent)).unwrap();
        let (mut loss, mut forces) = (0.0, &x * 0.0);
        for j in 0..3 {
            let factors = Matrix::from_diagonal(&stretch.row(j).transpose());
            let pairs: Vec<_> = (0..n).map(|i| (i, j)).collect();
            let terms = |i: usize| [targets[j * n + i], weights.at(j * n + i), 0.0];
            let own = plain_pass(&pairs, &(&x * &factors), &(&y * &factors), terms);
            (loss, forces) = (loss + own.0, forces + own.1 * &factors);
            assert_relative_eq!(pull.reactions.row(j), (own.2 * factors).row(j), epsilon = 1e-12);
        }
        assert_relative_eq!(pull.loss, loss, max_relative = 1e-13);
        assert_relative_eq!(pull.forces, forces, epsilon = 1e-12);
    }

    #[test]
    fn positions_are_right_past_two_to_the_31(n in 70_000..3_000_000_usize, a: usize, b: usize) {
        let j = a % (n - 1);
        let i = j + 1 + b % (n - j - 1);
        let expected = (j as u128 * (2 * n - j - 1) as u128 / 2) as usize + i - j - 1;
        prop_assert_eq!(position(n, i, j), expected);
        prop_assert_eq!(pair_at(n, expected), [i, j]);
        prop_assert_eq!(pair_at(n, column_start(n, j)), [j + 1, j]);
        prop_assert_eq!(pair_at(n, pair_count(n) - 1), [n - 1, n - 2]);
    }
}
