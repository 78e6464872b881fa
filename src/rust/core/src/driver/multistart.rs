//! Runs from several starts, in parallel, and keeps the best.

use std::sync::Mutex;

use super::{run, Control, Run};
use crate::context::lock;
use crate::models::{Fields, Model, State};
use crate::{Context, Error, Matrix, Result};

pub struct Fit {
    pub best: Run,
    pub fields: Fields,
    /// Which start gave `best`. The first wins a tie.
    pub index: usize,
    /// Each start's final loss, and its configuration if there are several starts.
    pub losses: Vec<f64>,
    pub configurations: Vec<Matrix>,
}

/// Only the first start is verbose.
pub fn fit<M: Model>(
    model: &M,
    starts: Vec<State>,
    control: &Control,
    context: &Context,
) -> Result<Fit> {
    let several = starts.len() > 1;
    let best: Mutex<Option<(usize, Run, Fields)>> = Mutex::new(None);
    let job = |(index, start): (usize, State)| {
        let control = Control {
            verbose: control.verbose && index == 0,
            counted: control.counted && !several,
            ..*control
        };
        let (run, work) = run(model, start, &control, context)?;
        context.advance(usize::from(several));
        let summary = (run.loss, if several { run.state[0].clone() } else { Matrix::default() });
        let beats = |best: &Option<(usize, Run, Fields)>| {
            best.as_ref().is_none_or(|(other, best, _)| (summary.0, index) < (best.loss, *other))
        };
        if beats(&lock(&best)) {
            let fields = model.finish(&run.state, work, context)?;
            let mut best = lock(&best);
            if beats(&best) {
                *best = Some((index, run, fields));
            }
        }
        Ok(summary)
    };
    let mut starts = starts.into_iter().enumerate();
    // Reports must come from the calling thread.
    let mut summaries =
        starts.by_ref().take(usize::from(control.verbose)).map(job).collect::<Result<Vec<_>>>()?;
    summaries.extend(context.map(starts, job)?);
    let (index, best, fields) =
        lock(&best).take().ok_or(Error::Input("there is no start".into()))?;
    let (losses, configurations) = summaries.into_iter().unzip();
    Ok(Fit { best, fields, index, losses, configurations })
}
