//! Models of one symmetric table.

mod geodesic;
mod scaling;
mod uniqueness;

pub use geodesic::Geodesic;
pub(super) use scaling::{fitted_scale, unit_sized};
pub use scaling::{Scaling, Schedule};
pub use uniqueness::Uniqueness;
