//! Small problems that tools solve with the same loop.

mod jackknife;
mod point;

pub use jackknife::Jackknife;
pub use point::{Anchors, Point};
