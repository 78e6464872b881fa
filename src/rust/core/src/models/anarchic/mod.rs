//! Models of one square table, from the paper on anarchic distances.

mod additive;
mod column_weights;
mod slide;

pub use additive::{Additive, Component};
pub(super) use column_weights::next_stretch;
pub use column_weights::ColumnWeights;
pub use slide::Slide;
