//! Sources that see one space Z through weights of their own, `X_k = Z C_k`:
//! `psmacof`, `ismacof`, `indscal` and `idioscal`.
//!
//! The state is Z, and the `C_k` side by side.

use super::sources::Sources;
use crate::linalg::{
    axis, column, conjugate_gradient, pseudo_inverse, reciprocals, scale_rows, Laplacian, Tolerance,
};
use crate::models::symmetric::Schedule;
use crate::models::{Fields, Model, State};
use crate::pairs::lanes::{axpy, dot};
use crate::pairs::{Graph, Pass, Weights};
use crate::transforms::Source;
use crate::{memory, Context, Matrix, Result};

#[derive(Clone, Copy, PartialEq)]
pub enum Weighting {
    Diagonal,
    Full,
}

/// What is updated, in which order.
#[derive(Clone, Copy, PartialEq)]
pub enum Plan {
    SpaceOnly,
    SpaceFirst,
    WeightsFirst,
}

pub struct ThreeWay<'a> {
    sources: &'a [Source<'a>],
    metric: Metric<'a>,
    weighting: Weighting,
    plan: Plan,
    schedule: Schedule,
    /// The part of the loss that no parameter changes.
    pub constant: f64,
}

enum Metric<'a> {
    /// Each source's V is a multiple of one matrix, so one factorization serves.
    Shared(Laplacian<'a>, Vec<f64>),
    Varied(Vec<Laplacian<'a>>),
}

#[derive(Default)]
pub struct Work {
    sources: Sources,
    /// One for each dimension, kept while the weights are fixed.
    laplacians: Vec<Laplacian<'static>>,
}

impl<'a> ThreeWay<'a> {
    pub fn new(
        sources: &'a [Source<'a>],
        weighting: Weighting,
        plan: Plan,
        schedule: Schedule,
        context: &Context,
    ) -> Result<Self> {
        crate::ensure(!sources.is_empty(), "there are no sources")?;
        let graphs = || sources.iter().map(|source| &source.pairs.graph);
        let first = &sources[0].pairs.graph;
        let metric = if let Some(factors) = graphs().map(Graph::uniform_weight).collect() {
            Metric::Shared(
                Laplacian::new(Graph::complete(first.objects, Weights::Equal(1.0)), context)?,
                factors,
            )
        } else if graphs().all(|graph| graph.weights == first.weights) {
            Metric::Shared(
                Laplacian::factored(first.borrowed(), 0.0, context)?,
                vec![1.0; sources.len()],
            )
        } else {
            Metric::Varied(
                graphs()
                    .map(|graph| Laplacian::new(graph.borrowed(), context))
                    .collect::<Result<_>>()?,
            )
        };
        Ok(Self { sources, metric, weighting, plan, schedule, constant: 0.0 })
    }

    fn pair_count(&self) -> usize {
        self.sources.len() * self.sources[0].pairs.values.len()
    }

    fn next_weights(
        &self,
        z: &Matrix,
        weights: &Matrix,
        passes: &[Pass],
        context: &Context,
    ) -> Result<Matrix> {
        let p = z.ncols();
        let grams = match &self.metric {
            Metric::Shared(v, factors) => {
                let gram = z.tr_mul(&v.multiply(z, context)?);
                factors.iter().map(|&factor| &gram * factor).collect()
            }
            Metric::Varied(all) => context
                .map_sized(self.pair_count(), all, |v| Ok(z.tr_mul(&v.multiply(z, context)?)))?,
        };
        let mut next = weights.clone();
        for (k, (gram, pass)) in grams.iter().zip(passes).enumerate() {
            let mut own = next.columns_mut(k * p, p);
            match self.weighting {
                Weighting::Diagonal => {
                    for s in (0..p).filter(|&s| gram[(s, s)] > 0.0) {
                        own[(s, s)] = dot(axis(z, s), axis(&pass.forces, s)) / gram[(s, s)];
                    }
                }
                Weighting::Full => {
                    // As a correction, so that what the source cannot determine stays as it was.
                    let correction = pseudo_inverse(gram)? * (z.tr_mul(&pass.forces) - gram * &own);
                    own += correction;
                }
            }
        }
        Ok(next)
    }

    /// Solves `sum V_k Z C_k C_k' = sum B_k X_k C_k'`.
    fn next_space(
        &self,
        z: &Matrix,
        weights: &Matrix,
        work: &mut Work,
        context: &Context,
    ) -> Result<Matrix> {
        let (n, p) = z.shape();
        let mut rhs = Matrix::zeros(n, p);
        for (k, pass) in work.sources.passes.iter().enumerate() {
            add_product(&mut rhs, &pass.forces, |s, t| weights[(t, k * p + s)]);
        }
        let square = |k: usize| weights.columns(k * p, p) * weights.columns(k * p, p).transpose();
        match (&self.metric, self.weighting) {
            (Metric::Shared(v, factors), _) => {
                let stretched =
                    Matrix::from_fn(p, weights.ncols(), |s, t| weights[(s, t)] * factors[t / p]);
                v.solve(&(rhs * pseudo_inverse(&(stretched * weights.transpose()))?), z, context)
            }
            (Metric::Varied(_), Weighting::Diagonal) => {
                if self.plan != Plan::SpaceOnly || work.laplacians.is_empty() {
                    work.laplacians = (0..p)
                        .map(|s| self.combined(|k| weights[(s, k * p + s)].powi(2), context))
                        .collect::<Result<_>>()?;
                }
                for (s, v) in work.laplacians.iter().enumerate() {
                    let solved = v.solve(&column(&rhs, s), &column(z, s), context)?;
                    rhs.set_column(s, &solved.column(0));
                }
                Ok(rhs)
            }
            (Metric::Varied(all), Weighting::Full) => {
                let squares: Vec<Matrix> = (0..all.len()).map(square).collect();
                let apply = |z: &Matrix| {
                    let terms = context.map_sized(
                        self.pair_count(),
                        all.iter().zip(&squares),
                        |(v, square)| Ok(v.multiply(z, context)? * square),
                    )?;
                    Ok(terms.into_iter().fold(Matrix::zeros(n, p), |sum, term| sum + term))
                };
                let by_axis = pseudo_inverse(&(weights * weights.transpose()))?;
                let by_row = reciprocals(
                    &(0..n)
                        .map(|i| all.iter().map(|v| v.diagonal()[i]).sum())
                        .collect::<Vec<f64>>(),
                );
                let mut z = z.clone();
                conjugate_gradient(
                    apply,
                    |r| scale_rows(r * &by_axis, &by_row),
                    &rhs,
                    &mut z,
                    (Tolerance::Exact, 100 + n),
                    context,
                )?;
                Ok(crate::linalg::centered(z))
            }
        }
    }

    fn combined(
        &self,
        factor: impl Fn(usize) -> f64,
        context: &Context,
    ) -> Result<Laplacian<'static>> {
        let mut sum = memory::zeros(self.sources[0].pairs.values.len())?;
        for (k, source) in self.sources.iter().enumerate() {
            match &source.pairs.graph.weights {
                Weights::Each(weights) => axpy(&mut sum, factor(k), weights),
                Weights::Equal(weight) => sum.iter_mut().for_each(|sum| *sum += factor(k) * weight),
            }
        }
        let graph = Graph::complete(self.sources[0].pairs.graph.objects, Weights::new(sum));
        match self.plan {
            Plan::SpaceOnly => Laplacian::factored(graph, 0.0, context),
            _ => Laplacian::new(graph, context),
        }
    }
}

