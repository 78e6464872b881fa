//! Small tables with a planted solution.

use smacofrs_core::pairs::{Edge, Pairs, Rectangle};
use smacofrs_core::transforms::{Kind, SplineOptions, Ties};
use smacofrs_core::Matrix;

use crate::common::Random;
use crate::plain::{self, Cell};

/// Which cells a table has, and what they weigh. The engine has a path for each.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Design {
    Complete,
    EqualWeights,
    Weighted,
    Gaps,
    WeightedGaps,
    /// Weighted, with some pairs absent from a list.
    Listed,
}

pub const DENSE: [Design; 5] =
    [Design::Complete, Design::EqualWeights, Design::Weighted, Design::Gaps, Design::WeightedGaps];
pub const ALL: [Design; 6] = [DENSE[0], DENSE[1], DENSE[2], DENSE[3], DENSE[4], Design::Listed];

/// One cell in so many is a gap.
const GAP_SPACING: usize = 7;
/// Noisy values are multiples of this, which makes ties.
const RESOLUTION: f64 = 0.02;

/// The transformations that [`plain::disparities`] knows. The spline is a quadratic.
pub fn kinds() -> [Kind; 6] {
    let quadratic =
        SplineOptions { monotone: false, signed: true, ..SplineOptions::monotone(2, 0) };
    [
        Kind::Ratio,
        Kind::Interval,
        Kind::Ordinal(Ties::Primary),
        Kind::Ordinal(Ties::Secondary),
        Kind::Ordinal(Ties::Tertiary),
        Kind::Spline(quadratic),
    ]
}

/// `x` with each coordinate moved by up to half of `size`.
pub fn jittered(x: &Matrix, size: f64) -> Matrix {
    x + Random(99).matrix(x.nrows(), x.ncols()) * size
}

/// A table in the forms that the engine reads.
#[derive(Clone)]
pub struct Table {
    pub rows: usize,
    pub source: usize,
    pub edges: Vec<Edge>,
    /// NaN is a gap.
    pub values: Vec<f64>,
    pub weights: Vec<f64>,
    pub design: Design,
}

impl Table {
    /// The pairs of `n` objects, in the order of R's `dist`.
    pub fn triangle(n: usize, design: Design, value: impl Fn(&Cell) -> f64) -> Self {
        Self::of_source(0, n, design, value)
    }

    /// The same for one of several sources. Each has gaps and weights of its own.
    pub fn of_source(
        source: usize,
        n: usize,
        design: Design,
        value: impl Fn(&Cell) -> f64,
    ) -> Self {
        let places = (0..n).flat_map(|j| (j + 1..n).map(move |i| (i, j)));
        Self::new(source, n, places.collect(), design, &value)
    }

    /// All cells of a rectangle, by columns.
    pub fn rectangle(n: usize, m: usize, design: Design, value: impl Fn(&Cell) -> f64) -> Self {
        let places = (0..m).flat_map(|j| (0..n).map(move |i| (i, j)));
        Self::new(0, n, places.collect(), design, &value)
    }

    /// The distances between the rows of `x`.
    pub fn euclidean(x: &Matrix, design: Design) -> Self {
        Self::triangle(x.nrows(), design, |cell| plain::between(x, cell).norm())
    }

    fn new(
        source: usize,
        rows: usize,
        places: Vec<(usize, usize)>,
        design: Design,
        value: &dyn Fn(&Cell) -> f64,
    ) -> Self {
        let mut random = Random(7 + source as u64);
        let mut table =
            Self { rows, source, edges: vec![], values: vec![], weights: vec![], design };
        for (k, (i, j)) in places.into_iter().enumerate() {
            let is_gap = (k + source) % GAP_SPACING == 3;
            let weight = match design {
                Design::Complete | Design::Gaps => 1.0,
                Design::EqualWeights => 2.5 + source as f64,
                _ => 0.5 + 2.0 * random.uniform(),
            };
            table.values.push(match design {
                Design::Listed if is_gap => continue,
                Design::Gaps | Design::WeightedGaps if is_gap => f64::NAN,
                _ => value(&Cell { source, i, j, value: 0.0, weight }),
            });
            table.weights.push(weight);
            table.edges.push([i as u32, j as u32]);
        }
        table
    }

    /// With errors of up to 15%, and ties.
    pub fn noisy(mut self) -> Self {
        let mut random = Random(11 + self.source as u64);
        for value in &mut self.values {
            let disturbed = *value * (0.85 + 0.3 * random.uniform());
            *value = (disturbed / RESOLUTION).ceil() * RESOLUTION;
        }
        self
    }

    /// With values that only a transformation of this kind turns back into what they were.
    pub fn distorted(mut self, kind: &Kind) -> Self {
        for value in &mut self.values {
            *value = match kind {
                Kind::Ratio => 40.0 * *value,
                Kind::Interval => 3.0 + 2.0 * *value,
                Kind::Ordinal(_) => value.powi(3),
                Kind::Spline(_) => value.sqrt(),
            };
        }
        self
    }

    pub fn pairs(&self) -> Pairs<'_> {
        let edges = (self.design == Design::Listed).then_some(&self.edges[..]);
        Pairs::new(self.rows, edges, &self.values, Some(&self.weights)).unwrap()
    }

    pub fn as_rectangle(&self) -> Rectangle<'_> {
        Rectangle::new(self.rows, &self.values, Some(&self.weights)).unwrap()
    }

    /// The cells that are no gaps.
    pub fn cells(&self) -> Vec<Cell> {
        self.cells_with(&self.values)
    }

    /// The same cells, with other values.
    pub fn cells_with(&self, values: &[f64]) -> Vec<Cell> {
        assert_eq!(values.len(), self.values.len());
        let known = (0..values.len()).filter(|&k| !self.values[k].is_nan());
        let cell = |k: usize| {
            let [i, j] = self.edges[k].map(|object| object as usize);
            Cell { source: self.source, i, j, value: values[k], weight: self.weights[k] }
        };
        known.map(cell).collect()
    }

    /// What the engine makes the weighted squares of a triangle's disparities sum to.
    pub fn total(&self) -> f64 {
        (self.rows * (self.rows - 1) / 2) as f64
    }
}
