//! Minimizing `x'Ax / 2 - b'x` over non-negative `x`, from a hot start.

use super::axis;
use crate::pairs::lanes::{axpy, dot};
use crate::{Context, Matrix, Result};

const MOST_CYCLES: usize = 10_000;
const CYCLES_PER_JUMP: usize = 4;
/// A cycle that gains less than this share of the objective has only moved by rounding.
const NEGLIGIBLE_GAIN: f64 = 1e-26;
/// A column whose squared pivot is a smaller share of its diagonal cell depends on the others.
const LEAST_PIVOT: f64 = 1e-13;
/// Up to this order a step is too quick to be worth a poll for an interrupt.
const MOST_UNPOLLED: usize = 50;

/// Cyclic coordinate descent. The first `unbounded` coordinates may be negative.
pub fn coordinate_descent(a: &Matrix, b: &[f64], unbounded: usize, x: &mut [f64]) {
    for number in 0..MOST_CYCLES {
        if cycle(a, b, unbounded, x, number) {
            break;
        }
    }
}

/// As [`coordinate_descent`], for a problem that may be large enough to need an interrupt.
pub fn polled_coordinate_descent(
    a: &Matrix,
    b: &[f64],
    unbounded: usize,
    x: &mut [f64],
    context: &Context,
) -> Result<()> {
    for number in 0..MOST_CYCLES {
        if x.len() > MOST_UNPOLLED {
            context.check()?;
        }
        if cycle(a, b, unbounded, x, number) {
            break;
        }
    }
    Ok(())
}

/// Minimizes along each coordinate in turn, and says whether `x` was at the minimum already.
fn cycle(a: &Matrix, b: &[f64], unbounded: usize, x: &mut [f64], number: usize) -> bool {
    let mut gain = 0.0;
    for j in (0..x.len()).filter(|&j| a[(j, j)] > 0.0) {
        let free = x[j] + (b[j] - dot(axis(a, j), x)) / a[(j, j)];
        let new = if j < unbounded { free } else { free.max(0.0) };
        gain += a[(j, j)] * (new - x[j]).powi(2);
        x[j] = new;
    }
    let converged = gain <= NEGLIGIBLE_GAIN * dot(b, x).abs();
    if !converged && number % CYCLES_PER_JUMP == 0 {
        jump(a, b, unbounded, x);
    }
    converged
}

/// Moves towards the minimum over the non-zero coordinates, as far as is
/// feasible. Spline bases are ill-conditioned, and cycles alone would crawl.
fn jump(a: &Matrix, b: &[f64], unbounded: usize, x: &mut [f64]) {
    let mut set = ActiveSet::new(a);
    for j in (0..x.len()).filter(|&j| x[j] != 0.0) {
        set.insert(j);
    }
    let slopes = set.members.iter().map(|&j| b[j] - dot(axis(a, j), x)).collect();
    let direction = set.solve(slopes);
    let mut length: f64 = 1.0;
    for (&j, &change) in set.members.iter().zip(&direction) {
        if j >= unbounded && change < 0.0 {
            length = length.min(-x[j] / change);
        }
    }
    for (&j, change) in set.members.iter().zip(direction) {
        x[j] += length * change;
    }
}

/// A Cholesky factor of some rows and columns of `a`, updated as they come and go.
pub struct ActiveSet<'a> {
    a: &'a Matrix,
    members: Vec<usize>,
    rows: Vec<Vec<f64>>,
}

impl<'a> ActiveSet<'a> {
    fn new(a: &'a Matrix) -> Self {
        Self { a, members: Vec::new(), rows: Vec::new() }
    }

    /// The exact minimum by Lawson and Hanson's method, for larger problems
    /// than [`coordinate_descent`] can solve. `a` has a unit diagonal.
    pub fn minimize(
        a: &'a Matrix,
        b: &[f64],
        x: &mut [f64],
        tolerance: &[f64],
        context: &Context,
    ) -> Result<()> {
        let mut set = Self::new(a);
        for (j, value) in x.iter_mut().enumerate() {
            if j > MOST_UNPOLLED {
                context.check()?;
            }
            if *value > 0.0 && !set.insert(j) {
                *value = 0.0;
            }
        }
        let mut refused = vec![false; x.len()];
        for _ in 0..10 * x.len() + 10 {
            if x.len() > MOST_UNPOLLED {
                context.check()?;
            }
            set.descend(b, x);
            let outside = (0..x.len()).filter(|&j| x[j] == 0.0 && !refused[j]);
            let slopes = outside
                .map(|j| (j, b[j] - dot(axis(a, j), x)))
                .filter(|&(j, slope)| slope > tolerance[j]);
            let Some((j, _)) = slopes.max_by(|a, b| a.1.total_cmp(&b.1)) else { break };
            refused[j] = !set.insert(j);
        }
        Ok(())
    }

    /// Moves to the minimum over the members, dropping each that reaches zero on the way.
    fn descend(&mut self, b: &[f64], x: &mut [f64]) {
        loop {
            let goal = self.solve(self.members.iter().map(|&j| b[j]).collect());
            // The member that reaches zero first, and the share of the way at which it does.
            let (mut blocking, mut length) = (None, f64::INFINITY);
            for (k, &j) in self.members.iter().enumerate() {
                let reach = super::ratio_or_zero(x[j], x[j] - goal[k]);
                if goal[k] <= 0.0 && reach < length {
                    (blocking, length) = (Some(k), reach);
                }
            }
            let Some(k) = blocking else {
                for (&j, goal) in self.members.iter().zip(goal) {
                    x[j] = goal;
                }
                return;
            };
            for (&j, goal) in self.members.iter().zip(goal) {
                x[j] = (x[j] + length * (goal - x[j])).max(0.0);
            }
            x[self.members[k]] = 0.0;
            self.remove(k);
        }
    }

    /// Fails, and changes nothing, if `j` depends on the members.
    fn insert(&mut self, j: usize) -> bool {
        let mut row = Vec::with_capacity(self.members.len() + 1);
        row.extend(self.members.iter().map(|&i| self.a[(i, j)]));
        self.forward(&mut row);
        let pivot = self.a[(j, j)] - dot(&row, &row);
        let independent = pivot > LEAST_PIVOT * self.a[(j, j)];
        if independent {
            row.push(pivot.sqrt());
            self.rows.push(row);
            self.members.push(j);
        }
        independent
    }

    fn remove(&mut self, k: usize) {
        self.members.remove(k);
        self.rows.remove(k);
        // Each later row is now one too long; rotations restore the triangle.
        let mut rotations: Vec<(f64, f64)> = Vec::new();
        for (i, row) in self.rows.iter_mut().enumerate().skip(k) {
            for (c, &(cos, sin)) in (k..).zip(&rotations) {
                (row[c], row[c + 1]) =
                    (cos * row[c] + sin * row[c + 1], cos * row[c + 1] - sin * row[c]);
            }
            let length = (row[i] * row[i] + row[i + 1] * row[i + 1]).sqrt();
            rotations.push((row[i] / length, row[i + 1] / length));
            row[i] = length;
            row.pop();
        }
    }

    fn forward(&self, values: &mut [f64]) {
        for (i, row) in self.rows.iter().enumerate() {
            values[i] = (values[i] - dot(&row[..i], &values[..i])) / row[i];
        }
    }

    fn solve(&self, mut values: Vec<f64>) -> Vec<f64> {
        self.forward(&mut values);
        for (i, row) in self.rows.iter().enumerate().rev() {
            values[i] /= row[i];
            let solved = values[i];
            axpy(&mut values[..i], -solved, &row[..i]);
        }
        values
    }
}
