//! Unfolding: the rows and columns of a rectangular table as two sets of points.

mod model;
mod penalty;

pub use model::{Side, Unfolding};
pub use penalty::Penalty;
