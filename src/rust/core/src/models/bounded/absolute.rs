//! Absolute deviations from below, by tangential majorization: `smacofBelow(loss =)`.
//!
//! While no distance exceeds its dissimilarity, the loss is a constant less a convex function of
//! X, so its tangent at Y lies above it. The tangent alone has no unique minimum where the active
//! bounds leave a hinge. A small multiple of `tr (X - Y)'V(X - Y)` is therefore added, which still
//! majorizes, and makes the step that of [`Bounded`] for dissimilarities far beyond the distances.

use super::model::{Bounded, BoundedFields, Work as StepWork};
use crate::linalg::centered;
use crate::models::{Configuration, Model};
use crate::{ensure, memory, Context, Result};

/// Without bounds a step would move the map by about this many times its size. More is nearer to
/// the bare tangent, but leaves the step's solver fewer digits.
const REACH: f64 = 10.0;
/// A bound may exceed its dissimilarity by this share, as one that was computed from it can.
const ROUNDING: f64 = 2e-8;

/// What is compared with the dissimilarities.
#[derive(Clone, Copy, Debug)]
pub enum Deviations {
    /// The loss is the weighted sum of `delta - d`.
    OfDistances,
    /// The loss is the weighted sum of `delta^2 - d^2`.
    OfSquares,
}

impl Deviations {
    fn raised(self, value: f64) -> f64 {
        match self {
            Self::OfDistances => value,
            Self::OfSquares => value * value,
        }
    }
}

/// Minimizes absolute deviations, as a share of their value for a map of one point.
pub struct Absolute<'a> {
    bounded: Bounded<'a>,
    deviations: Deviations,
    /// The loss of a map of one point, before it is normalized.
    total: f64,
    /// The weighted mean of the bounds, which is about the size of the map.
    size: f64,
}

#[derive(Default)]
pub struct Work {
    step: StepWork,
    /// For each pair its distance, and then the dissimilarity that the step aims at.
    targets: Vec<f64>,
}

impl<'a> Absolute<'a> {
    /// Each pair that has weight must have a bound, at or below its dissimilarity.
    pub fn new(bounded: Bounded<'a>, deviations: Deviations) -> Result<Self> {
        let pairs = bounded.pairs;
        let weights = &pairs.graph.weights;
        let count = pairs.values.len();
        let mut covered = 0;
        let mut total = 0.0;
        let mut bound_sum = 0.0;
        for bound in &bounded.bounds {
            let weight = weights.at(bound.pair);
            let delta = pairs.values[bound.pair];
            let limit = bound.square.sqrt();
            if weight > 0.0 && limit <= delta * (1.0 + ROUNDING) {
                covered += 1;
                total += weight * deviations.raised(delta);
                bound_sum += weight * limit;
            }
        }
        let weighted = weights.iter(count).filter(|&weight| weight > 0.0).count();
        ensure(covered == weighted, "a bound is above its dissimilarity")?;
        let size = bound_sum / weights.total(0..count);
        Ok(Self { bounded, deviations, total, size })
    }

    /// The step's linear term is `VY` less this multiple of the gradient of the raw loss.
    fn step_length(&self) -> f64 {
        match self.deviations {
            Deviations::OfDistances => REACH * self.size,
            Deviations::OfSquares => REACH / 2.0,
        }
    }

    /// How fast the raw loss of a pair falls as its distance grows.
    fn slope(&self, distance: f64) -> f64 {
        match self.deviations {
            Deviations::OfDistances => 1.0,
            Deviations::OfSquares => 2.0 * distance,
        }
    }

    fn measure(&self, state: &Configuration, work: &mut Work, context: &Context) -> Result<()> {
        let graph = &self.bounded.pairs.graph;
        if work.targets.is_empty() {
            work.targets = memory::zeros(graph.pair_count())?;
        }
        graph.distances(&state.conf, &mut work.targets, context)
    }
}

impl Model for Absolute<'_> {
    type State = Configuration;
    type Work = Work;
    type Fields = BoundedFields;

    /// A tangent does not depend on the size of the start, so that is set to the bounds' size. The
    /// start need not be feasible, so its loss is no yardstick for the first step.
    fn begin(&self, state: &mut Configuration, work: &mut Work, context: &Context) -> Result<f64> {
        state.conf = centered(state.conf.clone());
        self.measure(state, work, context)?;
        let weights = &self.bounded.pairs.graph.weights;
        let mean_distance = weights.sum(&work.targets) / weights.total(0..work.targets.len());
        if mean_distance > 0.0 {
            state.conf *= self.size / mean_distance;
        }
        self.evaluate(state, work, context)?;
        Ok(f64::INFINITY)
    }

    fn evaluate(&self, state: &Configuration, work: &mut Work, context: &Context) -> Result<f64> {
        self.measure(state, work, context)?;
        let pairs = self.bounded.pairs;
        let step_length = self.step_length();
        let mut loss = 0.0;
        for (k, target) in work.targets.iter_mut().enumerate() {
            let distance = *target;
            let gap = self.deviations.raised(pairs.values[k]) - self.deviations.raised(distance);
            loss += pairs.graph.weights.at(k) * gap.abs();
            *target = distance + step_length * self.slope(distance);
        }
        work.step.forces = pairs.pass(&work.targets, 1.0, &state.conf, context)?.forces;
        Ok(loss / self.total)
    }

    fn step(&self, state: &Self::State, work: &mut Work, context: &Context) -> Result<Self::State> {
        self.bounded.step(state, &mut work.step, context)
    }

    fn project(&self, state: &mut Configuration, work: &mut Work, context: &Context) -> Result<()> {
        self.bounded.project(state, &mut work.step, context)
    }

    /// The multipliers are those of the raw loss.
    fn finish(&self, state: &Self::State, work: Work, context: &Context) -> Result<BoundedFields> {
        let mut fields = self.bounded.finish(state, work.step, context)?;
        for multiplier in &mut fields.multipliers {
            *multiplier /= self.step_length();
        }
        Ok(fields)
    }
}
