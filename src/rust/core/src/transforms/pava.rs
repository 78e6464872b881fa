//! Pooling adjacent violators, with the last iteration's blocks as hints.

use crate::pairs::Weights;

/// The monotone regression of one segment, as constant blocks.
#[derive(Default)]
pub struct Blocks {
    pub ends: Vec<u32>,
    pub values: Vec<f64>,
    /// Empty under equal weights.
    weights: Vec<f64>,
}

impl Blocks {
    pub fn range(&self, k: usize) -> std::ops::Range<usize> {
        (if k == 0 { 0 } else { self.ends[k - 1] as usize })..self.ends[k] as usize
    }

    fn weight(&self, k: usize) -> f64 {
        self.weights.get(k).copied().unwrap_or_else(|| self.range(k).len() as f64)
    }

    /// The block that holds `position`.
    pub fn holding(&self, position: usize) -> usize {
        self.ends.partition_point(|&end| end as usize <= position)
    }
}

/// Longer hints are cut, so that the buffers stay in the first cache.
const LONGEST_HINT: usize = 1024;

struct Stack(Vec<(usize, f64, f64)>);

impl Stack {
    #[inline(always)]
    fn push(&mut self, end: usize, mut sum: f64, mut weight: f64) {
        while let Some(&(_, below, below_weight)) = self.0.last() {
            if below * weight < sum * below_weight {
                break;
            }
            (sum, weight) = (sum + below, weight + below_weight);
            self.0.pop();
        }
        self.0.push((end, sum, weight));
    }
}

/// Fits `y` under positive weights. Any `hints` give the same result; good ones give it sooner.
pub fn regress(y: &[f64], weights: &Weights, hints: &[u32]) -> Blocks {
    match weights.each() {
        None => regress_with(y, |_| 1.0, &Weights::Equal(1.0), hints),
        Some(each) => regress_with(y, |k| each[k], weights, hints),
    }
}

/// The fit is the lower convex hull of the cumulative sums. Measured from the
/// chord across a hint, a corner of the hull is a record low from the left or
/// from the right. There are few of those, and only they reach the stack.
#[inline(always)]
fn regress_with(
    y: &[f64],
    weight_at: impl Fn(usize) -> f64,
    weights: &Weights,
    hints: &[u32],
) -> Blocks {
    let mut stack = Stack(Vec::with_capacity(y.len().min(1024)));
    let size = y.len().min(LONGEST_HINT) + 1;
    let (mut heights, mut cuts) = (vec![0.0; size], vec![0; size]);
    let mut start = 0;
    for hint in hints.iter().map(|&end| end as usize).chain([y.len()]) {
        while start < hint {
            let end = hint.min(start + LONGEST_HINT);
            let part = &y[start..end];
            if part.len() < 8 {
                (start..end).for_each(|k| stack.push(k + 1, weight_at(k) * y[k], weight_at(k)));
                start = end;
                break;
            }
            let mean = weights.slice(start..end).sum(part) / weights.total(start..end);
            let (mut height, mut lowest, mut count) = (0.0, 0.0, 0);
            let mut record = |k: usize, height: f64| {
                if height < lowest && k + 1 < part.len() {
                    (cuts[count], lowest, count) = (k, height, count + 1);
                }
            };
            // Four at a time, so that only one addition waits for the last.
            let whole = part.len() - part.len() % 4;
            for (k, (values, stored)) in
                (0..).step_by(4).zip(part.chunks_exact(4).zip(heights.chunks_exact_mut(4)))
            {
                let [a, b, c, d] =
                    [0, 1, 2, 3].map(|l| weight_at(start + k + l) * (values[l] - mean));
                let four = [
                    height + a,
                    height + (a + b),
                    height + (a + b + c),
                    height + ((a + b) + (c + d)),
                ];
                stored.copy_from_slice(&four);
                height = four[3];
                (0..4).for_each(|l| record(k + l, four[l]));
            }
            for k in whole..part.len() {
                height += weight_at(start + k) * (part[k] - mean);
                heights[k] = height;
                record(k, height);
            }
            if count > 0 {
                let (left, bottom) = (count, cuts[count - 1]);
                lowest = 0.0;
                for (k, &height) in
                    heights[..part.len() - 1].iter().enumerate().skip(bottom + 1).rev()
                {
                    if height < lowest {
                        (cuts[count], lowest, count) = (k, height, count + 1);
                    }
                }
                cuts[left..count].reverse();
            }
            let (mut from, mut from_height) = (start, 0.0);
            (cuts[count], heights[part.len() - 1]) = (part.len() - 1, 0.0);
            for &cut in &cuts[..=count] {
                let (to, weight) = (start + cut + 1, weights.total(from..start + cut + 1));
                // The heights give the sum for free, but lose digits under unequal weights.
                let sum = match weights.common() {
                    Some(_) => heights[cut] - from_height + mean * weight,
                    None => weights.slice(from..to).sum(&y[from..to]),
                };
                stack.push(to, sum, weight);
                (from, from_height) = (to, heights[cut]);
            }
            start = end;
        }
    }
    Blocks {
        ends: stack.0.iter().map(|block| block.0 as u32).collect(),
        values: stack.0.iter().map(|(_, sum, weight)| sum / weight).collect(),
        weights: stack.0.iter().filter(|_| weights.each().is_some()).map(|block| block.2).collect(),
    }
}

/// Pools across the borders of consecutive segments, in place. A pooled run
/// stays several blocks, of one value.
pub fn join(segments: &mut [Blocks]) {
    let firsts: Vec<usize> = segments
        .iter()
        .scan(0, |next, blocks| Some(std::mem::replace(next, *next + blocks.ends.len())))
        .collect();
    let count: usize = segments.iter().map(|blocks| blocks.ends.len()).sum();
    let locate = |block: usize| {
        let s = firsts.partition_point(|&first| first <= block) - 1;
        (s, block - firsts[s])
    };
    let single = |block: usize| {
        let (s, k) = locate(block);
        Run {
            start: block,
            end: block + 1,
            value: segments[s].values[k],
            weight: segments[s].weight(k),
        }
    };
    let mut runs: Vec<Run> = Vec::new();
    for &border in &firsts[1..] {
        if runs.last().is_some_and(|run| run.end > border) {
            continue;
        }
        let mut run = single(border);
        loop {
            let earlier = runs.last().copied().filter(|earlier| earlier.end == run.start);
            let left = earlier.or_else(|| run.start.checked_sub(1).map(single));
            if let Some(left) = left.filter(|left| left.value > run.value) {
                runs.truncate(runs.len() - usize::from(earlier.is_some()));
                run = left.pooled(run);
            } else if run.end < count && single(run.end).value < run.value {
                run = run.pooled(single(run.end));
            } else {
                break;
            }
        }
        runs.push(run);
    }
    for run in runs {
        (run.start..run.end).map(locate).for_each(|(s, k)| segments[s].values[k] = run.value);
    }
}

/// Consecutive blocks, counted through all segments.
#[derive(Clone, Copy)]
struct Run {
    start: usize,
    end: usize,
    value: f64,
    weight: f64,
}

impl Run {
    fn pooled(self, next: Self) -> Self {
        let weight = self.weight + next.weight;
        Self {
            start: self.start,
            end: next.end,
            value: (self.value * self.weight + next.value * next.weight) / weight,
            weight,
        }
    }
}
