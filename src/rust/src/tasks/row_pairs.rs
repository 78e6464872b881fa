//! The dissimilarities of one data table.

use serde::Deserialize;
use smacofrs_core::tools::row_pairs::between_rows;
use smacofrs_core::{Context, Result};

use super::placement::Distance;
use crate::r::{Output, RMatrix};

/// Between all rows of `x`, in the order of R's `dist`.
#[derive(Deserialize)]
#[serde(bound(deserialize = "'de: 'a"))]
pub struct RowPairsTask<'a> {
    x: RMatrix<'a>,
    measure: Distance,
}

impl RowPairsTask<'_> {
    pub fn run(self, context: &Context) -> Result<Output> {
        Ok(between_rows(self.measure.measure(), &self.x.copied()?, context)?.into())
    }
}
