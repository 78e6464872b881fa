//! The matrix V of the majorization: the Laplacian of the weights.

use super::{
    axis, axis_mut, centered, conjugate_gradient, reciprocals, scale_rows, Cholesky, Tolerance,
};
use crate::pairs::{self, Graph, Points};
use crate::{memory, Context, Matrix, Result};

/// Below this order a factorization is faster than conjugate gradients, even for one solve.
const ALWAYS_FACTOR: usize = 64;
/// Above this order a factorization takes longer than a fit's conjugate gradients.
const NEVER_FACTOR: usize = 12_000;

/// The Laplacian of a graph's weights, plus `shift` times the identity.
pub struct Laplacian<'a> {
    graph: Graph<'a>,
    /// The diagonal, `shift` included.
    diagonal: Vec<f64>,
    shift: f64,
    groups: Vec<usize>,
    factor: Option<Factor>,
}

/// A factorization in which one object of each connected group is held at zero.
struct Factor {
    cholesky: Cholesky,
    grounded: Vec<usize>,
}

impl<'a> Laplacian<'a> {
    /// For weights that change before the next solve.
    pub fn new(graph: Graph<'a>, context: &Context) -> Result<Self> {
        Ok(Self {
            diagonal: graph.degrees(context)?,
            groups: graph.components(),
            shift: 0.0,
            factor: None,
            graph,
        })
    }

    /// `V + shift I`, prepared for many solves.
    pub fn factored(graph: Graph<'a>, shift: f64, context: &Context) -> Result<Self> {
        let mut laplacian = Self { shift, ..Self::new(graph, context)? };
        laplacian.diagonal.iter_mut().for_each(|value| *value += shift);
        let graph = &laplacian.graph;
        if graph.edges.is_none()
            && graph.uniform_weight().is_none()
            && graph.objects <= NEVER_FACTOR
        {
            laplacian.factor = Some(laplacian.factorize(context)?);
        }
        Ok(laplacian)
    }

    /// The pairs and their weights.
    pub fn graph(&self) -> &Graph<'a> {
        &self.graph
    }

    /// The diagonal.
    pub fn diagonal(&self) -> &[f64] {
        &self.diagonal
    }

    /// An upper bound on the largest eigenvalue.
    pub fn spectral_bound(&self) -> f64 {
        let (n, weights) = (self.graph.objects as f64, &self.graph.weights);
        let heaviest =
            weights.common().or(weights.each().map(pairs::largest_magnitude)).unwrap_or(0.0);
        (n * heaviest + self.shift).min(2.0 * pairs::largest_magnitude(&self.diagonal))
    }

    /// `V x`
    pub fn multiply(&self, x: &Matrix, context: &Context) -> Result<Matrix> {
        let weights = &self.graph.weights;
        let unshifted = match (self.graph.edges, weights.each()) {
            (None, Some(weights)) => {
                return Ok(
                    scale_rows(x.clone(), &self.diagonal) - pairs::product(weights, x, context)?
                )
            }
            (None, None) => centered(x.clone()) * (weights.at(0) * x.nrows() as f64),
            (Some(edges), _) => Points::new(x)?.spread(edges, weights, context)?,
        };
        Ok(if self.shift == 0.0 { unshifted } else { unshifted + x * self.shift })
    }

    /// The Moore-Penrose solution of `V x = rhs`. `guess` starts the iterative solver, if one is
    /// needed.
    pub fn solve(&self, rhs: &Matrix, guess: &Matrix, context: &Context) -> Result<Matrix> {
        let n = self.graph.objects;
        if let Some(weight) = self.graph.uniform_weight() {
            let deviations = centered(rhs.clone());
            let x = &deviations * super::ratio_or_zero(1.0, weight * n as f64 + self.shift);
            return Ok(if self.shift > 0.0 { x + (rhs - deviations) / self.shift } else { x });
        }
        if let Some(factor) = &self.factor {
            return Ok(self.solve_with(factor, rhs));
        }
        let sparse = self.graph.edges.is_some();
        if sparse || n > ALWAYS_FACTOR {
            let inverses = reciprocals(&self.diagonal);
            let limits =
                if sparse { (Tolerance::Rough, 200) } else { (Tolerance::Exact, 20 + n / 8) };
            let (apply, precondition) =
                (|x: &Matrix| self.multiply(x, context), |x| scale_rows(x, &inverses));
            let mut x = guess.clone();
            if conjugate_gradient(
                apply,
                precondition,
                &self.in_range(rhs.clone()),
                &mut x,
                limits,
                context,
            )? || sparse
            {
                return Ok(self.in_range(x));
            }
        }
        Ok(self.solve_with(&self.factorize(context)?, rhs))
    }

    fn solve_with(&self, factor: &Factor, rhs: &Matrix) -> Matrix {
        let mut rhs = self.in_range(rhs.clone());
        factor.grounded.iter().for_each(|&i| rhs.row_mut(i).fill(0.0));
        self.in_range(factor.cholesky.solve(rhs))
    }

    /// Removes the null space: each connected group's mean.
    pub fn in_range(&self, mut x: Matrix) -> Matrix {
        let count = self.group_count();
        if self.shift > 0.0 {
            return x;
        } else if count == 1 {
            return centered(x);
        }
        for s in 0..x.ncols() {
            let mut sums = vec![(0.0, 0.0); count];
            for (&group, value) in self.groups.iter().zip(axis(&x, s)) {
                sums[group] = (sums[group].0 + value, sums[group].1 + 1.0);
            }
            for (&group, value) in self.groups.iter().zip(axis_mut(&mut x, s)) {
                *value -= sums[group].0 / sums[group].1;
            }
        }
        x
    }

    fn group_count(&self) -> usize {
        self.groups.iter().max().map_or(0, |last| last + 1)
    }

    fn factorize(&self, context: &Context) -> Result<Factor> {
        let n = self.graph.objects;
        let mut matrix = memory::zero_matrix(n, n)?;
        self.graph.for_each(|k, i, j| matrix[(i.max(j), i.min(j))] = -self.graph.weights.at(k));
        // Grounding each group's best connected object loses the fewest digits.
        let mut grounded = Vec::new();
        for (i, &group) in self.groups.iter().enumerate() {
            matrix[(i, i)] = self.diagonal[i];
            match grounded.get_mut(group) {
                None if self.shift == 0.0 => grounded.push(i),
                Some(best) if self.diagonal[i] > self.diagonal[*best] => *best = i,
                _ => {}
            }
        }
        for &i in &grounded {
            matrix.row_mut(i).fill(0.0);
            matrix.column_mut(i).fill(0.0);
            matrix[(i, i)] = 1.0;
        }
        Ok(Factor { cholesky: Cholesky::new(matrix, context)?, grounded })
    }
}
