//! Moves single objects that have few known pairs.

use super::star::{is_gain, Star, SETTLING_STEPS};
use crate::pairs::Weights;
use crate::starts::paths::Neighbours;
use crate::{Context, Matrix, Random, Result};

/// The places that each object tries: each at the right distance from one of its neighbours.
const PLACES: usize = 8;
/// An object stays unless its loss per pair exceeds this share of the average.
const LEAST_SHARE_OF_LOSS: f64 = 0.5;
/// The host is polled after so many objects.
const OBJECTS_BETWEEN_CHECKS: usize = 256;

/// An object's pairs, with the coordinates of their other ends.
#[derive(Default)]
struct Surroundings {
    star: Star,
    anchors: Vec<f64>,
}

/// Moves, in turn, the rows of `x` that gain from it, and returns how many did. The targets are
/// `scale * values`.
pub fn relocate_listed(
    neighbours: &Neighbours,
    values: &[f64],
    scale: f64,
    weights: &Weights,
    x: &mut Matrix,
    random: &mut Random,
    context: &Context,
) -> Result<usize> {
    let (n, p) = x.shape();
    let look = |object: usize, x: &Matrix, around: &mut Surroundings| {
        let links = neighbours.of(object);
        around.star.resize(links.len());
        for (k, link) in links.iter().enumerate() {
            around.star.targets[k] = scale * values[link.pair];
            around.star.weights[k] = weights.at(link.pair);
        }
        around.anchors.clear();
        for s in 0..p {
            around.anchors.extend(links.iter().map(|link| x[(link.other, s)]));
        }
        let own: Vec<f64> = x.row(object).iter().copied().collect();
        around.star.loss(&around.anchors, &own)
    };
    let mut around = Surroundings::default();
    let linked = || (0..n).filter(|&object| !neighbours.of(object).is_empty());
    let per_pair = |object: usize, loss: f64| loss / neighbours.of(object).len() as f64;
    let summed: f64 = linked().map(|object| per_pair(object, look(object, x, &mut around))).sum();

    let mut moved = 0;
    for object in linked() {
        if object % OBJECTS_BETWEEN_CHECKS == 0 {
            context.check()?;
        }
        let own_loss = look(object, x, &mut around);
        if per_pair(object, own_loss) < LEAST_SHARE_OF_LOSS * summed / n as f64 {
            continue;
        }
        let own: Vec<f64> = x.row(object).iter().copied().collect();
        let Some(mut place) = around.flattest_place(&own, own_loss, random) else { continue };
        let loss = around.star.settle(&around.anchors, &mut place, SETTLING_STEPS);
        if is_gain(own_loss, loss) {
            x.row_mut(object).copy_from_slice(&place);
            moved += 1;
        }
    }
    Ok(moved)
}

impl Surroundings {
    /// Of some random places, the one whose loss is least for its distance from `own`.
    fn flattest_place(
        &mut self,
        own: &[f64],
        own_loss: f64,
        random: &mut Random,
    ) -> Option<Vec<f64>> {
        let count = self.star.targets.len();
        let mut place = own.to_vec();
        let mut flattest = None;
        let mut least_curvature = f64::INFINITY;
        for _ in 0..PLACES {
            let anchor = random.below(count);
            random.on_sphere(self.star.targets[anchor], &mut place);
            let mut squared_distance = 0.0;
            for (s, coordinate) in place.iter_mut().enumerate() {
                *coordinate += self.anchors[anchor + s * count];
                squared_distance += (*coordinate - own[s]).powi(2);
            }
            let curvature = (self.star.loss(&self.anchors, &place) - own_loss) / squared_distance;
            if curvature < least_curvature {
                least_curvature = curvature;
                flattest = Some(place.clone());
            }
        }
        flattest
    }
}
