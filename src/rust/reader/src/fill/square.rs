//! From the cells of a square to a triangle, if it is symmetric, or else to a matrix.

use super::store::Store;
use crate::grid::{differ, SINGLE_PRECISION};
use crate::job::Job;
use crate::labels::numbering;
use crate::table::pair_count;
use crate::{memory, Content, Error, Half, Matrix, Packed, Result, Similarity, Table};

/// Any difference below this share of the largest value is rounding, however small the values.
const NEGLIGIBLE_SHARE: f64 = 1e-8;

/// The number in a row and a column.
type Cells<'a> = &'a dyn Fn(usize, usize) -> f64;

/// A table of objects by the same objects.
pub struct Square {
    pub size: usize,
    pub labels: Option<Vec<String>>,
}

/// Which cells of a square are its pairs.
#[derive(Clone, Copy)]
enum Pick {
    Only(Half),
    /// The lower, and the upper where that is missing.
    Either,
}

impl Square {
    pub fn finish(
        self,
        cell: impl Fn(usize, usize) -> f64,
        weight: Option<Cells>,
        job: &Job,
    ) -> Result<Table> {
        let size = self.size;
        job.check_objects(size, None)?;
        let diagonal: Vec<f64> = (0..size).map(|i| cell(i, i)).collect();
        let survey = Survey::of(size, &cell, job)?;
        let similarity = similarity_by_diagonal(&diagonal, || survey.largest);
        let Some(pick) = survey.pick(job)? else {
            let matrix = Matrix {
                rows: size,
                row_labels: self.labels.clone(),
                column_labels: self.labels,
                values: by_columns([size, size], &cell, job)?,
                weights: weight.map(|weight| by_columns([size, size], weight, job)).transpose()?,
            };
            return Ok(Table { similarity, ..Table::of(Content::Matrix(matrix)) });
        };
        let picked = |upper: (usize, usize)| match pick {
            Pick::Only(Half::Upper) => upper,
            Pick::Either if cell(upper.1, upper.0).is_nan() => upper,
            Pick::Only(Half::Lower) | Pick::Either => (upper.1, upper.0),
        };
        let packed = |source: Cells| {
            let mut values = memory::reserved(pair_count(size))?;
            for i in 0..size {
                values.extend((i + 1..size).map(|j| picked((i, j))).map(|(i, j)| source(i, j)));
                job.worked(size - i)?;
            }
            Ok(values)
        };
        let (values, weights): (Result<Vec<f64>>, _) = (packed(&cell), weight.map(packed));
        Ok(self.packed(values?, weights.transpose()?, &diagonal))
    }

    /// Finishes the first rows of `store`, if it can in the memory that they already take.
    pub fn finish_in_place(self, store: &mut Store, job: &Job) -> Result<Table> {
        if !store.is_symmetric(self.size) {
            return self.finish(|i, j| store.get(i, j), None, job);
        }
        job.check_objects(self.size, None)?;
        let diagonal: Vec<f64> = (0..self.size).map(|i| store.get(i, i)).collect();
        let values = store.take_packed(self.size);
        Ok(self.packed(values, None, &diagonal))
    }

    /// The table of `values` that are in the order of `dist()` already.
    pub fn packed(self, values: Vec<f64>, weights: Option<Vec<f64>>, diagonal: &[f64]) -> Table {
        let similarity = similarity_by_diagonal(diagonal, || largest(values.iter().copied()));
        let labels = self.labels.unwrap_or_else(|| numbering(self.size));
        Table { similarity, ..Table::of(Content::Packed(Packed { labels, values, weights })) }
    }
}

pub fn largest(values: impl Iterator<Item = f64>) -> f64 {
    values.fold(0.0, f64::max)
}

/// A diagonal that is missing in part says nothing.
pub fn similarity_by_diagonal(diagonal: &[f64], largest: impl Fn() -> f64) -> Option<Similarity> {
    let is_positive = !diagonal.is_empty() && diagonal.iter().all(|&value| value > 0.0);
    let least = diagonal.iter().copied().fold(f64::INFINITY, f64::min);
    (is_positive && least >= (1.0 - SINGLE_PRECISION) * largest()).then_some(Similarity::Diagonal)
}

/// A table of rows by other columns.
pub fn rectangle(
    extent: [usize; 2],
    labels: [Option<Vec<String>>; 2],
    cell: impl Fn(usize, usize) -> f64,
    job: &Job,
) -> Result<Matrix> {
    if job.options.triangle.is_some() {
        let [rows, columns] = extent;
        let message = format!(
            "`triangle` needs the same objects in rows and columns, but this is a rectangle of \
             {rows} by {columns}."
        );
        return Err(Error::in_file(message));
    }
    let [row_labels, column_labels] = labels;
    let values = by_columns(extent, cell, job)?;
    Ok(Matrix { rows: extent[0], row_labels, column_labels, values, weights: None })
}

fn by_columns(
    [rows, columns]: [usize; 2],
    cell: impl Fn(usize, usize) -> f64,
    job: &Job,
) -> Result<Vec<f64>> {
    let mut values = memory::reserved(rows * columns)?;
    for j in 0..columns {
        values.extend((0..rows).map(|i| cell(i, j)));
        job.worked(rows)?;
    }
    Ok(values)
}

#[derive(Default)]
struct HalfSurvey {
    has_known: bool,
    has_nonzero: bool,
}

/// What the two halves of a square hold.
#[derive(Default)]
struct Survey {
    lower: HalfSurvey,
    upper: HalfSurvey,
    largest: f64,
    sum: f64,
    known: usize,
    /// The largest difference of mirrored cells that their own size does not explain.
    widest_gap: f64,
}

impl Survey {
    fn of(size: usize, cell: impl Fn(usize, usize) -> f64, job: &Job) -> Result<Self> {
        let mut survey = Self::default();
        for i in 0..size {
            for j in i + 1..size {
                survey.add(cell(j, i), cell(i, j));
            }
            job.worked(size - i)?;
        }
        Ok(survey)
    }

    #[inline]
    fn add(&mut self, lower: f64, upper: f64) {
        for (half, value) in [(&mut self.lower, lower), (&mut self.upper, upper)] {
            if value.is_finite() {
                half.has_known = true;
                half.has_nonzero |= value != 0.0;
                self.largest = self.largest.max(value);
                self.sum += value.abs();
                self.known += 1;
            }
        }
        if differ(lower, upper) {
            self.widest_gap = self.widest_gap.max((lower - upper).abs());
        }
    }

    /// `None` if the square is asymmetric.
    fn pick(&self, job: &Job) -> Result<Option<Pick>> {
        if let Some(half) = job.options.triangle {
            let chosen = if half == Half::Lower { &self.lower } else { &self.upper };
            if !chosen.has_known {
                return Err(Error::in_file("the half that `triangle` names holds no values."));
            }
            return Ok(Some(Pick::Only(half)));
        }
        // A small distance is often a difference of larger numbers, and has their error.
        let mean = self.sum / self.known.max(1) as f64;
        let rounding = (SINGLE_PRECISION * mean).max(NEGLIGIBLE_SHARE * self.largest);
        // Zeros that fill one half are no data.
        Ok(match (self.lower.has_nonzero, self.upper.has_nonzero) {
            (true, false) => Some(Pick::Only(Half::Lower)),
            (false, true) => Some(Pick::Only(Half::Upper)),
            _ => (self.widest_gap <= rounding).then_some(Pick::Either),
        })
    }
}
