//! The one loop that fits every model: stop rule, history, reports, acceleration.

mod anderson;
mod multistart;

pub use multistart::{fit, Fit};

use self::anderson::Anderson;
use crate::models::{Model, State};
use crate::{Context, Error, Result};

#[derive(Clone, Copy)]
pub struct Control {
    pub itmax: usize,
    pub eps: f64,
    pub accelerate: bool,
    /// Sends the host the figures of each iteration.
    pub verbose: bool,
    /// Counts each iteration as a unit of progress.
    pub counted: bool,
}

impl Control {
    pub fn new(itmax: usize, eps: f64) -> Self {
        Self { itmax, eps, accelerate: false, verbose: false, counted: false }
    }
}

/// Why a run ended.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stop {
    Converged,
    IterationLimit,
    /// `itmax` was zero: the start was only evaluated.
    NotIterated,
}

pub struct Run {
    pub state: State,
    pub loss: f64,
    /// The loss after each iteration.
    pub history: Vec<f64>,
    /// Evaluations of the loss, the start's included.
    pub passes: usize,
    pub stop: Stop,
}

/// A loss may exceed its predecessor by this share from rounding alone.
const ROUNDING: f64 = 1e-12;
const MAX_HALVINGS: usize = 12;

/// Iterates from `state`. The returned work belongs to the returned state.
pub fn run<M: Model>(
    model: &M,
    mut state: State,
    control: &Control,
    context: &Context,
) -> Result<(Run, M::Work)> {
    let mut work = M::Work::default();
    let loss = model.begin(&mut state, &mut work, context)?;
    if control.itmax == 0 {
        let loss = model.evaluate(&state, &mut work, context)?;
        return Ok((
            Run { state, loss, history: Vec::new(), passes: 2, stop: Stop::NotIterated },
            work,
        ));
    }
    let mut walk = Walk { model, context, work, state, loss, passes: 1 };
    let (mut watched, mut history) = (model.first_watched(loss), Vec::new());
    let mut anderson = control.accelerate.then(Anderson::default);
    let mut confirming = false;
    let stop = loop {
        context.check()?;
        let (iteration, before) = (history.len() + 1, walk.loss);
        let last = iteration >= control.itmax;
        let previous = control.verbose.then(|| walk.state.clone());
        let plain = model.step(&walk.state, &mut walk.work, context)?;
        // Only a plain step may end a run: a poor extrapolation also gains little.
        let extrapolated = match &mut anderson {
            Some(anderson) => walk.extrapolate(anderson, &plain, !confirming && !last)?,
            None => false,
        };
        if !extrapolated {
            walk.descend(plain)?;
        }
        history.push(walk.loss);
        context.advance(usize::from(control.counted));
        let new = if control.accelerate {
            walk.loss
        } else {
            model.watched(&walk.work, before, walk.loss)
        };
        if let Some(previous) = previous {
            context.report(
                &[
                    vec![iteration as f64, watched, new],
                    model.remarks(&previous, &walk.state, context)?,
                ]
                .concat(),
            )?;
        }
        confirming = model.converged(&walk.work, watched, new, control.eps);
        if confirming && !extrapolated {
            break Stop::Converged;
        } else if last {
            break Stop::IterationLimit;
        }
        watched = new;
    };
    Ok((Run { state: walk.state, loss: walk.loss, history, passes: walk.passes, stop }, walk.work))
}

/// The current iterate, and the moves that never raise its loss.
struct Walk<'a, M: Model> {
    model: &'a M,
    context: &'a Context<'a>,
    work: M::Work,
    state: State,
    loss: f64,
    passes: usize,
}

impl<M: Model> Walk<'_, M> {
    /// Moves to `state` if its loss is at most `ceiling`.
    fn attempt(&mut self, state: &mut State, ceiling: f64) -> Result<bool> {
        self.passes += 1;
        let loss = self.model.evaluate(state, &mut self.work, self.context)?;
        let accepted = loss <= ceiling && loss.is_finite();
        if accepted {
            self.loss = loss;
            std::mem::swap(&mut self.state, state);
        }
        Ok(accepted)
    }

    fn extrapolate(
        &mut self,
        anderson: &mut Anderson,
        plain: &State,
        wanted: bool,
    ) -> Result<bool> {
        anderson.record(&self.state, plain);
        let Some(mut candidate) = wanted.then(|| anderson.propose(plain)).flatten() else {
            return Ok(false);
        };
        let projected = self.model.project(&mut candidate, &mut self.work, self.context);
        let accepted = match projected.and_then(|()| self.attempt(&mut candidate, self.loss)) {
            // A wild guess may be degenerate, where the plain step is not.
            Err(Error::Numerical(_)) => false,
            outcome => outcome?,
        };
        anderson.judge(accepted);
        Ok(accepted)
    }

    /// Takes the model's step. One that is no true majorization (under negative
    /// disparities, say) is halved until it does not raise the loss.
    fn descend(&mut self, mut next: State) -> Result<()> {
        let ceiling = self.loss + ROUNDING * self.loss.abs() + 1e-15 * f64::from(self.passes == 1);
        for _ in 0..MAX_HALVINGS {
            if self.attempt(&mut next, ceiling)? {
                return Ok(());
            }
            next.iter_mut().zip(&self.state).for_each(|(next, old)| *next = (&*next + old) / 2.0);
            self.model.project(&mut next, &mut self.work, self.context)?;
        }
        let stayed = self.attempt(&mut self.state.clone(), f64::MAX)?;
        stayed.then_some(()).ok_or(Error::Numerical(
            "the loss is not finite; the data or the start may be too large",
        ))
    }
}
