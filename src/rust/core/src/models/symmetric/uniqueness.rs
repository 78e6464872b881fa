//! Distances with a unique dimension for each object, `sqrt(d^2 + u_i^2 + u_j^2)`.
//!
//! The state is that of the constraint on the common dimensions, followed by `u`.
//! The n unique dimensions are never formed.

use crate::linalg::{ratio_or_zero, scale_rows, Laplacian};
use crate::models::constraints::Constraint;
use crate::models::symmetric::unit_sized;
use crate::models::{Fields, Model, State};
use crate::pairs::lanes::update;
use crate::pairs::{normalizer, product, Pairs};
use crate::transforms::{Disparities, Kind, Transform};
use crate::{memory, Context, Matrix, Result};

pub struct Uniqueness<'a> {
    pairs: &'a Pairs<'a>,
    transform: Transform<'a>,
    laplacian: Laplacian<'a>,
    constraint: &'a dyn Constraint,
}

#[derive(Default)]
pub struct Work {
    distances: Vec<f64>,
    disparities: Disparities,
    loss: f64,
}

impl<'a> Uniqueness<'a> {
    pub fn new(
        pairs: &'a Pairs<'a>,
        kind: &Kind,
        constraint: &'a dyn Constraint,
        context: &Context,
    ) -> Result<Self> {
        crate::ensure(pairs.graph.edges.is_none(), "uniquenesses need a dense table")?;
        let laplacian = constraint.laplacian(pairs.graph.borrowed(), context)?;
        Ok(Self {
            pairs,
            transform: Transform::of_pairs(pairs, kind, context)?,
            laplacian,
            constraint,
        })
    }

    fn total(&self) -> f64 {
        self.pairs.values.len() as f64
    }

    fn measure(
        &self,
        x: &Matrix,
        u: &Matrix,
        distances: &mut [f64],
        context: &Context,
    ) -> Result<()> {
        self.pairs.graph.distances(x, distances, context)?;
        self.pairs.graph.for_each(|k, i, j| {
            distances[k] = (distances[k].powi(2) + u[i] * u[i] + u[j] * u[j]).sqrt()
        });
        Ok(())
    }

    /// Runs `change` on the state without `u`.
    fn on_common<R>(state: &mut State, change: impl FnOnce(&mut State) -> Result<R>) -> Result<()> {
        let u = state.pop();
        change(state)?;
        state.extend(u);
        Ok(())
    }
}

impl Model for Uniqueness<'_> {
    type Work = Work;

    fn begin(&self, state: &mut State, work: &mut Work, context: &Context) -> Result<f64> {
        let Pairs { graph, values, .. } = self.pairs;
        work.disparities =
            Disparities::scaled(values, normalizer(values, &graph.weights, self.total())?)?;
        work.distances = memory::zeros(values.len())?;
        *state = vec![unit_sized(&state[0]), Matrix::repeat(graph.objects, 1, 0.3)];
        self.measure(&state[0], &state[1], &mut work.distances, context)?;
        let factor = normalizer(&work.distances, &graph.weights, self.total())?;
        state.iter_mut().for_each(|block| *block *= factor);
        Self::on_common(state, |common| self.constraint.begin(common, &self.laplacian, context))?;
        self.measure(&state[0], &state[state.len() - 1], &mut work.distances, context)?;
        Ok(graph.weights.squared_error(&work.disparities.values, &work.distances) / self.total())
    }

    fn evaluate(&self, state: &State, work: &mut Work, context: &Context) -> Result<f64> {
        self.measure(&state[0], &state[state.len() - 1], &mut work.distances, context)?;
        work.disparities.refit(&self.transform, &work.distances, self.total(), context)?;
        work.loss =
            self.pairs.graph.weights.squared_error(&work.disparities.values, &work.distances);
        Ok(work.loss / self.total())
    }

    fn step(&self, state: &State, work: &mut Work, context: &Context) -> Result<State> {
        let ratios = &mut work.distances;
        update(ratios, &work.disparities.values, |distance, disparity| {
            ratio_or_zero(disparity, distance)
        });
        self.pairs.graph.weights.multiply(ratios);
        let margins = self.pairs.graph.margins(ratios, context)?;
        let forces = scale_rows(state[0].clone(), &margins) - product(ratios, &state[0], context)?;
        let (common, u) = state.split_at(state.len() - 1);
        let mut next =
            self.constraint.update(&common.to_vec(), &forces, &self.laplacian, context)?;
        let factors: Vec<f64> = margins
            .iter()
            .zip(self.laplacian.diagonal())
            .map(|(&b, &v)| ratio_or_zero(b, v))
            .collect();
        next.push(scale_rows(u[0].clone(), &factors));
        Ok(next)
    }

    fn project(&self, state: &mut State, _: &mut Work, context: &Context) -> Result<()> {
        Self::on_common(state, |common| self.constraint.project(common, &self.laplacian, context))
    }

    fn finish(&self, _: &State, work: Work, _: &Context) -> Result<Fields> {
        Ok(vec![("losses", vec![work.loss]), ("dhat", work.disparities.values)])
    }
}
