//! Unfolding.

use serde::Deserialize;
use smacofrs_core::explorers::UnfoldingExplorer;
use smacofrs_core::models::unfolding::{
    Partition, Penalty, Side, Strength, Unfolding, UnfoldingFields, UnfoldingOptions,
    UnfoldingState,
};
use smacofrs_core::pairs::Rectangle;
use smacofrs_core::{ensure, memory, Context, Result};

use super::fit::FitControl;
use super::table::Table;
use super::transform::Transform;
use crate::r::{Numbers, Output, RMatrix};

#[derive(Deserialize)]
#[serde(rename_all = "snake_case", bound(deserialize = "'de: 'a"))]
enum Restriction<'a> {
    Free,
    Circle,
    Fixed { coordinates: RMatrix<'a> },
}

impl Restriction<'_> {
    fn side(self) -> Result<Side> {
        Ok(match self {
            Self::Free => Side::Free,
            Self::Circle => Side::Circle,
            Self::Fixed { coordinates } => Side::Fixed(coordinates.copied()?),
        })
    }
}

#[derive(Deserialize)]
#[serde(bound(deserialize = "'de: 'a"))]
struct PenaltyInput<'a> {
    transform: Transform<'a>,
    /// The table's cells, one partition after the other.
    values: Numbers<'a>,
    weights: Option<Numbers<'a>>,
    partition_size: usize,
    lambda: f64,
    omega: f64,
}

impl<'a> PenaltyInput<'a> {
    fn penalty(self, table: &'a Rectangle, context: &Context) -> Result<Penalty<'a>> {
        let size = self.partition_size;
        ensure(size > 0, "a partition is empty")?;
        let mut weights = self.weights.map(|weights| weights.0.chunks(size));
        let mut partitions = Vec::new();
        for values in self.values.0.chunks(size) {
            let weights = weights.as_mut().and_then(Iterator::next);
            memory::push(&mut partitions, Partition { values, weights })?;
        }
        let strength = Strength { lambda: self.lambda, omega: self.omega };
        Penalty::new(table, &partitions, &self.transform.kind(), strength, context)
    }
}

#[derive(Deserialize)]
#[serde(bound(deserialize = "'de: 'a"))]
struct UnfoldingStart<'a> {
    rows: RMatrix<'a>,
    columns: RMatrix<'a>,
    column_weights: Option<RMatrix<'a>>,
}

impl UnfoldingStart<'_> {
    fn state(self) -> Result<UnfoldingState> {
        Ok(UnfoldingState {
            rows: self.rows.copied()?,
            columns: self.columns.copied()?,
            column_weights: RMatrix::copied_or_empty(self.column_weights)?,
            ..UnfoldingState::default()
        })
    }
}

#[derive(Deserialize)]
#[serde(bound(deserialize = "'de: 'a"))]
pub struct UnfoldingTask<'a> {
    table: Table<'a>,
    rows: Restriction<'a>,
    columns: Restriction<'a>,
    /// NULL minimizes raw stress.
    penalty: Option<PenaltyInput<'a>>,
    regularizer: f64,
    relax: bool,
    starts: Vec<UnfoldingStart<'a>>,
    control: FitControl,
}

impl UnfoldingTask<'_> {
    pub fn run(self, context: &Context) -> Result<Output> {
        let table = self.table.rectangle()?;
        context.keep_room(table.rows + table.columns)?;
        let options = UnfoldingOptions {
            rows: self.rows.side()?,
            columns: self.columns.side()?,
            penalty: self.penalty.map(|input| input.penalty(&table, context)).transpose()?,
            regularizer: self.regularizer,
            relax: self.relax,
        };
        let model = Unfolding::new(&table, options, context)?;
        self.control.fit(
            &model,
            &UnfoldingExplorer { model: &model },
            self.starts,
            UnfoldingStart::state,
            context,
        )
    }
}

impl From<UnfoldingState> for Output {
    fn from(state: UnfoldingState) -> Self {
        Self::record([
            ("rows", state.rows.into()),
            ("columns", state.columns.into()),
            ("column_weights", state.column_weights.into()),
        ])
    }
}

impl From<UnfoldingFields> for Output {
    fn from(fields: UnfoldingFields) -> Self {
        Self::record([("dhat", fields.disparities.into())])
    }
}
