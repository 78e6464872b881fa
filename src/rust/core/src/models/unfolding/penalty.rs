//! Penalized stress (Busing, Groenen and Heiser, 2005), and the disparities that lower it.
//!
//! The loss is `sqrt(stress^lambda * sum(1 + omega / variation^2))`, summed over
//! the partitions: the whole table, or each row.

use super::floor::{stretch_factors, Part, LEAST_SIZE};
use crate::linalg::{ratio_or_zero, scale_rows};
use crate::pairs::Rectangle;
use crate::transforms::{Kind, Transform, Warm};
use crate::{memory, Context, Matrix, Result};

/// Disparities below this share of their mean count as zero.
const NEGLIGIBLE: f64 = 1e-7;

/// How hard equal disparities are penalized.
#[derive(Clone, Copy)]
pub struct Strength {
    /// The power of stress, up to one. Less makes the penalty count for more.
    pub lambda: f64,
    /// The squared coefficient of variation below which the penalty takes hold.
    pub omega: f64,
}

/// Cells that are transformed together.
pub struct Partition<'a> {
    /// NaN is missing.
    pub values: &'a [f64],
    /// `None` means all one.
    pub weights: Option<&'a [f64]>,
}

/// The penalty on disparities that vary little.
pub struct Penalty<'a> {
    table: &'a Rectangle<'a>,
    strength: Strength,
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

impl Moments {
    fn squares(&self) -> f64 {
        self.spread + self.weight * self.mean.powi(2)
    }
}

/// The current disparities, with what the loss needs of them.
#[derive(Default)]
pub struct Penalized {
    /// Empty while they are the dissimilarities themselves.
    pub values: Matrix,
    moments: Vec<Moments>,
    penalty: f64,
    /// The floor under their sum of squares.
    least_squares: f64,
}

/// Where the majorizer of one partition is least, if the disparities were free.
struct Target {
    on_distance: f64,
    on_disparity: f64,
    constant: f64,
    /// Disparities above this are pushed up, and those below it down.
    pivot: f64,
    /// Disparities below this count as zero.
    zero: f64,
    /// The inverse curvature, in a unit that all partitions share.
    give: f64,
}

impl Target {
    #[inline]
    fn at(&self, distance: f64, disparity: f64) -> f64 {
        let pulled = self.on_distance * distance + self.constant;
        if disparity > self.zero {
            pulled + self.on_disparity * (disparity - self.pivot)
        } else {
            pulled
        }
    }
}

