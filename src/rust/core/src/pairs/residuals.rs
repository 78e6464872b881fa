//! How the loss divides over the objects.

use super::lanes::{axpy, update};
use super::{column_start, packed_distances, total, Graph};
use crate::{memory, Context, Matrix, Result};

/// For each object, the sum of `w (scale * target - d)^2` over its pairs.
pub fn point_losses(
    graph: &Graph,
    targets: &[f64],
    scale: f64,
    x: &Matrix,
    context: &Context,
) -> Result<Vec<f64>> {
    let square = |distances: &mut [f64], range: std::ops::Range<usize>| {
        update(distances, &targets[range.clone()], move |distance, target| {
            if target.is_nan() {
                0.0
            } else {
                (scale * target - distance).powi(2)
            }
        });
        graph.weights.slice(range).multiply(distances);
    };
    if graph.edges.is_some() {
        let mut losses = memory::zeros(targets.len())?;
        graph.distances(x, &mut losses, context)?;
        square(&mut losses, 0..targets.len());
        return graph.margins(&losses, context);
    }
    let n = graph.objects;
    let (mut sums, mut buffer) = (vec![0.0; n], vec![0.0; n]);
    for j in 0..n - 1 {
        if j % 64 == 63 {
            context.check()?;
        }
        let (range, losses) = (column_start(n, j)..column_start(n, j + 1), &mut buffer[j + 1..]);
        packed_distances(x, range.clone(), losses);
        square(losses, range);
        sums[j] += total(losses);
        axpy(&mut sums[j + 1..], 1.0, losses);
    }
    Ok(sums)
}
