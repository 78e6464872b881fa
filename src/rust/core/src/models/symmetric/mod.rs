//! Models of one symmetric table.

mod geodesic;
mod scaling;
mod uniqueness;

pub use geodesic::{Geodesic, GeodesicFields};
pub use scaling::{LossUnit, Scaling, ScalingOptions, Schedule};
pub use uniqueness::{Uniqueness, UniquenessFields, UniquenessState};
