//! Models of several symmetric tables on the same objects.

mod alscal;
mod alscal_point;
mod carroll_chang;
mod separate;
mod shared_space;
mod sources;

pub use alscal::{Alscal, AlscalState};
pub use carroll_chang::{CarrollChang, CarrollChangFields, CarrollChangState};
pub use separate::{Separate, SeparateFields, SeparateState};
pub use shared_space::{Plan, SharedSpace, SharedSpaceOptions, SharedSpaceState, Weighting};
