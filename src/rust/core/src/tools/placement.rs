//! Places new objects on a finished map, each on its own.

use crate::driver::{run, Control};
use crate::models::{Anchors, Point};
use crate::{Context, Matrix, Result};

/// A fit's transformation: at each of some ascending dissimilarities, the range of its disparities.
pub struct Curve<'a> {
    pub at: &'a [f64],
    pub low: &'a [f64],
    pub high: &'a [f64],
    /// Below the first dissimilarity and above the last.
    pub slopes: [f64; 2],
    /// See [`Point::inflation`].
    pub inflation: f64,
}

impl Curve<'_> {
    #[inline]
    fn disparities(&self, value: f64) -> (f64, f64) {
        let k = self.at.partition_point(|&at| at < value);
        let between = if k == self.at.len() {
            self.high[k - 1] + self.slopes[1] * (value - self.at[k - 1])
        } else if self.at[k] == value {
            return (self.low[k], self.high[k]);
        } else if k == 0 {
            self.low[0] + self.slopes[0] * (value - self.at[0])
        } else {
            self.high[k - 1]
                + (self.low[k] - self.high[k - 1]) * (value - self.at[k - 1])
                    / (self.at[k] - self.at[k - 1])
        };
        (between, between)
    }
}

const BATCH: usize = 64;

/// `row` writes an object's dissimilarities to the anchors (NaN where unknown)
/// and may change their weights from one. An object with no known pair gets NaN.
pub fn place(
    anchors: &Anchors,
    curve: &Curve,
    count: usize,
    row: impl Fn(usize, &mut [f64], &mut [f64]) + Sync,
    context: &Context,
) -> Result<Matrix> {
    crate::ensure(
        !curve.at.is_empty()
            && curve.low.len() == curve.at.len()
            && curve.high.len() == curve.at.len(),
        "the transformation is empty",
    )?;
    let (n, p) = anchors.points.shape();
    let batches = context.map((0..count).step_by(BATCH), |first| {
        let [mut values, mut weights, mut low, mut high] = [(); 4].map(|()| vec![0.0; n]);
        let mut placed = Vec::with_capacity(BATCH * p);
        for i in first..count.min(first + BATCH) {
            weights.fill(1.0);
            row(i, &mut values, &mut weights);
            let mut nearest: Option<usize> = None;
            for (j, &value) in values.iter().enumerate() {
                (low[j], high[j]) =
                    if value.is_nan() { (0.0, 0.0) } else { curve.disparities(value) };
                if value.is_nan() {
                    weights[j] = 0.0;
                } else if (weights[j] > 0.0 || value == 0.0)
                    && nearest.is_none_or(|nearest| value < values[nearest])
                {
                    nearest = Some(j);
                }
            }
            match nearest {
                None => placed.extend(std::iter::repeat_n(f64::NAN, p)),
                Some(j) => {
                    // An object at no dissimilarity from a fitted one starts there only, and takes
                    // its place in the loss.
                    let twin = values[j] == 0.0;
                    weights[j] *= f64::from(!twin);
                    let point = Point {
                        anchors,
                        weights: &weights,
                        low: &low,
                        high: &high,
                        inflation: curve.inflation,
                    };
                    placed.extend(locate(&point, j, twin, context)?.iter());
                }
            }
            context.advance(1);
        }
        Ok(placed)
    })?;
    Ok(Matrix::from_row_slice(count, p, &batches.concat()))
}

/// The better of the runs from the nearest anchor and from trilateration.
fn locate(point: &Point, nearest: usize, only_nearest: bool, context: &Context) -> Result<Matrix> {
    let start: Matrix = point.anchors.points.rows(nearest, 1).into();
    if point.weights.iter().all(|&weight| weight == 0.0) {
        return Ok(start);
    }
    let from =
        |start| run(point, vec![start], &Control::new(200, 1e-11), context).map(|(run, _)| run);
    let mut best = from(start)?;
    if !only_nearest {
        let other = from(point.trilaterated()?)?;
        best = if other.loss < best.loss { other } else { best };
    }
    Ok(best.state.swap_remove(0))
}
