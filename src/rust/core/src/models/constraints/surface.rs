//! A quadric in standard position, and the point on it that is nearest to another.

use crate::Matrix;

#[derive(Clone, Copy, PartialEq)]
pub enum SurfaceKind {
    /// `sum a_s x_s^2 = 1`
    Ellipse,
    /// The same, with the last term subtracted.
    Hyperbola,
    /// The last coordinate is `sum a_s x_s^2` over the others.
    Parabola,
}

/// `sum curvatures_s x_s^2 - 2 slope x_last = level`
pub struct Surface {
    pub curvatures: Vec<f64>,
    slope: f64,
    level: f64,
}

impl Surface {
    /// `shape` holds the logarithms of the `a_s`, so that every value is feasible.
    pub fn new(kind: SurfaceKind, shape: &[f64]) -> Self {
        let mut curvatures: Vec<f64> =
            shape.iter().map(|value| value.clamp(-60.0, 60.0).exp()).collect();
        let (sign, slope, level) = match kind {
            SurfaceKind::Ellipse => (1.0, 0.0, 1.0),
            SurfaceKind::Hyperbola => (-1.0, 0.0, 1.0),
            SurfaceKind::Parabola => (0.0, 0.5, 0.0),
        };
        curvatures[shape.len() - 1] *= sign;
        Self { curvatures, slope, level }
    }

    fn value(&self, x: &[f64]) -> f64 {
        let quadratic: f64 = x.iter().zip(&self.curvatures).map(|(x, a)| a * x * x).sum();
        quadratic - 2.0 * self.slope * x[x.len() - 1] - self.level
    }

    /// Half the derivative of the equation along axis `s`.
    pub fn normal(&self, x: &[f64], s: usize) -> f64 {
        self.curvatures[s] * x[s] - if s + 1 == x.len() { self.slope } else { 0.0 }
    }

    /// The nearest point for each column of `targets`.
    pub fn nearest(&self, targets: &Matrix) -> Matrix {
        let (p, size) = (targets.nrows(), targets.amax());
        let mut points = targets.clone();
        let mut target = vec![0.0; p];
        for point in points.as_mut_slice().chunks_mut(p) {
            // A point on an axis can have two nearest points. A nudge picks one.
            target
                .iter_mut()
                .zip(&*point)
                .for_each(|(target, &x)| *target = x.abs().max(1e-9 * size).copysign(x));
            self.place(&target, point);
        }
        points
    }

    /// The nearest point is `x_s = t_s / (1 + mu a_s)` for the one `mu` that
    /// keeps all denominators positive and puts it on the surface.
    fn place(&self, target: &[f64], x: &mut [f64]) {
        let p = x.len();
        let pole = |sign: f64| {
            -sign / self.curvatures.iter().fold(0.0, |largest: f64, a| largest.max(sign * a))
        };
        let (mut low, mut high, mut mu) = (pole(1.0), pole(-1.0), 0.0);
        for _ in 0..200 {
            for s in 0..p {
                x[s] = (target[s] + if s + 1 == p { mu * self.slope } else { 0.0 })
                    / (1.0 + mu * self.curvatures[s]);
            }
            let value = self.value(x);
            let descent: f64 = (0..p)
                .map(|s| 2.0 * self.normal(x, s).powi(2) / (1.0 + mu * self.curvatures[s]))
                .sum();
            *(if value > 0.0 { &mut low } else { &mut high }) = mu;
            let newton = mu + value / descent;
            let next = if low < newton && newton < high { newton } else { (low + high) / 2.0 };
            if value.abs() < 1e-14 || !(low < next && next < high) {
                break;
            }
            mu = next;
        }
        // Near a pole `mu` has too few digits; steps along the normal supply the rest.
        for _ in 0..3 {
            let length =
                self.value(x) / (2.0 * (0..p).map(|s| self.normal(x, s).powi(2)).sum::<f64>());
            for s in (0..p).filter(|_| length.is_finite()) {
                x[s] -= length * self.normal(x, s);
            }
        }
    }
}
