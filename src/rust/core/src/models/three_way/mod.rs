//! Models of several symmetric tables on the same objects.

mod alscal;
mod carroll_chang;
mod separate;
mod shared_space;
mod sources;

pub use alscal::Alscal;
pub use carroll_chang::CarrollChang;
pub use separate::Separate;
pub use shared_space::{Plan, ThreeWay, Weighting};
