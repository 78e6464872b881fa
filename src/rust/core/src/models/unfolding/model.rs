//! Unfolding: rows and columns as two sets of points.
//!
//! The state is the rows, the columns, and the columns' dimension weights, which
//! are empty in a model without them.

use super::penalty::Penalized;
use crate::linalg::{column, ratio_or_zero, reciprocals, scale_rows, Bipartite};
use crate::models::anarchic::next_stretch;
use crate::models::constraints::directions;
use crate::models::{Fields, Model, Penalty, State};
use crate::pairs::{cross_distances, Offset, Rectangle, Shape, Table, Weights};
use crate::transforms::Warm;
use crate::{memory, Context, Matrix, Result};

/// The restriction on the rows or on the columns.
pub enum Side {
    Free,
    /// A multiple of these coordinates.
    Fixed(Matrix),
    /// On a sphere around the origin.
    Circle,
}

/// Rounds of updating rows and columns in turn, when they cannot be solved for together.
const ROUNDS: usize = 3;
/// Longer steps pay only once the iterates have settled.
const STEPS_BEFORE_RELAXING: usize = 100;

pub struct Unfolding<'a> {
    table: &'a Rectangle<'a>,
    system: Bipartite<'a>,
    pub sides: [Side; 2],
    /// `None` minimizes raw stress.
    pub penalty: Option<Penalty<'a>>,
    /// Added to the squared distances.
    pub regularizer: f64,
    pub relax: bool,
}

#[derive(Default)]
pub struct Work {
    forces: [Matrix; 2],
    stress: f64,
    disparities: Penalized,
    distances: Vec<f64>,
    warm: Vec<Warm>,
    steps: usize,
}

impl Side {
    /// Minimizes `sum_i (mass_i |x_i|^2 - 2 x_i'pull_i)`.
    fn best(&self, pull: Matrix, mass: &[f64]) -> Matrix {
        let shape = match self {
            Self::Free => return scale_rows(pull, &reciprocals(mass)),
            Self::Fixed(coordinates) => coordinates.clone(),
            Self::Circle => directions(&pull),
        };
        &shape * ratio_or_zero(shape.dot(&pull), shape.dot(&scale_rows(shape.clone(), mass)))
    }
}

impl<'a> Unfolding<'a> {
    pub fn new(table: &'a Rectangle<'a>, context: &Context) -> Result<Self> {
        let system = Bipartite::new(table.rows, table.columns, table.weights.borrowed(), context)?;
        Ok(Self {
            table,
            system,
            sides: [Side::Free, Side::Free],
            penalty: None,
            regularizer: 0.0,
            relax: false,
        })
    }

    fn transforming(&self) -> Option<&Penalty<'a>> {
        self.penalty.as_ref().filter(|penalty| penalty.transforms())
    }

    fn is_free(&self) -> bool {
        matches!(self.sides, [Side::Free, Side::Free])
    }

    fn table_of<'s>(&'s self, state: &'s State, disparities: &'s Penalized) -> Table<'s> {
        Table {
            targets: if disparities.values.is_empty() {
                &self.table.values
            } else {
                disparities.values.as_slice()
            },
            offset: if self.regularizer > 0.0 {
                Offset::Constant(self.regularizer)
            } else {
                Offset::None
            },
            stretch: Some(&state[2]).filter(|stretch| !stretch.is_empty()),
            ..self.table.table()
        }
    }

    fn next_points(
        &self,
        state: &State,
        [by_row, by_column]: &[Matrix; 2],
        context: &Context,
    ) -> Result<(Matrix, Matrix)> {
        let (mut x, mut y) = (state[0].clone(), state[1].clone());
        if !state[2].is_empty() {
            let n = self.table.rows;
            for s in 0..x.ncols() {
                let mut weights = memory::reserved(self.table.values.len())?;
                for (j, stretch) in state[2].column(s).iter().enumerate() {
                    weights.extend(
                        (j * n..(j + 1) * n).map(|k| self.table.weights.at(k) * stretch * stretch),
                    );
                }
                let system = Bipartite::new(n, y.nrows(), Weights::new(weights), context)?;
                let solved = system.solve(&column(by_row, s), &column(by_column, s), context)?;
                x.set_column(s, &solved.0.column(0));
                y.set_column(s, &solved.1.column(0));
            }
        } else if self.is_free() {
            return self.system.solve(by_row, by_column, context);
        } else {
            for _ in 0..ROUNDS {
                x = self.sides[0].best(by_row + self.system.to_rows(&y), &self.system.row_sums);
                y = self.sides[1]
                    .best(by_column + self.system.to_columns(&x), &self.system.column_sums);
            }
        }
        Ok((x, y))
    }

    fn restrict(&self, state: &mut State) {
        for (points, (side, mass)) in state
            .iter_mut()
            .zip(self.sides.iter().zip([&self.system.row_sums, &self.system.column_sums]))
        {
            if !matches!(side, Side::Free) {
                *points = side.best(scale_rows(points.clone(), mass), mass);
            }
        }
    }
}

