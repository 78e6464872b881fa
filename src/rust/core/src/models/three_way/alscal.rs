//! ALSCAL (Takane, Young and De Leeuw, 1977): least squares on squared
//! distances. The state is X and the weights, a row per source.

use crate::linalg::{axis, centered, coordinate_descent, ratio_or_zero};
use crate::models::{Fields, Model, State};
use crate::pairs::lanes::{axpy, dot, sums, update};
use crate::pairs::{column_start, packed_distances, Pairs};
use crate::starts::{additive_constant, classical, imputed};
use crate::transforms::{Disparities, Kind, Squared};
use crate::{memory, Context, Matrix, Result};

/// Cycles over one point's coordinates before the next point's turn.
const CYCLES: usize = 2;

pub struct Alscal<'a> {
    sources: &'a [Pairs<'a>],
    transforms: Vec<Squared<'a>>,
    /// Each source's additive constant.
    constants: Vec<f64>,
    weighted: bool,
}

#[derive(Default)]
pub struct Work {
    disparities: Vec<Disparities>,
    scales: Vec<f64>,
    /// For each dimension, the squared differences of all pairs.
    differences: Matrix,
    losses: Vec<f64>,
}

impl<'a> Alscal<'a> {
    pub fn new(
        sources: &'a [Pairs<'a>],
        kind: &Kind,
        weighted: bool,
        context: &Context,
    ) -> Result<Self> {
        crate::ensure(
            !sources.is_empty() && sources.iter().all(|pairs| pairs.graph.edges.is_none()),
            "ALSCAL needs dense tables",
        )?;
        let constant = |pairs: &Pairs| -> Result<f64> {
            let values = imputed(pairs.given.0)?;
            let constant = additive_constant(pairs.graph.objects, &values, context)?;
            // Equal dissimilarities would be left with nothing to scale.
            let keeps_some = values.iter().any(|value| value + constant > 1e-9 * value);
            Ok(if *kind == Kind::Ratio || !keeps_some { constant.max(0.0) } else { constant })
        };
        let transforms = sources
            .iter()
            .map(|pairs| Squared::new(pairs, kind, context))
            .collect::<Result<_>>()?;
        Ok(Self {
            sources,
            transforms,
            constants: sources.iter().map(constant).collect::<Result<_>>()?,
            weighted,
        })
    }

    /// Classical scaling of the mean squared dissimilarities, each source with its additive
    /// constant.
    pub fn start(&self, dimensions: usize, context: &Context) -> Result<Matrix> {
        let mut mean = memory::zeros(self.sources[0].values.len())?;
        for (pairs, &constant) in self.sources.iter().zip(&self.constants) {
            let shifted = memory::collected(
                mean.len(),
                imputed(pairs.given.0)?.iter().map(|value| value + constant),
            )?;
            let scale =
                crate::pairs::normalizer(&shifted, &crate::pairs::Weights::Equal(1.0), 1.0)?;
            update(&mut mean, &shifted, move |sum, value| sum + (scale * value).powi(2));
        }
        mean.iter_mut().for_each(|value| *value = value.sqrt());
        classical(self.sources[0].graph.objects, &mean, dimensions, context)
    }

    fn pair_count(&self) -> usize {
        self.sources.len() * self.sources[0].values.len()
    }

    fn square_differences(x: &Matrix, work: &mut Work) {
        for s in 0..x.ncols() {
            let out = crate::linalg::axis_mut(&mut work.differences, s);
            packed_distances(&crate::linalg::column(x, s), 0..out.len(), out);
            out.iter_mut().for_each(|value| *value *= *value);
        }
    }

    /// The non-negative weights that fit each source best: one for all dimensions if unweighted.
    fn best_weights(&self, old: &Matrix, work: &Work, context: &Context) -> Result<Matrix> {
        let (p, differences) = (old.ncols(), &work.differences);
        let rows = context.map_sized(
            self.pair_count(),
            self.sources.iter().enumerate(),
            |(k, pairs)| {
                let weights = &pairs.graph.weights;
                let gram = Matrix::from_fn(p, p, |s, t| {
                    weights.dot(axis(differences, s), axis(differences, t))
                });
                let products: Vec<f64> = (0..p)
                    .map(|s| weights.dot(axis(differences, s), &work.disparities[k].values))
                    .collect();
                let mut row: Vec<f64> = old.row(k).iter().copied().collect();
                if self.weighted {
                    coordinate_descent(&gram, &products, 0, &mut row);
                } else {
                    row.fill(ratio_or_zero(products.iter().sum(), gram.sum()));
                }
                Ok(row)
            },
        )?;
        Ok(Matrix::from_row_slice(rows.len(), p, &rows.concat()))
    }

    /// Moves each coordinate of point `h` to the minimum of its quartic.
    fn move_point(&self, h: usize, x: &mut Matrix, weights: &Matrix, work: &Work) {
        let (n, p) = x.shape();
        // Summed over the sources, the point's loss is sum_j (e_j' G_j e_j - 2 t_j' e_j),
        // where e_j holds the squared differences with point j.
        let (mut targets, mut grams) = (Matrix::zeros(n, p), Matrix::zeros(n, p * p));
        let (mut row, mut row_weights) = (vec![0.0; n], vec![0.0; n]);
        let mut shared = Matrix::zeros(p, p);
        for (k, pairs) in self.sources.iter().enumerate() {
            read_row(&work.disparities[k].values, h, &mut row);
            let common = pairs.graph.weights.common().unwrap_or(1.0);
            if let Some(each) = pairs.graph.weights.each() {
                read_row(each, h, &mut row_weights);
                update(&mut row, &row_weights, |value, weight| value * weight);
            }
            for s in 0..p {
                axpy(crate::linalg::axis_mut(&mut targets, s), common * weights[(k, s)], &row);
                for t in 0..p {
                    match pairs.graph.weights.each() {
                        Some(_) => axpy(
                            crate::linalg::axis_mut(&mut grams, s * p + t),
                            weights[(k, s)] * weights[(k, t)],
                            &row_weights,
                        ),
                        None => shared[(s, t)] += common * weights[(k, s)] * weights[(k, t)],
                    }
                }
            }
        }
        (0..p * p).for_each(|cell| grams.column_mut(cell).add_scalar_mut(shared[cell]));
        grams.row_mut(h).fill(0.0);
        for s in (0..p).cycle().take(CYCLES * p) {
            row.copy_from_slice(axis(&targets, s));
            for t in (0..p).filter(|&t| t != s) {
                let own = x[(h, t)];
                row.iter_mut()
                    .zip(axis(&grams, s * p + t))
                    .zip(axis(x, t))
                    .for_each(|((left, gram), other)| *left -= gram * (own - other).powi(2));
            }
            let own = x[(h, s)];
            let cubic =
                sums([axis(&grams, s * p + s), &row, axis(x, s)], move |[gram, left, other]| {
                    let u = own - other;
                    [u * (gram * u * u - left), 3.0 * gram * u * u - left, 3.0 * gram * u, gram]
                });
            x[(h, s)] += quartic_minimum(cubic);
        }
    }
}

