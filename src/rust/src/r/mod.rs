//! The side of the bridge that faces R.

mod checked;
mod guard;
mod host;
mod input;
mod output;

pub use checked::checked;
pub use guard::Guard;
pub use host::{Callbacks, RHost};
pub use input::{Edges, Integers, Numbers, RMatrix};
pub use output::Output;
