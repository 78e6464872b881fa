//! Preconditioned conjugate gradients, for all columns of a matrix at once.

use crate::memory::copied_matrix;
use crate::pairs::lanes::{axpy, dot, update};
use crate::{Context, Matrix, Result};

/// The squared residual, relative to the right-hand side's, at which only rounding is left.
const EXACT: f64 = 1e-27;
/// The squared residual, relative to the start's, that ends a rough solve.
const ROUGH: f64 = 1e-4;

/// How far a solve goes.
#[derive(Clone, Copy)]
pub enum Tolerance {
    /// As exact as a direct solve.
    Exact,
    /// A hundredth of the start's residual. Every step lowers the majorizer, so this is safe.
    Rough,
}

/// When a solve ends.
#[derive(Clone, Copy)]
pub struct Effort {
    /// Once it is this exact,
    pub tolerance: Tolerance,
    /// or after so many steps.
    pub max_steps: usize,
}

/// Improves `x` towards a solution of `apply(x) = rhs`, and says whether it got within the
/// tolerance.
pub fn conjugate_gradient(
    apply: impl Fn(&Matrix) -> Result<Matrix>,
    precondition: impl Fn(Matrix) -> Matrix,
    rhs: &Matrix,
    x: &mut Matrix,
    Effort { tolerance, max_steps }: Effort,
    context: &Context,
) -> Result<bool> {
    let inner = |a: &Matrix, b: &Matrix| dot(a.as_slice(), b.as_slice());
    let mut residual = -apply(x)? + rhs;
    let mut direction = precondition(copied_matrix(&residual)?);
    let mut size = inner(&residual, &direction);
    let exact = EXACT * inner(rhs, &precondition(copied_matrix(rhs)?));
    let goal = match tolerance {
        Tolerance::Exact => exact,
        Tolerance::Rough => exact.max(ROUGH * size),
    };
    for _ in 0..max_steps {
        if size <= goal {
            break;
        }
        context.check()?;
        let image = apply(&direction)?;
        let curvature = inner(&direction, &image);
        if curvature <= 0.0 {
            break;
        }
        axpy(x.as_mut_slice(), size / curvature, direction.as_slice());
        axpy(residual.as_mut_slice(), -size / curvature, image.as_slice());
        let preconditioned = precondition(copied_matrix(&residual)?);
        let next_size = inner(&residual, &preconditioned);
        let carried = next_size / size;
        size = next_size;
        update(direction.as_mut_slice(), preconditioned.as_slice(), move |old, new| {
            new + carried * old
        });
    }
    Ok(size <= goal)
}
