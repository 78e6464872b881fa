//! Scaling with upper bounds on the distances: `smacofBelow`.

use super::program::{Bound, Multipliers, Program};
use crate::linalg::{centered, ratio_or_zero};
use crate::models::{Fields, Model, State};
use crate::pairs::Pairs;
use crate::{memory, Context, Matrix, Result};

pub struct Bounded<'a> {
    pairs: &'a Pairs<'a>,
    bounds: Vec<Bound>,
    total: f64,
}

#[derive(Default)]
pub struct Work {
    forces: Matrix,
    multipliers: Multipliers,
    /// Those of the two steps before, newest first.
    earlier: [Multipliers; 2],
    /// The majorizer at the last step, which is what the paper's stop rule watches.
    majorizer: f64,
}

impl<'a> Bounded<'a> {
    /// `limits` has one value per pair; infinity is no bound.
    pub fn new(pairs: &'a Pairs<'a>, limits: &[f64]) -> Result<Self> {
        let graph = &pairs.graph;
        crate::ensure(
            graph.edges.is_none() && limits.len() == pairs.values.len(),
            "there is not one bound per pair",
        )?;
        crate::ensure(limits.iter().all(|&limit| limit > 0.0), "a bound is not positive")?;
        let mut bounds = memory::reserved(limits.iter().filter(|limit| limit.is_finite()).count())?;
        graph.for_each(|k, i, j| {
            bounds.extend(limits[k].is_finite().then(|| Bound {
                pair: k,
                i,
                j,
                square: limits[k].powi(2),
            }))
        });
        let total = graph.weights.dot(&pairs.values, &pairs.values);
        Ok(Self { pairs, bounds, total })
    }

    /// Shrinks `x` until no distance exceeds its bound by more than the share `slack`.
    fn shrink(&self, x: &mut Matrix, slack: f64) {
        let worst = self
            .bounds
            .iter()
            .fold(0.0, |worst: f64, bound| worst.max(bound.squared_distance(x) / bound.square))
            .sqrt();
        if worst > 1.0 + slack {
            *x /= worst;
        }
    }
}

/// While the active set stays the same, the multipliers converge linearly, so the next ones can be
/// foreseen.
fn predicted(last: &Multipliers, [before, first]: &[Multipliers; 2]) -> Multipliers {
    let same_bounds = |other: &Multipliers| {
        last.iter().map(|entry| entry.0).eq(other.iter().map(|entry| entry.0))
    };
    if !same_bounds(before) || !same_bounds(first) {
        return last.clone();
    }
    let changes = last.iter().zip(before).zip(first).map(|((c, b), a)| (c.1 - b.1, b.1 - a.1));
    let (product, square) =
        changes.fold((0.0, 0.0), |sums, (new, old)| (sums.0 + new * old, sums.1 + old * old));
    let rate = ratio_or_zero(product, square).clamp(0.0, 1.0);
    last.iter()
        .zip(before)
        .map(|(&(k, value), old)| (k, (value + rate * (value - old.1)).max(value / 2.0)))
        .collect()
}

impl Model for Bounded<'_> {
    type Work = Work;

    /// The start need not be feasible, so its loss is no yardstick for the first step.
    fn begin(&self, state: &mut State, work: &mut Work, context: &Context) -> Result<f64> {
        state[0] = centered(state[0].clone());
        self.evaluate(state, work, context).map(|_| f64::INFINITY)
    }

    fn evaluate(&self, state: &State, work: &mut Work, context: &Context) -> Result<f64> {
        let pass = self.pairs.pass(&self.pairs.values, 1.0, &state[0], context)?;
        work.forces = pass.forces;
        Ok(pass.loss / self.total)
    }

    fn step(&self, _: &State, work: &mut Work, context: &Context) -> Result<State> {
        let program = Program {
            graph: &self.pairs.graph,
            bounds: &self.bounds,
            forces: &work.forces,
            context,
        };
        let mut multipliers = predicted(&work.multipliers, &work.earlier);
        let (mut x, minimum) = program.solve(&mut multipliers)?;
        work.earlier.swap(0, 1);
        work.earlier[0] = std::mem::replace(&mut work.multipliers, multipliers);
        work.majorizer = 1.0 + 2.0 * minimum / self.total;
        self.shrink(&mut x, 1e-9);
        Ok(vec![x])
    }

    fn project(&self, state: &mut State, _: &mut Work, _: &Context) -> Result<()> {
        self.shrink(&mut state[0], 1e-9);
        Ok(())
    }

    fn watched(&self, work: &Work, _: f64, _: f64) -> f64 {
        work.majorizer
    }

    fn finish(&self, state: &State, work: Work, _: &Context) -> Result<Fields> {
        let mut multipliers = memory::zeros(self.bounds.len())?;
        work.multipliers.iter().for_each(|&(k, value)| multipliers[k] = value);
        let constraints = memory::collected(
            self.bounds.len(),
            self.bounds.iter().map(|bound| bound.excess(&state[0])),
        )?;
        Ok(vec![("multipliers", multipliers), ("constraints", constraints)])
    }
}
