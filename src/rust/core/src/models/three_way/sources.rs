//! The passes over several sources, each at a configuration of its own.

use crate::models::size::BestSize;
use crate::models::TableFit;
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

pub fn pair_count(sources: &[Source]) -> usize {
    sources.iter().map(|source| source.pairs.values.len()).sum()
}

impl Sources {
    /// The summed loss, where source `k` has the configuration `space(k)`.
    pub fn evaluate(
        &mut self,
        sources: &[Source],
        space: impl Fn(usize) -> Matrix + Sync,
        refit: bool,
        context: &Context,
    ) -> Result<f64> {
        self.works.resize_with(sources.len(), SourceWork::default);
        let works = self.works.iter_mut().enumerate();
        self.passes = context.map_sized(pair_count(sources), works, |(k, work)| {
            sources[k].pass(&space(k), refit, work, context)
        })?;
        Ok(self.passes.iter().map(|pass| pass.loss).sum())
    }

    /// The one multiple of all the spaces that fits best.
    pub fn best_size(
        &mut self,
        sources: &[Source],
        space: impl Fn(usize) -> Matrix + Sync,
        context: &Context,
    ) -> Result<BestSize> {
        let loss = self.evaluate(sources, &space, false, context)?;
        let rho = self.passes.iter().enumerate().map(|(k, pass)| pass.forces.dot(&space(k))).sum();
        let total = sources.iter().map(|source| source.total).sum();
        Ok(BestSize::new(total, loss, rho))
    }

    pub fn finish(self, sources: &[Source], context: &Context) -> Result<Vec<TableFit>> {
        let mut fits = Vec::new();
        for (k, work) in self.works.into_iter().enumerate() {
            let disparities = sources[k].disparities(work, context)?;
            fits.push(TableFit { loss: self.passes[k].loss, scale: sources[k].scale, disparities });
        }
        Ok(fits)
    }
}
