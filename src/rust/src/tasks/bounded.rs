//! The models of the paper on upper bounds.

use serde::Deserialize;
use smacofrs_core::explorers::{positions, Blind};
use smacofrs_core::models::bounded::{Absolute, Bounded, BoundedFields, Deviations, Plain};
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
        let explorer =
            Blind { pairs: self.table.values.0.len(), position: positions::principal_axes };
        self.control.fit(&model, &explorer, self.starts, Start::configuration, context)
    }
}

/// What `smacofBelow` minimizes.
#[derive(Deserialize)]
#[serde(rename_all = "snake_case")]
enum Loss {
    Stress,
    Absolute,
    AbsoluteSquared,
}

/// `smacofBelow`.
#[derive(Deserialize)]
#[serde(bound(deserialize = "'de: 'a"))]
pub struct BoundedTask<'a> {
    table: Table<'a>,
    /// One for each pair. Infinity is no bound.
    bounds: Numbers<'a>,
    loss: Loss,
    starts: Vec<Start<'a>>,
    control: FitControl,
}

impl BoundedTask<'_> {
    pub fn run(self, context: &Context) -> Result<Output> {
        let pairs = self.table.pairs()?;
        let bounded = Bounded::new(&pairs, self.bounds.0)?;
        let explorer = Blind { pairs: pairs.values.len(), position: positions::principal_axes };
        let deviations = match self.loss {
            Loss::Stress => {
                return self.control.fit(
                    &bounded,
                    &explorer,
                    self.starts,
                    Start::configuration,
                    context,
                );
            }
            Loss::Absolute => Deviations::OfDistances,
            Loss::AbsoluteSquared => Deviations::OfSquares,
        };
        let model = Absolute::new(bounded, deviations)?;
        self.control.fit(&model, &explorer, self.starts, Start::configuration, context)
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
