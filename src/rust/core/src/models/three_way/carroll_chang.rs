//! Carroll and Chang's INDSCAL: alternating least squares on the scalar
//! products, `B_k = L W_k R'`.

use crate::linalg::{
    axis, axis_mut, centered, coordinate_descent, leading_eigenpairs, pseudo_inverse, ratio_or_zero,
};
use crate::models::size::unit_sized;
use crate::models::{impl_state, Model};
use crate::pairs::{largest_magnitude, pair_count};
use crate::starts::{from_eigenpairs, ScalarProducts};
use crate::{ensure, Context, Matrix, Result};

/// Minimizes the share of the scalar products' squares that is not accounted for.
pub struct CarrollChang<'a> {
    objects: usize,
    sources: Vec<ScalarProducts<'a>>,
    sums_of_squares: Vec<f64>,
    nonnegative: bool,
}

/// The parameters of [`CarrollChang`].
#[derive(Clone, Debug)]
pub struct CarrollChangState {
    /// L, with a row for each object.
    pub left: Matrix,
    /// R, which is proportional to L at a proper solution.
    pub right: Matrix,
    /// The diagonals of the `W_k`, a row for each source.
    pub weights: Matrix,
}
impl_state!(CarrollChangState: left, right, weights);

impl CarrollChangState {
    /// A start. The model gives the other parameters their first values.
    pub fn new(left: Matrix) -> Self {
        Self { left, right: Matrix::default(), weights: Matrix::default() }
    }

    /// The inner products of the rank-one matrices `l_s r_s'`.
    fn gram(&self) -> Matrix {
        self.left.tr_mul(&self.left).component_mul(&self.right.tr_mul(&self.right))
    }
}

/// What a Carroll-Chang fit reports.
pub struct CarrollChangFields {
    /// The share of each source's variance that is accounted for.
    pub accounted: Vec<f64>,
    /// What the dissimilarities were divided by.
    pub unit: f64,
}

#[derive(Default)]
pub struct Work {
    /// `B_k L`
    images: Vec<Matrix>,
    losses: Vec<f64>,
}

impl<'a> CarrollChang<'a> {
    /// Each source is a complete packed triangle.
    pub fn new(
        objects: usize,
        sources: &[&'a [f64]],
        nonnegative: bool,
        context: &Context,
    ) -> Result<Self> {
        ensure(!sources.is_empty(), "there are no sources")?;
        let same_size = sources.iter().all(|values| values.len() == pair_count(objects));
        ensure(same_size, "the sources differ in size")?;
        let unit = sources.iter().map(|values| largest_magnitude(values)).fold(0.0, f64::max);
        let sources: Vec<_> =
            sources.iter().map(|values| ScalarProducts::new(values, unit)).collect();
        let sums = sources.iter().map(|source| source.sum_of_squares(objects, context));
        let sums_of_squares = sums.collect::<Result<_>>()?;
        Ok(Self { objects, sources, sums_of_squares, nonnegative })
    }

    /// The leading eigenvectors of the mean scalar products.
    pub fn start(&self, dimensions: usize, context: &Context) -> Result<Matrix> {
        let summed = |x: &Matrix| {
            let zeros = Matrix::zeros(x.nrows(), x.ncols());
            Ok(self.images(x, context)?.into_iter().fold(zeros, |sum, image| sum + image))
        };
        let eigen = leading_eigenpairs(self.objects, dimensions, summed, context)?;
        Ok(from_eigenpairs(eigen, dimensions))
    }

    /// `B_k x` for each source.
    fn images(&self, x: &Matrix, context: &Context) -> Result<Vec<Matrix>> {
        let pairs = self.sources.len() * pair_count(self.objects);
        context.map_sized(pairs, &self.sources, |source| source.multiply(x, context))
    }

    fn best_weights(&self, state: &CarrollChangState, images: &[Matrix]) -> Result<Matrix> {
        let gram = state.gram();
        let products = products(images, &state.right).transpose();
        let mut by_column = pseudo_inverse(&gram)? * &products;
        for k in 0..images.len() {
            let own = axis_mut(&mut by_column, k);
            if self.nonnegative && own.iter().any(|&weight| weight < 0.0) {
                own.fill(0.0);
                coordinate_descent(&gram, axis(&products, k), 0, own);
            }
        }
        Ok(by_column.transpose())
    }
}

/// For each source and dimension, `r' B_k l`.
fn products(images: &[Matrix], right: &Matrix) -> Matrix {
    Matrix::from_fn(images.len(), right.ncols(), |k, s| images[k].column(s).dot(&right.column(s)))
}

/// The best coordinates on one side, given the `other` side and its `images`.
fn best_side(other: &Matrix, images: &[Matrix], weights: &Matrix) -> Result<Matrix> {
    let mut products = Matrix::zeros(other.nrows(), other.ncols());
    for (k, image) in images.iter().enumerate() {
        for s in 0..other.ncols() {
            products.column_mut(s).axpy(weights[(k, s)], &image.column(s), 1.0);
        }
    }
    let gram = other.tr_mul(other).component_mul(&weights.tr_mul(weights));
    Ok(products * pseudo_inverse(&gram)?)
}

impl Model for CarrollChang<'_> {
    type State = CarrollChangState;
    type Work = Work;
    type Fields = CarrollChangFields;

    fn begin(&self, state: &mut Self::State, work: &mut Work, context: &Context) -> Result<f64> {
        state.left = centered(unit_sized(&state.left));
        state.right = state.left.clone();
        state.weights = Matrix::zeros(self.sources.len(), state.left.ncols());
        self.evaluate(state, work, context)
    }

    fn evaluate(&self, state: &Self::State, work: &mut Work, context: &Context) -> Result<f64> {
        work.images = self.images(&state.left, context)?;
        // Row k sums to `|L W_k R'|^2 - 2 tr B_k L W_k R'`.
        let slopes = &state.weights * state.gram() - products(&work.images, &state.right) * 2.0;
        let terms = slopes.component_mul(&state.weights);
        work.losses.clear();
        for (k, total) in self.sums_of_squares.iter().enumerate() {
            work.losses.push((total + terms.row(k).sum()).max(0.0));
        }
        Ok(work.losses.iter().sum::<f64>() / self.sums_of_squares.iter().sum::<f64>())
    }

    fn step(&self, state: &Self::State, work: &mut Work, context: &Context) -> Result<Self::State> {
        let weights = self.best_weights(state, &work.images)?;
        let right = best_side(&state.left, &work.images, &weights)?;
        let left = best_side(&right, &self.images(&right, context)?, &weights)?;
        Ok(CarrollChangState { left, right, weights })
    }

    fn project(&self, state: &mut Self::State, _: &mut Work, _: &Context) -> Result<()> {
        if self.nonnegative {
            state.weights.apply(|weight| *weight = weight.max(0.0));
        }
        Ok(())
    }

    fn finish(&self, _: &Self::State, work: Work, _: &Context) -> Result<CarrollChangFields> {
        let shares = work.losses.iter().zip(&self.sums_of_squares);
        let accounted = shares.map(|(&loss, &total)| 1.0 - ratio_or_zero(loss, total)).collect();
        Ok(CarrollChangFields { accounted, unit: self.sources[0].unit })
    }
}
