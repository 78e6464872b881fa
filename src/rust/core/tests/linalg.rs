mod common;

use approx::assert_relative_eq;
use common::{seeded, Random};
use proptest::prelude::*;
use smacofrs_core::linalg::{
    coordinate_descent, leading_eigenpairs, ActiveSet, Cholesky, Eigen, Laplacian, Solves,
};
use smacofrs_core::pairs::{Graph, Weights};
use smacofrs_core::{Context, Error, Host, Matrix, Result, Silent};

#[test]
fn many_eigenpairs_of_a_large_matrix_are_the_planted_ones() {
    let (mut random, n) = (Random(1), 270);
    let basis = random.matrix(n, n).qr().q();
    // Tied pairs, then zeros, then negative values.
    let value =
        |k: usize| if k < 200 { (50.0 - (k / 2) as f64).max(0.0) } else { -(k as f64).sqrt() };
    let spectrum: Vec<f64> = (0..n).map(|k| 1e100 * value(k)).collect();
    let matrix = &basis * Matrix::from_partial_diagonal(n, n, &spectrum) * basis.transpose();
    // By iteration, and from the whole matrix.
    for count in [40, 120] {
        let context = Context::new(1, &Silent);
        let eigen = leading_eigenpairs(n, count, |x| Ok(&matrix * x), &context).unwrap();
        let values = Matrix::from_partial_diagonal(count, count, &spectrum[..count]);
        assert_relative_eq!(eigen.values[..], spectrum[..count], epsilon = 1e90);
        assert_relative_eq!(&matrix * &eigen.vectors, &eigen.vectors * values, epsilon = 1e92);
        let identity = Matrix::identity(count, count);
        assert_relative_eq!(eigen.vectors.tr_mul(&eigen.vectors), identity, epsilon = 1e-12);
    }
}

/// Solves for a drifting planted map again and again, as a fit does.
fn solves_follow_a_planted_map(
    n: usize,
    shift: f64,
    rounds: usize,
    weight: impl Fn(usize, usize, f64) -> f64,
) {
    let (mut random, context) = (Random(2), Context::new(2, &Silent));
    let (mut weights, mut dense) = (Vec::new(), Matrix::identity(n, n) * shift);
    Graph::complete(n, Weights::Equal(1.0)).for_each(|_, i, j| {
        let weight = weight(i, j, random.uniform());
        weights.push(weight);
        for (a, b, sign) in [(i, i, 1.0), (j, j, 1.0), (i, j, -1.0), (j, i, -1.0)] {
            dense[(a, b)] += sign * weight;
        }
    });
    let graph = Graph::complete(n, Weights::new(weights));
    // A matrix that is prepared for many solves would be factored at this size, but for few gaps.
    let laplacian = if (0..n).any(|pair| graph.weights.at(pair).fract() > 0.0) {
        Laplacian::new(graph, &context).unwrap()
    } else {
        Laplacian::factored(graph, shift, &context).unwrap()
    };
    let solves = Solves::default();
    let mut planted = laplacian.in_range(random.matrix(n, 2));
    for round in 0..rounds {
        let guess = planted.clone();
        planted += laplacian.in_range(random.matrix(n, 2)) * 0.01;
        let rhs = &dense * &planted;
        let solved = laplacian.recalling(&solves).solve(&rhs, &guess, &context).unwrap();
        assert_relative_eq!(solved, planted, epsilon = 1e-8);
        if round == 0 {
            let afresh = laplacian.solve(&rhs, &guess, &context).unwrap();
            assert_relative_eq!(afresh, planted, epsilon = 1e-8);
        }
    }
}

#[test]
fn tables_with_gaps_are_solved_without_a_factor() {
    solves_follow_a_planted_map(450, 0.0, 3, |i, j, _| f64::from(i + j != 9));
    solves_follow_a_planted_map(450, 0.7, 3, |_, _, u| 2.0 * f64::from(u > 0.01));
    // One object has a single pair, and another has none.
    let lonely = |i, j, u| f64::from(if i >= 598 { i == 598 && j == 0 } else { u > 0.01 });
    solves_follow_a_planted_map(600, 0.0, 3, lonely);
}

#[test]
fn large_tables_with_unequal_weights_are_solved_however_hard() {
    solves_follow_a_planted_map(700, 0.0, 20, |_, _, u| u * u);
    solves_follow_a_planted_map(700, 0.0, 2, |i, j, u| f64::from(i - j < 4) * (1.0 + u));
}

