//! The Laplacian of unfolding, where only pairs of a row and a column have weight.
//!
//! Its row block is diagonal. Eliminating the rows leaves a Laplacian over the
//! columns, so the cost is linear in the number of rows.

use nalgebra::DMatrixView;

use super::{axis, axis_mut, centered, reciprocals, scale_rows, Laplacian};
use crate::pairs::lanes::{axpy, dot};
use crate::pairs::{pair_count, Graph, Margins, Rectangle, Weights};
use crate::{memory, Context, Matrix, Result};

/// The Laplacian of the weights of a table, over its rows and its columns.
pub struct Bipartite<'a> {
    weights: Weights<'a>,
    /// The sum of the weights in each row.
    pub row_sums: Vec<f64>,
    /// The sum of the weights in each column.
    pub column_sums: Vec<f64>,
    /// `None` under equal weights.
    reduced: Option<Laplacian<'static>>,
}

/// Coordinates for both sides of a table.
pub struct RowsAndColumns {
    /// Of its rows.
    pub rows: Matrix,
    /// Of its columns.
    pub columns: Matrix,
}

impl<'a> Bipartite<'a> {
    /// Prepares for many solves. `weights` is column-major.
    pub fn new(
        rows: usize,
        columns: usize,
        weights: Weights<'a>,
        context: &Context,
    ) -> Result<Self> {
        let Margins { by_row: row_sums, by_column: column_sums } =
            Rectangle::margins(rows, columns, &weights);
        let reduced = weights
            .each()
            .map(|weights| reduce(weights, &row_sums, columns, context))
            .transpose()?;
        Ok(Self { weights, row_sums, column_sums, reduced })
    }

    /// `W y`, for a configuration of the columns.
    pub fn to_rows(&self, y: &Matrix) -> Matrix {
        let n = self.row_sums.len();
        let Some(weights) = self.weights.each() else { return self.equal_product(y, n) };
        let mut out = Matrix::zeros(n, y.ncols());
        for (j, weights) in weights.chunks(n).enumerate() {
            (0..y.ncols()).for_each(|s| axpy(axis_mut(&mut out, s), y[(j, s)], weights));
        }
        out
    }

    /// `W' x`, for a configuration of the rows.
    pub fn to_columns(&self, x: &Matrix) -> Matrix {
        let (n, m) = (self.row_sums.len(), self.column_sums.len());
        let Some(weights) = self.weights.each() else { return self.equal_product(x, m) };
        Matrix::from_fn(m, x.ncols(), |j, s| dot(&weights[j * n..][..n], axis(x, s)))
    }

    fn equal_product(&self, x: &Matrix, rows: usize) -> Matrix {
        let sums = x.row_sum() * self.weights.at(0);
        Matrix::from_fn(rows, x.ncols(), |_, s| sums[s])
    }

    /// The rows and the centred columns that solve the system for these two right-hand sides.
    pub fn solve(
        &self,
        by_row: &Matrix,
        by_column: &Matrix,
        context: &Context,
    ) -> Result<RowsAndColumns> {
        let inverses = reciprocals(&self.row_sums);
        let rhs =
            by_column + self.to_columns(&scale_rows(memory::copied_matrix(by_row)?, &inverses));
        let y = match &self.reduced {
            Some(reduced) => reduced.solve(&rhs, &(&rhs * 0.0), context)?,
            None => centered(scale_rows(rhs, &reciprocals(&self.column_sums))),
        };
        Ok(RowsAndColumns { rows: scale_rows(by_row + self.to_rows(&y), &inverses), columns: y })
    }
}

fn reduce(
    weights: &[f64],
    row_sums: &[f64],
    m: usize,
    context: &Context,
) -> Result<Laplacian<'static>> {
    const STRIP: usize = 1024;
    let n = row_sums.len();
    let (all, inverses) = (DMatrixView::from_slice(weights, n, m), reciprocals(row_sums));
    let mut linked = memory::zero_matrix(m, m)?;
    for first in (0..n).step_by(STRIP) {
        context.check()?;
        let strip = all.rows(first, STRIP.min(n - first));
        linked.gemm(1.0, &strip.transpose(), &scale_rows(strip.into(), &inverses[first..]), 1.0);
    }
    let below = (0..m).flat_map(|j| axis(&linked, j)[j + 1..].iter().copied());
    let weights = Weights::new(memory::collected(pair_count(m), below)?);
    Laplacian::factored(Graph::complete(m, weights), 0.0, context)
}
