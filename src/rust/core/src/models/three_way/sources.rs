//! The passes over several sources, each at a configuration of its own.

use crate::models::symmetric::fitted_scale;
use crate::models::Fields;
use crate::pairs::Pass;
use crate::transforms::{Source, SourceWork};
use crate::{Context, Matrix, Result};

/// The last pass over each source.
#[derive(Default)]
pub struct Sources {
    works: Vec<SourceWork>,
    pub passes: Vec<Pass>,
    pub steps: usize,
}

impl Sources {
    pub fn evaluate(
        &mut self,
        sources: &[Source],
        space: impl Fn(usize) -> Matrix + Sync,
        refit: bool,
        context: &Context,
    ) -> Result<f64> {
        self.works.resize_with(sources.len(), SourceWork::default);
        let pairs = sources.len() * sources[0].pairs.values.len();
        let each = sources.iter().zip(&mut self.works).enumerate();
        self.passes = context.map_sized(pairs, each, |(k, (source, work))| {
            source.pass(&space(k), refit, work, context)
        })?;
        Ok(self.passes.iter().map(|pass| pass.loss).sum())
    }

    /// The factor by which the spaces fit best, and the loss with it.
    pub fn rescale(
        &mut self,
        sources: &[Source],
        space: impl Fn(usize) -> Matrix + Sync,
        context: &Context,
    ) -> Result<(f64, f64)> {
        let loss = self.evaluate(sources, &space, false, context)?;
        let rho = self.passes.iter().enumerate().map(|(k, pass)| pass.forces.dot(&space(k))).sum();
        Ok(fitted_scale(sources.iter().map(|source| source.total).sum(), loss, rho))
    }

    pub fn fields(self, sources: &[Source], context: &Context) -> Result<Fields> {
        let mut fields = vec![
            ("losses", self.passes.iter().map(|pass| pass.loss).collect()),
            ("scales", sources.iter().map(|source| source.scale).collect()),
        ];
        for (source, work) in sources.iter().zip(self.works) {
            fields.extend(source.disparities(work, context)?.map(|values| ("dhat", values)));
        }
        Ok(fields)
    }
}
