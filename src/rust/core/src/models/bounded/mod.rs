//! The models of the paper on upper bounds.

mod model;
mod plain;
mod program;

pub use model::{Bounded, BoundedFields};
pub use plain::Plain;
