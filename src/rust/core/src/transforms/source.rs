//! One symmetric table of dissimilarities with its transformation. This is the
//! piece that Euclidean models plug in: give it a configuration, and it updates
//! the disparities and returns the loss and B(X)X.

use super::isotonic::{Isotonic, Steps};
use super::ranking::rank;
use super::{Disparities, Kind, Ties, Transform};
use crate::pairs::{normalizer, pair_count, position, Edge, ListedPull, Pairs, Pass, Points};
use crate::{memory, Context, Error, Matrix, Result};

pub(super) const COLLAPSED: Error = Error::Numerical("all disparities became zero");

/// Dissimilarities and their admissible transformations.
pub struct Source<'a> {
    /// The dissimilarities.
    pub pairs: Pairs<'a>,
    /// Turns the dissimilarities into the first disparities.
    pub scale: f64,
    /// The weighted sum of squares of the disparities.
    pub total: f64,
    method: Method<'a>,
}

enum Method<'a> {
    Fixed,
    Regressed(Transform<'a>),
    Ranked(Ranked),
}

/// The pairs in rank order. Distances are computed in that order, so nothing is ever permuted.
struct Ranked {
    edges: Vec<Edge>,
    /// Where each pair is in sparse data. A packed triangle needs no list.
    positions: Vec<usize>,
    isotonic: Isotonic,
}

/// The disparities of one run, and its buffers.
#[derive(Default)]
pub struct SourceWork {
    /// Those that the disparities were last fitted to. Empty before the first fit.
    distances: Vec<f64>,
    disparities: Disparities,
    steps: Steps,
    steps_scale: f64,
}

impl<'a> Source<'a> {
    /// Dissimilarities that are fitted as they are.
    pub fn untransformed(pairs: Pairs<'a>) -> Self {
        Self {
            scale: 1.0,
            total: pairs.graph.weights.dot(&pairs.values, &pairs.values),
            pairs,
            method: Method::Fixed,
        }
    }

    /// Disparities with a sum of squares of n(n-1)/2.
    pub fn new(pairs: Pairs<'a>, kind: &Kind, context: &Context) -> Result<Self> {
        let total = pair_count(pairs.graph.objects) as f64;
        let scale = normalizer(&pairs.values, &pairs.graph.weights, total)?;
        let method = match kind {
            Kind::Ratio => Method::Fixed,
            Kind::Ordinal(ties) => Method::Ranked(Ranked::new(&pairs, *ties, context)?),
            _ => Method::Regressed(Transform::of_pairs(&pairs, kind, context)?),
        };
        Ok(Self { pairs, scale, total, method })
    }

    /// The pass at `x`, with the disparities first fitted to `x` if `refit`.
    pub fn pass(
        &self,
        x: &Matrix,
        refit: bool,
        work: &mut SourceWork,
        context: &Context,
    ) -> Result<Pass> {
        let first = work.distances.is_empty();
        match &self.method {
            Method::Regressed(transform) if refit || !first => {
                if first {
                    work.distances = memory::zeros(self.pairs.values.len())?;
                    work.disparities = Disparities::scaled(&self.pairs.values, self.scale)?;
                }
                if refit {
                    self.pairs.graph.distances(x, &mut work.distances, context)?;
                    work.disparities.refit(transform, &work.distances, self.total, context)?;
                }
                self.pairs.pass(&work.disparities.values, 1.0, x, context)
            }
            Method::Ranked(ranked) if refit || !first => {
                ranked.pass(x, refit, self.total, work, context)
            }
            _ => self.pairs.pass(&self.pairs.values, self.scale, x, context),
        }
    }

    /// The last disparities, in the order of the data. `None` if they are `scale` times the
    /// dissimilarities.
    pub fn disparities(&self, work: SourceWork, context: &Context) -> Result<Option<Vec<f64>>> {
        if work.distances.is_empty() {
            return Ok(None);
        }
        let Method::Ranked(ranked) = &self.method else { return Ok(Some(work.disparities.values)) };
        let mut out = memory::zeros(self.pairs.values.len())?;
        let put = |rank: usize, value: f64| {
            let [i, j] = ranked.edges[rank];
            let k = ranked
                .positions
                .get(rank)
                .copied()
                .unwrap_or_else(|| position(self.pairs.graph.objects, i as usize, j as usize));
            out[k] = value * work.steps_scale;
        };
        ranked.isotonic.scatter(&work.steps, &work.distances, put, context)?;
        Ok(Some(out))
    }
}

impl Ranked {
    fn new(pairs: &Pairs, approach: Ties, context: &Context) -> Result<Self> {
        let Pairs { graph, values, .. } = pairs;
        let (edges, positions, ties, weights);
        if let Some(listed) = graph.edges {
            let ranking = super::rank_weighted(values, &graph.weights, context)?;
            (positions, ties) = (ranking.items, ranking.ties);
            edges = memory::collected(positions.len(), positions.iter().map(|&k| listed[k]))?;
            weights = graph.weights.select(positions.iter().copied())?;
        } else {
            let weighted = |take: &mut dyn FnMut(f64, Edge)| {
                graph.for_each(|k, i, j| {
                    if graph.weights.at(k) > 0.0 {
                        take(values[k], [i as u32, j as u32]);
                    }
                });
            };
            let ranking = rank(values, weighted, context)?;
            (edges, positions, ties) = (ranking.items, Vec::new(), ranking.ties);
            weights = graph.weights.select(
                edges.iter().map(|&[i, j]| position(graph.objects, i as usize, j as usize)),
            )?;
        }
        Ok(Self { isotonic: Isotonic::new(edges.len(), ties, weights, approach), edges, positions })
    }

    fn pass(
        &self,
        x: &Matrix,
        refit: bool,
        total: f64,
        work: &mut SourceWork,
        context: &Context,
    ) -> Result<Pass> {
        let points = Points::new(x)?;
        if refit {
            if work.distances.is_empty() {
                work.distances = memory::zeros(self.edges.len())?;
            }
            context.map_parts(&mut work.distances, |range, part| {
                points.distances(&self.edges[range], part)
            })?;
            self.isotonic.fit(&work.distances, &mut work.steps, context)?;
        }
        let disparities =
            |range, out: &mut [f64]| self.isotonic.fill(&work.steps, &work.distances, range, out);
        let known = refit.then_some(&work.distances[..]);
        let ListedPull { forces, squares, products, loss } =
            points.pull(&self.edges, &self.isotonic.weights, known, disparities, context)?;
        if squares <= 0.0 {
            return Err(COLLAPSED);
        }
        // Normalizing afterwards saves a pass: the forces are linear in the disparities.
        work.steps_scale = (total / squares).sqrt();
        let excess = work.steps_scale - 1.0;
        Ok(Pass {
            loss: (loss + excess * (excess * squares + 2.0 * products)).max(0.0),
            forces: forces * work.steps_scale,
        })
    }
}
