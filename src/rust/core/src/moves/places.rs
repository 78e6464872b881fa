//! The loss of many objects at many candidate places.
//!
//! An object's loss at a place `c` is `sum_j w_j (t_j^2 - 2 t_j |c - y_j| + |c - y_j|^2)`. Only the
//! middle term is costly, and for all objects and places it is one matrix product.

use std::ops::Range;

use nalgebra::DMatrix;

use super::star::{Star, SETTLING_STEPS};
use super::Targets;
use crate::linalg::axis;
use crate::pairs::lanes::{dot, sums};
use crate::pairs::{matrix, total};
use crate::{memory, Context, Matrix, Random, Result};

/// The bounds on the number of candidate places. Between them it is half the number of objects.
const FEWEST_PLACES: usize = 16;
const MOST_PLACES: usize = 96;
/// The places are the most spread out of so many times as many random ones.
const OVERSAMPLING: usize = 3;
/// They lie up to this factor further from the centre than the objects do.
const REACH: f64 = 1.15;
/// So many objects go into one product.
const BLOCK: usize = 96;

/// Candidate places, and their distances to the anchors.
pub struct Places {
    /// A column for each.
    pub points: Matrix,
    /// A row for each place. Single precision will do to choose one.
    distances: DMatrix<f32>,
}

pub fn squared_distance(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| (a - b) * (a - b)).sum()
}

impl Places {
    /// Spread over the region of the columns of `objects`.
    pub fn new(objects: &Matrix, anchors: &Matrix, random: &mut Random) -> Result<Self> {
        let count = (objects.ncols() / 2).clamp(FEWEST_PLACES, MOST_PLACES);
        let points = spread_out(&scattered(objects, OVERSAMPLING * count, random), count);
        let mut distances = memory::reserved(count * anchors.nrows())?;
        for anchor in matrix::transposed(anchors)?.as_slice().chunks_exact(anchors.ncols()) {
            let distance = |k: usize| (squared_distance(axis(&points, k), anchor) as f32).sqrt();
            distances.extend((0..count).map(distance));
        }
        Ok(Self { points, distances: DMatrix::from_vec(count, anchors.nrows(), distances) })
    }

    /// The loss of each of `objects` (a column) at each place. `visit` sees each one's pairs.
    pub fn losses(
        &self,
        targets: &Targets,
        anchors: &Matrix,
        objects: Range<usize>,
        mut visit: impl FnMut(usize, &mut Star),
    ) -> Result<Matrix> {
        let (n, p) = anchors.shape();
        let mut star = Star::new(n);
        let mut pulls = memory::reserved(n * objects.len())?;
        let mut losses = Matrix::zeros(self.points.ncols(), objects.len());
        let mut centre = vec![0.0; p];
        for (column, object) in objects.clone().enumerate() {
            targets.read(object, &mut star.targets, &mut star.weights);
            pulls.extend(star.weights.iter().zip(&star.targets).map(|(w, t)| (w * t) as f32));
            // The last term is that of the anchors' weighted centre, plus their spread around it.
            let mass = total(&star.weights);
            let [mut constant] = sums([&star.weights, &star.targets], |[w, t]| [w * t * t]);
            for (s, centre) in centre.iter_mut().enumerate() {
                let mean = dot(&star.weights, axis(anchors, s)) / mass;
                let [spread] =
                    sums([&star.weights, axis(anchors, s)], |[w, y]| [w * (y - mean) * (y - mean)]);
                constant += spread;
                *centre = mean;
            }
            for (k, loss) in losses.column_mut(column).iter_mut().enumerate() {
                *loss = constant + mass * squared_distance(axis(&self.points, k), &centre);
            }
            visit(object, &mut star);
        }
        let products = &self.distances * DMatrix::from_vec(n, objects.len(), pulls);
        losses.zip_apply(&products, |loss, product| *loss -= 2.0 * f64::from(product));
        Ok(losses)
    }
}

/// Points as far from the centre as random objects are, in any direction.
fn scattered(objects: &Matrix, count: usize, random: &mut Random) -> Matrix {
    let centre = objects.column_mean();
    let mut points = Matrix::zeros(objects.nrows(), count);
    for point in points.as_mut_slice().chunks_exact_mut(objects.nrows()) {
        let object = axis(objects, random.below(objects.ncols()));
        // Some are drawn inward, in case the objects form a ring.
        let stretch = REACH * (2.0 * random.uniform()).sqrt().min(1.0);
        random.on_sphere(stretch * squared_distance(object, centre.as_slice()).sqrt(), point);
        point.iter_mut().zip(&centre).for_each(|(own, centre)| *own += centre);
    }
    points
}

/// `count` columns of `pool`, each as far as possible from the earlier ones.
fn spread_out(pool: &Matrix, count: usize) -> Matrix {
    let mut gaps = vec![f64::INFINITY; pool.ncols()];
    let mut chosen = vec![0];
    while chosen.len() < count {
        let last = axis(pool, chosen[chosen.len() - 1]);
        for (k, gap) in gaps.iter_mut().enumerate() {
            *gap = gap.min(squared_distance(axis(pool, k), last));
        }
        chosen.push(position_of_least(gaps.iter().map(|gap| -gap)));
    }
    pool.select_columns(&chosen)
}

pub fn position_of_least(values: impl Iterator<Item = f64>) -> usize {
    let mut position = 0;
    let mut least = f64::INFINITY;
    for (k, value) in values.enumerate() {
        if value < least {
            position = k;
            least = value;
        }
    }
    position
}

pub fn blocks(count: usize) -> impl Iterator<Item = Range<usize>> {
    (0..count).step_by(BLOCK).map(move |first| first..count.min(first + BLOCK))
}

/// A place for each object of a rectangular table, among the anchors.
pub fn best_places(
    targets: &Targets,
    anchors: &Matrix,
    random: &mut Random,
    context: &Context,
) -> Result<Matrix> {
    let places = Places::new(&matrix::transposed(anchors)?, anchors, random)?;
    let placed = context.map(blocks(targets.objects), |block| {
        let losses = places.losses(targets, anchors, block.clone(), |_, _| {})?;
        let mut star = Star::new(anchors.nrows());
        let mut coordinates = Vec::new();
        for (column, object) in block.enumerate() {
            let best = position_of_least(axis(&losses, column).iter().copied());
            let mut place = axis(&places.points, best).to_vec();
            targets.read(object, &mut star.targets, &mut star.weights);
            star.settle(anchors.as_slice(), &mut place, SETTLING_STEPS);
            coordinates.extend(place);
        }
        Ok(coordinates)
    })?;
    Ok(Matrix::from_row_slice(targets.objects, anchors.ncols(), &placed.concat()))
}
