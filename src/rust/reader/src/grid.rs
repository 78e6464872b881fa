//! Questions about the shape of a grid of numbers, which may be all of a table or its first rows.

/// Numbers that differ by less than this share of their size are equal: eight times the precision
/// of the single-precision numbers in which many programs compute distances.
pub const SINGLE_PRECISION: f64 = 1e-6;

/// Do two numbers differ by more than rounding? A missing one differs from none.
#[inline]
pub fn differ(a: f64, b: f64) -> bool {
    (a - b).abs() > SINGLE_PRECISION * a.abs().max(b.abs())
}

#[derive(Clone, Copy)]
pub struct Grid<'a> {
    pub rows: usize,
    pub columns: usize,
    /// Are there no more rows than these?
    pub is_complete: bool,
    /// The number in a row and a column. NaN if there is none, also beyond the edges.
    pub cell: &'a dyn Fn(usize, usize) -> f64,
}

impl Grid<'_> {
    /// Is it square, or can it still turn out so?
    pub fn may_be_square(&self) -> bool {
        self.rows == self.columns || (!self.is_complete && self.rows < self.columns)
    }

    /// The cells below the diagonal of the leading square.
    fn lower_cells(&self) -> impl Iterator<Item = (usize, usize)> {
        (0..self.rows.min(self.columns)).flat_map(|i| (0..i).map(move |j| (i, j)))
    }

    /// Is the diagonal all zero or all missing?
    pub fn has_idle_diagonal(&self) -> bool {
        let diagonal = || (0..self.rows.min(self.columns)).map(|i| (self.cell)(i, i));
        diagonal().all(|value| value == 0.0) || diagonal().all(f64::is_nan)
    }

    pub fn has_lower_values(&self) -> bool {
        self.lower_cells().any(|(i, j)| !(self.cell)(i, j).is_nan())
    }

    /// Is it square, with no cell that contradicts its mirror image? That holds for any triangle.
    pub fn is_mirrored(&self) -> bool {
        self.may_be_square()
            && !self.lower_cells().any(|(i, j)| differ((self.cell)(i, j), (self.cell)(j, i)))
    }

    /// Does it look like a table of objects by the same objects?
    pub fn is_square_like(&self) -> bool {
        let is_known = |(i, j)| !(self.cell)(i, j).is_nan() && !(self.cell)(j, i).is_nan();
        self.may_be_square()
            && (self.has_idle_diagonal()
                || (self.lower_cells().all(is_known) && self.is_mirrored()))
    }

    /// The order of the squares that it is a stack of.
    pub fn stacked_size(&self) -> Option<usize> {
        // A lower triangle whose diagonal is blank has an empty last column.
        [self.columns, self.columns + 1].into_iter().find(|&size| {
            let is_square_at = |block: usize| {
                let cell = |i, j| (self.cell)(block * size + i, j);
                Grid { rows: size, columns: size, is_complete: true, cell: &cell }.is_square_like()
            };
            size >= 2
                && self.rows >= 2 * size
                && (self.rows % size == 0 || !self.is_complete)
                && (0..self.rows / size).all(is_square_at)
        })
    }
}
