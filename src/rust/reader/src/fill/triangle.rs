//! A value for each pair, in the order of `dist()`, which grows and reorders in its own memory.

use crate::table::pair_count;
use crate::{memory, Result};

pub struct Triangle<T> {
    size: usize,
    cells: Vec<T>,
    /// What a pair has until it is set.
    empty: T,
}

/// The position of the pair of two different objects among `size`.
#[inline]
pub fn position(size: usize, a: usize, b: usize) -> usize {
    let (low, high) = (a.min(b), a.max(b));
    column_start(size, low) + high - low - 1
}

#[inline]
fn column_start(size: usize, column: usize) -> usize {
    column * (2 * size - column - 1) / 2
}

impl<T: Copy> Triangle<T> {
    pub fn new(size: usize, empty: T) -> Result<Self> {
        Ok(Self { size, cells: memory::filled(pair_count(size), empty)?, empty })
    }

    #[inline]
    pub fn get(&self, position: usize) -> T {
        self.cells[position]
    }

    #[inline]
    pub fn set(&mut self, position: usize, value: T) {
        self.cells[position] = value;
    }

    /// Adds objects at the end, or drops them there.
    pub fn resize(&mut self, size: usize) -> Result<()> {
        let (old, kept) = (self.size, self.size.min(size));
        let source =
            |column| column_start(old, column)..column_start(old, column) + kept - column - 1;
        if size > old {
            let added = pair_count(size) - self.cells.len();
            self.cells.try_reserve_exact(added).map_err(|_| memory::lacking::<T>(added))?;
            self.cells.resize(pair_count(size), self.empty);
            for column in (0..kept).rev() {
                let start = column_start(size, column);
                self.cells.copy_within(source(column), start);
                self.cells[start + kept - column - 1..start + size - column - 1].fill(self.empty);
            }
        } else if size < old {
            for column in 0..kept {
                self.cells.copy_within(source(column), column_start(size, column));
            }
            self.cells.truncate(pair_count(size));
            self.cells.shrink_to_fit();
        }
        self.size = size;
        Ok(())
    }

    /// Lets two objects change places.
    pub fn swap(&mut self, a: usize, b: usize) {
        for other in (0..self.size).filter(|&other| other != a && other != b) {
            self.cells.swap(position(self.size, a, other), position(self.size, b, other));
        }
    }

    pub fn into_cells(self) -> Vec<T> {
        self.cells
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pairs_keep_their_values_through_growth_and_swaps() {
        let mut triangle = Triangle::new(3, 0).unwrap();
        for (a, b) in [(0, 1), (0, 2), (1, 2)] {
            triangle.set(position(3, a, b), 10 * (b + 1) + a + 1);
        }
        triangle.resize(6).unwrap();
        triangle.resize(4).unwrap();
        triangle.swap(0, 3);
        assert_eq!(triangle.into_cells(), [0, 0, 0, 32, 21, 31]);
    }
}
