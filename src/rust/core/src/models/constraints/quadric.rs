//! Points on an ellipsoid, hyperboloid or paraboloid in standard position.
//!
//! With V majorized by a multiple of the identity, a step is an orthogonal regression of the
//! surface on target points. Distances ignore rigid motions, so the targets are moved and the
//! surface stays.

use super::quadric_start::first_regression;
use super::regression::Regression;
use super::surface::SurfaceKind;
use super::{Constrained, Constraint, Start};
use crate::linalg::{as_column, Laplacian};
use crate::pairs::Graph;
use crate::{Context, Matrix, Result};

/// All points lie on one surface, whose shape is fitted.
pub struct Quadric {
    /// The kind of surface.
    pub kind: SurfaceKind,
}

impl Quadric {
    /// The surface of `state`, with the rows of `targets` projected on it.
    fn regression(&self, state: &Constrained, targets: &Matrix) -> Regression {
        Regression::new(self.kind, state.shape.as_slice().to_vec(), targets.transpose())
    }
}

fn state_of(regression: Regression) -> Constrained {
    let conf = regression.points.transpose();
    Constrained { conf, shape: as_column(regression.shape), ..Constrained::default() }
}

impl Constraint for Quadric {
    fn laplacian<'a>(&self, graph: Graph<'a>, context: &Context) -> Result<Laplacian<'a>> {
        Laplacian::new(graph, context)
    }

    fn begin(&self, state: &mut Constrained, _: &Laplacian, context: &Context) -> Result<Start> {
        *state = state_of(first_regression(self.kind, &state.conf, context)?);
        Ok(Start::Moved)
    }

    fn update(
        &self,
        state: &Constrained,
        forces: &Matrix,
        v: &Laplacian,
        context: &Context,
    ) -> Result<Constrained> {
        let descent = forces - v.multiply(&state.conf, context)?;
        let targets = &state.conf + descent / v.spectral_bound();
        Ok(state_of(self.regression(state, &targets).improved(1, context)?))
    }

    fn project(&self, state: &mut Constrained, _: &Laplacian, _: &Context) -> Result<()> {
        *state = state_of(self.regression(state, &state.conf));
        Ok(())
    }
}
