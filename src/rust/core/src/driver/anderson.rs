//! Anderson acceleration: the next iterate as the mix of recent ones whose steps cancel best.

use std::collections::VecDeque;

use crate::models::State;
use crate::pairs::lanes::{axpy, dot};
use crate::Matrix;

fn knob(name: &str, default: f64) -> f64 {
    std::env::var(name).ok().and_then(|v| v.parse().ok()).unwrap_or(default)
}

/// Keeps the history of large states within a few hundred megabytes.
const MAX_STORED: usize = 1 << 24;

#[derive(Default)]
pub struct Anderson {
    /// The last plain iterate, and the step that led to it.
    plain: Vec<f64>,
    step: Vec<f64>,
    /// Successive differences of those two.
    changes: VecDeque<(Vec<f64>, Vec<f64>)>,
    reach: f64,
    limited: bool,
}

fn flattened(state: &State) -> Vec<f64> {
    state.iter().map(Matrix::as_slice).collect::<Vec<_>>().concat()
}

fn difference(a: &[f64], b: &[f64]) -> Vec<f64> {
    a.iter().zip(b).map(|(a, b)| a - b).collect()
}

impl Anderson {
    pub fn record(&mut self, state: &State, plain: &State) {
        let plain = flattened(plain);
        let step = difference(&plain, &flattened(state));
        if self.plain.len() == plain.len() {
            self.changes
                .push_front((difference(&plain, &self.plain), difference(&step, &self.step)));
            self.changes
                .truncate((MAX_STORED / plain.len()).clamp(2, knob("DEPTH", 10.0) as usize));
        } else {
            self.reach = knob("REACH", 4.0);
        }
        (self.plain, self.step) = (plain, step);
    }

    pub fn propose(&mut self, shape: &State) -> Option<State> {
        let m = self.changes.len();
        if m == 0 {
            return None;
        }
        let mut gram = Matrix::zeros(m, m);
        for a in 0..m {
            for b in 0..=a {
                gram[(a, b)] = dot(&self.changes[a].1, &self.changes[b].1)
                    * if a == b { 1.0 + knob("RIDGE", 1e-10) } else { 1.0 };
            }
        }
        let mix = gram
            .cholesky()?
            .solve(&Matrix::from_fn(m, 1, |a, _| dot(&self.changes[a].1, &self.step)));
        let mut jump = self.step.clone();
        let beta = knob("BETA", 1.0);
        jump.iter_mut().for_each(|v| *v *= beta);
        for ((plain, step), weight) in self.changes.iter().zip(mix.iter()) {
            axpy(&mut jump, -weight, plain);
            axpy(&mut jump, -weight * (beta - 1.0), step);
        }
        let mut from_plain = jump.clone();
        axpy(&mut from_plain, -1.0, &self.step);
        let along = dot(&jump, &self.step);
        let mode = knob("MODE", 1.0);
        if mode >= 1.0 && along <= 0.0 || mode >= 2.0 && dot(&from_plain, &self.step) <= 0.0 {
            from_plain.iter_mut().for_each(|v| *v = -*v);
        }
        let ratio = (dot(&from_plain, &from_plain) / dot(&self.step, &self.step)).sqrt();
        self.limited = ratio > self.reach;
        let mut next = self.plain.clone();
        axpy(&mut next, (self.reach / ratio).min(1.0), &from_plain);
        self.reach = self.reach.min(ratio.max(1.0) * knob("CAP", 1e9));
        let mut rest = &next[..];
        let blocks = shape.iter().map(|block| {
            let values;
            (values, rest) = rest.split_at(block.len());
            Matrix::from_column_slice(block.nrows(), block.ncols(), values)
        });
        next.iter().all(|value| value.is_finite()).then(|| blocks.collect())
    }

    pub fn judge(&mut self, accepted: bool) {
        if accepted {
            if self.limited {
                self.reach *= knob("GROW", 2.0);
            }
        } else {
            self.reach = (self.reach / knob("SHRINK", 4.0)).max(1.0);
            self.changes.truncate(knob("KEEP", 0.0) as usize);
        }
    }
}
