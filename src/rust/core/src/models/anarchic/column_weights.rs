//! Dimension weights for each column of an asymmetric table: `zsmacof`. The state is X and the
//! weights.

use crate::linalg::{axis, column, Laplacian};
use crate::models::{Model, State};
use crate::pairs::lanes::{sums, update};
use crate::pairs::{column_distances, pair_count, Graph, Rectangle, Shape, Table, Weights};
use crate::{memory, Context, Matrix, Result};

pub struct ColumnWeights<'a> {
    table: Rectangle<'a>,
    /// The weights below the diagonal and their mirror images, packed.
    lower: Vec<f64>,
    upper: Vec<f64>,
}

impl<'a> ColumnWeights<'a> {
    pub fn new(table: Rectangle<'a>) -> Result<Self> {
        let n = table.rows;
        let (mut lower, mut upper) =
            (memory::reserved(pair_count(n))?, memory::reserved(pair_count(n))?);
        Graph::complete(n, Weights::Equal(1.0)).for_each(|_, i, j| {
            lower.push(table.weights.at(i + j * n));
            upper.push(table.weights.at(j + i * n));
        });
        Ok(Self { table, lower, upper })
    }

    /// The weights of the pairs in one dimension, whose column weights are `stretch`.
    fn pair_weights(&self, stretch: &[f64]) -> Result<Vec<f64>> {
        let (n, mut weights) = (stretch.len(), memory::copied(&self.upper)?);
        let mut first = 0;
        for (j, &own) in stretch.iter().enumerate() {
            let range = first..first + n - j - 1;
            first = range.end;
            update(&mut weights[range.clone()], &stretch[j + 1..], |weight, other| {
                weight * other * other
            });
            update(&mut weights[range.clone()], &self.lower[range], move |sum, weight| {
                sum + weight * own * own
            });
        }
        Ok(weights)
    }
}

impl Model for ColumnWeights<'_> {
    type Work = Matrix;

    fn evaluate(&self, state: &State, forces: &mut Matrix, context: &Context) -> Result<f64> {
        let table = Table { stretch: Some(&state[1]), ..self.table.table() };
        let pull = table.pull(Shape::Rectangle, &state[0], &state[0], context)?;
        *forces = pull.forces - pull.reactions;
        Ok(pull.loss)
    }

    fn step(&self, state: &State, forces: &mut Matrix, context: &Context) -> Result<State> {
        let (old, stretch) = (&state[0], &state[1]);
        let mut x = old.clone();
        for s in 0..x.ncols() {
            let weights = Weights::new(self.pair_weights(axis(stretch, s))?);
            let laplacian = Laplacian::new(Graph::complete(x.nrows(), weights), context)?;
            x.set_column(
                s,
                &laplacian.solve(&column(forces, s), &column(old, s), context)?.column(0),
            );
        }
        let stretch = next_stretch(&self.table.table(), [old, old], [&x, &x], stretch, context)?;
        Ok(vec![x, stretch])
    }

    /// The loss between the two half steps.
    fn remarks(&self, old: &State, new: &State, context: &Context) -> Result<Vec<f64>> {
        Ok(vec![self.evaluate(
            &vec![new[0].clone(), old[1].clone()],
            &mut Matrix::default(),
            context,
        )?])
    }
}

/// The column weights that minimize, for the `new` rows and columns, the majorizer at the `old`
/// ones.
pub fn next_stretch(
    table: &Table,
    old: [&Matrix; 2],
    new: [&Matrix; 2],
    stretch: &Matrix,
    context: &Context,
) -> Result<Matrix> {
    let (n, (m, p)) = (old[0].nrows(), stretch.shape());
    let batch = (1 << 14usize).max(n) / n;
    let batches = context.map((0..m).step_by(batch), |first| {
        let (mut ratios, mut rows) = (vec![0.0; n], Vec::new());
        for j in first..m.min(first + batch) {
            column_distances(old[0], old[1], j, Some(stretch), &mut ratios);
            let weights = table.weights.slice(j * n..(j + 1) * n);
            update(&mut ratios, &table.targets[j * n..], |distance, target| {
                if distance > 0.0 {
                    target / distance
                } else {
                    0.0
                }
            });
            for s in 0..p {
                let (was, is) = (old[1][(j, s)], new[1][(j, s)]);
                let slices = [
                    &ratios[..],
                    axis(old[0], s),
                    axis(new[0], s),
                    weights.each().unwrap_or(&ratios),
                ];
                let equal = weights.common().is_some();
                let [pull, spread] = sums(slices, move |[ratio, old, new, weight]| {
                    let weighted = if equal { new - is } else { weight * (new - is) };
                    [weighted * ratio * (old - was), weighted * (new - is)]
                });
                rows.push(stretch[(j, s)] * if spread > 0.0 { pull / spread } else { 1.0 });
            }
        }
        Ok(rows)
    })?;
    Ok(Matrix::from_row_slice(m, p, &batches.concat()))
}
