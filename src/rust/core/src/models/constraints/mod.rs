//! Constraints on a configuration. Each lowers the majorizer
//! `tr X'VX - 2 tr X'B(Y)Y` over the configurations that it allows.

mod external;
mod quadric;
mod sphere;
mod surface;

pub use external::External;
pub use quadric::Quadric;
pub(super) use sphere::directions;
pub use sphere::{PenalizedSphere, Sphere};
pub use surface::SurfaceKind;

use super::State;
use crate::linalg::Laplacian;
use crate::pairs::Graph;
use crate::{Context, Matrix, Result};

pub trait Constraint: Sync {
    /// The matrix that the other methods are given.
    fn laplacian<'a>(&self, graph: Graph<'a>, context: &Context) -> Result<Laplacian<'a>> {
        Laplacian::factored(graph, 0.0, context)
    }

    /// Makes a start feasible, and says whether that may have changed its loss.
    fn begin(&self, state: &mut State, v: &Laplacian, context: &Context) -> Result<bool> {
        self.project(state, v, context).map(|()| true)
    }

    /// The next state, given `forces = B(X)X` at this one.
    fn update(
        &self,
        state: &State,
        forces: &Matrix,
        v: &Laplacian,
        context: &Context,
    ) -> Result<State>;

    /// Replaces a state by a feasible one nearby.
    fn project(&self, state: &mut State, v: &Laplacian, context: &Context) -> Result<()> {
        *state = self.update(state, &v.multiply(&state[0], context)?, v, context)?;
        Ok(())
    }

    /// What is added to the loss.
    fn penalty(&self, _state: &State) -> f64 {
        0.0
    }
}

/// No constraint: the Guttman transform.
pub struct Free;

impl Constraint for Free {
    fn begin(&self, _: &mut State, _: &Laplacian, _: &Context) -> Result<bool> {
        Ok(false)
    }

    fn update(
        &self,
        state: &State,
        forces: &Matrix,
        v: &Laplacian,
        context: &Context,
    ) -> Result<State> {
        Ok(vec![v.solve(forces, &state[0], context)?])
    }

    fn project(&self, _: &mut State, _: &Laplacian, _: &Context) -> Result<()> {
        Ok(())
    }
}

/// A projection of the caller's, applied to each Guttman transform.
pub struct Projection<F>(pub F);

impl<F: Fn(&Matrix) -> Result<Matrix> + Sync> Constraint for Projection<F> {
    fn update(
        &self,
        state: &State,
        forces: &Matrix,
        v: &Laplacian,
        context: &Context,
    ) -> Result<State> {
        Ok(vec![self.0(&v.solve(forces, &state[0], context)?)?])
    }

    fn project(&self, state: &mut State, _: &Laplacian, _: &Context) -> Result<()> {
        state[0] = self.0(&state[0])?;
        Ok(())
    }
}
