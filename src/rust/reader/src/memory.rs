//! Allocations that grow with the file. They fail with an error, where `Vec` would abort R.

use crate::{Error, Result};

/// A full vector grows by its length divided by this. Doubling would ask for up to twice the
/// size of a large result.
const GROWTH_DIVISOR: usize = 4;

/// Makes room for `additional` elements, and some to spare.
#[inline]
pub fn reserve<T>(vector: &mut Vec<T>, additional: usize) -> Result<()> {
    if vector.capacity() - vector.len() >= additional {
        return Ok(());
    }
    let additional = additional.max(vector.len() / GROWTH_DIVISOR);
    vector.try_reserve_exact(additional).map_err(|_| lacking::<T>(additional))
}

#[inline]
pub fn push<T>(vector: &mut Vec<T>, value: T) -> Result<()> {
    reserve(vector, 1)?;
    vector.push(value);
    Ok(())
}

pub fn reserved<T>(capacity: usize) -> Result<Vec<T>> {
    let mut vector = Vec::new();
    reserve(&mut vector, capacity)?;
    Ok(vector)
}

pub fn filled<T: Clone>(len: usize, value: T) -> Result<Vec<T>> {
    let mut vector = reserved(len)?;
    vector.resize(len, value);
    Ok(vector)
}

#[inline]
pub fn append(text: &mut String, more: &str) -> Result<()> {
    text.try_reserve(more.len()).map_err(|_| lacking::<u8>(text.len() + more.len()))?;
    text.push_str(more);
    Ok(())
}

pub fn lacking<T>(len: usize) -> Error {
    Error::Memory { bytes: len as f64 * size_of::<T>() as f64 }
}

/// Collects an iterator that yields at most `len` elements.
pub fn collected<T>(len: usize, items: impl Iterator<Item = T>) -> Result<Vec<T>> {
    let mut vector = reserved(len)?;
    vector.extend(items);
    Ok(vector)
}
