//! Models of one symmetric table.

mod geodesic;
mod negative;
mod rank_images;
mod scaling;
mod uniqueness;

pub use geodesic::{Geodesic, GeodesicFields};
pub use rank_images::{Images, RankImages};
pub use scaling::{LossUnit, Scaling, ScalingOptions, Schedule};
pub use uniqueness::{Uniqueness, UniquenessFields, UniquenessState};