#[test]
fn dense_decompositions_heed_an_interrupt() {
    struct Impatient;
    impl Host for Impatient {
        fn poll(&self, _: usize) -> Result<()> {
            Err(Error::Interrupted)
        }
    }
    let context = Context::new(1, &Impatient);
    while context.check().is_ok() {}
    let matrix = Matrix::identity(300, 300);
    let interrupted = Some(Error::Interrupted);
    assert_eq!(Eigen::with_leading_vectors(matrix.clone(), 2, &context).err(), interrupted);
    assert_eq!(leading_eigenpairs(300, 100, |x| Ok(x.clone()), &context).err(), interrupted);
    assert_eq!(Cholesky::new(matrix, &context).err(), interrupted);
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn a_laplacian_solve_inverts_it_within_each_group(
        seed: u64,
        n in 3..150_usize,
        groups in 1..4_usize,
        factored: bool,
    ) {
        let (mut random, context) = (Random(seed), Context::new(2, &Silent));
        let (mut weights, mut dense) = (Vec::new(), Matrix::zeros(n, n));
        Graph::complete(n, Weights::Equal(1.0)).for_each(|_, i, j| {
            let weight = if i % groups == j % groups { random.uniform() } else { 0.0 };
            weights.push(weight);
            for (a, b, sign) in [(i, i, 1.0), (j, j, 1.0), (i, j, -1.0), (j, i, -1.0)] {
                dense[(a, b)] += sign * weight;
            }
        });
        let graph = Graph::complete(n, Weights::new(weights));
        let laplacian = if factored {
            Laplacian::factored(graph, 0.0, &context)
        } else {
            Laplacian::new(graph, &context)
        }
        .unwrap();
        // Its range holds exactly the vectors that are centred within each group.
        let planted = &dense * random.matrix(n, 4);
        let solved = laplacian.solve(&(&dense * &planted), &random.matrix(n, 4), &context).unwrap();
        assert_relative_eq!(solved, planted, epsilon = 1e-9);
    }

    #[test]
    fn planted_eigenvalues_are_found_when_tied_or_outweighed(
        seed: u64,
        n in prop_oneof![6..41_usize, 41..130_usize],
        tied: bool,
    ) {
        let mut random = Random(seed);
        let basis = random.matrix(n, n).qr().q();
        let leading = if tied { [2.0, 2.0, 2.0] } else { [3.0, 2.0, 1.5] };
        let spectrum = [&leading[..], &[-50.0], &random.vector(n - 4)].concat();
        let matrix = &basis * Matrix::from_partial_diagonal(n, n, &spectrum) * basis.transpose();
        let eigen =
            leading_eigenpairs(n, 3, |x| Ok(&matrix * x), &Context::new(1, &Silent)).unwrap();
        assert_relative_eq!(eigen.values[..], leading[..], epsilon = 1e-10);
        assert_relative_eq!(
            &matrix * &eigen.vectors,
            &eigen.vectors * Matrix::from_partial_diagonal(3, 3, &leading),
            epsilon = 1e-8
        );
    }

    #[test]
    fn both_nonnegative_solvers_find_a_planted_minimum(seed: u64, n in 1..25_usize) {
        let mut random = Random(seed);
        let mut design = random.matrix(2 * n, n);
        design.column_iter_mut().for_each(|mut column| _ = column.normalize_mut());
        let gram = design.tr_mul(&design);
        // Where the planted solution is zero, the gradient pushes against the bound.
        let signed = random.matrix(n, 1);
        let planted = signed.map(|value| value.max(0.0));
        let linear = &gram * &planted + (signed - &planted);
        let (mut by_cycles, mut by_sets) = (random.vector(n), random.vector(n));
        coordinate_descent(&gram, linear.as_slice(), 0, &mut by_cycles);
        ActiveSet::minimize(
            &gram,
            linear.as_slice(),
            &mut by_sets,
            &vec![1e-13; n],
            &Context::new(1, &Silent),
        )
        .unwrap();
        assert_relative_eq!(by_cycles[..], planted.as_slice(), epsilon = 1e-9);
        assert_relative_eq!(by_sets[..], planted.as_slice(), epsilon = 1e-9);
    }
}