impl<'a> Penalty<'a> {
    /// There is one partition for the whole table, by column, or one for each row.
    pub fn new(
        table: &'a Rectangle,
        partitions: &[Partition<'a>],
        kind: &Kind,
        strength: Strength,
        context: &Context,
    ) -> Result<Self> {
        let mut transforms = Vec::new();
        if *kind != Kind::Ratio {
            for partition in partitions {
                let transform = Transform::new(partition.values, partition.weights, kind, context)?;
                memory::push(&mut transforms, transform)?;
            }
        }
        let total_weight = table.weights.total(0..table.values.len());
        Ok(Self { table, strength, partitions: partitions.len(), transforms, total_weight })
    }

    pub(super) fn transforms(&self) -> bool {
        !self.transforms.is_empty()
    }

    fn is_by_row(&self) -> bool {
        self.partitions > 1
    }

    fn as_table(&self, cells: Vec<f64>) -> Matrix {
        Matrix::from_vec(self.table.rows, self.table.columns, cells)
    }

    /// The dissimilarities. Rows that are transformed separately start at one size.
    /// Unless `resumed` is empty, it holds the disparities to begin with.
    pub(super) fn first(&self, resumed: Matrix) -> Result<Penalized> {
        let mut first = self.unfitted()?;
        let squares: f64 = first.moments.iter().map(Moments::squares).sum();
        if !resumed.is_empty() {
            first = self.assessed(resumed);
        }
        first.least_squares = LEAST_SIZE.powi(2) * squares;
        Ok(first)
    }

    fn unfitted(&self) -> Result<Penalized> {
        let given = self.assessed(Matrix::default());
        if !self.transforms() {
            return Ok(given);
        }
        let values = self.as_table(memory::copied(&self.table.values)?);
        if !self.is_by_row() {
            return Ok(Penalized { values, ..given });
        }
        let factor = |row: &Moments| ratio_or_zero(self.total_weight, row.squares()).sqrt();
        let factors: Vec<f64> = given.moments.iter().map(factor).collect();
        Ok(self.assessed(scale_rows(values, &factors)))
    }

    fn assessed(&self, values: Matrix) -> Penalized {
        let cells = if values.is_empty() { &self.table.values[..] } else { values.as_slice() };
        let moments = self.moments(cells);
        let penalty = moments.iter().map(|moments| 1.0 + self.flatness(moments)).sum();
        Penalized { values, moments, penalty, least_squares: 0.0 }
    }

    fn moments(&self, cells: &[f64]) -> Vec<Moments> {
        let Rectangle { rows: n, weights, values: given, .. } = self.table;
        let column_starts = (0..cells.len()).step_by(*n);
        let mut rows =
            vec![Moments { weight: 0.0, mean: 0.0, spread: 0.0, least: f64::INFINITY }; *n];
        // The means are sums until they are divided below.
        for first in column_starts.clone() {
            for (row, k) in rows.iter_mut().zip(first..) {
                row.weight += weights.at(k);
                row.mean += weights.at(k) * cells[k];
                if weights.at(k) * given[k] > 0.0 && cells[k] < row.least {
                    row.least = cells[k];
                }
            }
        }
        if !self.is_by_row() {
            let mean = rows.iter().map(|row| row.mean).sum::<f64>() / self.total_weight;
            let [spread] = weights.sums(cells, cells, move |value, _| [(value - mean).powi(2)]);
            let least = rows.iter().map(|row| row.least).fold(f64::INFINITY, f64::min);
            return vec![Moments { weight: self.total_weight, mean, spread, least }];
        }
        for row in &mut rows {
            row.mean /= row.weight;
        }
        for first in column_starts {
            for (row, k) in rows.iter_mut().zip(first..) {
                row.spread += weights.at(k) * (cells[k] - row.mean).powi(2);
            }
        }
        rows
    }

    /// `omega / variation^2`
    fn flatness(&self, moments: &Moments) -> f64 {
        if self.strength.omega > 0.0 {
            self.strength.omega * moments.weight * moments.mean.powi(2) / moments.spread
        } else {
            0.0
        }
    }

    pub(super) fn loss(&self, raw_stress: f64, disparities: &Penalized) -> f64 {
        let stress = raw_stress / self.total_weight;
        (stress.powf(self.strength.lambda) * disparities.penalty).sqrt()
    }

    /// Turns a table so that each partition is contiguous, or back.
    fn turned(&self, table: Matrix) -> Result<Matrix> {
        if !self.is_by_row() {
            return Ok(table);
        }
        let mut turned = memory::zero_matrix(table.ncols(), table.nrows())?;
        table.transpose_to(&mut turned);
        Ok(turned)
    }

    /// The admissible disparities nearest to `target`.
    fn admissible(
        &self,
        target: Matrix,
        warm: &mut Vec<Warm>,
        context: &Context,
    ) -> Result<Matrix> {
        warm.resize_with(self.partitions, Warm::default);
        let target = self.turned(target)?;
        let mut fitted = memory::zero_matrix(target.nrows(), target.ncols())?;
        let size = target.len() / self.partitions;
        let parts = fitted.as_mut_slice().chunks_mut(size).zip(warm).enumerate();
        context.map_sized(target.len(), parts, |(k, (out, warm))| {
            let wanted = &target.as_slice()[k * size..][..size];
            self.transforms[k].fit(wanted, out, warm, context)?;
            // Clamping a monotone fit gives the best non-negative one.
            out.iter_mut().for_each(|value| *value = value.max(0.0));
            Ok(())
        })?;
        self.turned(fitted)
    }

    /// The paper's majorizer for one partition, taken where the penalty and raw stress were these.
    ///
    /// Its curvature grows as the least disparity nears zero, which brings the
    /// transformation to a halt there. Longer steps would lower the loss further, but
    /// towards disparities so uneven that the map fits them badly.
    fn target(&self, own: &Moments, penalty: f64, raw_stress: f64) -> Target {
        let Strength { lambda, omega } = self.strength;
        let zero = NEGLIGIBLE * own.mean;
        let fit = ratio_or_zero(lambda * penalty * own.spread, raw_stress);
        let others = penalty - self.flatness(own);
        let push = omega + penalty;
        let bend = own.mean / own.least.max(zero);
        let curvature = fit + others + omega + push * bend;
        Target {
            on_distance: fit / curvature,
            on_disparity: push * (1.0 + bend) / curvature,
            constant: others * own.mean / curvature,
            pivot: own.mean / (1.0 + bend),
            zero,
            give: own.spread / curvature,
        }
    }

    /// `fitted`, stretched where need be to a sum of squares of `least_squares`.
    fn lifted(&self, fitted: Penalized, targets: &[Target], least_squares: f64) -> Penalized {
        let part =
            |(own, target): (&Moments, &Target)| Part { squares: own.squares(), give: target.give };
        let parts: Vec<Part> = fitted.moments.iter().zip(targets).map(part).collect();
        let lifted = match stretch_factors(&parts, least_squares) {
            None => fitted,
            Some(factors) if self.is_by_row() => self.assessed(scale_rows(fitted.values, &factors)),
            Some(factors) => self.assessed(fitted.values * factors[0]),
        };
        Penalized { least_squares, ..lifted }
    }

    /// Replaces the disparities by ones that fit `distances` with less penalized stress.
    pub(super) fn improve(
        &self,
        old: &mut Penalized,
        raw_stress: f64,
        distances: &[f64],
        warm: &mut Vec<Warm>,
        context: &Context,
    ) -> Result<()> {
        let targets: Vec<Target> =
            old.moments.iter().map(|own| self.target(own, old.penalty, raw_stress)).collect();
        // The cells run down each column, so the rows' targets come round in turn.
        let cells = distances.iter().zip(&old.values).zip(targets.iter().cycle());
        let wanted = cells.map(|((&distance, &value), target)| target.at(distance, value));
        let wanted = self.as_table(memory::collected(distances.len(), wanted)?);
        let fitted = self.assessed(self.admissible(wanted, warm, context)?);
        let new = self.lifted(fitted, &targets, old.least_squares);
        let loss = |disparities: &Penalized| {
            let stress = self.table.weights.squared_error(disparities.values.as_slice(), distances);
            self.loss(stress, disparities)
        };
        if loss(&new) <= loss(old) {
            *old = new;
        }
        Ok(())
    }
}
