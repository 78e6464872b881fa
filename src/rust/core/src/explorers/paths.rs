//! A start from the known pairs and from shortest paths: long ones, which stretch the map, and
//! short ones, which keep neighbours from lying on top of each other.

use super::list::List;
use crate::driver::{fit, Control};
use crate::models::constraints::{Constrained, Free};
use crate::models::symmetric::{Scaling, ScalingOptions};
use crate::pairs::{largest_magnitude, Pairs};
use crate::starts::from_pivots;
use crate::starts::paths::Neighbours;
use crate::transforms::{Kind, Source};
use crate::{Context, Matrix, Result};

/// Each object gets paths to so many pivots, and to at most so many neighbours of its neighbours.
const PIVOTS: usize = 16;
const SECOND_NEIGHBOURS: usize = 24;
/// A start need not have converged.
const CONTROL: Control = Control { accelerate: true, ..Control::new(50, 1e-6) };

struct Path {
    end: usize,
    /// In units of the longest known pair.
    length: f64,
}

/// The paths of one or two links from `object` to later objects.
fn short_paths(neighbours: &Neighbours, object: usize) -> Vec<Path> {
    let links = neighbours.of(object);
    let mut paths = Vec::new();
    for link in links.iter().take(SECOND_NEIGHBOURS) {
        for next in neighbours.of(link.other).iter().take(SECOND_NEIGHBOURS) {
            paths.push(Path { end: next.other, length: link.length + next.length });
        }
    }
    paths.retain(|path| path.end > object && links.iter().all(|link| link.other != path.end));
    paths.sort_unstable_by(|a, b| a.end.cmp(&b.end).then(a.length.total_cmp(&b.length)));
    paths.dedup_by_key(|path| path.end);
    paths.truncate(SECOND_NEIGHBOURS);
    for link in links.iter().filter(|link| link.other > object) {
        paths.push(Path { end: link.other, length: link.length });
    }
    paths
}

pub fn from_paths(pairs: &Pairs, dimensions: usize, context: &Context) -> Result<Matrix> {
    let n = pairs.graph.objects;
    let neighbours = Neighbours::new(pairs, largest_magnitude(&pairs.values))?;
    let pivots = neighbours.spread_pivots(0, PIVOTS.min(n), context)?;
    let mut list = List::default();
    for object in 0..n {
        context.check()?;
        let mut paths = short_paths(&neighbours, object);
        for (k, &pivot) in pivots.objects.iter().enumerate() {
            if pivot != object {
                paths.push(Path { end: pivot, length: pivots.paths[(object, k)] });
            }
        }
        for Path { end, length } in paths {
            // The longer a path, the more it wanders.
            list.push(object, end, length, length.max(1.0).powi(-2))?;
        }
    }
    let source = Source::new(list.pairs(n)?, &Kind::Ratio, context)?;
    let model = Scaling::new(&source, &Free, ScalingOptions::default(), context)?;
    let start = Constrained::new(from_pivots(pairs, dimensions, context)?);
    Ok(fit(&model, vec![start], &CONTROL, context)?.best.state.conf)
}
