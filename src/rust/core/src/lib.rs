//! Multidimensional scaling by majorization.
//!
//! Each module imports only from those after it: [`tools`], [`explorers`], [`driver`],
//! [`models`], [`moves`], [`transforms`], [`starts`], [`linalg`], [`pairs`].
//!
//! # Example
//!
//! The corners of a 3 by 4 rectangle, from their six distances:
//!
//! ```
//! use smacofrs_core::driver::{fit, Control, Stop};
//! use smacofrs_core::models::constraints::{Constrained, Free};
//! use smacofrs_core::models::symmetric::{Scaling, ScalingOptions};
//! use smacofrs_core::pairs::Pairs;
//! use smacofrs_core::transforms::{Kind, Source};
//! use smacofrs_core::{Context, Matrix, Silent};
//!
//! // One thread, and no host to watch.
//! let context = Context::new(1, &Silent);
//!
//! // The lower triangle by columns, as in R's `dist`, with no list of pairs and no weights.
//! let distances = [3.0, 5.0, 4.0, 4.0, 5.0, 3.0];
//! let pairs = Pairs::new(4, None, &distances, None)?;
//!
//! // A source adds a transformation, and a model says how the map may move.
//! let source = Source::new(pairs, &Kind::Ratio, &context)?;
//! let model = Scaling::new(&source, &Free, ScalingOptions::default(), &context)?;
//!
//! // The driver iterates, here from a square.
//! let square = Matrix::from_row_slice(4, 2, &[0.0, 0.0, 1.0, 0.0, 1.0, 1.0, 0.0, 1.0]);
//! let found = fit(&model, vec![Constrained::new(square)], &Control::new(1000, 1e-14), &context)?;
//! assert_eq!(found.best.stop, Stop::Converged);
//!
//! // The map is normalized. Dividing by the scale restores the units of the data.
//! let map = found.best.state.conf / found.fields.scale;
//! let diagonal = (map.row(0) - map.row(2)).norm();
//! assert!((diagonal - 5.0).abs() < 1e-6);
//! # Ok::<(), smacofrs_core::Error>(())
//! ```
#![deny(missing_docs, unsafe_code)]

mod context;
pub mod driver;
mod error;
pub mod explorers;
mod host;
pub mod linalg;
pub mod memory;
pub mod models;
pub mod moves;
mod once;
pub mod pairs;
mod random;

pub mod starts;
pub mod tools;
pub mod transforms;

pub use context::Context;
pub use error::{ensure, Error, Result};
pub use host::{Host, Remarks, Report, Silent};
pub use random::Random;

/// Column-major, as in R. A configuration has a row per object.
pub type Matrix = nalgebra::DMatrix<f64>;
