//! Distances with an additive component, `sqrt(d^2 + f^2)`: `asmacof`, `bsmacof` and `smacof`.

use crate::linalg::Laplacian;
use crate::models::{scalar, Model, State};
use crate::pairs::{pair_count, Graph, Offset, Pairs, Rectangle, Shape, Table, Weights};
use crate::{memory, Context, Matrix, Result};

#[derive(Clone, Copy)]
pub enum Component<'a> {
    Constant(f64),
    /// A square table of components.
    Each(&'a [f64]),
    /// One constant, the state's second block.
    Estimated,
}

struct Term<'a> {
    pairs: Pairs<'a>,
    squares: Vec<f64>,
}

pub struct Additive<'a> {
    /// One term, or one for each triangle if the components are asymmetric.
    terms: Vec<Term<'a>>,
    component: Component<'a>,
    laplacian: Laplacian<'static>,
    constant: f64,
    /// The upper-bounds paper normalizes stress, and tests the iterate before the last.
    lagged_unit: Option<f64>,
}

#[derive(Default)]
pub struct Work {
    forces: Matrix,
    ratio_sum: f64,
}

impl<'a> Additive<'a> {
    pub fn new(table: &Rectangle, component: Component<'a>, context: &Context) -> Result<Self> {
        let n = table.rows;
        let (pairs, mut constant) = table.fold(|_| 1.0)?;
        let laplacian =
            Laplacian::factored(Graph::complete(n, pairs.graph.weights.owned()?), 0.0, context)?;
        let mut terms = vec![Term { pairs, squares: Vec::new() }];
        if let Component::Each(f) = component {
            crate::ensure(f.len() == n * n, "the components do not match the dissimilarities")?;
            let squares = |lower: bool| {
                let cells = (0..n).flat_map(|j| {
                    (j + 1..n).map(move |i| if lower { i + j * n } else { j + i * n })
                });
                memory::collected(pair_count(n), cells.map(|k| f[k] * f[k]))
            };
            let (lower, upper) = (squares(true)?, squares(false)?);
            if lower == upper {
                terms[0].squares = lower;
            } else {
                let half = |lower: bool, squares| -> Result<Term> {
                    Ok(Term {
                        pairs: table.fold(|k| f64::from((k % n > k / n) == lower))?.0,
                        squares,
                    })
                };
                (terms, constant) = (vec![half(true, lower)?, half(false, upper)?], 0.0);
            }
        }
        Ok(Self { terms, component, laplacian, constant, lagged_unit: None })
    }

    /// Plain scaling, as the upper-bounds paper has it.
    pub fn plain(pairs: Pairs<'a>, context: &Context) -> Result<Self> {
        let Graph { objects, weights, .. } = &pairs.graph;
        Ok(Self {
            laplacian: Laplacian::factored(
                Graph::complete(*objects, weights.owned()?),
                0.0,
                context,
            )?,
            lagged_unit: Some(weights.dot(&pairs.values, &pairs.values)),
            terms: vec![Term { pairs, squares: Vec::new() }],
            component: Component::Constant(0.0),
            constant: 0.0,
        })
    }

    fn weights(&self) -> &Weights<'_> {
        &self.laplacian.graph().weights
    }
}

impl Model for Additive<'_> {
    type Work = Work;

    fn evaluate(&self, state: &State, work: &mut Work, context: &Context) -> Result<f64> {
        let (x, mut loss) = (&state[0], self.constant);
        for (k, term) in self.terms.iter().enumerate() {
            let offset = match self.component {
                Component::Constant(0.0) => {
                    let pass = term.pairs.pass(&term.pairs.values, 1.0, x, context)?;
                    (work.forces, loss) = (pass.forces, loss + pass.loss);
                    break;
                }
                Component::Constant(f) => Offset::Constant(f * f),
                Component::Each(_) => Offset::Each(&term.squares),
                Component::Estimated => Offset::Constant(state[1][0].powi(2)),
            };
            let pull =
                Table { offset, ..term.pairs.table() }.pull(Shape::Triangle, x, x, context)?;
            let forces = pull.forces - pull.reactions;
            work.forces = if k == 0 { forces } else { forces + &work.forces };
            work.ratio_sum = pull.ratio_sum;
            loss += pull.loss;
        }
        Ok(loss / self.lagged_unit.unwrap_or(1.0))
    }

    fn step(&self, state: &State, work: &mut Work, context: &Context) -> Result<State> {
        let mut next = vec![self.laplacian.solve(&work.forces, &state[0], context)?];
        if let Component::Estimated = self.component {
            next.push(scalar(
                state[1][0] * work.ratio_sum
                    / self.weights().total(0..self.laplacian.graph().pair_count()),
            ));
        }
        Ok(next)
    }

    fn project(&self, state: &mut State, _: &mut Work, _: &Context) -> Result<()> {
        state[1..].iter_mut().for_each(|constant| *constant = constant.abs());
        Ok(())
    }

    fn watched(&self, _: &Work, before: f64, after: f64) -> f64 {
        if self.lagged_unit.is_some() {
            before
        } else {
            after
        }
    }

    fn first_watched(&self, loss: f64) -> f64 {
        if self.lagged_unit.is_some() {
            f64::INFINITY
        } else {
            loss
        }
    }

    /// The loss between the two half steps, and the new constant.
    fn remarks(&self, old: &State, new: &State, context: &Context) -> Result<Vec<f64>> {
        let Component::Estimated = self.component else { return Ok(Vec::new()) };
        Ok(vec![
            self.evaluate(&vec![new[0].clone(), old[1].clone()], &mut Work::default(), context)?,
            new[1][0],
        ])
    }
}
