//! Dimensions that are linear in external variables, `X = [free, Z C]`.

use super::{Constrained, Constraint, Start};
use crate::linalg::{
    as_column, axis, axis_mut, centered, pseudo_inverse, ratio_or_zero, Laplacian,
};
use crate::pairs::lanes::dot;
use crate::starts::imputed;
use crate::transforms::{Kind, Transform, Warm};
use crate::{Context, Matrix, Result};

/// A transformed variable that keeps less than this share of its target's squares is constant.
const LEAST_VARIATION: f64 = 1e-20;

/// The form of C.
#[derive(Clone, Copy, PartialEq)]
pub enum Coefficients {
    /// Each restricted dimension is a multiple of one variable.
    Diagonal,
    /// Each is a combination of all.
    Full,
}

/// The variables Z change where they are transformed or missing.
pub struct External<'a> {
    given: &'a Matrix,
    /// `None` for a variable that is complete and linear, and so never changes.
    transforms: Vec<Option<Transform<'a>>>,
    form: Coefficients,
    free: usize,
}

impl<'a> External<'a> {
    /// NaN in `variables` is estimated. The first `free` dimensions are not restricted.
    pub fn new(
        variables: &'a Matrix,
        kind: &Kind,
        form: Coefficients,
        free: usize,
        context: &Context,
    ) -> Result<Self> {
        // Distances ignore a variable's origin, so ratio and interval are one model.
        let linear = matches!(kind, Kind::Ratio | Kind::Interval);
        let kind = if linear { &Kind::Interval } else { kind };
        let mut transforms = Vec::new();
        for s in 0..variables.ncols() {
            let values = axis(variables, s);
            if linear && !values.iter().any(|value| value.is_nan()) {
                transforms.push(None);
            } else {
                transforms.push(Some(Transform::new(values, None, kind, context)?));
            }
        }
        Ok(Self { given: variables, transforms, form, free })
    }

    /// The best C for the variables `z`, whose product with V is `vz`.
    fn coefficients(&self, z: &Matrix, vz: &Matrix, forces: &Matrix) -> Result<Matrix> {
        let gram = z.tr_mul(vz);
        let products = z.tr_mul(forces);
        if self.form == Coefficients::Full {
            return Ok(pseudo_inverse(&gram)? * products);
        }
        let mut coefficients = Matrix::zeros(z.ncols(), z.ncols());
        for s in 0..z.ncols() {
            coefficients[(s, s)] = ratio_or_zero(products[(s, s)], gram[(s, s)]);
        }
        Ok(coefficients)
    }

    /// The admissible variable nearest to `target`, centred. `None` if that is constant.
    fn requantified(
        &self,
        s: usize,
        transform: &Transform,
        target: &[f64],
        context: &Context,
    ) -> Result<Option<Matrix>> {
        let mut fitted = vec![0.0; target.len()];
        transform.fit(target, &mut fitted, &mut Warm::default(), context)?;
        for (i, given) in axis(self.given, s).iter().enumerate() {
            if given.is_nan() {
                fitted[i] = target[i];
            }
        }
        let fitted = centered(as_column(fitted));
        let varies = fitted.norm_squared() > LEAST_VARIATION * dot(target, target);
        Ok(varies.then_some(fitted))
    }
}

impl Constraint for External<'_> {
    fn begin(&self, state: &mut Constrained, v: &Laplacian, context: &Context) -> Result<Start> {
        let mut z = self.given.clone();
        for s in 0..z.ncols() {
            axis_mut(&mut z, s).copy_from_slice(&imputed(axis(self.given, s))?);
        }
        state.variables = centered(z);
        self.project(state, v, context)?;
        Ok(Start::Moved)
    }

    fn update(
        &self,
        state: &Constrained,
        forces: &Matrix,
        v: &Laplacian,
        context: &Context,
    ) -> Result<Constrained> {
        let restricted = forces.columns(self.free, forces.ncols() - self.free).into_owned();
        let mut z = state.variables.clone();
        let mut vz = v.multiply(&z, context)?;
        let mut c = self.coefficients(&z, &vz, &restricted)?;
        for (s, transform) in self.transforms.iter().enumerate() {
            let Some(transform) = transform else { continue };
            // V is majorized by a multiple of the identity, which makes this a plain regression.
            let length = ratio_or_zero(1.0, v.spectral_bound() * c.row(s).norm_squared());
            let target = z.column(s) + (&restricted - &vz * &c) * c.row(s).transpose() * length;
            let Some(variable) = self.requantified(s, transform, target.as_slice(), context)?
            else {
                continue;
            };
            // The variable keeps its length, and its coefficients make up for that.
            let factor = z.column(s).norm() / variable.norm();
            c.row_mut(s).unscale_mut(factor);
            z.set_column(s, &(variable.column(0) * factor));
            vz.set_column(s, &(v.multiply(&variable, context)?.column(0) * factor));
        }
        if self.transforms.iter().any(Option::is_some) {
            c = self.coefficients(&z, &vz, &restricted)?;
        }

        let mut conf = state.conf.clone();
        conf.columns_mut(self.free, c.ncols()).copy_from(&(&z * &c));
        if self.free > 0 {
            let free_forces = forces.columns(0, self.free).into_owned();
            let guess = conf.columns(0, self.free).into_owned();
            conf.columns_mut(0, self.free).copy_from(&v.solve(&free_forces, &guess, context)?);
        }
        Ok(Constrained { conf, variables: z, coefficients: c, ..Constrained::default() })
    }
}
