//! The models of several symmetric tables.

use serde::Deserialize;
use smacofrs_core::explorers::{positions, Blind};
use smacofrs_core::models::symmetric::Schedule;
use smacofrs_core::models::three_way::{
    Alscal, AlscalState, CarrollChang, CarrollChangFields, CarrollChangState, Plan, Separate,
    SeparateFields, SeparateState, SharedSpace, SharedSpaceOptions, SharedSpaceState, Weighting,
};
use smacofrs_core::transforms::Source;
use smacofrs_core::{Context, Result};

use super::fit::{FitControl, OptionalStart};
use super::table::Table;
use super::transform::Transform;
use crate::r::{Numbers, Output, RMatrix};

fn sources<'a>(
    tables: Vec<Table<'a>>,
    transform: &Transform,
    context: &Context,
) -> Result<Vec<Source<'a>>> {
    let kind = transform.kind();
    context.map(tables, |table| Source::new(table.pairs()?, &kind, context))
}

#[derive(Deserialize)]
#[serde(bound(deserialize = "'de: 'a"))]
pub struct SharedSpaceStart<'a> {
    conf: RMatrix<'a>,
    weights: RMatrix<'a>,
}

impl SharedSpaceStart<'_> {
    pub fn state(self) -> Result<SharedSpaceState> {
        Ok(SharedSpaceState { conf: self.conf.copied()?, weights: self.weights.copied()? })
    }
}

/// What the weights of a source may be.
#[derive(Deserialize)]
#[serde(rename_all = "snake_case")]
enum Weights {
    Identity,
    Diagonal,
    Idioscal,
}

/// `indscal` and its kin.
#[derive(Deserialize)]
#[serde(bound(deserialize = "'de: 'a"))]
pub struct SharedSpaceTask<'a> {
    tables: Vec<Table<'a>>,
    transform: Transform<'a>,
    constraint: Weights,
    modulus: usize,
    starts: Vec<SharedSpaceStart<'a>>,
    control: FitControl,
}

impl SharedSpaceTask<'_> {
    pub fn run(self, context: &Context) -> Result<Output> {
        let (weighting, plan) = match self.constraint {
            Weights::Identity => (Weighting::Diagonal, Plan::SpaceOnly),
            Weights::Diagonal => (Weighting::Diagonal, Plan::WeightsFirst),
            Weights::Idioscal => (Weighting::Full, Plan::WeightsFirst),
        };
        let position = match self.constraint {
            Weights::Identity => positions::principal_axes,
            Weights::Diagonal => positions::with_diagonal_weights,
            Weights::Idioscal => positions::with_full_weights,
        };
        let schedule = Schedule { modulus: self.modulus };
        let options =
            SharedSpaceOptions { weighting, plan, schedule, resize_start: true, fixed_loss: 0.0 };
        let sources = sources(self.tables, &self.transform, context)?;
        let model = SharedSpace::new(&sources, options, context)?;
        let explorer = Blind { pairs: sources[0].pairs.values.len(), position };
        self.control.fit(&model, &explorer, self.starts, SharedSpaceStart::state, context)
    }
}

impl From<SharedSpaceState> for Output {
    fn from(state: SharedSpaceState) -> Self {
        Self::record([("conf", state.conf.into()), ("weights", state.weights.into())])
    }
}

#[derive(Deserialize)]
struct SeparateStart<'a> {
    #[serde(borrow)]
    spaces: Vec<RMatrix<'a>>,
}

/// A map for each source.
#[derive(Deserialize)]
#[serde(bound(deserialize = "'de: 'a"))]
pub struct SeparateTask<'a> {
    tables: Vec<Table<'a>>,
    transform: Transform<'a>,
    modulus: usize,
    starts: Vec<SeparateStart<'a>>,
    control: FitControl,
}

impl SeparateTask<'_> {
    pub fn run(self, context: &Context) -> Result<Output> {
        let sources = sources(self.tables, &self.transform, context)?;
        let model = Separate::new(&sources, Schedule { modulus: self.modulus }, context)?;
        let state = |start: SeparateStart| {
            let spaces = start.spaces.into_iter().map(RMatrix::copied).collect::<Result<_>>()?;
            Ok(SeparateState { spaces })
        };
        let explorer =
            Blind { pairs: sources[0].pairs.values.len(), position: positions::principal_axes };
        self.control.fit(&model, &explorer, self.starts, state, context)
    }
}

impl From<SeparateState> for Output {
    fn from(state: SeparateState) -> Self {
        Self::record([("spaces", Self::sequence(state.spaces))])
    }
}

impl From<SeparateFields> for Output {
    fn from(fields: SeparateFields) -> Self {
        Self::from(fields.tables).and(Self::record([("resized_start", fields.start.into())]))
    }
}

/// `carroll_chang`.
#[derive(Deserialize)]
#[serde(bound(deserialize = "'de: 'a"))]
pub struct CarrollChangTask<'a> {
    n: usize,
    /// Complete packed triangles.
    sources: Vec<Numbers<'a>>,
    ndim: usize,
    nonnegative: bool,
    starts: Vec<OptionalStart<'a>>,
    control: FitControl,
}

impl CarrollChangTask<'_> {
    pub fn run(self, context: &Context) -> Result<Output> {
        let sources: Vec<&[f64]> = self.sources.iter().map(|values| values.0).collect();
        context.keep_room((self.n * sources.len()).saturating_mul(self.ndim))?;
        let model = CarrollChang::new(self.n, &sources, self.nonnegative, context)?;
        let state = |start: OptionalStart| {
            start.or_else(|| model.start(self.ndim, context)).map(CarrollChangState::new)
        };
        let explorer = Blind { pairs: sources[0].len(), position: positions::unchanged };
        self.control.fit(&model, &explorer, self.starts, state, context)
    }
}

impl From<CarrollChangState> for Output {
    fn from(state: CarrollChangState) -> Self {
        Self::record([
            ("left", state.left.into()),
            ("right", state.right.into()),
            ("weights", state.weights.into()),
        ])
    }
}

impl From<CarrollChangFields> for Output {
    fn from(fields: CarrollChangFields) -> Self {
        Self::record([("vaf", fields.accounted.into()), ("unit", fields.unit.into())])
    }
}

/// `alscal`.
#[derive(Deserialize)]
#[serde(bound(deserialize = "'de: 'a"))]
pub struct AlscalTask<'a> {
    tables: Vec<Table<'a>>,
    transform: Transform<'a>,
    ndim: usize,
    weighted: bool,
    starts: Vec<OptionalStart<'a>>,
    control: FitControl,
}

impl AlscalTask<'_> {
    pub fn run(self, context: &Context) -> Result<Output> {
        let sources = self.tables.into_iter().map(Table::pairs).collect::<Result<Vec<_>>>()?;
        let model = Alscal::new(&sources, &self.transform.kind(), self.weighted, context)?;
        context.keep_room(sources[0].graph.objects.saturating_mul(self.ndim))?;
        let state = |start: OptionalStart| {
            start.or_else(|| model.start(self.ndim, context)).map(AlscalState::new)
        };
        let explorer = Blind { pairs: sources[0].values.len(), position: positions::unchanged };
        self.control.fit(&model, &explorer, self.starts, state, context)
    }
}

impl From<AlscalState> for Output {
    fn from(state: AlscalState) -> Self {
        Self::record([("conf", state.conf.into()), ("weights", state.weights.into())])
    }
}
