//! Monotone regression of values that are in rank order, under the three approaches to ties.

use std::borrow::Cow;
use std::ops::Range;

use super::pava::{join, regress, Blocks};
use super::thresholds;
use crate::pairs::lanes::update;
use crate::pairs::Weights;
use crate::{memory, Context, Result};

/// What an ordinal fit asks of equal dissimilarities.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Ties {
    /// Tied values may get different disparities.
    Primary,
    /// Tied values get one disparity.
    Secondary,
    /// Only the means of the ties are ordered.
    Tertiary,
}

/// Segments are fitted on their own, in parallel, and then joined.
const SEGMENT: usize = 1 << 15;

pub struct Isotonic {
    pub weights: Weights<'static>,
    approach: Ties,
    ties: Vec<Range<usize>>,
    /// No tie crosses these. Empty when [`thresholds`] does the fitting.
    segments: Vec<Range<usize>>,
}

/// A fit in compressed form, which also warms the next one.
#[derive(Default)]
pub struct Steps {
    blocks: Vec<Blocks>,
    /// For each tie, the limits that its values are clamped to. Under the
    /// tertiary approach, the mean of its values and of their disparities.
    levels: Vec<[f64; 2]>,
}

impl Isotonic {
    pub fn new(
        len: usize,
        ties: Vec<Range<usize>>,
        weights: Weights<'static>,
        approach: Ties,
    ) -> Self {
        let tied: usize = ties.iter().map(Range::len).sum();
        let (levels, largest) =
            (ties.len() + len - tied, ties.iter().map(Range::len).max().unwrap_or(1));
        // Each pooling rereads its two outer ties, which is cheap unless one dwarfs the rest.
        if approach == Ties::Primary
            && len >= 32 * levels
            && (levels <= 64 || largest <= 16 * len / levels)
        {
            return Self {
                weights,
                approach,
                ties: with_singletons(len, &ties),
                segments: Vec::new(),
            };
        }
        let (mut segments, mut start) = (Vec::new(), 0);
        while start < len {
            let end = len.min(start + SEGMENT);
            let crossing =
                ties.get(ties.partition_point(|tie| tie.end <= end)).filter(|tie| tie.start < end);
            let end = crossing.map_or(end, |tie| tie.end);
            segments.push(start..end);
            start = end;
        }
        Self { weights, approach, ties, segments }
    }

    pub fn fit(&self, y: &[f64], steps: &mut Steps, context: &Context) -> Result<()> {
        if self.segments.is_empty() {
            return thresholds::fit(y, &self.weights, &self.ties, &mut steps.levels, context);
        }
        steps.blocks.resize_with(self.segments.len(), Blocks::default);
        context.map(self.segments.iter().zip(&mut steps.blocks), |(segment, blocks)| {
            let (values, weights) = self.untied(y, segment)?;
            *blocks = regress(&values, &weights, &blocks.ends);
            Ok(())
        })?;
        join(&mut steps.blocks);
        if steps.levels.is_empty() {
            steps.levels = memory::reserved(self.ties.len())?;
        }
        steps.levels.clear();
        for (segment, blocks) in self.segments.iter().zip(&steps.blocks) {
            let mut k = 0;
            let mut value_at = |position: usize| {
                while segment.start + blocks.ends[k] as usize <= position {
                    k += 1;
                }
                blocks.values[k]
            };
            for tie in &self.ties[self.ties_in(segment)] {
                let first = value_at(tie.start);
                steps.levels.push(match self.approach {
                    Ties::Primary => [first, value_at(tie.end - 1)],
                    Ties::Secondary => [first, first],
                    Ties::Tertiary => [self.mean(y, tie), first],
                });
            }
        }
        Ok(())
    }

