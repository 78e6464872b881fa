//! Anderson acceleration: the next iterate as the mix of recent ones whose steps cancel best.

use std::collections::VecDeque;

use crate::models::State;
use crate::pairs::lanes::{axpy, dot, update};
use crate::{memory, Matrix, Result};

/// At most so many earlier iterations are mixed,
const DEPTH: usize = 10;
/// and fewer where they would hold more than so many parameters.
const MOST_STORED: usize = 1 << 24;
/// Majorization steps are short, so the mix is of longer ones.
const RELAXATION: f64 = 2.5;
/// Keeps the mix defined when earlier steps depend on each other.
const RIDGE: f64 = 1e-6;
const FIRST_REACH: f64 = 8.0;

pub struct Anderson {
    last: Iteration,
    /// Newest first.
    changes: VecDeque<Change>,
    /// How far a proposal may go beyond the plain iterate, in plain steps.
    reach: f64,
    at_reach: bool,
}

/// A plain step, and the iterate that it gives at its relaxed length. Both are flattened.
#[derive(Default)]
struct Iteration {
    step: Vec<f64>,
    relaxed: Vec<f64>,
}

/// The difference between two consecutive iterations.
struct Change {
    difference: Iteration,
    /// Of its step, with itself and with those of the older changes.
    products: Vec<f64>,
}

impl Default for Anderson {
    fn default() -> Self {
        let last = Iteration::default();
        Self { last, changes: VecDeque::new(), reach: FIRST_REACH, at_reach: false }
    }
}

fn flattened(state: &impl State) -> Result<Vec<f64>> {
    let mut values = memory::reserved(state.size())?;
    for block in state.blocks() {
        values.extend_from_slice(block.as_slice());
    }
    Ok(values)
}

fn depth(parameters: usize) -> usize {
    (MOST_STORED / parameters.max(1)).clamp(2, DEPTH)
}

impl Anderson {
    /// The most numbers that it holds for a state with so many parameters.
    pub fn storage(parameters: usize) -> usize {
        2 * (depth(parameters) + 2) * parameters
    }

    /// Notes that the model steps from `state` to `plain`.
    pub fn record<S: State>(&mut self, state: &S, plain: &S) -> Result<()> {
        self.record_flat(flattened(state)?, flattened(plain)?);
        Ok(())
    }

    fn record_flat(&mut self, mut relaxed: Vec<f64>, mut step: Vec<f64>) {
        axpy(&mut step, -1.0, &relaxed);
        axpy(&mut relaxed, RELAXATION, &step);
        let mut difference = std::mem::replace(&mut self.last, Iteration { step, relaxed });
        if difference.step.is_empty() {
            return;
        }
        update(&mut difference.step, &self.last.step, |old, new| new - old);
        update(&mut difference.relaxed, &self.last.relaxed, |old, new| new - old);
        self.changes.truncate(depth(difference.step.len()) - 1);
        let mut products = vec![dot(&difference.step, &difference.step)];
        for older in &self.changes {
            products.push(dot(&difference.step, &older.difference.step));
        }
        self.changes.push_front(Change { difference, products });
    }

    /// A state to try in place of `plain`, the one last recorded.
    pub fn propose<S: State>(&mut self, plain: &S) -> Option<S> {
        let beyond = self.beyond_plain()?;
        let step_size = dot(&self.last.step, &self.last.step);
        let length = (dot(&beyond, &beyond) / step_size).sqrt();
        if !length.is_finite() {
            return None;
        }
        // The mix heads for any fixed point. Where that is a saddle behind us, go the other way.
        let is_ahead = dot(&beyond, &self.last.step) + step_size > 0.0;
        let sign = if is_ahead { 1.0 } else { -1.0 };
        let factor = sign * (self.reach / length).min(1.0);
        self.at_reach = length > self.reach;

        let mut next = plain.clone();
        let mut rest = &beyond[..];
        for block in next.blocks_mut() {
            let (own, later) = rest.split_at(block.len());
            axpy(block.as_mut_slice(), factor, own);
            rest = later;
        }
        Some(next)
    }

    /// The way from the plain iterate to the mix.
    fn beyond_plain(&self) -> Option<Vec<f64>> {
        let count = self.changes.len();
        if count == 0 {
            return None;
        }
        let product = |a: usize, b: usize| self.changes[a.min(b)].products[a.abs_diff(b)];
        let mut gram = Matrix::from_fn(count, count, product);
        for a in 0..count {
            gram[(a, a)] *= 1.0 + RIDGE;
        }
        let along_last = |a: usize| dot(&self.changes[a].difference.step, &self.last.step);
        let mix = gram.cholesky()?.solve(&Matrix::from_fn(count, 1, |a, _| along_last(a)));
        let mut beyond: Vec<f64> =
            self.last.step.iter().map(|step| (RELAXATION - 1.0) * step).collect();
        for (change, weight) in self.changes.iter().zip(&mix) {
            axpy(&mut beyond, -weight, &change.difference.relaxed);
        }
        Some(beyond)
    }

    /// Learns from the fate of the last proposal.
    pub fn judge(&mut self, accepted: bool) {
        if !accepted {
            self.reach = (self.reach / 2.0).max(1.0);
            self.changes.clear();
        } else if self.at_reach {
            self.reach *= 2.0;
        }
    }
}
