//! Conversions between square tables and packed triangles, and checks of their values.

use super::lanes::{sums, update};
use super::{column_start, pair_count, Graph, Weights};
use crate::{ensure, memory, Matrix, Result};

/// What the checks of the input need to know, from one reading.
#[derive(Debug, Default, PartialEq)]
pub struct Scan {
    /// The number of NaNs.
    pub missing: usize,
    /// The position of the first negative value.
    pub first_negative: Option<usize>,
    /// The position of the first infinite value.
    pub first_infinite: Option<usize>,
    /// The largest magnitude.
    pub largest: f64,
}

/// Looks for missing, negative and infinite values.
pub fn scan(values: &[f64]) -> Scan {
    let [missing, negative] =
        sums([values], |[value]| [f64::from(value.is_nan()), f64::from(value < 0.0)]);
    let largest = super::largest_magnitude(values);
    let mut scan = Scan { missing: missing as usize, largest, ..Scan::default() };
    if negative > 0.0 {
        scan.first_negative = values.iter().position(|&value| value < 0.0);
    }
    if largest.is_infinite() {
        scan.first_infinite = values.iter().position(|value| value.is_infinite());
    }
    scan
}

/// For each of `n` objects, the number of its pairs that are NaN in a packed triangle.
pub fn missing_by_object(n: usize, values: &[f64]) -> Result<Vec<f64>> {
    ensure(values.len() == pair_count(n), "there is not one value per pair")?;
    let mut counts = memory::zeros(n)?;
    for j in 0..n {
        let column = &values[column_start(n, j)..column_start(n, j + 1)];
        let [missing] = sums([column], |[value]| [f64::from(value.is_nan())]);
        if missing > 0.0 {
            counts[j] += missing;
            update(&mut counts[j + 1..], column, |count, value| count + f64::from(value.is_nan()));
        }
    }
    Ok(counts)
}

/// The two halves of a square, packed.
pub struct Triangles {
    /// Below the diagonal.
    pub lower: Vec<f64>,
    /// Above it, mirrored. `None` if that is identical to `lower`.
    pub upper: Option<Vec<f64>>,
}

/// Packs the halves of a column-major square.
pub fn triangles(n: usize, values: &[f64]) -> Result<Triangles> {
    ensure(values.len() == n * n, "the table is not square")?;
    let mut lower = memory::reserved(pair_count(n))?;
    (0..n).for_each(|j| lower.extend_from_slice(&values[j * n + j + 1..(j + 1) * n]));
    let mut symmetric = true;
    in_blocks(n, |i, j| symmetric &= values[i + j * n].to_bits() == values[j + i * n].to_bits());
    if symmetric {
        return Ok(Triangles { lower, upper: None });
    }
    let mirrored = (0..n).flat_map(|j| (j + 1..n).map(move |i| values[j + i * n]));
    Ok(Triangles { lower, upper: Some(memory::collected(pair_count(n), mirrored)?) })
}

/// The symmetric matrix with a packed triangle off its diagonal.
pub fn unpacked(n: usize, values: &[f64], diagonal: f64) -> Result<Matrix> {
    ensure(values.len() == pair_count(n), "there is not one value per pair")?;
    let mut square = memory::zero_matrix(n, n)?;
    square.fill_diagonal(diagonal);
    let cells = square.as_mut_slice();
    Graph::complete(n, Weights::Equal(1.0)).for_each(|k, i, j| cells[i + j * n] = values[k]);
    in_blocks(n, |i, j| cells[j + i * n] = cells[i + j * n]);
    Ok(square)
}

/// Visits the cells below the diagonal so that they and their mirror images stay in cache.
#[inline(always)]
fn in_blocks(n: usize, mut visit: impl FnMut(usize, usize)) {
    for first in (0..n).step_by(16) {
        for i in first + 1..n {
            (first..i.min(first + 16)).for_each(|j| visit(i, j));
        }
    }
}
