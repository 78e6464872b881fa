//! Matching the n configurations that each lack one object (De Leeuw and Meulman, 1986).

use crate::models::{Configuration, Model};
use crate::{memory, Context, Error, Matrix, Result};

/// A decomposition of a few rows that takes longer has met values that are not finite.
const MOST_SVD_ITERATIONS: usize = 1000;

/// The state is the comparison configuration. Each replicate is rotated and
/// shifted to it, and its missing point is put where the comparison has it.
pub struct Jackknife {
    /// Replicate i is centred and has zeros in row i. One that failed is empty.
    pub replicates: Vec<Matrix>,
}

/// What the matching reports.
pub struct JackknifeFields {
    /// The coordinates of the matched replicates, one replicate after the other.
    pub matched: Vec<f64>,
}

#[derive(Default)]
pub struct Work {
    matched: Vec<Matrix>,
}

/// The replicate `x`, which lacks object `i`, matched to `comparison`.
fn matched(x: &Matrix, i: usize, comparison: &Matrix) -> Result<Matrix> {
    let (n, p) = comparison.shape();
    let svd = x.tr_mul(comparison).try_svd(true, true, f64::EPSILON, MOST_SVD_ITERATIONS);
    let Some((u, v_t)) = svd.and_then(|svd| svd.u.zip(svd.v_t)) else {
        return Err(Error::Numerical("a replicate could not be rotated"));
    };
    let mut y = memory::zero_matrix(n, p)?;
    x.mul_to(&(u * v_t), &mut y);
    for s in 0..p {
        y.column_mut(s).add_scalar_mut(-comparison[(i, s)] / (n - 1) as f64);
    }
    y.set_row(i, &comparison.row(i));
    Ok(y)
}

impl Model for Jackknife {
    type State = Configuration;
    type Work = Work;
    type Fields = JackknifeFields;

    fn evaluate(&self, state: &Configuration, work: &mut Work, context: &Context) -> Result<f64> {
        let comparison = &state.conf;
        let n = comparison.nrows();
        let present = self.replicates.iter().enumerate().filter(|(_, x)| !x.is_empty());
        work.matched = context.map_sized(n * n, present, |(i, x)| matched(x, i, comparison))?;
        Ok(work.matched.iter().map(|y| (y - comparison).norm_squared()).sum())
    }

    fn step(&self, state: &Configuration, work: &mut Work, _: &Context) -> Result<Configuration> {
        let mut sum = Matrix::zeros(state.conf.nrows(), state.conf.ncols());
        for y in &work.matched {
            sum += y;
        }
        Ok(Configuration { conf: sum / work.matched.len() as f64 })
    }

    fn finish(&self, state: &Configuration, work: Work, _: &Context) -> Result<JackknifeFields> {
        let len = work.matched.len() * state.conf.len();
        let matched = memory::collected(len, work.matched.iter().flatten().copied())?;
        Ok(JackknifeFields { matched })
    }
}
