//! Great-circle distances on a sphere.

use std::f64::consts::PI;

use crate::linalg::{leading_eigenpairs, ratio_or_zero, reciprocals, scale_rows, Laplacian};
use crate::models::constraints::directions;
use crate::models::{Configuration, Model, TableFit};
use crate::pairs::lanes::update;
use crate::pairs::{largest_magnitude, normalizer, product, Pairs};
use crate::starts::{from_eigenpairs, imputed};
use crate::transforms::{Disparities, Kind, Transform};
use crate::{ensure, memory, Context, Matrix, Result};

/// Two points whose angle has a smaller sine coincide or are opposite, and pull in no direction.
const LEAST_SINE: f64 = 1e-8;
/// The start tries so many equally spaced values for the widest angle,
const COARSE_ANGLES: u32 = 8;
/// and then halves the spacing around the best so many times.
const REFINEMENTS: usize = 15;

/// The state holds the points' directions. The radius is fitted in each evaluation.
pub struct Geodesic<'a> {
    pairs: &'a Pairs<'a>,
    transform: Transform<'a>,
    laplacian: Laplacian<'a>,
    scale: f64,
}

/// What a geodesic fit reports.
pub struct GeodesicFields {
    /// The loss and the disparities.
    pub table: TableFit,
    /// In the units of the disparities.
    pub radius: f64,
}

#[derive(Default)]
pub struct Work {
    angles: Vec<f64>,
    disparities: Disparities,
    radius: f64,
    raw_loss: f64,
}

/// A classical solution in which the largest dissimilarity spans the angle `widest`.
struct Trial {
    widest: f64,
    directions: Matrix,
    loss: f64,
}

impl<'a> Geodesic<'a> {
    /// The table must be dense.
    pub fn new(pairs: &'a Pairs<'a>, kind: &Kind, context: &Context) -> Result<Self> {
        ensure(pairs.graph.edges.is_none(), "geodesic scaling needs a dense table")?;
        let scale = normalizer(&pairs.values, &pairs.graph.weights, pairs.values.len() as f64)?;
        let laplacian = Laplacian::new(pairs.graph.borrowed(), context)?;
        Ok(Self { pairs, transform: Transform::of_pairs(pairs, kind, context)?, laplacian, scale })
    }

    /// Classical scaling on the sphere: the cosines of exact angles are the
    /// scalar products of the directions. The radius is searched for.
    pub fn start(&self, dimensions: usize, context: &Context) -> Result<Matrix> {
        let values = imputed(self.pairs.given.values)?;
        let largest = largest_magnitude(&values);
        let mut work = self.first_work()?;
        let mut cosines = memory::zeros(values.len())?;
        let mut attempt = |widest: f64| -> Result<Trial> {
            update(&mut cosines, &values, |_, value| (value / largest * widest).cos());
            let multiply = |x: &Matrix| Ok(product(&cosines, x, context)? + x);
            let eigen =
                leading_eigenpairs(self.pairs.graph.objects, dimensions, multiply, context)?;
            let directions = directions(&from_eigenpairs(eigen, dimensions));
            let loss = self.measure(&directions, false, &mut work, context)?;
            Ok(Trial { widest, directions, loss })
        };
        let mut best = attempt(PI)?;
        let mut spacing = PI / f64::from(COARSE_ANGLES);
        let mut angles: Vec<f64> = (1..COARSE_ANGLES).map(|k| f64::from(k) * spacing).collect();
        for _ in 0..=REFINEMENTS {
            for widest in angles {
                let trial = attempt(widest)?;
                if trial.loss < best.loss {
                    best = trial;
                }
            }
            spacing /= 2.0;
            angles = vec![best.widest - spacing, best.widest + spacing];
        }
        Ok(best.directions)
    }

    fn first_work(&self) -> Result<Work> {
        Ok(Work {
            angles: memory::zeros(self.pairs.values.len())?,
            disparities: Disparities::scaled(&self.pairs.values, self.scale)?,
            ..Work::default()
        })
    }

    fn measure(&self, z: &Matrix, refit: bool, work: &mut Work, context: &Context) -> Result<f64> {
        let graph = &self.pairs.graph;
        let total = self.pairs.values.len() as f64;
        graph.distances(z, &mut work.angles, context)?;
        context.map_parts(&mut work.angles, |_, chords| {
            for chord in chords {
                *chord = 2.0 * (*chord / 2.0).min(1.0).asin();
            }
        })?;
        if refit {
            work.disparities.refit(&self.transform, &work.angles, total, context)?;
        }
        let (angles, disparities) = (&work.angles, &work.disparities.values);
        let [products, squares] = graph
            .weights
            .sums(angles, disparities, |angle, disparity| [angle * disparity, angle * angle]);
        let radius = ratio_or_zero(products, squares);
        let [raw_loss] = graph.weights.sums(angles, disparities, move |angle, disparity| {
            [(disparity - radius * angle).powi(2)]
        });
        work.radius = radius;
        work.raw_loss = raw_loss;
        Ok(raw_loss / total)
    }
}

impl Model for Geodesic<'_> {
    type State = Configuration;
    type Work = Work;
    type Fields = GeodesicFields;

    fn begin(&self, state: &mut Configuration, work: &mut Work, context: &Context) -> Result<f64> {
        *work = self.first_work()?;
        state.conf = directions(&state.conf);
        self.measure(&state.conf, false, work, context)
    }

    fn evaluate(&self, state: &Configuration, work: &mut Work, context: &Context) -> Result<f64> {
        self.measure(&state.conf, true, work, context)
    }

    /// A gradient step along the sphere, as long as the Guttman transform's would be in the plane.
    fn step(
        &self,
        state: &Configuration,
        work: &mut Work,
        context: &Context,
    ) -> Result<Configuration> {
        let z = &state.conf;
        let radius = work.radius;
        let disparities = &work.disparities.values;
        // Each angle is overwritten by the strength of its pair's pull.
        let strengths = &mut work.angles;
        context.map_parts(strengths, |range, angles| {
            update(angles, &disparities[range], move |angle, disparity| {
                let sine = angle.sin();
                if sine > LEAST_SINE {
                    (angle - ratio_or_zero(disparity, radius)) / sine
                } else {
                    0.0
                }
            });
        })?;
        self.pairs.graph.weights.multiply(strengths);
        let pull = product(strengths, z, context)?;
        let outward: Vec<f64> = (0..z.nrows()).map(|i| pull.row(i).dot(&z.row(i))).collect();
        let tangent = pull - scale_rows(z.clone(), &outward);
        let change = scale_rows(tangent, &reciprocals(self.laplacian.diagonal()));
        Ok(Configuration { conf: directions(&(z + change)) })
    }

    fn project(&self, state: &mut Configuration, _: &mut Work, _: &Context) -> Result<()> {
        state.conf = directions(&state.conf);
        Ok(())
    }

    fn finish(&self, _: &Configuration, work: Work, _: &Context) -> Result<GeodesicFields> {
        let disparities = Some(work.disparities.values);
        let table = TableFit { loss: work.raw_loss, scale: self.scale, disparities };
        Ok(GeodesicFields { table, radius: work.radius })
    }
}
