//! Matching the n configurations that each lack one object (De Leeuw and Meulman, 1986).
//!
//! The state is the comparison configuration. Each replicate is rotated and
//! shifted to it, and its missing point is put where the comparison has it.

use crate::models::{Fields, Model, State};
use crate::{Context, Error, Matrix, Result};

/// Replicate i is centred and has zeros in row i. One that failed is empty.
pub struct Jackknife(pub Vec<Matrix>);

impl Model for Jackknife {
    type Work = Vec<Matrix>;

    fn evaluate(&self, state: &State, matched: &mut Vec<Matrix>, context: &Context) -> Result<f64> {
        let comparison = &state[0];
        let (n, p) = comparison.shape();
        let present = self.0.iter().enumerate().filter(|(_, x)| !x.is_empty());
        *matched = context.map_sized(n * n, present, |(i, x)| {
            let parts = x
                .tr_mul(comparison)
                .try_svd(true, true, f64::EPSILON, 1000)
                .and_then(|svd| svd.u.zip(svd.v_t));
            let (u, v_t) = parts.ok_or(Error::Numerical("a replicate could not be rotated"))?;
            let mut y = x * (u * v_t);
            (0..p)
                .for_each(|s| y.column_mut(s).add_scalar_mut(-comparison[(i, s)] / (n - 1) as f64));
            y.set_row(i, &comparison.row(i));
            Ok(y)
        })?;
        Ok(matched.iter().map(|y| (y - comparison).norm_squared()).sum())
    }

    fn step(&self, state: &State, matched: &mut Vec<Matrix>, _: &Context) -> Result<State> {
        Ok(vec![matched.iter().fold(&state[0] * 0.0, |sum, y| sum + y) / matched.len() as f64])
    }

    fn finish(&self, _: &State, matched: Vec<Matrix>, _: &Context) -> Result<Fields> {
        Ok(vec![("matched", matched.iter().flatten().copied().collect())])
    }
}