/// `out += x C`, skipping the zeros of the square matrix `c`.
fn add_product(out: &mut Matrix, x: &Matrix, c: impl Fn(usize, usize) -> f64) {
    for t in 0..x.ncols() {
        for s in (0..x.ncols()).filter(|&s| c(s, t) != 0.0) {
            axpy(crate::linalg::axis_mut(out, t), c(s, t), axis(x, s));
        }
    }
}

fn space_of(state: &State, k: usize) -> Matrix {
    let (n, p) = state[0].shape();
    let mut space = Matrix::zeros(n, p);
    add_product(&mut space, &state[0], |s, t| state[1][(s, k * p + t)]);
    space
}

impl Model for ThreeWay<'_> {
    type Work = Work;

    fn begin(&self, state: &mut State, work: &mut Work, context: &Context) -> Result<f64> {
        if !self.schedule.rescale {
            return self.evaluate(state, work, context);
        }
        state[0] = crate::models::symmetric::unit_sized(&state[0]);
        let (factor, loss) = work.sources.rescale(self.sources, |k| space_of(state, k), context)?;
        state[0] *= factor;
        Ok(loss)
    }

    fn evaluate(&self, state: &State, work: &mut Work, context: &Context) -> Result<f64> {
        let refit = self.schedule.refits(work.sources.steps);
        Ok(self.constant
            + work.sources.evaluate(self.sources, |k| space_of(state, k), refit, context)?)
    }

    fn step(&self, state: &State, work: &mut Work, context: &Context) -> Result<State> {
        work.sources.steps += 1;
        let mut weights = match self.plan {
            Plan::WeightsFirst => {
                self.next_weights(&state[0], &state[1], &work.sources.passes, context)?
            }
            _ => state[1].clone(),
        };
        let z = self.next_space(&state[0], &weights, work, context)?;
        if self.plan == Plan::SpaceFirst {
            weights = self.next_weights(&z, &weights, &work.sources.passes, context)?;
        }
        Ok(vec![z, weights])
    }

    fn converged(&self, work: &Work, old: f64, new: f64, eps: f64) -> bool {
        self.schedule.refits(work.sources.steps) && old - new < eps
    }

    fn finish(&self, _: &State, work: Work, context: &Context) -> Result<Fields> {
        work.sources.fields(self.sources, context)
    }
}
