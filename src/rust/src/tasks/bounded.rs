//! The models of the paper on upper bounds.

use serde::Deserialize;
use smacofrs_core::models::bounded::{Bounded, BoundedFields, Plain};
use smacofrs_core::{Context, Result};

use super::fit::{FitControl, Start};
use super::table::Table;
use crate::r::{Numbers, Output};

/// `smacof`.
#[derive(Deserialize)]
#[serde(bound(deserialize = "'de: 'a"))]
pub struct PlainTask<'a> {
    table: Table<'a>,
    starts: Vec<Start<'a>>,
    control: FitControl,
}

impl PlainTask<'_> {
    pub fn run(self, context: &Context) -> Result<Output> {
        let pairs = self.table.pairs()?;
        let model = Plain::new(&pairs, context)?;
        self.control.fit(&model, self.starts, Start::configuration, context)
    }
}

/// `smacofBelow`.
#[derive(Deserialize)]
#[serde(bound(deserialize = "'de: 'a"))]
pub struct BoundedTask<'a> {
    table: Table<'a>,
    /// One for each pair. Infinity is no bound.
    bounds: Numbers<'a>,
    starts: Vec<Start<'a>>,
    control: FitControl,
}

impl BoundedTask<'_> {
    pub fn run(self, context: &Context) -> Result<Output> {
        let pairs = self.table.pairs()?;
        let model = Bounded::new(&pairs, self.bounds.0)?;
        self.control.fit(&model, self.starts, Start::configuration, context)
    }
}

impl From<BoundedFields> for Output {
    fn from(fields: BoundedFields) -> Self {
        Self::record([
            ("multipliers", fields.multipliers.into()),
            ("constraints", fields.constraints.into()),
        ])
    }
}
