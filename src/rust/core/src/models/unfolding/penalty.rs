//! Penalized stress (Busing, Groenen and Heiser, 2005), and the disparities that lower it.
//!
//! The loss is `sqrt(stress^lambda * sum(1 + omega / variation^2))`, summed over
//! the partitions: the whole table, or each row.

use crate::linalg::{ratio_or_zero, scale_rows};
use crate::pairs::Rectangle;
use crate::transforms::{Kind, Transform, Warm};
use crate::{memory, Context, Matrix, Result};

/// Disparities below this share of their mean count as zero.
const NEGLIGIBLE: f64 = 1e-7;

pub struct Penalty<'a> {
    table: &'a Rectangle<'a>,
    lambda: f64,
    omega: f64,
    partitions: usize,
    /// One for each partition. Empty under a ratio transformation.
    transforms: Vec<Transform<'a>>,
    total_weight: f64,
}

/// Of one partition's disparities.
#[derive(Clone, Copy)]
struct Moments {
    weight: f64,
    mean: f64,
    /// The sum of squares about the mean.
    spread: f64,
    /// The smallest that stands for a positive dissimilarity.
    least: f64,
}

/// The current disparities, with what the loss needs of them.
#[derive(Default)]
pub struct Penalized {
    /// Empty while they are the dissimilarities themselves.
    pub values: Matrix,
    moments: Vec<Moments>,
    penalty: f64,
}

impl<'a> Penalty<'a> {
    /// `parts` has the values (NaN included) and weights of the whole table, or of each row.
    pub fn new(
        table: &'a Rectangle,
        parts: Vec<(&'a [f64], Option<&'a [f64]>)>,
        kind: &Kind,
        [lambda, omega]: [f64; 2],
        context: &Context,
    ) -> Result<Self> {
        let transformed = parts.iter().filter(|_| *kind != Kind::Ratio);
        let transforms = transformed
            .map(|&(values, weights)| Transform::new(values, weights, kind, context))
            .collect::<Result<_>>()?;
        Ok(Self {
            table,
            lambda,
            omega,
            partitions: parts.len(),
            transforms,
            total_weight: table.weights.total(0..table.values.len()),
        })
    }

    pub(super) fn transforms(&self) -> bool {
        !self.transforms.is_empty()
    }

    /// The dissimilarities. Rows that are transformed separately start at one size.
    pub(super) fn first(&self) -> Result<Penalized> {
        let given = self.assessed(Matrix::default());
        if !self.transforms() {
            return Ok(given);
        }
        let values = Matrix::from_vec(
            self.table.rows,
            self.table.columns,
            memory::copied(&self.table.values)?,
        );
        if self.partitions == 1 {
            return Ok(Penalized { values, ..given });
        }
        let factor = |row: &Moments| {
            ratio_or_zero(self.total_weight, row.spread + row.weight * row.mean.powi(2)).sqrt()
        };
        Ok(self.assessed(scale_rows(values, &given.moments.iter().map(factor).collect::<Vec<_>>())))
    }

    fn assessed(&self, values: Matrix) -> Penalized {
        let Rectangle { rows, weights, values: given, .. } = self.table;
        let cells = if values.is_empty() { &given[..] } else { values.as_slice() };
        let mut moments =
            vec![Moments { weight: 0.0, mean: 0.0, spread: 0.0, least: f64::INFINITY }; *rows];
        let sweep = |moments: &mut [Moments], add: &dyn Fn(&mut [Moments], usize)| {
            (0..cells.len()).step_by(*rows).for_each(|first| add(moments, first))
        };
        sweep(&mut moments, &|moments, first| {
            for (row, k) in moments.iter_mut().zip(first..) {
                let weight = weights.at(k);
                (row.weight, row.mean) = (row.weight + weight, row.mean + weight * cells[k]);
                row.least = if weight * given[k] > 0.0 && cells[k] < row.least {
                    cells[k]
                } else {
                    row.least
                };
            }
        });
        if self.partitions == 1 {
            let mean = moments.iter().map(|row| row.mean).sum::<f64>() / self.total_weight;
            let [spread] = weights.sums(cells, cells, move |value, _| [(value - mean).powi(2)]);
            let least = moments.iter().fold(f64::INFINITY, |least, row| row.least.min(least));
            moments = vec![Moments { weight: self.total_weight, mean, spread, least }];
        } else {
            moments.iter_mut().for_each(|row| row.mean /= row.weight);
            sweep(&mut moments, &|moments, first| {
                moments.iter_mut().zip(first..).for_each(|(row, k)| {
                    row.spread += weights.at(k) * (cells[k] - row.mean).powi(2)
                });
            });
        }
        Penalized {
            penalty: moments.iter().map(|moments| 1.0 + self.flatness(moments)).sum(),
            moments,
            values,
        }
    }

