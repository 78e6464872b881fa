//! The slide vector model, `|x_i - x_j + z|`: `ssmacof`. The state is X and the row z.

use crate::linalg::{as_column, Laplacian};
use crate::models::{Model, State};
use crate::pairs::{Rectangle, Shape};
use crate::{Context, Matrix, Result};

pub struct Slide<'a> {
    table: Rectangle<'a>,
    laplacian: Laplacian<'static>,
    /// Row sums less column sums of the weights, which couple X and z.
    imbalance: Matrix,
    /// `V+ imbalance`
    coupling: Matrix,
    total_weight: f64,
}

#[derive(Default)]
pub struct Work {
    forces: Matrix,
    slide_force: Matrix,
}

impl<'a> Slide<'a> {
    pub fn new(table: Rectangle<'a>, context: &Context) -> Result<Self> {
        let laplacian = Laplacian::factored(table.fold(|_| 1.0)?.0.graph, 0.0, context)?;
        let (by_row, by_column) = Rectangle::margins(table.rows, table.columns, &table.weights);
        let total_weight = by_row.iter().sum();
        let imbalance = as_column(by_row) - as_column(by_column);
        let coupling = laplacian.solve(&imbalance, &(&imbalance * 0.0), context)?;
        Ok(Self { table, laplacian, imbalance, coupling, total_weight })
    }
}

impl Model for Slide<'_> {
    type Work = Work;

    fn evaluate(&self, state: &State, work: &mut Work, context: &Context) -> Result<f64> {
        let (x, z) = (&state[0], &state[1]);
        let anchors = Matrix::from_fn(x.nrows(), x.ncols(), |j, s| x[(j, s)] - z[s]);
        let pull = self.table.table().pull(Shape::Rectangle, x, &anchors, context)?;
        work.slide_force = Matrix::from_fn(1, x.ncols(), |_, s| pull.forces.column(s).sum());
        work.forces = pull.forces - pull.reactions;
        Ok(pull.loss)
    }

    fn step(&self, state: &State, work: &mut Work, context: &Context) -> Result<State> {
        let unslid = self.laplacian.solve(&work.forces, &state[0], context)?;
        let pivot = self.total_weight - self.imbalance.dot(&self.coupling);
        let z = if pivot > 1e-10 * self.total_weight {
            (&work.slide_force - self.imbalance.tr_mul(&unslid)) / pivot
        } else {
            // The weights cannot tell a slide from a shift of the points; take the shortest
            // solution.
            self.coupling.tr_mul(&unslid) / (1.0 + self.coupling.norm_squared())
        };
        Ok(vec![unslid - &self.coupling * &z, z])
    }
}
