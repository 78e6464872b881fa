//! What all fitting tasks share: the control, the starts, and the output of a fit.

use serde::Deserialize;
use smacofrs_core::driver::search::{search, Budget, Explorer, Search};
use smacofrs_core::driver::{self, Control, Fit, Stop};
use smacofrs_core::models::{Configuration, Model, State, TableFit};
use smacofrs_core::{memory, Context, Error, Matrix, Result};

use crate::r::{Output, RMatrix};

/// The fields of [`Control`], and one of the bridge's own.
#[derive(Deserialize)]
pub struct FitControl {
    itmax: usize,
    eps: f64,
    accelerate: bool,
    verbose: bool,
    counted: bool,
    /// Returns only the map, the tables' losses and why it stopped, as replicates need.
    pub brief: bool,
    /// NULL fits from the given starts.
    search: Option<SearchBudget>,
}

/// The fields of [`Budget`].
#[derive(Clone, Copy, Deserialize)]
struct SearchBudget {
    seed: u64,
    most_starts: Option<usize>,
}

/// The start of a model that needs only a configuration.
#[derive(Deserialize)]
pub struct Start<'a> {
    #[serde(borrow)]
    pub conf: RMatrix<'a>,
}

impl Start<'_> {
    pub fn configuration(self) -> Result<Configuration> {
        Ok(Configuration { conf: self.conf.copied()? })
    }
}

/// The same for a model that can make a start of its own, for which `conf` is NULL.
#[derive(Deserialize)]
pub struct OptionalStart<'a> {
    #[serde(borrow)]
    conf: Option<RMatrix<'a>>,
}

impl OptionalStart<'_> {
    pub fn is_own(&self) -> bool {
        self.conf.is_none()
    }

    pub fn or_else(self, own: impl FnOnce() -> Result<Matrix>) -> Result<Matrix> {
        self.conf.map_or_else(own, RMatrix::copied)
    }
}

impl FitControl {
    pub fn searches(&self) -> bool {
        self.search.is_some()
    }

    /// Fits `model` from the `state` of each start, or searches from the first with `explorer`.
    pub fn fit<M: Model, S>(
        &self,
        model: &M,
        explorer: &dyn Explorer<M>,
        starts: Vec<S>,
        state: impl Fn(S) -> Result<M::State>,
        context: &Context,
    ) -> Result<Output>
    where
        Output: From<M::State> + From<M::Fields>,
    {
        let mut states = memory::reserved(starts.len())?;
        for start in starts {
            states.push(state(start)?);
        }
        let Self { itmax, eps, accelerate, verbose, counted, brief, .. } = *self;
        let control = Control { itmax, eps, accelerate, verbose, counted };
        let output = |fit| if brief { brief_output(fit) } else { full_output(fit) };
        let Some(SearchBudget { seed, most_starts }) = self.search else {
            return Ok(output(driver::fit(model, states, &control, context)?));
        };
        let given = states.into_iter().next().ok_or(Error::Input("there is no start".into()))?;
        let Search { fit, found, is_perfect, most_starts } =
            search(model, explorer, given, Budget { seed, most_starts }, &control, context)?;
        let found: Vec<f64> = found.into_iter().map(|start| (start + 1) as f64).collect();
        let outcome = Output::record([
            ("found", found.into()),
            ("perfect", is_perfect.into()),
            ("budget", most_starts.into()),
        ]);
        Ok(output(fit).and(Output::record([("search", outcome)])))
    }
}

fn stop_name(stop: Stop) -> Output {
    Output::from(match stop {
        Stop::Converged => "eps",
        Stop::IterationLimit => "itmax",
        Stop::Stalled => "stall",
        Stop::NotIterated => "none",
    })
}

fn brief_output<M: Model>(fit: Fit<M>) -> Output
where
    Output: From<M::Fields>,
{
    let mut fields = Output::from(fit.fields);
    if let Output::Record(fields) = &mut fields {
        fields.retain(|(name, _)| *name == "losses");
    }
    let conf = Output::Matrix(fit.best.state.conf().clone());
    Output::record([("conf", conf), ("stop", stop_name(fit.best.stop))]).and(fields)
}

fn full_output<M: Model>(fit: Fit<M>) -> Output
where
    Output: From<M::State> + From<M::Fields>,
{
    let Fit { best, fields, index, starts } = fit;
    let losses: Vec<f64> = starts.iter().map(|start| start.loss).collect();
    let configurations = starts.into_iter().map(|start| start.conf);
    let shared = Output::record([
        ("state", best.state.into()),
        ("loss", best.loss.into()),
        ("history", best.history.into()),
        ("passes", best.passes.into()),
        ("stop", stop_name(best.stop)),
        ("best", (index + 1).into()),
        ("start_losses", losses.into()),
        ("start_configurations", Output::sequence(configurations)),
    ]);
    shared.and(fields)
}

impl From<Configuration> for Output {
    fn from(state: Configuration) -> Self {
        Self::record([("conf", state.conf.into())])
    }
}

/// `dhat` is empty where the disparities are the scaled dissimilarities.
impl From<Vec<TableFit>> for Output {
    fn from(tables: Vec<TableFit>) -> Self {
        let losses: Vec<f64> = tables.iter().map(|table| table.loss).collect();
        let scales: Vec<f64> = tables.iter().map(|table| table.scale).collect();
        let disparities = tables.into_iter().filter_map(|table| table.disparities);
        Self::record([
            ("losses", losses.into()),
            ("scales", scales.into()),
            ("dhat", Self::sequence(disparities)),
        ])
    }
}

impl From<TableFit> for Output {
    fn from(table: TableFit) -> Self {
        vec![table].into()
    }
}