impl Model for Unfolding<'_> {
    type Work = Work;

    fn begin(&self, state: &mut State, work: &mut Work, context: &Context) -> Result<f64> {
        crate::ensure(
            state.len() == 3 && (self.is_free() || state[2].is_empty()),
            "dimension weights need free rows and columns",
        )?;
        self.restrict(state);
        if let Some(penalty) = &self.penalty {
            work.disparities = penalty.first()?;
        }
        self.evaluate(state, work, context)
    }

    fn evaluate(&self, state: &State, work: &mut Work, context: &Context) -> Result<f64> {
        let table = self.table_of(state, &work.disparities);
        let pull = table.pull(Shape::Rectangle, &state[0], &state[1], context)?;
        (work.forces, work.stress) = ([pull.forces, -pull.reactions], pull.loss);
        Ok(self
            .penalty
            .as_ref()
            .map_or(pull.loss, |penalty| penalty.loss(pull.loss, &work.disparities)))
    }

    fn step(&self, state: &State, work: &mut Work, context: &Context) -> Result<State> {
        work.steps += 1;
        let (mut x, mut y) = self.next_points(state, &work.forces, context)?;
        let mut stretch = state[2].clone();
        if !stretch.is_empty() {
            stretch = next_stretch(
                &self.table_of(state, &work.disparities),
                [&state[0], &state[1]],
                [&x, &y],
                &stretch,
                context,
            )?;
        } else if self.relax && self.is_free() && work.steps > STEPS_BEFORE_RELAXING {
            (x, y) = (x * 2.0 - &state[0], y * 2.0 - &state[1]);
        }
        if let Some(penalty) = self.transforming() {
            if work.distances.is_empty() {
                work.distances = memory::zeros(self.table.values.len())?;
            }
            cross_distances(
                &x,
                &y,
                Some(&stretch).filter(|stretch| !stretch.is_empty()),
                &mut work.distances,
                context,
            )?;
            penalty.improve(
                &mut work.disparities,
                work.stress,
                &work.distances,
                &mut work.warm,
                context,
            )?;
        }
        Ok(vec![x, y, stretch])
    }

    fn project(&self, state: &mut State, _: &mut Work, _: &Context) -> Result<()> {
        self.restrict(state);
        Ok(())
    }

    fn converged(&self, _: &Work, old: f64, new: f64, eps: f64) -> bool {
        match self.penalty {
            Some(_) => 2.0 * (old - new) <= eps * (old + new),
            None => old - new < eps,
        }
    }

    fn finish(&self, _: &State, work: Work, _: &Context) -> Result<Fields> {
        let disparities = Vec::from(work.disparities.values.data);
        Ok(if disparities.is_empty() { Vec::new() } else { vec![("dhat", disparities)] })
    }
}