    /// `omega / variation^2`
    fn flatness(&self, moments: &Moments) -> f64 {
        if self.omega > 0.0 {
            self.omega * moments.weight * moments.mean.powi(2) / moments.spread
        } else {
            0.0
        }
    }

    pub(super) fn loss(&self, raw_stress: f64, disparities: &Penalized) -> f64 {
        ((raw_stress / self.total_weight).powf(self.lambda) * disparities.penalty).sqrt()
    }

    /// The admissible disparities nearest to `target`.
    fn admissible(
        &self,
        target: Matrix,
        warm: &mut Vec<Warm>,
        context: &Context,
    ) -> Result<Matrix> {
        warm.resize_with(self.partitions, Warm::default);
        let laid_out =
            |matrix: Matrix| if self.partitions > 1 { matrix.transpose() } else { matrix };
        let target = laid_out(target);
        let mut out = memory::zero_matrix(target.nrows(), target.ncols())?;
        let size = target.len() / self.partitions;
        let parts = self
            .transforms
            .iter()
            .zip(warm)
            .zip(target.as_slice().chunks(size).zip(out.as_mut_slice().chunks_mut(size)));
        context.map_sized(target.len(), parts, |((transform, warm), (target, out))| {
            transform.fit(target, out, warm, context)?;
            // Clamping a monotone fit gives the best non-negative one.
            out.iter_mut().for_each(|value| *value = value.max(0.0));
            Ok(())
        })?;
        Ok(laid_out(out))
    }

    /// Minimizes the paper's majorizer, taken where raw stress was `stress`. In each
    /// partition that is a regression on `a * distance + b * disparity + c`.
    ///
    /// Its curvature grows as the least disparity nears zero, which brings the
    /// transformation to a halt there. Longer steps would lower the loss further, but
    /// towards disparities so uneven that the map fits them badly.
    pub(super) fn improve(
        &self,
        old: &mut Penalized,
        stress: f64,
        distances: &[f64],
        warm: &mut Vec<Warm>,
        context: &Context,
    ) -> Result<()> {
        let steps: Vec<[f64; 4]> = old
            .moments
            .iter()
            .map(|own| {
                let zero = NEGLIGIBLE * own.mean;
                let fit = ratio_or_zero(self.lambda * old.penalty * own.spread, stress);
                let (others, push) = (old.penalty - self.flatness(own), self.omega + old.penalty);
                let bend = own.mean / own.least.max(zero);
                let curvature = fit + others + self.omega + push * bend;
                [
                    fit / curvature,
                    push * (1.0 + bend) / curvature,
                    others * own.mean / curvature,
                    own.mean / (1.0 + bend),
                ]
            })
            .collect();
        let cells = old.values.iter().zip(distances).zip(steps.iter().zip(&old.moments).cycle());
        let target = cells.map(|((&value, distance), (&[a, b, c, pivot], own))| {
            a * distance + c + if value > NEGLIGIBLE * own.mean { b * (value - pivot) } else { 0.0 }
        });
        let target = Matrix::from_vec(
            self.table.rows,
            self.table.columns,
            memory::collected(distances.len(), target)?,
        );
        let new = self.assessed(self.admissible(target, warm, context)?);
        let loss = |disparities: &Penalized| {
            self.loss(
                self.table.weights.squared_error(disparities.values.as_slice(), distances),
                disparities,
            )
        };
        if loss(&new) <= loss(old) {
            *old = new;
        }
        Ok(())
    }
}
