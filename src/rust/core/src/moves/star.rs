//! One object's pairs with fixed anchors.

use crate::linalg::ratio_or_zero;
use crate::pairs::lanes::{dot, sums, update};
use crate::pairs::total;

/// The steps that take an object from a candidate place to the bottom of its basin.
pub const SETTLING_STEPS: usize = 6;
/// Majorization steps are short, and up to twice their length still lowers the loss.
const RELAXATION: f64 = 1.8;
/// A move must lower an object's loss by more than this share, which rounding could do.
const LEAST_GAIN: f64 = 1e-9;

/// The methods take the anchors' coordinates by column, with a row for each target.
#[derive(Default)]
pub struct Star {
    pub targets: Vec<f64>,
    pub weights: Vec<f64>,
    /// The squared distances of the last evaluation.
    squares: Vec<f64>,
}

pub fn is_gain(old_loss: f64, new_loss: f64) -> bool {
    new_loss < old_loss * (1.0 - LEAST_GAIN)
}

impl Star {
    pub fn new(anchors: usize) -> Self {
        let mut star = Self::default();
        star.resize(anchors);
        star
    }

    pub fn resize(&mut self, anchors: usize) {
        self.targets.resize(anchors, 0.0);
        self.weights.resize(anchors, 0.0);
        self.squares.resize(anchors, 0.0);
    }

    fn measure(&mut self, anchors: &[f64], place: &[f64]) {
        self.squares.fill(0.0);
        for (axis, &own) in anchors.chunks_exact(self.targets.len()).zip(place) {
            update(&mut self.squares, axis, move |sum, other| sum + (own - other) * (own - other));
        }
    }

    /// The object's weighted squared residuals, if it were at `place`.
    pub fn loss(&mut self, anchors: &[f64], place: &[f64]) -> f64 {
        self.measure(anchors, place);
        let [loss] = sums([&self.weights, &self.targets, &self.squares], |[w, target, square]| {
            [w * (target - square.sqrt()).powi(2)]
        });
        loss
    }

    /// Moves `place` downhill, and returns its loss.
    pub fn settle(&mut self, anchors: &[f64], place: &mut [f64], steps: usize) -> f64 {
        let mass = total(&self.weights);
        for _ in 0..steps {
            self.measure(anchors, place);
            // Each square is overwritten by how hard its anchor pulls.
            let pulls = &mut self.squares;
            update(pulls, &self.targets, |square, target| {
                1.0 - ratio_or_zero(target, square.sqrt())
            });
            update(pulls, &self.weights, |pull, weight| pull * weight);
            let total_pull = total(pulls);
            for (axis, own) in anchors.chunks_exact(pulls.len()).zip(&mut *place) {
                *own += RELAXATION * ratio_or_zero(dot(pulls, axis) - total_pull * *own, mass);
            }
        }
        self.loss(anchors, place)
    }
}
