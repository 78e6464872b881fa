//! Principal coordinates.

use serde::Deserialize;
use smacofrs_core::tools::principal::{Correction, Dissimilarities};
use smacofrs_core::{Context, Result};

use crate::r::{Numbers, Output};

/// Classical scaling of a complete, packed triangle, with its eigenvalues and strain.
#[derive(Deserialize)]
pub struct PrincipalTask<'a> {
    n: usize,
    #[serde(borrow)]
    values: Numbers<'a>,
    ndim: usize,
}

impl PrincipalTask<'_> {
    pub fn run(self, context: &Context) -> Result<Output> {
        context.keep_room(self.n.saturating_mul(self.ndim.max(2)))?;
        let delta = Dissimilarities::new(self.n, self.values.0, context)?;
        let found = delta.coordinates(self.ndim, context)?;
        Ok(Output::record([
            ("conf", found.conf.into()),
            ("eigenvalues", found.eigenvalues.into()),
            ("trace", found.trace.into()),
            ("least_eigenvalue", found.least_eigenvalue.into()),
            ("strain", found.strain.into()),
            ("mean_squares", found.mean_squares.into()),
        ]))
    }
}

#[derive(Deserialize)]
#[serde(rename_all = "snake_case")]
enum CorrectionName {
    Lingoes,
    Cailliez,
}

/// The constant that makes a complete, packed triangle Euclidean.
#[derive(Deserialize)]
pub struct CorrectionTask<'a> {
    n: usize,
    #[serde(borrow)]
    values: Numbers<'a>,
    correction: CorrectionName,
}

impl CorrectionTask<'_> {
    pub fn run(self, context: &Context) -> Result<Output> {
        context.keep_room(self.n)?;
        let correction = match self.correction {
            CorrectionName::Lingoes => Correction::Lingoes,
            CorrectionName::Cailliez => Correction::Cailliez,
        };
        let delta = Dissimilarities::new(self.n, self.values.0, context)?;
        Ok(delta.constant(correction, context)?.into())
    }
}