    /// Writes the disparities at `range`. `y` is what `steps` was fitted to.
    pub fn fill(&self, steps: &Steps, y: &[f64], range: Range<usize>, out: &mut [f64]) {
        let within = |part: Range<usize>| {
            part.start.max(range.start) - range.start..part.end.min(range.end) - range.start
        };
        let first = self.segments.partition_point(|segment| segment.end <= range.start);
        for (segment, blocks) in self.segments[first..]
            .iter()
            .zip(&steps.blocks[first..])
            .take_while(|(segment, _)| segment.start < range.end)
        {
            for k in blocks.holding(range.start.saturating_sub(segment.start))..blocks.ends.len() {
                let block = blocks.range(k);
                if segment.start + block.start >= range.end {
                    break;
                }
                out[within(segment.start + block.start..segment.start + block.end)]
                    .fill(blocks.values[k]);
            }
        }
        for g in self.ties_in(&range) {
            let (part, [a, b]) = (within(self.ties[g].clone()), steps.levels[g]);
            let values = &y[range.start + part.start..];
            match self.approach {
                Ties::Tertiary => update(&mut out[part], values, move |_, value| value - a + b),
                _ => update(&mut out[part], values, move |_, value| {
                    let raised = if value > a { value } else { a };
                    if raised < b {
                        raised
                    } else {
                        b
                    }
                }),
            }
        }
    }

    /// Hands each rank and its disparity to `put`.
    pub fn scatter(
        &self,
        steps: &Steps,
        y: &[f64],
        mut put: impl FnMut(usize, f64),
        context: &Context,
    ) -> Result<()> {
        let mut buffer = vec![0.0; y.len().min(SEGMENT)];
        for start in (0..y.len()).step_by(SEGMENT) {
            if start > 0 {
                context.check()?;
            }
            let range = start..y.len().min(start + SEGMENT);
            self.fill(steps, y, range.clone(), &mut buffer[..range.len()]);
            range.zip(&buffer).for_each(|(rank, &value)| put(rank, value));
        }
        Ok(())
    }

    fn ties_in(&self, range: &Range<usize>) -> Range<usize> {
        self.ties.partition_point(|tie| tie.end <= range.start)
            ..self.ties.partition_point(|tie| tie.start < range.end)
    }

    fn mean(&self, y: &[f64], tie: &Range<usize>) -> f64 {
        self.weights.slice(tie.clone()).sum(&y[tie.clone()]) / self.weights.total(tie.clone())
    }

    /// A segment in which each tie is sorted (primary) or averaged, so that plain regression
    /// applies.
    fn untied<'a>(
        &'a self,
        y: &'a [f64],
        segment: &Range<usize>,
    ) -> Result<(Cow<'a, [f64]>, Weights<'a>)> {
        let ties = &self.ties[self.ties_in(segment)];
        let mut weights = self.weights.slice(segment.clone());
        if ties.is_empty() {
            return Ok((y[segment.clone()].into(), weights));
        }
        let mut values = memory::copied(&y[segment.clone()])?;
        let mut both = Vec::new();
        for tie in ties {
            let local = tie.start - segment.start..tie.end - segment.start;
            match (self.approach, &mut weights) {
                (Ties::Primary, Weights::Equal(_)) => {
                    values[local].sort_unstable_by(f64::total_cmp)
                }
                (Ties::Primary, Weights::Each(weights)) => {
                    let weights = &mut weights.to_mut()[local.clone()];
                    both.clear();
                    both.extend(values[local.clone()].iter().copied().zip(weights.iter().copied()));
                    both.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
                    values[local]
                        .iter_mut()
                        .zip(weights)
                        .zip(&both)
                        .for_each(|((value, weight), &sorted)| (*value, *weight) = sorted);
                }
                _ => values[local].fill(self.mean(y, tie)),
            }
        }
        Ok((values.into(), weights))
    }
}

/// All runs of equal values, those of one value too.
fn with_singletons(len: usize, ties: &[Range<usize>]) -> Vec<Range<usize>> {
    let (mut all, mut at) = (Vec::new(), 0);
    for tie in ties.iter().cloned().chain(std::iter::once(len..len)) {
        all.extend((at..tie.start).map(|k| k..k + 1));
        at = tie.end;
        all.extend(Some(tie).filter(|tie| !tie.is_empty()));
    }
    all
}
