//! ALSCAL (Takane, Young and De Leeuw, 1977): least squares on squared distances.

use super::alscal_point::PointLoss;
use crate::linalg::{axis, axis_mut, centered, column, coordinate_descent, ratio_or_zero};
use crate::models::size::unit_sized;
use crate::models::{impl_state, Model, TableFit};
use crate::pairs::lanes::{axpy, dot, update};
use crate::pairs::{normalizer, packed_distances, Pairs, Weights};
use crate::starts::{additive_constant, classical, imputed};
use crate::transforms::{Disparities, FirstSquares, Kind, Squared};
use crate::{ensure, memory, Context, Matrix, Result};

/// What an additive constant leaves of a dissimilarity is rounding error below this share of it.
const LEAST_REMAINDER: f64 = 1e-9;
/// The host is polled after moving so many points.
const POINTS_BETWEEN_CHECKS: usize = 64;

/// Minimizes S-stress.
pub struct Alscal<'a> {
    sources: &'a [Pairs<'a>],
    transforms: Vec<Squared<'a>>,
    /// Each source's additive constant.
    constants: Vec<f64>,
    weighted: bool,
}

/// The parameters of [`Alscal`].
#[derive(Clone, Debug)]
pub struct AlscalState {
    /// A row for each object.
    pub conf: Matrix,
    /// A row for each source. It multiplies the squared coordinate differences.
    pub weights: Matrix,
}
impl_state!(AlscalState: conf, weights);

impl AlscalState {
    /// A start. The model gives the weights their first values.
    pub fn new(conf: Matrix) -> Self {
        Self { conf, weights: Matrix::default() }
    }
}

#[derive(Default)]
pub struct Work {
    /// Each source's squared disparities.
    disparities: Vec<Disparities>,
    scales: Vec<f64>,
    /// For each dimension, the squared differences of all pairs.
    differences: Matrix,
    losses: Vec<f64>,
}

fn first_constant(pairs: &Pairs, kind: &Kind, context: &Context) -> Result<f64> {
    let values = imputed(pairs.given.values)?;
    let constant = additive_constant(pairs.graph.objects, &values, context)?;
    // Equal dissimilarities would be left with nothing to scale.
    let keeps_some = values.iter().any(|value| value + constant > LEAST_REMAINDER * value);
    let may_subtract = keeps_some && *kind != Kind::Ratio;
    Ok(if may_subtract { constant } else { constant.max(0.0) })
}

fn square_differences(x: &Matrix, differences: &mut Matrix) {
    for s in 0..x.ncols() {
        let out = axis_mut(differences, s);
        packed_distances(&column(x, s), 0..out.len(), out);
        out.iter_mut().for_each(|value| *value *= *value);
    }
}

impl<'a> Alscal<'a> {
    /// Unless they are `weighted`, all sources see the same space. The tables must be dense.
    pub fn new(
        sources: &'a [Pairs<'a>],
        kind: &Kind,
        weighted: bool,
        context: &Context,
    ) -> Result<Self> {
        ensure(!sources.is_empty(), "there are no sources")?;
        let mut transforms = Vec::new();
        let mut constants = Vec::new();
        for pairs in sources {
            ensure(pairs.graph.edges.is_none(), "ALSCAL needs dense tables")?;
            transforms.push(Squared::new(pairs, kind, context)?);
            constants.push(first_constant(pairs, kind, context)?);
        }
        Ok(Self { sources, transforms, constants, weighted })
    }

    /// Classical scaling of the mean squared dissimilarities, each source with its additive
    /// constant.
    pub fn start(&self, dimensions: usize, context: &Context) -> Result<Matrix> {
        let mut mean = memory::zeros(self.sources[0].values.len())?;
        for (pairs, &constant) in self.sources.iter().zip(&self.constants) {
            let values = imputed(pairs.given.values)?;
            let shifted = memory::collected(mean.len(), values.iter().map(|v| v + constant))?;
            let scale = normalizer(&shifted, &Weights::Equal(1.0), 1.0)?;
            update(&mut mean, &shifted, move |sum, value| sum + (scale * value).powi(2));
        }
        mean.iter_mut().for_each(|value| *value = value.sqrt());
        classical(self.sources[0].graph.objects, &mean, dimensions, context)
    }

    fn pair_count(&self) -> usize {
        self.sources.len() * self.sources[0].values.len()
    }

    /// The non-negative weights that fit each source best: one for all dimensions if unweighted.
    fn best_weights(&self, old: &Matrix, work: &Work, context: &Context) -> Result<Matrix> {
        let p = old.ncols();
        let differences = |s: usize| axis(&work.differences, s);
        let rows = context.map_sized(self.pair_count(), 0..self.sources.len(), |k| {
            let weights = &self.sources[k].graph.weights;
            let targets = &work.disparities[k].values;
            let gram = Matrix::from_fn(p, p, |s, t| weights.dot(differences(s), differences(t)));
            let products: Vec<f64> = (0..p).map(|s| weights.dot(differences(s), targets)).collect();
            let mut row: Vec<f64> = old.row(k).iter().copied().collect();
            if self.weighted {
                coordinate_descent(&gram, &products, 0, &mut row);
            } else {
                row.fill(ratio_or_zero(products.iter().sum(), gram.sum()));
            }
            Ok(row)
        })?;
        Ok(Matrix::from_row_slice(rows.len(), p, &rows.concat()))
    }
}

