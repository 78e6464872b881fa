//! Sorting the dissimilarities, once per fit.

use std::ops::Range;

use crate::{memory, Context, Result};

/// Items in the order of their values, and the runs of equal values.
pub struct Ranking<T> {
    pub items: Vec<T>,
    /// Runs of two or more.
    pub ties: Vec<Range<usize>>,
}

const BUCKET_SIZE: usize = 64;
const MAX_BUCKETS: usize = 1 << 13;
const JOB_SIZE: usize = 1 << 16;

/// Sorts what `visit` yields, which must be the same on each call. Values are
/// first dealt into buckets, so that the sort is parallel and can be interrupted.
pub fn rank<T: Copy + Default + Send>(
    values: &[f64],
    visit: impl Fn(&mut dyn FnMut(f64, T)),
    context: &Context,
) -> Result<Ranking<T>> {
    let buckets = Buckets::new(values);
    let mut starts = vec![0; buckets.count + 1];
    visit(&mut |value, _| starts[buckets.of(value) + 1] += 1);
    (1..starts.len()).for_each(|k| starts[k] += starts[k - 1]);
    context.check()?;
    let len = starts[buckets.count];
    let (mut keys, mut items) = (zeros::<f64>(len, context)?, zeros::<T>(len, context)?);
    let (mut next, mut status) = (starts.clone(), context.check());
    visit(&mut |value, item| {
        if status.is_ok() {
            let slot = &mut next[buckets.of(value)];
            (keys[*slot], items[*slot]) = (value, item);
            *slot += 1;
            if *slot % 4096 == 0 {
                status = context.check();
            }
        }
    });
    status?;
    let (mut jobs, mut first) = (Vec::new(), 0);
    let (mut keys_left, mut items_left) = (&mut keys[..], &mut items[..]);
    for end in 1..starts.len() {
        let size = starts[end] - starts[first];
        if size >= JOB_SIZE || end == buckets.count {
            let ((keys, keys_rest), (items, items_rest)) =
                (keys_left.split_at_mut(size), items_left.split_at_mut(size));
            jobs.push((&starts[first..=end], keys, items));
            (keys_left, items_left, first) = (keys_rest, items_rest, end);
        }
    }
    context.map(jobs, |(starts, keys, items)| {
        starts
            .windows(2)
            .map(|bounds| bounds[0] - starts[0]..bounds[1] - starts[0])
            .try_for_each(|range| sort_bucket(&mut keys[range.clone()], &mut items[range]))
    })?;
    let (mut ties, mut at) = (Vec::new(), 0);
    for run in keys.chunk_by(|a, b| a == b) {
        if run.len() > 1 {
            memory::push(&mut ties, at..at + run.len())?;
        }
        at += run.len();
    }
    Ok(Ranking { items, ties })
}

/// The first touch of so much memory can take seconds, so it goes in interruptible steps.
fn zeros<T: Clone + Default>(len: usize, context: &Context) -> Result<Vec<T>> {
    let mut vector = memory::reserved(len)?;
    while vector.len() < len {
        context.check()?;
        vector.resize(len.min(vector.len() + (1 << 21)), T::default());
    }
    Ok(vector)
}

fn sort_bucket<T: Copy>(keys: &mut [f64], items: &mut [T]) -> Result<()> {
    if !keys.is_sorted() {
        let mut both = memory::collected(
            keys.len(),
            keys.iter().map(|&key| ordered_bits(key)).zip(items.iter().copied()),
        )?;
        both.sort_unstable_by_key(|&(key, _)| key);
        for ((key, item), sorted) in keys.iter_mut().zip(items).zip(both) {
            (*key, *item) =
                (f64::from_bits(ordered_bits(f64::from_bits(sorted.0 as u64)) as u64), sorted.1);
        }
    }
    Ok(())
}

/// An integer that orders as the float does. Applied to its own bits, it gives the float's back.
#[inline]
fn ordered_bits(value: f64) -> i64 {
    let bits = value.to_bits() as i64;
    bits ^ (((bits >> 63) as u64) >> 1) as i64
}

/// Equal intervals over the range of a sample, with outliers in the outer ones.
struct Buckets {
    count: usize,
    low: f64,
    per_unit: f64,
}

impl Buckets {
    fn new(values: &[f64]) -> Self {
        let count = (values.len() / BUCKET_SIZE).clamp(1, MAX_BUCKETS);
        let mut sample: Vec<f64> = values
            .iter()
            .step_by(1 + values.len() / 2000)
            .copied()
            .filter(|value| !value.is_nan())
            .collect();
        let margin = sample.len() / 200;
        if count < 16 || sample.is_empty() {
            return Self { count: 1, low: 0.0, per_unit: 0.0 };
        }
        sample.sort_unstable_by(f64::total_cmp);
        let (low, high) = (sample[margin], sample[sample.len() - 1 - margin]);
        Self { count, low, per_unit: crate::linalg::ratio_or_zero(count as f64, high - low) }
    }

    #[inline]
    fn of(&self, value: f64) -> usize {
        (((value - self.low) * self.per_unit) as u32 as usize).min(self.count - 1)
    }
}
