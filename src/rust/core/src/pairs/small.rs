//! The pass for a handful of objects, whose columns are too short for vectors.
//! Three-way models and resampling make it thousands of times.

use super::lanes::vectorized;
use super::{pair_count, Pass, Weights};
use crate::Matrix;

/// Above this many objects, the vectorized pass is faster.
pub const MOST_OBJECTS: usize = 20;
const MOST_PAIRS: usize = MOST_OBJECTS * (MOST_OBJECTS - 1) / 2;

/// `None` if the problem is too large for it.
pub fn pass(targets: &[f64], scale: f64, weights: &Weights, x: &Matrix) -> Option<Pass> {
    match x.shape() {
        (n, _) if n > MOST_OBJECTS => None,
        (_, 1) => Some(pass_in::<1>(targets, scale, weights, x)),
        (_, 2) => Some(pass_in::<2>(targets, scale, weights, x)),
        (_, 3) => Some(pass_in::<3>(targets, scale, weights, x)),
        _ => None,
    }
}

fn pass_in<const P: usize>(targets: &[f64], scale: f64, weights: &Weights, x: &Matrix) -> Pass {
    let n = x.nrows();
    let (mut points, mut forces) = ([[0.0; P]; MOST_OBJECTS], [[0.0; P]; MOST_OBJECTS]);
    (0..n).for_each(|i| points[i] = std::array::from_fn(|s| x[(i, s)]));
    let mut ratios = [0.0; MOST_PAIRS];
    let (points, ratios) = (&points[..n], &mut ratios[..pair_count(n)]);
    let mut rest = &mut *ratios;
    for (j, anchor) in points.iter().enumerate() {
        let (column, tail) = rest.split_at_mut(n - j - 1);
        for (square, point) in column.iter_mut().zip(&points[j + 1..]) {
            *square = (1..P).fold((point[0] - anchor[0]).powi(2), |sum, s| {
                sum + (point[s] - anchor[s]).powi(2)
            });
        }
        rest = tail;
    }
    let mut losses = [0.0; MOST_PAIRS];
    vectorized(
        #[inline(always)]
        || {
            for ((ratio, loss), target) in ratios.iter_mut().zip(&mut losses).zip(targets) {
                let (distance, target) = (ratio.sqrt(), scale * target);
                *loss = (target - distance) * (target - distance);
                *ratio = if distance > 0.0 { target / distance } else { 0.0 };
            }
        },
    );
    weights.multiply(ratios);
    let loss = weights.sum(&losses[..ratios.len()]);
    let mut rest = &*ratios;
    for (j, anchor) in points.iter().enumerate() {
        let mut own = forces[j];
        for ((force, point), ratio) in forces[j + 1..].iter_mut().zip(&points[j + 1..]).zip(rest) {
            let push: [f64; P] = std::array::from_fn(|s| ratio * (point[s] - anchor[s]));
            (*force, own) = (
                std::array::from_fn(|s| force[s] + push[s]),
                std::array::from_fn(|s| own[s] - push[s]),
            );
        }
        (forces[j], rest) = (own, &rest[n - j - 1..]);
    }
    Pass { loss, forces: Matrix::from_fn(n, P, |i, s| forces[i][s]) }
}
