//! Passes over a list of pairs in any order: sparse data, and dense data sorted by rank.

use std::ops::Range;

use super::lanes::{add_to, axpy, update, vectorized};
use super::{Edge, Weights};
use crate::{Context, Matrix, Result};

/// Pairs per round of gathering, arithmetic and scattering. Its buffers stay in the first cache.
const CHUNK: usize = 512;

/// A configuration with each point's coordinates side by side.
pub struct Points(Matrix);

macro_rules! by_dimension {
    ($p:expr, $function:ident($($argument:expr),*)) => {
        match $p {
            1 => $function(1, $($argument),*),
            2 => $function(2, $($argument),*),
            3 => $function(3, $($argument),*),
            p => $function(p, $($argument),*),
        }
    };
}

impl Points {
    pub fn new(x: &Matrix) -> Self {
        Self(x.transpose())
    }

    pub fn distances(&self, edges: &[Edge], out: &mut [f64]) {
        vectorized(
            #[inline(always)]
            || {
                for (edges, out) in edges.chunks(CHUNK).zip(out.chunks_mut(CHUNK)) {
                    by_dimension!(self.0.nrows(), gather(self.0.as_slice(), edges, out));
                    out.iter_mut().for_each(|square| *square = square.sqrt());
                }
            },
        );
    }

    /// Sums `coefficient * (x_i - x_j)` into point i, and its negative into
    /// point j. `coefficients` fills in a range of pairs and returns terms to sum.
    pub fn spread<const K: usize>(
        &self,
        edges: &[Edge],
        coefficients: impl Fn(Range<usize>, &mut [f64]) -> [f64; K] + Sync,
        context: &Context,
    ) -> Result<(Matrix, [f64; K])> {
        let (p, n) = self.0.shape();
        // Each tile has accumulators for all n points, which must stay a small cost.
        let count =
            1 << (edges.len() >> 14).min((edges.len() / (8 * n)).max(2)).clamp(1, 64).ilog2();
        let parts = context.map(0..count, |k| {
            let (first, end) = (edges.len() * k / count, edges.len() * (k + 1) / count);
            let (mut forces, mut totals, mut buffer) =
                (Matrix::zeros(p, n), [0.0; K], [0.0; CHUNK]);
            for start in (first..end).step_by(CHUNK) {
                let range = start..end.min(start + CHUNK);
                let buffer = &mut buffer[..range.len()];
                add_to(&mut totals, coefficients(range.clone(), buffer));
                by_dimension!(
                    p,
                    scatter(self.0.as_slice(), &edges[range], buffer, forces.as_mut_slice())
                );
            }
            Ok((forces, totals))
        })?;
        let (mut forces, mut totals) = (Matrix::zeros(p, n), [0.0; K]);
        for (part, terms) in parts {
            axpy(forces.as_mut_slice(), 1.0, part.as_slice());
            add_to(&mut totals, terms);
        }
        Ok((forces.transpose(), totals))
    }

    /// B(X)X, and the weighted sums of `target^2`, `target * residual` and
    /// `residual^2`. `distances` are computed unless they are given.
    pub fn pull(
        &self,
        edges: &[Edge],
        weights: &Weights,
        distances: Option<&[f64]>,
        targets: impl Fn(Range<usize>, &mut [f64]) + Sync,
        context: &Context,
    ) -> Result<(Matrix, [f64; 3])> {
        let ratios = |range: Range<usize>, out: &mut [f64]| {
            let mut buffer;
            let distances = match distances {
                Some(all) => &all[range.clone()],
                None => {
                    buffer = [0.0; CHUNK];
                    self.distances(&edges[range.clone()], &mut buffer[..range.len()]);
                    &buffer[..range.len()]
                }
            };
            targets(range.clone(), out);
            let weights = weights.slice(range);
            let totals =
                weights.sums(out, distances, |t, d| [t * t, t * (t - d), (t - d) * (t - d)]);
            update(
                out,
                distances,
                |target, distance| if distance > 0.0 { target / distance } else { 0.0 },
            );
            weights.multiply(out);
            totals
        };
        self.spread(edges, ratios, context)
    }
}

#[inline(always)]
fn gather(p: usize, x: &[f64], edges: &[Edge], out: &mut [f64]) {
    for (&[i, j], out) in edges.iter().zip(out) {
        let (i, j) = (i as usize * p, j as usize * p);
        *out = x[i..i + p].iter().zip(&x[j..j + p]).map(|(a, b)| (a - b) * (a - b)).sum();
    }
}

#[inline(always)]
fn scatter(p: usize, x: &[f64], edges: &[Edge], coefficients: &[f64], forces: &mut [f64]) {
    let forces = &mut forces[..x.len()];
    let mut push = |[i, j]: Edge, coefficient: f64| {
        let (i, j) = (i as usize * p, j as usize * p);
        let (a, b) = (&x[i..i + p], &x[j..j + p]);
        for (force, (a, b)) in forces[i..i + p].iter_mut().zip(a.iter().zip(b)) {
            *force += coefficient * (a - b);
        }
        for (force, (a, b)) in forces[j..j + p].iter_mut().zip(a.iter().zip(b)) {
            *force -= coefficient * (a - b);
        }
    };
    for (&edge, &coefficient) in edges.iter().zip(coefficients) {
        push(edge, coefficient);
    }
}
