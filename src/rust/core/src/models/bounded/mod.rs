//! The models of the paper on upper bounds.

mod absolute;
mod model;
mod plain;
mod program;

pub use absolute::{Absolute, Deviations};
pub use model::{Bounded, BoundedFields};
pub use plain::Plain;
