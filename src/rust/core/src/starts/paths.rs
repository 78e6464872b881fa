//! Shortest paths along the known pairs.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::linalg::axis_mut;
use crate::pairs::Pairs;
use crate::{ensure, memory, Context, Matrix, Result};

/// The host is polled each time so many objects have been reached.
const OBJECTS_BETWEEN_CHECKS: usize = 1024;

/// One of an object's known pairs.
#[derive(Clone, Copy, Default)]
pub struct Link {
    /// The object at its other end.
    pub other: usize,
    /// Its position among the pairs.
    pub pair: usize,
    /// Its dissimilarity, in the unit of the [`Neighbours`].
    pub length: f64,
}

/// Each object's pairs that have a weight, side by side.
pub struct Neighbours {
    starts: Vec<usize>,
    links: Vec<Link>,
}

/// Some objects, and the shortest paths from them.
pub struct Pivots {
    /// In the order in which they were chosen.
    pub objects: Vec<usize>,
    /// A row for every object, and a column for each pivot.
    pub paths: Matrix,
}

impl Neighbours {
    /// The lengths are the dissimilarities divided by `unit`.
    pub fn new(pairs: &Pairs, unit: f64) -> Result<Self> {
        let graph = &pairs.graph;
        let mut starts: Vec<usize> = memory::zeros(graph.objects + 1)?;
        graph.for_each(|pair, i, j| {
            if graph.weights.at(pair) > 0.0 {
                starts[i + 1] += 1;
                starts[j + 1] += 1;
            }
        });
        for i in 1..starts.len() {
            starts[i] += starts[i - 1];
        }
        let mut links = memory::zeros(starts[graph.objects])?;
        let mut next = memory::copied(&starts)?;
        graph.for_each(|pair, i, j| {
            if graph.weights.at(pair) > 0.0 {
                let length = pairs.values[pair] / unit;
                for (own, other) in [(i, j), (j, i)] {
                    links[next[own]] = Link { other, pair, length };
                    next[own] += 1;
                }
            }
        });
        Ok(Self { starts, links })
    }

    /// The number of objects.
    pub fn objects(&self) -> usize {
        self.starts.len() - 1
    }

    /// The pairs of one object.
    #[inline]
    pub fn of(&self, object: usize) -> &[Link] {
        &self.links[self.starts[object]..self.starts[object + 1]]
    }

    /// Writes the length of the shortest path to each object: infinity where there is none.
    pub fn shortest_paths(
        &self,
        origin: usize,
        paths: &mut [f64],
        context: &Context,
    ) -> Result<()> {
        paths.fill(f64::INFINITY);
        paths[origin] = 0.0;
        // Dijkstra's algorithm. Non-negative floats order as their bits do.
        let mut queue = BinaryHeap::from([Reverse((0, origin))]);
        while let Some(Reverse((bits, object))) = queue.pop() {
            if f64::from_bits(bits) > paths[object] {
                continue;
            }
            if object % OBJECTS_BETWEEN_CHECKS == 0 {
                context.check()?;
            }
            for link in self.of(object) {
                let path = paths[object] + link.length;
                if path < paths[link.other] {
                    paths[link.other] = path;
                    queue.push(Reverse((path.to_bits(), link.other)));
                }
            }
        }
        Ok(())
    }

    /// `count` pivots from `first` on, each as far as possible from the earlier ones.
    pub fn spread_pivots(&self, first: usize, count: usize, context: &Context) -> Result<Pivots> {
        let n = self.objects();
        let mut pivots = Pivots { objects: Vec::new(), paths: memory::zero_matrix(n, count)? };
        let mut nearest = memory::collected(n, std::iter::repeat_n(f64::INFINITY, n))?;
        let mut pivot = first;
        for k in 0..count {
            pivots.objects.push(pivot);
            let paths = axis_mut(&mut pivots.paths, k);
            self.shortest_paths(pivot, paths, context)?;
            let is_connected = paths.iter().all(|path| path.is_finite());
            ensure(is_connected, "the known pairs do not connect all objects")?;
            for (nearest, &path) in nearest.iter_mut().zip(&*paths) {
                *nearest = nearest.min(path);
            }
            pivot = (0..n).max_by(|&a, &b| nearest[a].total_cmp(&nearest[b])).unwrap_or(first);
        }
        Ok(pivots)
    }
}
