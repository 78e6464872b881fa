//! Passes over a list of pairs in any order: sparse data, and dense data sorted by rank.

use std::ops::Range;

use pulp::bytemuck::{cast_slice, cast_slice_mut, Pod};

use super::lanes::{add_to, axpy, update, vectorized};
use super::matrix::transposed;
use super::{Edge, Weights};
use crate::{memory, Context, Matrix, Result};

/// Pairs per round of gathering, arithmetic and scattering. Its buffers stay in the first cache.
const CHUNK: usize = 512;

/// A configuration with each point's coordinates side by side.
pub struct Points(Matrix);

/// The result of a pass over listed pairs. The sums are weighted.
pub struct ListedPull {
    /// B(X)X.
    pub forces: Matrix,
    /// The sum of the squared targets.
    pub squares: f64,
    /// The sum of the targets times their residuals.
    pub products: f64,
    /// The sum of the squared residuals.
    pub loss: f64,
}

/// Calls the version of a function for points of a fixed size, if there is one.
macro_rules! by_dimension {
    ($p:expr, $fixed:ident, $any:ident, $($argument:expr),*) => {
        match $p {
            1 => $fixed::<1>($($argument),*),
            2 => $fixed::<2>($($argument),*),
            3 => $fixed::<3>($($argument),*),
            p => $any(p, $($argument),*),
        }
    };
}

impl Points {
    /// `x` has a row for each object.
    pub fn new(x: &Matrix) -> Result<Self> {
        Ok(Self(transposed(x)?))
    }

    /// Writes the distance of each pair.
    pub fn distances(&self, edges: &[Edge], out: &mut [f64]) {
        vectorized(
            #[inline(always)]
            || {
                for (edges, out) in edges.chunks(CHUNK / 4).zip(out.chunks_mut(CHUNK / 4)) {
                    by_dimension!(
                        self.0.nrows(),
                        gather,
                        gather_any,
                        self.0.as_slice(),
                        edges,
                        out
                    );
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
                (memory::zero_matrix(p, n)?, [0.0; K], [0.0; CHUNK]);
            for start in (first..end).step_by(CHUNK) {
                let range = start..end.min(start + CHUNK);
                let buffer = &mut buffer[..range.len()];
                add_to(&mut totals, coefficients(range.clone(), buffer));
                by_dimension!(
                    p,
                    scatter,
                    scatter_any,
                    self.0.as_slice(),
                    &edges[range],
                    buffer,
                    forces.as_mut_slice()
                );
            }
            Ok((forces, totals))
        })?;
        let (mut forces, mut totals) = (memory::zero_matrix(p, n)?, [0.0; K]);
        for (part, terms) in parts {
            axpy(forces.as_mut_slice(), 1.0, part.as_slice());
            add_to(&mut totals, terms);
        }
        Ok((transposed(&forces)?, totals))
    }

    /// The pass for the targets that `targets` fills in. `distances` are computed unless given.
    pub fn pull(
        &self,
        edges: &[Edge],
        weights: &Weights,
        distances: Option<&[f64]>,
        targets: impl Fn(Range<usize>, &mut [f64]) + Sync,
        context: &Context,
    ) -> Result<ListedPull> {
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
        let (forces, [squares, products, loss]) = self.spread(edges, ratios, context)?;
        Ok(ListedPull { forces, squares, products, loss })
    }
}

#[inline(always)]
fn gather<const P: usize>(x: &[f64], edges: &[Edge], out: &mut [f64])
where
    [f64; P]: Pod,
{
    let x: &[[f64; P]] = cast_slice(x);
    let square = |[i, j]: Edge| {
        let (a, b) = (x[i as usize], x[j as usize]);
        (1..P).fold((a[0] - b[0]).powi(2), |sum, s| sum + (a[s] - b[s]).powi(2))
    };
    edges.iter().zip(out).for_each(|(&edge, out)| *out = square(edge));
}

fn gather_any(p: usize, x: &[f64], edges: &[Edge], out: &mut [f64]) {
    for (&[i, j], out) in edges.iter().zip(out) {
        let (a, b) = (&x[i as usize * p..][..p], &x[j as usize * p..][..p]);
        *out = a.iter().zip(b).map(|(a, b)| (a - b) * (a - b)).sum();
    }
}

#[inline(never)]
fn scatter<const P: usize>(x: &[f64], edges: &[Edge], coefficients: &[f64], forces: &mut [f64])
where
    [f64; P]: Pod,
{
    let x: &[[f64; P]] = cast_slice(x);
    let forces = &mut cast_slice_mut::<f64, [f64; P]>(forces)[..x.len()];
    // Neighbours in the list often share a point. Alternating between its halves hides the wait for
    // that store.
    let half = edges.len() / 2;
    for (first, second) in edges
        .iter()
        .zip(coefficients)
        .zip(edges[half..].iter().zip(&coefficients[half..]))
        .take(half)
    {
        push(x, forces, *first.0, *first.1);
        push(x, forces, *second.0, *second.1);
    }
    (2 * half..edges.len()).for_each(|k| push(x, forces, edges[k], coefficients[k]));
}

#[inline(always)]
fn push<const P: usize>(x: &[[f64; P]], forces: &mut [[f64; P]], [i, j]: Edge, coefficient: f64) {
    let (i, j) = (i as usize, j as usize);
    let force: [f64; P] = std::array::from_fn(|s| coefficient * (x[i][s] - x[j][s]));
    forces[i] = std::array::from_fn(|s| forces[i][s] + force[s]);
    forces[j] = std::array::from_fn(|s| forces[j][s] - force[s]);
}

fn scatter_any(p: usize, x: &[f64], edges: &[Edge], coefficients: &[f64], forces: &mut [f64]) {
    for (&[i, j], coefficient) in edges.iter().zip(coefficients) {
        for (i, j) in (i as usize * p..).zip(j as usize * p..).take(p) {
            let force = coefficient * (x[i] - x[j]);
            forces[i] += force;
            forces[j] -= force;
        }
    }
}
