//! Dimensions that are linear in external variables, `X = [free, Z C]`.
//!
//! The state is X, Z and C. Z changes where its variables are transformed or missing.

use super::Constraint;
use crate::linalg::{
    as_column, axis, axis_mut, centered, pseudo_inverse, ratio_or_zero, Laplacian,
};
use crate::models::State;
use crate::pairs::lanes::dot;
use crate::starts::imputed;
use crate::transforms::{Kind, Transform, Warm};
use crate::{Context, Matrix, Result};

pub struct External<'a> {
    given: &'a Matrix,
    /// `None` for a variable that is complete and linear, and so never changes.
    transforms: Vec<Option<Transform<'a>>>,
    diagonal: bool,
    free: usize,
}

impl<'a> External<'a> {
    /// NaN in `variables` is estimated. The first `free` dimensions are not restricted.
    pub fn new(
        variables: &'a Matrix,
        kind: &Kind,
        diagonal: bool,
        free: usize,
        context: &Context,
    ) -> Result<Self> {
        // Distances ignore a variable's origin, so ratio and interval are one model.
        let linear = matches!(kind, Kind::Ratio | Kind::Interval);
        let transform = |s: usize| {
            let values = axis(variables, s);
            let varies = !linear || values.iter().any(|value| value.is_nan());
            varies
                .then(|| {
                    Transform::new(
                        values,
                        None,
                        if linear { &Kind::Interval } else { kind },
                        context,
                    )
                })
                .transpose()
        };
        Ok(Self {
            given: variables,
            transforms: (0..variables.ncols()).map(transform).collect::<Result<_>>()?,
            diagonal,
            free,
        })
    }

    fn coefficients(&self, z: &Matrix, vz: &Matrix, forces: &Matrix) -> Result<Matrix> {
        let (gram, products) = (z.tr_mul(vz), z.tr_mul(forces));
        Ok(if self.diagonal {
            Matrix::from_fn(z.ncols(), z.ncols(), |s, t| {
                if s == t {
                    ratio_or_zero(products[(s, s)], gram[(s, s)])
                } else {
                    0.0
                }
            })
        } else {
            pseudo_inverse(&gram)? * products
        })
    }

    /// The admissible variable nearest to `target`, standardized. `None` if that is constant.
    fn requantified(
        &self,
        s: usize,
        transform: &Transform,
        target: &[f64],
        context: &Context,
    ) -> Result<Option<Matrix>> {
        let mut fitted = vec![0.0; target.len()];
        transform.fit(target, &mut fitted, &mut Warm::default(), context)?;
        for ((fitted, given), &target) in fitted.iter_mut().zip(axis(self.given, s)).zip(target) {
            if given.is_nan() {
                *fitted = target;
            }
        }
        let fitted = centered(as_column(fitted));
        Ok((fitted.norm_squared() > 1e-20 * dot(target, target)).then_some(fitted))
    }
}

impl Constraint for External<'_> {
    fn begin(&self, state: &mut State, v: &Laplacian, context: &Context) -> Result<bool> {
        let mut z = self.given.clone();
        for s in 0..z.ncols() {
            axis_mut(&mut z, s).copy_from_slice(&imputed(axis(self.given, s))?);
        }
        state.push(centered(z));
        self.project(state, v, context).map(|()| true)
    }

    fn update(
        &self,
        state: &State,
        forces: &Matrix,
        v: &Laplacian,
        context: &Context,
    ) -> Result<State> {
        let (mut x, mut z) = (state[0].clone(), state[1].clone());
        let restricted = forces.columns(self.free, forces.ncols() - self.free).into_owned();
        let mut vz = v.multiply(&z, context)?;
        let mut c = self.coefficients(&z, &vz, &restricted)?;
        if self.transforms.iter().any(Option::is_some) {
            for (s, transform) in self
                .transforms
                .iter()
                .enumerate()
                .filter_map(|(s, transform)| Some((s, transform.as_ref()?)))
            {
                // V is majorized by a multiple of the identity, which makes this a plain
                // regression.
                let length = ratio_or_zero(1.0, v.spectral_bound() * c.row(s).norm_squared());
                let target = z.column(s) + (&restricted - &vz * &c) * c.row(s).transpose() * length;
                if let Some(variable) =
                    self.requantified(s, transform, target.as_slice(), context)?
                {
                    let factor = z.column(s).norm() / variable.norm();
                    c.row_mut(s).unscale_mut(factor);
                    z.set_column(s, &(variable.column(0) * factor));
                    vz.set_column(s, &(v.multiply(&variable, context)?.column(0) * factor));
                }
            }
            c = self.coefficients(&z, &vz, &restricted)?;
        }
        x.columns_mut(self.free, c.ncols()).copy_from(&(&z * &c));
        if self.free > 0 {
            let solved = v.solve(
                &forces.columns(0, self.free).into(),
                &x.columns(0, self.free).into(),
                context,
            )?;
            x.columns_mut(0, self.free).copy_from(&solved);
        }
        Ok(vec![x, z, c])
    }
}
