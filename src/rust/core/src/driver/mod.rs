//! The one loop that fits every model: stop rule, history, reports, acceleration.

mod anderson;
mod multistart;
pub mod search;
mod walk;

pub use multistart::{fit, Fit, StartResult};

use self::anderson::Anderson;
use self::walk::{Step, Walk};
use crate::models::Model;
use crate::{memory, Context, Report, Result};

/// Smaller gains in an approximate loss say little about the true one.
const LEAST_APPROXIMATE_GAIN: f64 = 1e-9;
/// A run has stalled after so many steps in a row that had to be shortened, and gained little.
const MOST_FEEBLE_STEPS: usize = 10;

/// How a run goes.
#[derive(Clone, Copy)]
pub struct Control {
    /// The most iterations.
    pub itmax: usize,
    /// A run has converged when a step gains less than this.
    pub eps: f64,
    /// Uses Anderson acceleration.
    pub accelerate: bool,
    /// Sends the host the figures of each iteration.
    pub verbose: bool,
    /// Counts each iteration as a unit of progress.
    pub counted: bool,
}

impl Control {
    /// Plain and quiet iterations.
    pub const fn new(itmax: usize, eps: f64) -> Self {
        Self { itmax, eps, accelerate: false, verbose: false, counted: false }
    }
}

/// Why a run ended.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stop {
    /// A plain step gained less than `eps`.
    Converged,
    /// It reached `itmax`.
    IterationLimit,
    /// The model's steps no longer lower the loss, but they do not vanish as at a minimum.
    Stalled,
    /// `itmax` was zero: the start was only evaluated.
    NotIterated,
}

/// The end of a run from one start.
pub struct Run<M: Model> {
    /// The last iterate.
    pub state: M::State,
    /// Its loss.
    pub loss: f64,
    /// The loss after each iteration.
    pub history: Vec<f64>,
    /// Evaluations of the loss, the start's included.
    pub passes: usize,
    /// Why it ended.
    pub stop: Stop,
}

/// Iterates from `start`. The returned work belongs to the run's last state.
pub fn run<M: Model>(
    model: &M,
    start: M::State,
    control: &Control,
    context: &Context,
) -> Result<(Run<M>, M::Work)> {
    let mut walk = Walk::begin(model, start, context)?;
    if control.accelerate && control.itmax > 1 {
        walk.approximate = model.approximate(&mut walk.work, context)?;
    }
    complete(model, walk, control, context)
}

/// On which loss a resumed run begins. It always ends on the true one.
#[derive(Clone, Copy, PartialEq)]
pub enum Precision {
    /// On the model's cheaper one, if it has one.
    Approximate,
    /// On the true one.
    Exact,
}

/// As [`run`], from a state that is on its way already: it is neither resized nor given first
/// values, and the disparities are fitted to it at once.
pub fn resume<M: Model>(
    model: &M,
    state: M::State,
    precision: Precision,
    control: &Control,
    context: &Context,
) -> Result<(Run<M>, M::Work)> {
    complete(model, Walk::resume(model, state, precision, context)?, control, context)
}

fn complete<M: Model>(
    model: &M,
    mut walk: Walk<M>,
    control: &Control,
    context: &Context,
) -> Result<(Run<M>, M::Work)> {
    let mut history = Vec::new();
    let stop = if control.itmax == 0 {
        walk.stay()?;
        Stop::NotIterated
    } else {
        iterate(model, &mut walk, &mut history, control, context)?
    };
    let Walk { state, loss, passes, work, .. } = walk;
    Ok((Run { state, loss, history, passes, stop }, work))
}

fn iterate<M: Model>(
    model: &M,
    walk: &mut Walk<M>,
    history: &mut Vec<f64>,
    control: &Control,
    context: &Context,
) -> Result<Stop> {
    let mut anderson = Anderson::default();
    let mut old = model.first_watched(walk.loss);
    let mut seems_converged = false;
    let mut feeble_steps = 0;
    for iteration in 1..=control.itmax {
        context.check()?;
        let loss_before = walk.loss;
        let state_before = control.verbose.then(|| walk.state.clone());

        let plain = model.step(&walk.state, &mut walk.work, context)?;
        let mut extrapolated = false;
        if control.accelerate {
            anderson.record(&walk.state, &plain)?;
            // Only a plain step may end a run: a poor extrapolation also gains little.
            if !seems_converged && iteration < control.itmax {
                extrapolated = walk.extrapolate(&mut anderson, &plain)?;
            }
        }
        let step = if extrapolated { Step::Sound } else { walk.descend(plain, control.eps)? };

        let was_approximate = walk.approximate;
        let has_slowed = was_approximate
            && model.is_negligible(loss_before, walk.loss, control.eps.max(LEAST_APPROXIMATE_GAIN));
        if was_approximate && ((has_slowed && !extrapolated) || iteration == control.itmax) {
            walk.approximate = false;
            model.make_exact(&mut walk.work);
            walk.stay()?;
        }

        memory::push(history, walk.loss)?;
        context.advance(usize::from(control.counted));
        let new = if control.accelerate {
            walk.loss
        } else {
            model.watched(&walk.work, loss_before, walk.loss)
        };
        if let Some(before) = state_before {
            let remarks = model.remarks(&before, &walk.state, context)?;
            context.report(&Report { iteration, old, new, remarks })?;
        }
        let is_negligible = model.is_negligible(old, new, control.eps);
        old = new;
        // Only a step on the true loss may end a run.
        if was_approximate {
            seems_converged = has_slowed;
            continue;
        }
        seems_converged = is_negligible && model.may_stop(&walk.work);
        match step {
            Step::Sound if seems_converged && !extrapolated => {
                if !walk.gains_by_plain_step(control.eps)? {
                    return Ok(Stop::Converged);
                }
                // That step counts as a part of this iteration.
                history.pop();
                history.push(walk.loss);
                old = walk.loss;
            }
            Step::Refused | Step::Shortened if is_negligible && model.take_care(&mut walk.work) => {
            }
            Step::Refused if model.may_stop(&walk.work) => return Ok(Stop::Stalled),
            Step::Shortened if seems_converged => feeble_steps += 1,
            _ if !is_negligible => feeble_steps = 0,
            _ => {}
        }
        if feeble_steps == MOST_FEEBLE_STEPS {
            return Ok(Stop::Stalled);
        }
    }
    Ok(Stop::IterationLimit)
}
