mod common;

use approx::assert_relative_eq;
use common::{seeded, Random};
use proptest::prelude::*;
use smacofrs_core::driver::{fit, Control, Stop};
use smacofrs_core::models::constraints::{
    Constraint, Free, PenalizedSphere, Quadric, Sphere, SurfaceKind,
};
use smacofrs_core::models::{Bounded, ColumnWeights, Model, Scaling, Slide, State};
use smacofrs_core::pairs::{packed_distances, pair_count, Pairs, Rectangle};
use smacofrs_core::transforms::{Kind, Source, SplineOptions, Ties};
use smacofrs_core::{memory, Context, Error, Host, Matrix, Result, Silent};

fn assert_descends(model: &impl Model, start: State, accelerate: bool) {
    let control = Control { accelerate, ..Control::new(40, 1e-12) };
    let history =
        fit(model, vec![start], &control, &Context::new(1, &Silent)).unwrap().best.history;
    assert!(history.windows(2).all(|pair| pair[1] <= pair[0] * (1.0 + 1e-12)), "{history:?}");
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn stress_never_rises(seed: u64, n in 5..25_usize, p in 2..4_usize, accelerate: bool) {
        let (mut random, context) = (Random(seed), Context::new(1, &Silent));
        let (values, weights, x) =
            (random.vector(pair_count(n)), random.vector(pair_count(n)), random.matrix(n, p));
        let pairs = || Pairs::new(n, None, &values, Some(&weights)).unwrap();
        let constraints: [&dyn Constraint; 4] =
            [&Free, &Sphere, &PenalizedSphere(10.0), &Quadric(SurfaceKind::Parabola)];
        for (kind, constraint) in [
            Kind::Ratio,
            Kind::Interval,
            Kind::Ordinal(Ties::Primary),
            Kind::Spline(SplineOptions::monotone(2, 2)),
        ]
        .iter()
        .zip(constraints.into_iter().cycle().skip(n))
        {
            let source = Source::new(pairs(), kind, &context).unwrap();
            assert_descends(
                &Scaling::new(&source, constraint, &context).unwrap(),
                vec![x.clone()],
                accelerate,
            );
        }
        assert_descends(&Bounded::new(&pairs(), &values).unwrap(), vec![x.clone()], accelerate);
        let cells = random.vector(n * n);
        let square = || Rectangle::hollow(n, &cells, None).unwrap();
        assert_descends(
            &Slide::new(square(), &context).unwrap(),
            vec![x.clone(), Matrix::zeros(1, p)],
            accelerate,
        );
        assert_descends(
            &ColumnWeights::new(square()).unwrap(),
            vec![x, Matrix::repeat(n, p, 1.0)],
            accelerate,
        );
    }

    #[test]
    fn many_starts_find_a_planted_map(seed: u64, n in 5..20_usize, accelerate: bool) {
        let (mut random, context) = (Random(seed), Context::new(2, &Silent));
        let mut values = vec![0.0; pair_count(n)];
        packed_distances(&random.matrix(n, 2), 0..values.len(), &mut values);
        let source =
            Source::new(Pairs::new(n, None, &values, None).unwrap(), &Kind::Ratio, &context)
                .unwrap();
        let starts = (0..12).map(|_| vec![random.matrix(n, 2)]).collect();
        let control = Control { accelerate, ..Control::new(100_000, 1e-16) };
        let found =
            fit(&Scaling::new(&source, &Free, &context).unwrap(), starts, &control, &context)
                .unwrap();
        assert_relative_eq!(found.best.loss, 0.0, epsilon = 1e-10);
        prop_assert_eq!(found.best.stop, Stop::Converged);
    }
}

struct Impatient;

impl Host for Impatient {
    fn poll(&self, _: usize) -> Result<()> {
        Err(Error::Interrupted)
    }
}

#[test]
fn the_host_can_stop_endless_runs_on_all_threads() {
    let (mut random, context) = (Random(1), Context::new(2, &Impatient));
    let values = random.vector(45);
    let source =
        Source::new(Pairs::new(10, None, &values, None).unwrap(), &Kind::Ratio, &context).unwrap();
    let starts = vec![vec![random.matrix(10, 2)]; 3];
    let outcome = fit(
        &Scaling::new(&source, &Free, &context).unwrap(),
        starts,
        &Control::new(usize::MAX, f64::NEG_INFINITY),
        &context,
    );
    assert_eq!(outcome.err(), Some(Error::Interrupted));
}

#[test]
fn an_impossible_allocation_is_an_error() {
    assert_eq!(memory::zeros::<f64>(1 << 57), Err(Error::Memory { bytes: 2_f64.powi(60) }));
}
