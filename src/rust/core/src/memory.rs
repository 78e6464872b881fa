//! Allocations that grow with the number of pairs. They fail with an error,
//! where `Vec` would abort the R session.

use crate::{Error, Matrix, Result};

/// An empty vector with room for `capacity` elements.
pub fn reserved<T>(capacity: usize) -> Result<Vec<T>> {
    let mut vector = Vec::new();
    vector.try_reserve_exact(capacity).map_err(|_| lacking::<T>(capacity))?;
    #[cfg(target_os = "linux")]
    prefer_huge_pages(vector.spare_capacity_mut());
    Ok(vector)
}

/// Page faults would otherwise take longer than filling a large buffer.
#[cfg(target_os = "linux")]
#[allow(unsafe_code)]
fn prefer_huge_pages<T>(buffer: &mut [T]) {
    const HUGE_PAGE: usize = 1 << 21;
    let (bytes, start) = (size_of_val(buffer), buffer.as_mut_ptr().cast::<u8>());
    let skipped = start.align_offset(HUGE_PAGE);
    let len = bytes.saturating_sub(skipped) / HUGE_PAGE * HUGE_PAGE;
    if len > 0 {
        // SAFETY: the range lies within the buffer, and this advice never changes its contents.
        unsafe { libc::madvise(start.wrapping_add(skipped).cast(), len, libc::MADV_HUGEPAGE) };
    }
}

/// Appends to a vector whose final length is not known.
pub fn push<T>(vector: &mut Vec<T>, value: T) -> Result<()> {
    vector.try_reserve(1).map_err(|_| lacking::<T>(2 * vector.len()))?;
    vector.push(value);
    Ok(())
}

pub fn zeros<T: Clone + Default>(len: usize) -> Result<Vec<T>> {
    let mut vector = reserved(len)?;
    vector.resize(len, T::default());
    Ok(vector)
}

/// Collects an iterator that yields at most `len` elements.
pub fn collected<T>(len: usize, items: impl IntoIterator<Item = T>) -> Result<Vec<T>> {
    let mut vector = reserved(len)?;
    vector.extend(items);
    Ok(vector)
}

pub fn copied<T: Copy>(values: &[T]) -> Result<Vec<T>> {
    collected(values.len(), values.iter().copied())
}

pub fn zero_matrix(rows: usize, columns: usize) -> Result<Matrix> {
    Ok(Matrix::from_vec(rows, columns, zeros(rows.saturating_mul(columns))?))
}

fn lacking<T>(len: usize) -> Error {
    Error::Memory { bytes: len as f64 * size_of::<T>() as f64 }
}
