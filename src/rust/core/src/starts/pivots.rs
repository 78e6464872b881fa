//! A start for sparse data: classical scaling from the shortest paths to a few pivots.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::oriented;
use crate::linalg::{axis, centered, Eigen};
use crate::pairs::{largest_magnitude, Pairs};
use crate::{ensure, memory, Context, Matrix, Result};

const PIVOTS: usize = 24;

/// Landmark scaling (De Silva and Tenenbaum), with each pivot as far as possible from the earlier
/// ones.
pub fn from_pivots(pairs: &Pairs, dimensions: usize, context: &Context) -> Result<Matrix> {
    let n = pairs.graph.objects;
    let count = PIVOTS.max(3 * dimensions).min(n);
    let unit = largest_magnitude(&pairs.values);
    ensure(unit > 0.0, "all dissimilarities are zero")?;
    let neighbours = Neighbours::new(pairs, unit)?;
    let (mut squares, mut nearest) = (memory::reserved(n * count)?, vec![f64::INFINITY; n]);
    let mut pivots = vec![0];
    for k in 0..count {
        let paths = neighbours.shortest_paths(pivots[k], context)?;
        ensure(
            paths.iter().all(|path| path.is_finite()),
            "the known pairs do not connect all objects",
        )?;
        nearest.iter_mut().zip(&paths).for_each(|(nearest, &path)| *nearest = nearest.min(path));
        pivots.extend((0..n).max_by(|&a, &b| nearest[a].total_cmp(&nearest[b])));
        squares.extend(paths.iter().map(|path| -0.5 * path * path));
    }
    let squares = Matrix::from_vec(n, count, squares);
    let among = centered(centered(squares.select_rows(&pivots[..count])).transpose());
    let Eigen { values, vectors } = Eigen::new(&((&among + among.transpose()) / 2.0))?;
    let alive = |s: usize| s < count && values[s] > 1e-12 * values[0];
    let mapping = Matrix::from_fn(count, dimensions, |k, s| {
        if alive(s) {
            axis(&vectors, s)[k] / values[s].sqrt()
        } else {
            0.0
        }
    });
    Ok(oriented(centered(squares * mapping)) * unit)
}

/// Each object's known pairs, side by side.
struct Neighbours {
    starts: Vec<usize>,
    links: Vec<(u32, f64)>,
}

impl Neighbours {
    fn new(pairs: &Pairs, unit: f64) -> Result<Self> {
        let graph = &pairs.graph;
        let each_link = |visit: &mut dyn FnMut(usize, usize, f64)| {
            graph.for_each(|k, i, j| {
                if graph.weights.at(k) > 0.0 {
                    visit(i, j, pairs.values[k] / unit);
                    visit(j, i, pairs.values[k] / unit);
                }
            });
        };
        let mut starts = vec![0; graph.objects + 1];
        each_link(&mut |i, _, _| starts[i + 1] += 1);
        (1..starts.len()).for_each(|i| starts[i] += starts[i - 1]);
        let (mut links, mut next) = (memory::zeros(starts[graph.objects])?, starts.clone());
        each_link(&mut |i, j, length| {
            links[next[i]] = (j as u32, length);
            next[i] += 1;
        });
        Ok(Self { starts, links })
    }

    /// Dijkstra's algorithm. Non-negative floats order as their bits do.
    fn shortest_paths(&self, origin: usize, context: &Context) -> Result<Vec<f64>> {
        let mut paths = vec![f64::INFINITY; self.starts.len() - 1];
        paths[origin] = 0.0;
        let mut queue = BinaryHeap::from([Reverse((0, origin))]);
        while let Some(Reverse((bits, i))) = queue.pop() {
            if f64::from_bits(bits) > paths[i] {
                continue;
            }
            if i % 1024 == 0 {
                context.check()?;
            }
            for &(j, length) in &self.links[self.starts[i]..self.starts[i + 1]] {
                let (j, path) = (j as usize, paths[i] + length);
                if path < paths[j] {
                    paths[j] = path;
                    queue.push(Reverse((path.to_bits(), j)));
                }
            }
        }
        Ok(paths)
    }
}
