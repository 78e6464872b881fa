mod common;

use common::Random;
use smacofrs_core::driver::{fit, Control};
use smacofrs_core::models::constraints::{Constrained, Free};
use smacofrs_core::models::symmetric::{Scaling, ScalingOptions};
use smacofrs_core::pairs::Pairs;
use smacofrs_core::transforms::{Kind, Source};
use smacofrs_core::{memory, Context, Error, Host, Result};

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
    let pairs = Pairs::new(10, None, &values, None).unwrap();
    let source = Source::new(pairs, &Kind::Ratio, &context).unwrap();
    let model = Scaling::new(&source, &Free, ScalingOptions::default(), &context).unwrap();
    let starts = vec![Constrained::new(random.matrix(10, 2)); 3];
    let outcome = fit(&model, starts, &Control::new(usize::MAX, f64::NEG_INFINITY), &context);
    assert_eq!(outcome.err(), Some(Error::Interrupted));
}

#[test]
fn an_impossible_allocation_is_an_error() {
    assert_eq!(memory::zeros::<f64>(1 << 57), Err(Error::Memory { bytes: 2_f64.powi(60) }));
}
