//! Squares and triangles whose size and shape a file declares.

use std::ops::Range;

use super::square::Square;
use super::store::Store;
use crate::error::big_number;
use crate::job::Job;
use crate::{memory, Error, Result, Table};

/// Which cells of a square a file lists, row by row.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    Full,
    Lower { diagonal: bool },
    Upper { diagonal: bool },
}

impl Shape {
    /// The columns that a row lists.
    pub fn columns(self, row: usize, size: usize) -> Range<usize> {
        match self {
            Self::Full => 0..size,
            Self::Lower { diagonal } => 0..row + usize::from(diagonal),
            Self::Upper { diagonal } => row + usize::from(!diagonal)..size,
        }
    }
}

/// Takes the values of a declared shape, whatever lines they come on.
pub struct Filler<'a> {
    job: &'a Job<'a>,
    shape: Shape,
    size: usize,
    store: Store,
    row: Vec<f64>,
}

impl<'a> Filler<'a> {
    /// `line` declares the size.
    pub fn new(shape: Shape, size: usize, line: usize, job: &'a Job<'a>) -> Result<Self> {
        job.check_objects(size, Some(line))?;
        if size < 2 {
            return Err(Error::at(line, "it must have at least two objects."));
        }
        let mut filler = Self { job, shape, size, store: Store::default(), row: Vec::new() };
        filler.store_full_rows()?;
        Ok(filler)
    }

    pub fn is_full(&self) -> bool {
        self.store.rows() == self.size
    }

    /// Adds the next value, which stands in `line`.
    #[inline]
    pub fn push(&mut self, value: f64, line: usize) -> Result<()> {
        if self.is_full() {
            let size = big_number(self.size);
            return Err(Error::at(
                line,
                format!("there are more values than {size} objects have."),
            ));
        }
        memory::push(&mut self.row, value)?;
        self.store_full_rows()
    }

    #[inline]
    fn store_full_rows(&mut self) -> Result<()> {
        while !self.is_full() {
            let columns = self.shape.columns(self.store.rows(), self.size);
            if self.row.len() < columns.len() {
                break;
            }
            self.store.push(columns.start, &self.row, self.job)?;
            self.row.clear();
        }
        Ok(())
    }

    pub fn finish(mut self, labels: Option<Vec<String>>) -> Result<Table> {
        if !self.is_full() {
            let (row, size) = (big_number(self.store.rows() + 1), big_number(self.size));
            let message = format!("it announces {size} objects, but its values end in row {row}.");
            return Err(Error::in_file(message));
        }
        if let Some(labels) = labels.as_ref().filter(|labels| labels.len() != self.size) {
            let (count, size) = (big_number(labels.len()), big_number(self.size));
            return Err(Error::in_file(format!("it has {count} labels for {size} objects.")));
        }
        Square { size: self.size, labels }.finish_in_place(&mut self.store, self.job)
    }
}
