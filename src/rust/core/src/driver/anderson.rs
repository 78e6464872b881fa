//! Anderson acceleration: the next iterate as the mix of recent ones whose steps cancel best.

use std::collections::VecDeque;

use crate::models::State;
use crate::pairs::lanes::{axpy, dot, update};
use crate::Matrix;

const DEPTH: usize = 10;
/// Keeps the history of a large state within a few hundred megabytes.
const MOST_STORED: usize = 1 << 24;
/// Majorization steps are short, so the mix is of longer ones.
const RELAXATION: f64 = 2.5;
const RIDGE: f64 = 1e-6;

pub struct Anderson {
    /// The last plain step, and the iterate at its relaxed length.
    step: Vec<f64>,
    relaxed: Vec<f64>,
    /// Newest first.
    changes: VecDeque<Change>,
    /// How far a proposal may go beyond the plain iterate, in plain steps.
    reach: f64,
    at_reach: bool,
}

/// The difference between two consecutive iterations.
struct Change {
    step: Vec<f64>,
    relaxed: Vec<f64>,
    /// Of `step`, with itself and with those of the older changes.
    products: Vec<f64>,
}

impl Default for Anderson {
    fn default() -> Self {
        Self {
            step: Vec::new(),
            relaxed: Vec::new(),
            changes: VecDeque::new(),
            reach: 8.0,
            at_reach: false,
        }
    }
}

fn flattened(state: &State) -> Vec<f64> {
    let mut values = Vec::with_capacity(state.iter().map(Matrix::len).sum());
    state.iter().for_each(|block| values.extend_from_slice(block.as_slice()));
    values
}

impl Anderson {
    pub fn record(&mut self, state: &State, plain: &State) {
        let (mut step, mut relaxed) = (flattened(plain), flattened(state));
        axpy(&mut step, -1.0, &relaxed);
        axpy(&mut relaxed, RELAXATION, &step);
        std::mem::swap(&mut self.step, &mut step);
        std::mem::swap(&mut self.relaxed, &mut relaxed);
        if step.is_empty() {
            return;
        }
        update(&mut step, &self.step, |old, new| new - old);
        update(&mut relaxed, &self.relaxed, |old, new| new - old);
        self.changes.truncate((MOST_STORED / step.len()).clamp(2, DEPTH) - 1);
        let steps = std::iter::once(&step).chain(self.changes.iter().map(|older| &older.step));
        let products = steps.map(|other| dot(&step, other)).collect();
        self.changes.push_front(Change { step, relaxed, products });
    }

    /// A state to try in place of `plain`, the one last recorded.
    pub fn propose(&mut self, plain: &State) -> Option<State> {
        let count = Some(self.changes.len()).filter(|&count| count > 0)?;
        let product = |a: usize, b: usize| self.changes[a.min(b)].products[a.abs_diff(b)];
        let gram = Matrix::from_fn(count, count, |a, b| {
            product(a, b) * if a == b { 1.0 + RIDGE } else { 1.0 }
        });
        let mix = gram
            .cholesky()?
            .solve(&Matrix::from_fn(count, 1, |a, _| dot(&self.changes[a].step, &self.step)));
        let mut beyond: Vec<f64> = self.step.iter().map(|step| (RELAXATION - 1.0) * step).collect();
        self.changes
            .iter()
            .zip(&mix)
            .for_each(|(change, weight)| axpy(&mut beyond, -weight, &change.relaxed));
        let step_size = dot(&self.step, &self.step);
        let length =
            Some((dot(&beyond, &beyond) / step_size).sqrt()).filter(|length| length.is_finite())?;
        // The mix heads for any fixed point. Where that is a saddle behind us, go the other way.
        let sign = if dot(&beyond, &self.step) + step_size > 0.0 { 1.0 } else { -1.0 };
        self.at_reach = length > self.reach;
        let (mut next, mut rest) = (plain.clone(), &beyond[..]);
        for block in &mut next {
            axpy(block.as_mut_slice(), sign * (self.reach / length).min(1.0), rest);
            rest = &rest[block.len()..];
        }
        Some(next)
    }

    pub fn judge(&mut self, accepted: bool) {
        if !accepted {
            self.reach = (self.reach / 2.0).max(1.0);
            self.changes.clear();
        } else if self.at_reach {
            self.reach *= 2.0;
        }
    }
}
