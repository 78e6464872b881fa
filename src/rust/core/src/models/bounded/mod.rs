//! Scaling with upper bounds on the distances.

mod model;
mod program;

pub use model::Bounded;