impl Model for Alscal<'_> {
    type State = AlscalState;
    type Work = Work;
    type Fields = Vec<TableFit>;

    fn begin(&self, state: &mut AlscalState, work: &mut Work, context: &Context) -> Result<f64> {
        for (transform, &constant) in self.transforms.iter().zip(&self.constants) {
            let constant = if transform.is_fixed() { 0.0 } else { constant };
            let FirstSquares { disparities, scale } = transform.first(constant)?;
            work.disparities.push(disparities);
            work.scales.push(scale.sqrt() / transform.unit);
        }
        state.conf = centered(unit_sized(&state.conf));
        let p = state.conf.ncols();
        work.differences = memory::zero_matrix(self.sources[0].values.len(), p)?;
        square_differences(&state.conf, &mut work.differences);
        state.weights = self.best_weights(&Matrix::zeros(self.sources.len(), p), work, context)?;
        if !self.weighted {
            state.weights.fill(state.weights.mean());
        }
        self.evaluate(state, work, context)
    }

    fn evaluate(&self, state: &AlscalState, work: &mut Work, context: &Context) -> Result<f64> {
        square_differences(&state.conf, &mut work.differences);
        let differences = &work.differences;
        let each = work.disparities.iter_mut().enumerate();
        work.losses = context.map_sized(self.pair_count(), each, |(k, disparities)| {
            let mut squares = memory::zeros(differences.nrows())?;
            for s in 0..differences.ncols() {
                axpy(&mut squares, state.weights[(k, s)], axis(differences, s));
            }
            if dot(&squares, &squares) > 0.0 {
                self.transforms[k].refit(disparities, &squares, context)?;
            }
            Ok(self.sources[k].graph.weights.squared_error(&squares, &disparities.values))
        })?;
        let mean = work.losses.iter().sum::<f64>() / work.losses.len() as f64;
        Ok(mean.sqrt())
    }

    fn step(&self, state: &AlscalState, work: &mut Work, context: &Context) -> Result<AlscalState> {
        let AlscalState { mut conf, mut weights } = state.clone();
        if self.weighted {
            weights = self.best_weights(&weights, work, context)?;
        }
        for point in 0..conf.nrows() {
            if (point + 1) % POINTS_BETWEEN_CHECKS == 0 {
                context.check()?;
            }
            PointLoss::new(point, self.sources, &work.disparities, &weights)?.lower(&mut conf);
        }
        Ok(AlscalState { conf: centered(conf), weights })
    }

    fn project(&self, state: &mut AlscalState, _: &mut Work, _: &Context) -> Result<()> {
        state.weights.apply(|weight| *weight = weight.max(0.0));
        Ok(())
    }

    fn finish(&self, _: &AlscalState, work: Work, _: &Context) -> Result<Vec<TableFit>> {
        let mut fits = Vec::new();
        for (k, squared) in work.disparities.into_iter().enumerate() {
            let mut roots = squared.values;
            roots.iter_mut().for_each(|square| *square = square.max(0.0).sqrt());
            let (loss, scale) = (work.losses[k], work.scales[k]);
            fits.push(TableFit { loss, scale, disparities: Some(roots) });
        }
        Ok(fits)
    }
}
