//! The search for the lowest minimum.
//!
//! Each start is the winner of a short race. It is iterated, moved by its model's [`Explorer`], and
//! kicked, for as long as any of that gains. Starts go on until two of them have ended at the
//! lowest loss, one fits perfectly, or the budget is spent.

mod descent;
mod explorer;
mod kicks;

pub use explorer::{random_like, Effort, Explorer};
pub use kicks::kick;

use self::descent::{unless_degenerate, Descent, Solution};
use super::multistart::check_memory;
use super::{resume, Control, Fit, Precision, Run, StartResult};
use crate::models::{Model, State};
use crate::{memory, Context, Error, Random, Result};

/// Two losses are the same if they differ by this share, which is half as much in stress,
const SAME_LOSS: f64 = 4e-5;
/// or by this share of the loss of a random map.
const NO_LOSS: f64 = 1e-9;

/// What the caller says of a search.
#[derive(Clone, Copy)]
pub struct Budget {
    /// All its random numbers follow from this.
    pub seed: u64,
    /// The most starts. `None` leaves that to the model's [`Effort`].
    pub most_starts: Option<usize>,
}

/// The end of a search.
pub struct Search<M: Model> {
    /// The best solution, and where each start ended.
    pub fit: Fit<M>,
    /// The starts that ended at the lowest loss.
    pub found: Vec<usize>,
    /// Is the best a perfect fit, which no other start could beat?
    pub is_perfect: bool,
    /// The most starts that it could have made.
    pub most_starts: usize,
}

/// Searches from `given` and from starts of the explorer's. `control` governs the last run, from
/// the best solution, and its `itmax` limits each of the others.
pub fn search<M: Model>(
    model: &M,
    explorer: &dyn Explorer<M>,
    given: M::State,
    budget: Budget,
    control: &Control,
    context: &Context,
) -> Result<Search<M>> {
    let effort = explorer.effort();
    let most_starts = budget.most_starts.unwrap_or(effort.most_starts);
    check_memory(&given, effort.wave * (effort.racers + 1), true, context)?;
    let poor_loss = poor_loss(model, &given, budget.seed, context)?;
    let descent = |number: usize| Descent {
        model,
        explorer,
        context,
        random: Random::new(budget.seed, number),
        itmax: control.itmax,
        poor_loss,
        to_beat: None,
        passes: 0,
    };

    let mut last = descent(most_starts);
    let mut tally = Tally { results: Vec::new(), best: None };
    let mut made = 0;
    while made < most_starts && !tally.is_perfect(&last) {
        if made >= effort.least_starts && tally.found(&last).len() >= 2 {
            break;
        }
        let wave = made..most_starts.min(made + effort.wave);
        made = wave.end;
        // Kicks may still rescue a start that trails.
        let best_loss = tally.best.as_ref().map(|(_, best)| best.loss);
        let to_beat = best_loss.filter(|_| effort.kicks == 0);
        let ends = context.map(wave, |number| {
            let mut descent = Descent { to_beat, ..descent(number) };
            let outcome = explore(&mut descent, number, &given, &effort);
            context.advance(usize::from(control.counted));
            // The given start must work, as it must without a search.
            let solution = if number == 0 { Some(outcome?) } else { unless_degenerate(outcome)? };
            Ok((solution, descent.passes))
        })?;
        for (solution, passes) in ends {
            last.passes += passes;
            if let Some(solution) = solution {
                tally.add(solution, explorer)?;
            }
        }
    }

    let found = tally.found(&last);
    let is_perfect = tally.is_perfect(&last);
    let (index, solution) = tally.best.ok_or(Error::Input("there is no start".into()))?;
    let (best, fields) = conclude(last, solution, control)?;
    tally.results[index] = StartResult { loss: best.loss, conf: explorer.points(&best.state) };
    let fit = Fit { best, fields, index, starts: tally.results };
    Ok(Search { fit, found, is_perfect, most_starts })
}

/// The loss of a random map, which gives the tolerances their unit.
fn poor_loss<M: Model>(model: &M, given: &M::State, seed: u64, context: &Context) -> Result<f64> {
    let mut state = given.clone();
    *state.conf_mut() = random_like(given.conf(), &mut Random::new(seed, usize::MAX));
    let (run, _) = super::run(model, state, &Control::new(1, 0.0), context)?;
    Ok(run.loss)
}

fn explore<M: Model>(
    descent: &mut Descent<M>,
    number: usize,
    given: &M::State,
    effort: &Effort,
) -> Result<Solution<M>> {
    let mut starts = Vec::new();
    if number == 0 {
        starts.push(given.clone());
    } else {
        for _ in 0..effort.racers {
            let Descent { explorer, random, context, .. } = descent;
            starts.push(explorer.start(number, given, random, context)?);
        }
    }
    let mut solution = descent.race(starts)?;
    descent.settle(&mut solution)?;
    descent.shake(&mut solution, effort.kicks)?;
    Ok(solution)
}

/// Where the starts have ended so far.
struct Tally<M: Model> {
    results: Vec<StartResult>,
    /// With its place among the results.
    best: Option<(usize, Solution<M>)>,
}

impl<M: Model> Tally<M> {
    fn add(&mut self, solution: Solution<M>, explorer: &dyn Explorer<M>) -> Result<()> {
        let mut shown = solution.state.clone();
        explorer.standardize(&mut shown)?;
        let conf = memory::copied_matrix(&explorer.points(&shown))?;
        memory::push(&mut self.results, StartResult { loss: solution.loss, conf })?;
        if self.best.as_ref().is_none_or(|(_, best)| solution.loss < best.loss) {
            self.best = Some((self.results.len() - 1, solution));
        }
        Ok(())
    }

    fn is_perfect(&self, judge: &Descent<M>) -> bool {
        self.best.as_ref().is_some_and(|(_, best)| judge.is_perfect(best.loss))
    }

    fn found(&self, judge: &Descent<M>) -> Vec<usize> {
        let Some((_, best)) = &self.best else { return Vec::new() };
        let is_best = |&k: &usize| judge.are_equal(self.results[k].loss, best.loss);
        (0..self.results.len()).filter(is_best).collect()
    }
}

/// Polishes the best solution, and ends with a run under the caller's own stop rule.
fn conclude<M: Model>(
    mut descent: Descent<M>,
    mut solution: Solution<M>,
    control: &Control,
) -> Result<(Run<M>, M::Fields)> {
    let Descent { model, explorer, context, .. } = descent;
    descent.polish(&mut solution)?;
    explorer.standardize(&mut solution.state)?;
    let control = Control { accelerate: true, counted: false, ..*control };
    let (mut run, work) = resume(model, solution.state, Precision::Exact, &control, context)?;
    let fields = model.finish(&run.state, work, context)?;
    solution.history.retain(|&loss| run.history.first().is_some_and(|&next| loss >= next));
    solution.history.append(&mut run.history);
    run.history = solution.history;
    run.passes += descent.passes;
    Ok((run, fields))
}
