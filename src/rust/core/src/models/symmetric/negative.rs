//! A true majorization under negative disparities (Heiser, 1991).
//!
//! A pair with a negative disparity pulls its points together as hard at any distance, so the
//! Guttman transform swings them past each other. Here its term is majorized by a square instead,
//! which adds to the pair's weight and leaves no force.

use crate::pairs::{Graph, Weights};
use crate::{memory, Context, Matrix, Result};

/// Points nearer than this share of the map's size count as that far apart, which keeps their
/// weight finite.
const LEAST_DISTANCE: f64 = 1e-7;

/// What stands in for the weights and for B(X)X.
pub struct Majorizer<'a> {
    pub graph: Graph<'a>,
    pub forces: Matrix,
}

impl<'a> Majorizer<'a> {
    /// `forces` are those of the usual pass at `x`.
    pub fn new(
        graph: &Graph<'a>,
        disparities: &[f64],
        x: &Matrix,
        mut forces: Matrix,
        context: &Context,
    ) -> Result<Self> {
        // Each distance is overwritten by its pair's weight.
        let mut weights = memory::zeros(disparities.len())?;
        graph.distances(x, &mut weights, context)?;
        let least = LEAST_DISTANCE * x.amax();
        graph.for_each(|k, i, j| {
            let distance = weights[k];
            let weight = graph.weights.at(k);
            let pull = weight * (-disparities[k]).max(0.0);
            weights[k] = weight + pull / distance.max(least);
            if pull > 0.0 && distance > 0.0 {
                for s in 0..x.ncols() {
                    let cancelled = pull / distance * (x[(i, s)] - x[(j, s)]);
                    forces[(i, s)] += cancelled;
                    forces[(j, s)] -= cancelled;
                }
            }
        });
        let graph =
            Graph { objects: graph.objects, edges: graph.edges, weights: Weights::new(weights) };
        Ok(Self { graph, forces })
    }
}