/// Row `h` of the hollow symmetric matrix whose packed triangle is `values`.
fn read_row(values: &[f64], h: usize, out: &mut [f64]) {
    let n = out.len();
    (0..h).for_each(|j| out[j] = values[column_start(n, j) + h - j - 1]);
    out[h] = 0.0;
    out[h + 1..].copy_from_slice(&values[column_start(n, h)..][..n - h - 1]);
}

/// The global minimum of the quartic whose derivative has these ascending coefficients.
fn quartic_minimum([d, c, b, a]: [f64; 4]) -> f64 {
    if a <= 0.0 {
        return 0.0;
    }
    let (b, c, d) = (b / a, c / a, d / a);
    // In y = t + b / 3 the derivative is y^3 + p y + q, and the lower well lies against the sign of
    // q.
    let (p, q) = (c - b * b / 3.0, d + b * (2.0 * b * b - 9.0 * c) / 27.0);
    let discriminant = q * q / 4.0 + p * p * p / 27.0;
    let size = if discriminant >= 0.0 {
        let root = (q.abs() / 2.0 + discriminant.sqrt()).cbrt();
        root - ratio_or_zero(p, 3.0 * root)
    } else {
        let radius = (-p / 3.0).sqrt();
        2.0 * radius * ((q.abs() / (2.0 * radius.powi(3))).min(1.0).acos() / 3.0).cos()
    };
    let t = -size.copysign(q) - b / 3.0;
    // One Newton step restores the digits that the shift cancelled.
    t - ratio_or_zero(((t + b) * t + c) * t + d, (3.0 * t + 2.0 * b) * t + c)
}

impl Model for Alscal<'_> {
    type Work = Work;

    fn begin(&self, state: &mut State, work: &mut Work, context: &Context) -> Result<f64> {
        let x = centered(crate::models::symmetric::unit_sized(&state[0]));
        for (transform, &constant) in self.transforms.iter().zip(&self.constants) {
            let (disparities, scale) =
                transform.first(if transform.is_fixed() { 0.0 } else { constant })?;
            work.disparities.push(disparities);
            work.scales.push(scale.sqrt() / transform.unit);
        }
        work.differences = memory::zero_matrix(self.sources[0].values.len(), x.ncols())?;
        Self::square_differences(&x, work);
        let mut weights =
            self.best_weights(&Matrix::zeros(self.sources.len(), x.ncols()), work, context)?;
        if !self.weighted {
            weights.fill(weights.mean());
        }
        *state = vec![x, weights];
        self.evaluate(state, work, context)
    }

    fn evaluate(&self, state: &State, work: &mut Work, context: &Context) -> Result<f64> {
        Self::square_differences(&state[0], work);
        let differences = &work.differences;
        work.losses = context.map_sized(
            self.pair_count(),
            work.disparities.iter_mut().enumerate(),
            |(k, disparities)| {
                let mut squares = memory::zeros(differences.nrows())?;
                (0..differences.ncols())
                    .for_each(|s| axpy(&mut squares, state[1][(k, s)], axis(differences, s)));
                if dot(&squares, &squares) > 0.0 {
                    self.transforms[k].refit(disparities, &squares, context)?;
                }
                Ok(self.sources[k].graph.weights.squared_error(&squares, &disparities.values))
            },
        )?;
        Ok((work.losses.iter().sum::<f64>() / work.losses.len() as f64).sqrt())
    }

    fn step(&self, state: &State, work: &mut Work, context: &Context) -> Result<State> {
        let mut x = state[0].clone();
        let weights = if self.weighted {
            self.best_weights(&state[1], work, context)?
        } else {
            state[1].clone()
        };
        for h in 0..x.nrows() {
            if h % 64 == 63 {
                context.check()?;
            }
            self.move_point(h, &mut x, &weights, work);
        }
        Ok(vec![centered(x), weights])
    }

    fn project(&self, state: &mut State, _: &mut Work, _: &Context) -> Result<()> {
        state[1].apply(|weight| *weight = weight.max(0.0));
        Ok(())
    }

    fn finish(&self, _: &State, work: Work, _: &Context) -> Result<Fields> {
        let mut fields = vec![("losses", work.losses), ("scales", work.scales)];
        for mut disparities in work.disparities {
            disparities.values.iter_mut().for_each(|square| *square = square.max(0.0).sqrt());
            fields.push(("dhat", disparities.values));
        }
        Ok(fields)
    }
}
