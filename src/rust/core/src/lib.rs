//! Multidimensional scaling by majorization.
//!
//! Each module imports only from those after it: [`tools`], [`driver`], [`models`],
//! [`transforms`], [`starts`], [`linalg`], [`pairs`].
#![deny(unsafe_code)]

mod context;
pub mod driver;
mod error;
pub mod linalg;
pub mod memory;
pub mod models;
pub mod pairs;

pub mod starts;
pub mod tools;
pub mod transforms;

pub use context::{Context, Host, Silent};
pub use error::{ensure, Error, Result};

/// Column-major, as in R. A configuration has a row per object.
pub type Matrix = nalgebra::DMatrix<f64>;
