//! Models of one square table, from the paper on anarchic distances.

mod additive;
mod column_weights;
mod slide;

pub use additive::{Additive, AdditiveState, Component};
pub(super) use column_weights::{next_column_weights, Sides};
pub use column_weights::{ColumnWeights, ColumnWeightsState};
pub use slide::{Slide, SlideState};
