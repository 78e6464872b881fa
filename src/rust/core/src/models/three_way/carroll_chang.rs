//! Carroll and Chang's INDSCAL: alternating least squares on the scalar
//! products, `B_k = L W_k R'`. The state is L, R and the weights, a row per source.

use crate::linalg::{coordinate_descent, pseudo_inverse, ratio_or_zero};
use crate::models::{Fields, Model, State};
use crate::pairs::{largest_magnitude, pair_count};
use crate::starts::ScalarProducts;
use crate::{Context, Matrix, Result};

pub struct CarrollChang<'a> {
    sources: Vec<ScalarProducts<'a>>,
    sums_of_squares: Vec<f64>,
    nonnegative: bool,
    pair_count: usize,
}

#[derive(Default)]
pub struct Work {
    /// `B_k L`
    images: Vec<Matrix>,
    losses: Vec<f64>,
}

impl<'a> CarrollChang<'a> {
    pub fn new(
        objects: usize,
        sources: &[&'a [f64]],
        nonnegative: bool,
        context: &Context,
    ) -> Result<Self> {
        crate::ensure(
            !sources.is_empty() && sources.iter().all(|values| values.len() == pair_count(objects)),
            "the sources differ in size",
        )?;
        let unit = sources.iter().map(|values| largest_magnitude(values)).fold(0.0, f64::max);
        let sources: Vec<_> =
            sources.iter().map(|values| ScalarProducts::new(values, unit)).collect();
        let sums_of_squares = sources
            .iter()
            .map(|source| source.sum_of_squares(objects, context))
            .collect::<Result<_>>()?;
        Ok(Self {
            pair_count: sources.len() * pair_count(objects),
            sources,
            sums_of_squares,
            nonnegative,
        })
    }

    /// The leading eigenvectors of the mean scalar products.
    pub fn start(&self, objects: usize, dimensions: usize, context: &Context) -> Result<Matrix> {
        let sum = |x: &Matrix| {
            Ok(self.images(x, context)?.into_iter().fold(x * 0.0, |sum, image| sum + image))
        };
        Ok(crate::starts::from_eigenpairs(
            crate::linalg::leading_eigenpairs(objects, dimensions, sum, context)?,
            dimensions,
        ))
    }

    fn images(&self, x: &Matrix, context: &Context) -> Result<Vec<Matrix>> {
        context.map_sized(self.pair_count, &self.sources, |source| source.multiply(x, context))
    }

    /// For each source and dimension, `r' B_k l`.
    fn products(images: &[Matrix], other: &Matrix) -> Matrix {
        Matrix::from_fn(images.len(), other.ncols(), |k, s| {
            images[k].column(s).dot(&other.column(s))
        })
    }

    fn best_weights(&self, state: &State, images: &[Matrix]) -> Result<Matrix> {
        let gram = state[0].tr_mul(&state[0]).component_mul(&state[1].tr_mul(&state[1]));
        let products = Self::products(images, &state[1]).transpose();
        let mut weights = pseudo_inverse(&gram)? * &products;
        for k in (0..images.len()).filter(|_| self.nonnegative) {
            let own = crate::linalg::axis_mut(&mut weights, k);
            if own.iter().any(|&weight| weight < 0.0) {
                own.fill(0.0);
                coordinate_descent(&gram, crate::linalg::axis(&products, k), 0, own);
            }
        }
        Ok(weights.transpose())
    }

    /// The best coordinates on one side, given the `other` side and its `images`.
    fn best_side(other: &Matrix, images: &[Matrix], weights: &Matrix) -> Result<Matrix> {
        let mut products = other * 0.0;
        for (k, image) in images.iter().enumerate() {
            (0..other.ncols())
                .for_each(|s| products.column_mut(s).axpy(weights[(k, s)], &image.column(s), 1.0));
        }
        Ok(products * pseudo_inverse(&other.tr_mul(other).component_mul(&weights.tr_mul(weights)))?)
    }
}

impl Model for CarrollChang<'_> {
    type Work = Work;

    fn begin(&self, state: &mut State, work: &mut Work, context: &Context) -> Result<f64> {
        let x = crate::linalg::centered(crate::models::symmetric::unit_sized(&state[0]));
        *state = vec![x.clone(), x.clone(), Matrix::zeros(self.sources.len(), x.ncols())];
        self.evaluate(state, work, context)
    }

    /// The share of the variance that is not accounted for.
    fn evaluate(&self, state: &State, work: &mut Work, context: &Context) -> Result<f64> {
        work.images = self.images(&state[0], context)?;
        let gram = state[0].tr_mul(&state[0]).component_mul(&state[1].tr_mul(&state[1]));
        let terms = (&state[2] * gram - Self::products(&work.images, &state[1]) * 2.0)
            .component_mul(&state[2]);
        work.losses = self
            .sums_of_squares
            .iter()
            .enumerate()
            .map(|(k, total)| (total + terms.row(k).sum()).max(0.0))
            .collect();
        Ok(work.losses.iter().sum::<f64>() / self.sums_of_squares.iter().sum::<f64>())
    }

    fn step(&self, state: &State, work: &mut Work, context: &Context) -> Result<State> {
        let weights = self.best_weights(state, &work.images)?;
        let right = Self::best_side(&state[0], &work.images, &weights)?;
        let left = Self::best_side(&right, &self.images(&right, context)?, &weights)?;
        Ok(vec![left, right, weights])
    }

    fn project(&self, state: &mut State, _: &mut Work, _: &Context) -> Result<()> {
        if self.nonnegative {
            state[2].apply(|weight| *weight = weight.max(0.0));
        }
        Ok(())
    }

    fn finish(&self, _: &State, work: Work, _: &Context) -> Result<Fields> {
        let accounted = work
            .losses
            .iter()
            .zip(&self.sums_of_squares)
            .map(|(&loss, &total)| 1.0 - ratio_or_zero(loss, total));
        Ok(vec![("vaf", accounted.collect()), ("unit", vec![self.sources[0].unit])])
    }
}
