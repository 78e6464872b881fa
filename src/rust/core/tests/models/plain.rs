//! Multidimensional scaling from the definitions, a cell at a time. It shares no code with the
//! engine.

use smacofrs_core::models::State;
use smacofrs_core::transforms::{Kind, Ties};
use smacofrs_core::Matrix;

/// Eigenvalues below this share of the largest belong to directions that change no distance.
const NULL_SPACE: f64 = 1e-11;
/// The step of a numerical derivative.
const NUDGE: f64 = 1e-6;

#[derive(Clone, Copy, Debug)]
pub struct Cell {
    pub source: usize,
    pub i: usize,
    pub j: usize,
    pub value: f64,
    pub weight: f64,
}

/// Defines a model: the row vector whose length is a cell's distance.
pub type Geometry<'a, S> = &'a dyn Fn(&S, &Cell) -> Matrix;

pub fn row(x: &Matrix, i: usize) -> Matrix {
    x.rows(i, 1).into_owned()
}

/// The Euclidean geometry.
pub fn between(x: &Matrix, cell: &Cell) -> Matrix {
    row(x, cell.i) - row(x, cell.j)
}

/// A row with more dimensions.
pub fn extended(row: Matrix, more: &[f64]) -> Matrix {
    Matrix::from_row_slice(1, row.len() + more.len(), &[row.as_slice(), more].concat())
}

pub fn centered(x: &Matrix) -> Matrix {
    Matrix::from_fn(x.nrows(), x.ncols(), |i, s| x[(i, s)] - x.column(s).mean())
}

pub fn distances<S>(cells: &[Cell], state: &S, geometry: Geometry<S>) -> Vec<f64> {
    cells.iter().map(|cell| geometry(state, cell).norm()).collect()
}

pub fn values(cells: &[Cell]) -> Vec<f64> {
    cells.iter().map(|cell| cell.value).collect()
}

pub fn with_values(cells: &[Cell], values: &[f64]) -> Vec<Cell> {
    cells.iter().zip(values).map(|(cell, &value)| Cell { value, ..*cell }).collect()
}

/// The weighted inner product.
pub fn dot(cells: &[Cell], a: &[f64], b: &[f64]) -> f64 {
    (0..cells.len()).map(|k| cells[k].weight * a[k] * b[k]).sum()
}

/// The weighted sum of the squared values.
pub fn squares(cells: &[Cell]) -> f64 {
    cells.iter().map(|cell| cell.weight * cell.value.powi(2)).sum()
}

pub fn misfit(cells: &[Cell], fitted: &[f64]) -> f64 {
    cells.iter().zip(fitted).map(|(cell, fitted)| cell.weight * (cell.value - fitted).powi(2)).sum()
}

/// Raw stress.
pub fn stress<S>(cells: &[Cell], state: &S, geometry: Geometry<S>) -> f64 {
    misfit(cells, &distances(cells, state, geometry))
}

/// The multiple of `fitted` that is nearest to the values.
pub fn best_factor(cells: &[Cell], fitted: &[f64]) -> f64 {
    dot(cells, &values(cells), fitted) / dot(cells, fitted, fitted)
}

pub fn scaled(cells: &[Cell], factor: f64) -> Vec<Cell> {
    cells.iter().map(|cell| Cell { value: factor * cell.value, ..*cell }).collect()
}

pub fn normalized(cells: &[Cell], total: f64) -> Vec<Cell> {
    scaled(cells, (total / squares(cells)).sqrt())
}

/// The admissible values nearest to `distances`, whose weighted squares sum to `total`.
pub fn disparities(cells: &[Cell], kind: &Kind, distances: &[f64], total: f64) -> Vec<Cell> {
    let fitted = match kind {
        Kind::Ratio => values(cells),
        Kind::Interval => polynomial(cells, 1, distances),
        Kind::Spline(options) => polynomial(cells, options.degree, distances),
        Kind::Ordinal(ties) => monotone(cells, *ties, distances),
    };
    normalized(&with_values(cells, &fitted), total)
}

fn polynomial(cells: &[Cell], degree: usize, y: &[f64]) -> Vec<f64> {
    let mean = values(cells).iter().sum::<f64>() / cells.len() as f64;
    let powers =
        Matrix::from_fn(y.len(), degree + 1, |k, s| (cells[k].value - mean).powi(s as i32));
    let weights: Vec<f64> = cells.iter().map(|cell| cell.weight).collect();
    (&powers * least_squares(&powers, y, &weights)).as_slice().to_vec()
}

/// Pools adjacent violators.
fn monotone(cells: &[Cell], ties: Ties, y: &[f64]) -> Vec<f64> {
    let mean = |block: &[usize]| {
        let sum: f64 = block.iter().map(|&k| cells[k].weight * y[k]).sum();
        sum / block.iter().map(|&k| cells[k].weight).sum::<f64>()
    };
    let mut order: Vec<usize> = (0..y.len()).collect();
    order.sort_by(|&a, &b| cells[a].value.total_cmp(&cells[b].value).then(y[a].total_cmp(&y[b])));
    let mut fitted = vec![0.0; y.len()];
    let mut blocks: Vec<Vec<usize>> = Vec::new();
    for tie in order.chunk_by(|&a, &b| ties != Ties::Primary && cells[a].value == cells[b].value) {
        if ties == Ties::Tertiary {
            tie.iter().for_each(|&k| fitted[k] = y[k] - mean(tie));
        }
        let mut block = tie.to_vec();
        while blocks.last().is_some_and(|last| mean(last) > mean(&block)) {
            block.extend(blocks.pop().unwrap());
        }
        blocks.push(block);
    }
    for block in blocks {
        block.iter().for_each(|&k| fitted[k] += mean(&block));
    }
    fitted
}

