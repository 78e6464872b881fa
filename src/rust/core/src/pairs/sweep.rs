//! The traversal of a dense table of pairs: by columns, in fixed tiles.
//!
//! The tiles depend on the table's size alone and their sums are added in
//! order, so that no result depends on the number of threads.

use std::ops::Range;
use std::slice::{ChunksExact, ChunksExactMut};

use pulp::{Simd, WithSimd};

use super::lanes::{add_to, axpy, dispatch, dispatch_wide, vectors, vectors_mut, Lanes};
use super::{column_start, pair_count};
use crate::{memory, Context, Matrix, Result};

/// The numbers in a cache line.
pub const LINE: usize = 8;

/// How the values of a dense table lie in memory. Both are column-major.
#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    /// The pairs below the diagonal, in the order of R's `dist`.
    Triangle,
    /// Every row with every column.
    Rectangle,
}

/// The pairs between one anchor (a column of the table) and consecutive points (its rows).
pub struct Column<'a> {
    /// The anchor's number.
    pub index: usize,
    /// Where these pairs' values are in the table.
    pub pairs: Range<usize>,
    /// The anchor's coordinates.
    pub anchor: &'a [f64],
    /// What accrues to the anchor, by dimension. It starts at zero.
    pub reaction: &'a mut [f64],
    /// Room for a value for each pair of the column, even if it is widened.
    pub scratch: &'a mut [f64],
    /// Room for a vector for each dimension.
    pub partial_sums: &'a mut [f64],
    /// The kernel's own [`Kernel::sum_count`] sums over the tile.
    pub sums: &'a mut [f64],
    /// The points' coordinates.
    pub points: Strided<&'a [f64]>,
    /// What accrues to the points.
    pub forces: Strided<&'a mut [f64]>,
}

impl Column<'_> {
    /// Extends the column upwards to whole vectors, and returns a vector that is zero
    /// in the added lanes and one in the others. `None` if the table begins too soon.
    #[inline(always)]
    pub fn widen<S: Simd>(&mut self, simd: S) -> Option<Lanes<S>> {
        const RAMP: [f64; 2 * LINE] =
            [0., 0., 0., 0., 0., 0., 0., 0., 1., 1., 1., 1., 1., 1., 1., 1.];
        let added = self.pairs.len().next_multiple_of(S::F64_LANES) - self.pairs.len();
        self.pairs.start = self.pairs.start.checked_sub(added)?;
        self.points.rows.start -= added;
        self.forces.rows.start -= added;
        Some(Lanes::new(simd, vectors::<S>(&RAMP, LINE - added, 1)[0]))
    }
}

/// Some rows of a column-major matrix.
pub struct Strided<T> {
    values: T,
    stride: usize,
    rows: Range<usize>,
}

impl<'a> Strided<&'a [f64]> {
    /// Column `s`.
    #[inline(always)]
    pub fn axis(&self, s: usize) -> &'a [f64] {
        &self.values[s * self.stride + self.rows.start..][..self.rows.len()]
    }

    /// Each whole column as vectors.
    #[inline(always)]
    pub fn whole_axes<S: Simd>(&self) -> ChunksExact<'a, S::f64s> {
        S::as_simd_f64s(self.values).0.chunks_exact(self.stride / S::F64_LANES)
    }

    /// The vector of a whole column with which the rows begin, once they are widened.
    #[inline(always)]
    pub fn first_vector<S: Simd>(&self) -> usize {
        self.rows.start / S::F64_LANES
    }
}

impl Strided<&mut [f64]> {
    /// Each whole column as vectors.
    #[inline(always)]
    pub fn whole_axes<S: Simd>(&mut self) -> ChunksExactMut<'_, S::f64s> {
        S::as_mut_simd_f64s(self.values).0.chunks_exact_mut(self.stride / S::F64_LANES)
    }

    /// For the `P` axes from `axis` on, their `count` vectors.
    #[inline(always)]
    pub fn vectors<S: Simd, const P: usize>(
        &mut self,
        axis: usize,
        count: usize,
    ) -> [&mut [S::f64s]; P] {
        let mut axes: [&mut [S::f64s]; P] = std::array::from_fn(|_| &mut [][..]);
        let mut rest = &mut self.values[axis * self.stride..];
        for axis in &mut axes {
            let (values, tail) = rest.split_at_mut(self.stride);
            (*axis, rest) = (vectors_mut::<S>(values, self.rows.start, count), tail);
        }
        axes
    }
}

/// The work on one column. It returns two terms that are summed over the table.
pub trait Kernel: Sync {
    /// Whether it gains from AVX-512.
    const WIDE: bool = false;

    /// How many sums it keeps in [`Column::sums`].
    fn sum_count(&self) -> usize {
        0
    }

    /// Adds to the column's forces and reaction.
    fn column<S: Simd>(&self, simd: S, column: Column<'_>) -> [f64; 2];
}

/// What a kernel has accumulated over a table.
pub struct Swept {
    /// The sums of the terms that it returned.
    pub totals: [f64; 2],
    /// The kernel's own sums.
    pub sums: Vec<f64>,
    /// A row for each point.
    pub forces: Matrix,
    /// A row for each anchor.
    pub reactions: Matrix,
}

struct Tile<'a, K> {
    shape: Shape,
    rows: Range<usize>,
    columns: Range<usize>,
    points: &'a Matrix,
    anchors: &'a Matrix,
    kernel: &'a K,
}

