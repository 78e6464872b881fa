//! A start for a large table, from the best map of a few of its objects.

use super::FreeScaling;
use crate::driver::search::{search, Budget, Effort};
use crate::driver::Control;
use crate::models::constraints::{Constrained, Free};
use crate::models::symmetric::{Scaling, ScalingOptions};
use crate::moves::{best_places, Layout, Targets};
use crate::pairs::{pair_count, position, Graph, Pairs, Weights};
use crate::transforms::{Kind, Source};
use crate::{memory, Context, Matrix, Random, Result};

/// The number of objects that are drawn.
pub const SAMPLE_SIZE: usize = 160;
const SAMPLE_EFFORT: Effort =
    Effort { least_starts: 4, most_starts: 4, wave: 4, racers: 1, kicks: 0 };
/// A start need not have converged.
const SAMPLE_CONTROL: Control = Control::new(100, 1e-5);

/// Searches on a random sample, and places all objects on its map. The table is dense.
pub fn from_subsample(
    pairs: &Pairs,
    dimensions: usize,
    random: &mut Random,
    context: &Context,
) -> Result<Matrix> {
    let n = pairs.graph.objects;
    let sample = random.sample(n, SAMPLE_SIZE);
    let size = sample.len();
    // From all objects (the rows) to those of the sample.
    let mut values = memory::zero_matrix(n, size)?;
    let mut weights = memory::zero_matrix(n, size)?;
    for (k, &j) in sample.iter().enumerate() {
        for i in (0..n).filter(|&i| i != j) {
            values[(i, k)] = pairs.values[position(n, i, j)];
            weights[(i, k)] = pairs.graph.weights.at(position(n, i, j));
        }
    }
    let within = |table: &Matrix| {
        let mut packed = Vec::with_capacity(pair_count(size));
        let graph = Graph::complete(size, Weights::Equal(1.0));
        graph.for_each(|_, i, j| packed.push(table[(sample[i], j)]));
        packed
    };
    let (sample_values, sample_weights) = (within(&values), within(&weights));
    let sample_pairs = Pairs::new(size, None, &sample_values, Some(&sample_weights))?;
    let holds_together = sample_pairs.graph.components().iter().all(|&group| group == 0);
    if !holds_together || sample_values.iter().zip(&sample_weights).all(|(v, w)| v * w == 0.0) {
        return Ok(random.matrix(n, dimensions));
    }
    let source = Source::new(sample_pairs, &Kind::Ratio, context)?;
    let model = Scaling::new(&source, &Free, ScalingOptions::default(), context)?;
    let explorer = FreeScaling::new(&model, &source, SAMPLE_EFFORT)?;
    let start = Constrained::new(random.matrix(size, dimensions));
    let budget = Budget { seed: random.seed(), most_starts: None };
    let found = search(&model, &explorer, start, budget, &SAMPLE_CONTROL, context)?;

    let targets = Targets {
        layout: Layout::Rows,
        objects: n,
        values: values.as_slice(),
        scale: source.scale,
        weights: &Weights::Each(weights.as_slice().into()),
    };
    best_places(&targets, &found.fit.best.state.conf, random, context)
}
