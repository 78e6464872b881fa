//! Three-way scaling without a constraint. The state is one configuration for each source.

use super::sources::Sources;
use crate::linalg::Laplacian;
use crate::models::symmetric::{unit_sized, Schedule};
use crate::models::{Fields, Model, State};
use crate::transforms::Source;
use crate::{Context, Result};

pub struct Separate<'a> {
    sources: &'a [Source<'a>],
    laplacians: Vec<Laplacian<'a>>,
    schedule: Schedule,
}

#[derive(Default)]
pub struct Work {
    sources: Sources,
    /// The first source's start, rescaled.
    start: Vec<f64>,
}

impl<'a> Separate<'a> {
    pub fn new(sources: &'a [Source<'a>], schedule: Schedule, context: &Context) -> Result<Self> {
        let factored =
            |source: &'a Source| Laplacian::factored(source.pairs.graph.borrowed(), 0.0, context);
        Ok(Self {
            sources,
            laplacians: sources.iter().map(factored).collect::<Result<_>>()?,
            schedule,
        })
    }
}

impl Model for Separate<'_> {
    type Work = Work;

    fn begin(&self, state: &mut State, work: &mut Work, context: &Context) -> Result<f64> {
        state.iter_mut().for_each(|x| *x = unit_sized(x));
        let (factor, loss) = work.sources.rescale(self.sources, |k| state[k].clone(), context)?;
        state.iter_mut().for_each(|x| *x *= factor);
        work.start = state[0].as_slice().to_vec();
        Ok(loss)
    }

    fn evaluate(&self, state: &State, work: &mut Work, context: &Context) -> Result<f64> {
        work.sources.evaluate(
            self.sources,
            |k| state[k].clone(),
            self.schedule.refits(work.sources.steps),
            context,
        )
    }

    fn step(&self, state: &State, work: &mut Work, context: &Context) -> Result<State> {
        work.sources.steps += 1;
        let each = self.laplacians.iter().zip(&work.sources.passes).zip(state);
        each.map(|((v, pass), x)| v.solve(&pass.forces, x, context)).collect()
    }

    fn converged(&self, work: &Work, old: f64, new: f64, eps: f64) -> bool {
        self.schedule.refits(work.sources.steps) && old - new < eps
    }

    fn finish(&self, _: &State, work: Work, context: &Context) -> Result<Fields> {
        let mut fields = work.sources.fields(self.sources, context)?;
        fields.push(("start", work.start));
        Ok(fields)
    }
}