impl<K: Kernel> Tile<'_, K> {
    /// Not inlined, as each caller would get its own copy of the scalar kernel.
    #[inline(never)]
    fn run(&self) -> Result<Swept> {
        if K::WIDE {
            dispatch_wide(self)
        } else {
            dispatch(self)
        }
    }
}

impl<K: Kernel> WithSimd for &Tile<'_, K> {
    type Output = Result<Swept>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Result<Swept> {
        let (n, p) = self.points.shape();
        // A copy of the points, and their forces, with each axis ending on a cache line.
        // An odd number of lines keeps the axes from competing for the same places in the cache.
        let height = self.rows.len();
        let stride = (height.div_ceil(LINE) | 1) * LINE;
        let mut storage = memory::zeros::<f64>((2 * p + 1) * stride + (p + 1) * LINE)?;
        let unaligned = storage.as_ptr().align_offset(LINE * size_of::<f64>()).min(LINE);
        let (points, rest) = storage[unaligned..].split_at_mut(p * stride);
        let (forces, rest) = rest.split_at_mut(p * stride);
        let (scratch, partial_sums) = rest.split_at_mut(stride);
        let mut sums = memory::zeros(self.kernel.sum_count())?;
        for (axis, all) in points.chunks_mut(stride).zip(self.points.as_slice().chunks(n)) {
            axis[stride - height..].copy_from_slice(&all[self.rows.clone()]);
        }
        let mut reactions = memory::zero_matrix(self.columns.len(), p)?;
        let mut totals = [0.0; 2];
        let mut buffer = vec![0.0; 2 * p];
        let (anchor, reaction) = buffer.split_at_mut(p);
        for j in self.columns.clone() {
            let (rows, first) = match self.shape {
                Shape::Triangle => (j + 1..n, column_start(n, j)),
                Shape::Rectangle => (self.rows.clone(), j * n + self.rows.start),
            };
            for (s, value) in anchor.iter_mut().enumerate() {
                *value = self.anchors[(j, s)];
            }
            let local = stride - rows.len()..stride;
            let column = Column {
                index: j,
                pairs: first..first + rows.len(),
                anchor,
                reaction,
                scratch,
                partial_sums,
                sums: &mut sums,
                points: Strided { values: &*points, stride, rows: local.clone() },
                forces: Strided { values: &mut *forces, stride, rows: local },
            };
            add_to(&mut totals, self.kernel.column(simd, column));
            for (s, value) in reaction.iter_mut().enumerate() {
                reactions[(j - self.columns.start, s)] = std::mem::take(value);
            }
        }
        let mut gathered = memory::reserved(height * p)?;
        forces
            .chunks_exact(stride)
            .take(p)
            .for_each(|axis| gathered.extend_from_slice(&axis[stride - height..]));
        Ok(Swept { totals, sums, forces: Matrix::from_vec(height, p, gathered), reactions })
    }
}

/// Runs `kernel` over every column of the table that has `points` as rows and `anchors` as columns.
pub fn sweep<K: Kernel>(
    shape: Shape,
    points: &Matrix,
    anchors: &Matrix,
    kernel: &K,
    context: &Context,
) -> Result<Swept> {
    let (n, m, p) = (points.nrows(), anchors.nrows(), points.ncols());
    let run = |(rows, columns)| Tile { shape, rows, columns, points, anchors, kernel }.run();
    let count = tile_count(shape, n, m, p);
    if count == 1 {
        return run((0..n, 0..m));
    }
    let tiles: Vec<_> = (0..count).map(|k| tile(shape, n, m, k, count)).collect();
    let parts = context.map(tiles.iter().cloned(), run)?;
    let mut whole = Swept {
        totals: [0.0; 2],
        sums: memory::zeros(kernel.sum_count())?,
        forces: memory::zero_matrix(n, p)?,
        reactions: memory::zero_matrix(m, p)?,
    };
    for (part, (rows, columns)) in parts.iter().zip(tiles) {
        add_to(&mut whole.totals, part.totals);
        axpy(&mut whole.sums, 1.0, &part.sums);
        add_rows(&mut whole.forces, rows.start, &part.forces);
        add_rows(&mut whole.reactions, columns.start, &part.reactions);
    }
    Ok(whole)
}

fn add_rows(whole: &mut Matrix, first: usize, part: &Matrix) {
    let (n, rows) = (whole.nrows(), part.nrows());
    for s in 0..part.ncols() {
        axpy(
            &mut whole.as_mut_slice()[s * n + first..][..rows],
            1.0,
            &part.as_slice()[s * rows..][..rows],
        );
    }
}

/// A power of two, so that the usual thread counts share the tiles evenly.
fn tile_count(shape: Shape, n: usize, m: usize, p: usize) -> usize {
    let wanted = match shape {
        // Each tile has accumulators for all n points, which must stay a small cost.
        Shape::Triangle => {
            (pair_count(n) >> 14).min(n / 100).min(16.max(n / 1000)).min((1 << 24) / (n * p).max(1))
        }
        Shape::Rectangle => ((n * m) >> 14).min(n / 256).min(8.max(n / 2048)),
    };
    1 << wanted.max(1).ilog2()
}

/// The rows and columns of tile `k`. All tiles hold about as many pairs.
fn tile(shape: Shape, n: usize, m: usize, k: usize, count: usize) -> (Range<usize>, Range<usize>) {
    match shape {
        Shape::Triangle => {
            let edge =
                |k: usize| n - (n as f64 * (1.0 - k as f64 / count as f64).sqrt()).round() as usize;
            (edge(k)..n, edge(k)..edge(k + 1))
        }
        Shape::Rectangle => (n * k / count..n * (k + 1) / count, 0..m),
    }
}
