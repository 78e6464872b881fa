//! Distances with a unique dimension for each object, `sqrt(d^2 + u_i^2 + u_j^2)`.

use crate::linalg::{ratio_or_zero, scale_rows, Laplacian};
use crate::models::constraints::{Constrained, Constraint};
use crate::models::size::unit_sized;
use crate::models::{Model, State};
use crate::pairs::lanes::update;
use crate::pairs::{normalizer, product, Pairs};
use crate::transforms::{Disparities, Kind, Transform};
use crate::{ensure, memory, Context, Matrix, Result};

/// Each uniqueness at the start, beside common coordinates of order one. Zero could never move.
const FIRST_UNIQUENESS: f64 = 0.3;

/// The n unique dimensions are never formed.
pub struct Uniqueness<'a> {
    pairs: &'a Pairs<'a>,
    transform: Transform<'a>,
    laplacian: Laplacian<'a>,
    constraint: &'a dyn Constraint,
}

/// The parameters of [`Uniqueness`].
#[derive(Clone, Debug)]
pub struct UniquenessState {
    /// The common dimensions, with the parameters of their constraint.
    pub common: Constrained,
    /// Each object's coordinate on its own dimension, as a column.
    pub uniqueness: Matrix,
}

impl UniquenessState {
    /// A start. The model gives the uniquenesses their first values.
    pub fn new(conf: Matrix) -> Self {
        Self { common: Constrained::new(conf), uniqueness: Matrix::default() }
    }
}

impl State for UniquenessState {
    fn conf(&self) -> &Matrix {
        &self.common.conf
    }

    fn conf_mut(&mut self) -> &mut Matrix {
        &mut self.common.conf
    }

    fn blocks(&self) -> impl Iterator<Item = &Matrix> {
        self.common.blocks().chain([&self.uniqueness])
    }

    fn blocks_mut(&mut self) -> impl Iterator<Item = &mut Matrix> {
        self.common.blocks_mut().chain([&mut self.uniqueness])
    }
}

/// What a fit with uniquenesses reports.
pub struct UniquenessFields {
    /// Raw stress.
    pub loss: f64,
    /// In the order of the pairs.
    pub disparities: Vec<f64>,
}

#[derive(Default)]
pub struct Work {
    distances: Vec<f64>,
    disparities: Disparities,
    raw_loss: f64,
}

impl<'a> Uniqueness<'a> {
    /// `constraint` restricts the common dimensions. The table must be dense.
    pub fn new(
        pairs: &'a Pairs<'a>,
        kind: &Kind,
        constraint: &'a dyn Constraint,
        context: &Context,
    ) -> Result<Self> {
        ensure(pairs.graph.edges.is_none(), "uniquenesses need a dense table")?;
        let laplacian = constraint.laplacian(pairs.graph.borrowed(), context)?;
        let transform = Transform::of_pairs(pairs, kind, context)?;
        Ok(Self { pairs, transform, laplacian, constraint })
    }

    /// The weighted sum of the squared disparities.
    fn total(&self) -> f64 {
        self.pairs.values.len() as f64
    }

    fn measure(&self, state: &UniquenessState, out: &mut [f64], context: &Context) -> Result<()> {
        let u = &state.uniqueness;
        self.pairs.graph.distances(&state.common.conf, out, context)?;
        self.pairs.graph.for_each(|k, i, j| {
            out[k] = (out[k].powi(2) + u[i] * u[i] + u[j] * u[j]).sqrt();
        });
        Ok(())
    }

    fn loss(&self, work: &mut Work) -> f64 {
        let weights = &self.pairs.graph.weights;
        work.raw_loss = weights.squared_error(&work.disparities.values, &work.distances);
        work.raw_loss / self.total()
    }
}

impl Model for Uniqueness<'_> {
    type State = UniquenessState;
    type Work = Work;
    type Fields = UniquenessFields;

    fn begin(&self, state: &mut Self::State, work: &mut Work, context: &Context) -> Result<f64> {
        let Pairs { graph, values, .. } = self.pairs;
        let scale = normalizer(values, &graph.weights, self.total())?;
        work.disparities = Disparities::scaled(values, scale)?;
        work.distances = memory::zeros(values.len())?;

        state.common = Constrained::new(unit_sized(&state.common.conf));
        state.uniqueness = Matrix::repeat(graph.objects, 1, FIRST_UNIQUENESS);
        self.measure(state, &mut work.distances, context)?;
        let factor = normalizer(&work.distances, &graph.weights, self.total())?;
        state.common.conf *= factor;
        state.uniqueness *= factor;

        self.constraint.begin(&mut state.common, &self.laplacian, context)?;
        self.measure(state, &mut work.distances, context)?;
        Ok(self.loss(work))
    }

    fn evaluate(&self, state: &Self::State, work: &mut Work, context: &Context) -> Result<f64> {
        self.measure(state, &mut work.distances, context)?;
        work.disparities.refit(&self.transform, &work.distances, self.total(), context)?;
        Ok(self.loss(work))
    }

    fn step(&self, state: &Self::State, work: &mut Work, context: &Context) -> Result<Self::State> {
        // Each distance is overwritten by its element of B(X).
        let ratios = &mut work.distances;
        update(ratios, &work.disparities.values, |distance, disparity| {
            ratio_or_zero(disparity, distance)
        });
        self.pairs.graph.weights.multiply(ratios);
        let margins = self.pairs.graph.margins(ratios, context)?;

        let x = &state.common.conf;
        let forces = scale_rows(x.clone(), &margins) - product(ratios, x, context)?;
        let common = self.constraint.update(&state.common, &forces, &self.laplacian, context)?;

        let diagonals = margins.iter().zip(self.laplacian.diagonal());
        let factors: Vec<f64> = diagonals.map(|(&b, &v)| ratio_or_zero(b, v)).collect();
        Ok(UniquenessState { common, uniqueness: scale_rows(state.uniqueness.clone(), &factors) })
    }

    fn project(&self, state: &mut Self::State, _: &mut Work, context: &Context) -> Result<()> {
        self.constraint.project(&mut state.common, &self.laplacian, context)
    }

    fn finish(&self, _: &Self::State, work: Work, _: &Context) -> Result<UniquenessFields> {
        Ok(UniquenessFields { loss: work.raw_loss, disparities: work.disparities.values })
    }
}
