//! Unfolding: the rows and columns of a rectangular table as two sets of points.

mod floor;
mod model;
mod penalty;

pub use model::{Side, Unfolding, UnfoldingFields, UnfoldingOptions, UnfoldingState};
pub use penalty::{Partition, Penalty, Strength};
