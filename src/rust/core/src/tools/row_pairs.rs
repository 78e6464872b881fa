//! The dissimilarities between all rows of one data table, packed as R's `dist`.

use super::measures::Measure;
use crate::pairs::{column_start, pair_count};
use crate::{memory, Context, Matrix, Result};

/// So many rows stay in the cache while as many others are measured against them.
const BLOCK: usize = 128;

/// Measures each pair once, on threads.
pub fn between_rows(measure: Measure, table: &Matrix, context: &Context) -> Result<Vec<f64>> {
    let n = table.nrows();
    let mut blocks = Vec::new();
    for first in (0..n).step_by(BLOCK) {
        let mut block = memory::zero_matrix(BLOCK.min(n - first), table.ncols())?;
        block.copy_from(&table.rows(first, block.nrows()));
        blocks.push(block);
    }

    let mut packed = memory::zeros(pair_count(n))?;
    let mut rest = &mut packed[..];
    let mut parts = Vec::new();
    for (index, block) in blocks.iter().enumerate() {
        let first = index * BLOCK;
        let len = column_start(n, first + block.nrows()) - column_start(n, first);
        let (part, later) = rest.split_at_mut(len);
        parts.push((index, part));
        rest = later;
    }
    context.map(parts, |(index, part)| {
        let own = &blocks[index];
        let first = index * BLOCK;
        let mut buffer = [0.0; BLOCK];
        for (other_index, other) in blocks.iter().enumerate().skip(index) {
            let other_first = other_index * BLOCK;
            let measured = &mut buffer[..other.nrows()];
            for j in first..first + own.nrows() {
                context.check()?;
                measure.to_rows(|s| own[(j - first, s)], other, measured);
                // Only the rows after `j` are in its column of the triangle.
                let from = other_first.max(j + 1);
                let wanted = &measured[from - other_first..];
                let at = column_start(n, j) - column_start(n, first) + (from - j - 1);
                part[at..at + wanted.len()].copy_from_slice(wanted);
            }
        }
        Ok(())
    })?;
    Ok(packed)
}
