//! Shortest paths from many nodes of a graph, on threads.

use crate::pairs::{column_start, largest_magnitude, pair_count, Pairs};
use crate::starts::paths::Neighbours;
use crate::{ensure, memory, Context, Matrix, Result};

/// A thread takes so many origins at a time.
const ORIGINS_PER_JOB: usize = 16;

/// A graph whose edges have lengths.
pub struct Network<'a> {
    /// The edges and their lengths, as they were given.
    pub edges: Pairs<'a>,
    /// The longest edge. All paths are measured in it.
    pub unit: f64,
    pub(super) neighbours: Neighbours,
    has_equal_lengths: bool,
}

impl<'a> Network<'a> {
    /// The known pairs of `edges` are the edges.
    pub fn new(edges: Pairs<'a>) -> Result<Self> {
        let unit = largest_magnitude(&edges.values);
        ensure(unit > 0.0, "no edge has a length")?;
        let has_equal_lengths = edges.values.iter().all(|&length| length == unit);
        Ok(Self { neighbours: Neighbours::new(&edges, unit)?, edges, unit, has_equal_lengths })
    }

    /// The number of nodes.
    pub fn nodes(&self) -> usize {
        self.edges.graph.objects
    }

    /// Calls `visit` with each of `jobs` and the paths from its origin, which are infinite where
    /// there is none. The results are in the order of the jobs.
    pub(super) fn for_origins<T: Send, R: Send>(
        &self,
        jobs: impl IntoIterator<Item = (usize, T)>,
        visit: impl Fn(T, &[f64]) -> R + Sync,
        context: &Context,
    ) -> Result<Vec<R>> {
        let mut jobs = jobs.into_iter().peekable();
        let mut batches: Vec<Vec<(usize, T)>> = Vec::new();
        while jobs.peek().is_some() {
            batches.push(jobs.by_ref().take(ORIGINS_PER_JOB).collect());
        }
        let work = batches.len() * ORIGINS_PER_JOB * self.nodes();
        let results = context.map_sized(work, batches, |batch| {
            let mut paths = memory::zeros(self.nodes())?;
            let mut queue = memory::zeros(self.nodes() + 1)?;
            let mut results = Vec::new();
            for (origin, job) in batch {
                context.check()?;
                ensure(origin < self.nodes(), "an origin is no node")?;
                if self.has_equal_lengths {
                    self.count_steps(origin, &mut paths, &mut queue);
                } else {
                    self.neighbours.shortest_paths(origin, &mut paths, context)?;
                }
                results.push(visit(job, &paths));
            }
            Ok(results)
        })?;
        Ok(results.into_iter().flatten().collect())
    }

    /// Breadth-first search. `queue` has a place more than there are nodes.
    fn count_steps(&self, origin: usize, paths: &mut [f64], queue: &mut [usize]) {
        paths.fill(f64::INFINITY);
        paths[origin] = 0.0;
        queue[0] = origin;
        let mut next = 0;
        let mut end = 1;
        while next < end {
            let node = queue[next];
            next += 1;
            let path = paths[node] + 1.0;
            for link in self.neighbours.of(node) {
                // Whether a node is new cannot be predicted, so this does not branch on it.
                let known = paths[link.other];
                queue[end] = link.other;
                end += usize::from(path < known);
                paths[link.other] = if path < known { path } else { known };
            }
        }
    }

    fn in_given_units(&self, paths: &[f64], out: &mut [f64]) {
        for (out, &path) in out.iter_mut().zip(paths) {
            *out = if path.is_finite() { path * self.unit } else { f64::NAN };
        }
    }

    /// The paths between all nodes as a packed triangle, in the given units. NaN is no path.
    pub fn all_paths(&self, context: &Context) -> Result<Vec<f64>> {
        let n = self.nodes();
        let mut packed = memory::zeros(pair_count(n))?;
        let mut rest = &mut packed[..];
        let mut columns = memory::reserved(n)?;
        for j in 0..n - 1 {
            let (column, later) = rest.split_at_mut(column_start(n, j + 1) - column_start(n, j));
            columns.push((j, column));
            rest = later;
        }
        let keep = |column: &mut [f64], paths: &[f64]| {
            self.in_given_units(&paths[n - column.len()..], column);
        };
        self.for_origins(columns, keep, context)?;
        Ok(packed)
    }

    /// As [`Network::all_paths`], with a column for each of `origins`.
    pub fn paths_from(&self, origins: &[usize], context: &Context) -> Result<Matrix> {
        let mut out = memory::zero_matrix(self.nodes(), origins.len())?;
        let columns = origins.iter().copied().zip(out.as_mut_slice().chunks_mut(self.nodes()));
        self.for_origins(columns, |column, paths| self.in_given_units(paths, column), context)?;
        Ok(out)
    }
}