/// The shortest weighted least squares solution, as a column.
pub fn least_squares(design: &Matrix, targets: &[f64], weights: &[f64]) -> Matrix {
    let weighted =
        Matrix::from_fn(design.nrows(), design.ncols(), |k, s| weights[k] * design[(k, s)]);
    let products = weighted.transpose() * Matrix::from_column_slice(targets.len(), 1, targets);
    let mut eigen = (weighted.transpose() * design).symmetric_eigen();
    let least = NULL_SPACE * eigen.eigenvalues.max();
    eigen.eigenvalues.apply(|value| *value = if *value > least { value.recip() } else { 0.0 });
    eigen.recompose() * products
}

/// Stress is majorized by the squared gaps between each cell's vector and a target: the vector at
/// the current state, with the length that it should have.
pub struct Majorizer<'a, S> {
    cells: &'a [Cell],
    geometry: Geometry<'a, S>,
    targets: Vec<f64>,
    weights: Vec<f64>,
}

impl<'a, S: Clone> Majorizer<'a, S> {
    pub fn new(cells: &'a [Cell], state: &S, geometry: Geometry<'a, S>) -> Self {
        let mut targets = Vec::new();
        let mut weights = Vec::new();
        for cell in cells {
            let vector = geometry(state, cell);
            let ratio = if vector.norm() > 0.0 { cell.value / vector.norm() } else { 0.0 };
            targets.extend(vector.iter().map(|coordinate| ratio * coordinate));
            weights.extend(vector.iter().map(|_| cell.weight));
        }
        Self { cells, geometry, targets, weights }
    }

    fn vectors(&self, state: &S) -> Matrix {
        let mut all: Vec<f64> = Vec::new();
        for cell in self.cells {
            all.extend((self.geometry)(state, cell).iter());
        }
        Matrix::from_vec(all.len(), 1, all)
    }

    pub fn value(&self, state: &S) -> f64 {
        let vectors = self.vectors(state);
        (0..vectors.len()).map(|k| self.weights[k] * (vectors[k] - self.targets[k]).powi(2)).sum()
    }

    /// `state` with the best values of its `free` parameters, in which the geometry is linear.
    pub fn minimized(&self, state: &S, free: &dyn Fn(&mut S) -> Vec<&mut f64>) -> S {
        let mut best = state.clone();
        let count = free(&mut best).len();
        free(&mut best).into_iter().for_each(|parameter| *parameter = 0.0);
        let offset = self.vectors(&best);
        let mut design = Matrix::zeros(offset.len(), count);
        for k in 0..count {
            let mut unit = best.clone();
            *free(&mut unit)[k] = 1.0;
            design.set_column(k, &(self.vectors(&unit) - &offset).column(0));
        }
        let targets: Vec<f64> = self.targets.iter().zip(&offset).map(|(a, b)| a - b).collect();
        let solution = least_squares(&design, &targets, &self.weights);
        for (parameter, value) in free(&mut best).into_iter().zip(&solution) {
            *parameter = *value;
        }
        best
    }
}

/// Every parameter of a state.
pub fn parameters<S: State>(state: &mut S) -> Vec<&mut f64> {
    state.blocks_mut().flat_map(Matrix::iter_mut).collect()
}

/// The Guttman transform.
pub fn guttman(cells: &[Cell], x: &Matrix) -> Matrix {
    Majorizer::new(cells, x, &between).minimized(x, &|x| x.iter_mut().collect())
}

/// Central differences, in the order of [`parameters`].
pub fn gradient<S: State>(state: &S, loss: &dyn Fn(&S) -> f64) -> Vec<f64> {
    let nudged = |k: usize, change: f64| {
        let mut nearby = state.clone();
        *parameters(&mut nearby)[k] += change;
        loss(&nearby)
    };
    (0..state.size()).map(|k| (nudged(k, NUDGE) - nudged(k, -NUDGE)) / (2.0 * NUDGE)).collect()
}

/// Where `f` is least within `reach` of zero, from a grid and then a ternary search.
pub fn lowest(reach: f64, f: &dyn Fn(f64) -> f64) -> f64 {
    let spacing = reach / 50.0;
    let grid = (-50..=50).map(|k| f64::from(k) * spacing).map(|t| (t, f(t)));
    let (best, _) = grid.min_by(|a, b| a.1.total_cmp(&b.1)).unwrap();
    let (mut low, mut high) = (best - spacing, best + spacing);
    for _ in 0..45 {
        let third = (high - low) / 3.0;
        if f(low + third) < f(high - third) {
            high -= third;
        } else {
            low += third;
        }
    }
    low
}
