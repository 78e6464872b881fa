//! The slide vector model, `|x_i - x_j + z|`: `ssmacof`.

use crate::linalg::{as_column, Laplacian, Solves};
use crate::models::{impl_state, Model};
use crate::pairs::{Margins, Rectangle, Shape};
use crate::{Context, Matrix, Result};

/// Below this share of the total weight, the weights cannot tell a slide from a shift of the points.
const LEAST_PIVOT: f64 = 1e-10;

/// Minimizes raw stress over the cells of a square table.
pub struct Slide<'a> {
    table: Rectangle<'a>,
    laplacian: Laplacian<'static>,
    /// Row sums less column sums of the weights, which couple X and z.
    imbalance: Matrix,
    /// `V+ imbalance`
    coupling: Matrix,
    total_weight: f64,
}

/// The parameters of [`Slide`].
#[derive(Clone, Debug)]
pub struct SlideState {
    /// A row for each object.
    pub conf: Matrix,
    /// The slide vector z, as a row.
    pub slide: Matrix,
}
impl_state!(SlideState: conf, slide);

#[derive(Default)]
pub struct Work {
    forces: Matrix,
    slide_force: Matrix,
    solves: Solves,
}

impl<'a> Slide<'a> {
    /// `table` is square.
    pub fn new(table: Rectangle<'a>, context: &Context) -> Result<Self> {
        let folded = table.fold(|_| 1.0)?.pairs;
        let laplacian = Laplacian::factored(folded.graph, 0.0, context)?;
        let Margins { by_row, by_column } =
            Rectangle::margins(table.rows, table.columns, &table.weights);
        let total_weight = by_row.iter().sum();
        let imbalance = as_column(by_row) - as_column(by_column);
        let guess = Matrix::zeros(table.rows, 1);
        let coupling =
            laplacian.recalling(&Solves::default()).solve(&imbalance, &guess, context)?;
        Ok(Self { table, laplacian, imbalance, coupling, total_weight })
    }
}

impl Model for Slide<'_> {
    type State = SlideState;
    type Work = Work;
    type Fields = ();

    fn evaluate(&self, state: &SlideState, work: &mut Work, context: &Context) -> Result<f64> {
        let SlideState { conf, slide } = state;
        let (n, p) = conf.shape();
        let anchors = Matrix::from_fn(n, p, |j, s| conf[(j, s)] - slide[s]);
        let pull = self.table.table().pull(Shape::Rectangle, conf, &anchors, context)?;
        work.slide_force = Matrix::from_fn(1, p, |_, s| pull.forces.column(s).sum());
        work.forces = pull.forces - pull.reactions;
        Ok(pull.loss)
    }

    fn step(&self, state: &SlideState, work: &mut Work, context: &Context) -> Result<SlideState> {
        let unslid =
            self.laplacian.recalling(&work.solves).solve(&work.forces, &state.conf, context)?;
        let pivot = self.total_weight - self.imbalance.dot(&self.coupling);
        let slide = if pivot > LEAST_PIVOT * self.total_weight {
            (&work.slide_force - self.imbalance.tr_mul(&unslid)) / pivot
        } else {
            // Of the many solutions, the shortest.
            self.coupling.tr_mul(&unslid) / (1.0 + self.coupling.norm_squared())
        };
        Ok(SlideState { conf: unslid - &self.coupling * &slide, slide })
    }

    fn finish(&self, _: &SlideState, _: Work, _: &Context) -> Result<()> {
        Ok(())
    }
}
