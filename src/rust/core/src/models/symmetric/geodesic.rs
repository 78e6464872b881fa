//! Great-circle distances on a sphere. The state is the points' directions; the
//! radius is fitted in each evaluation.

use crate::linalg::{leading_eigenpairs, ratio_or_zero, scale_rows, Laplacian};
use crate::models::constraints::directions;
use crate::models::{Fields, Model, State};
use crate::pairs::lanes::update;
use crate::pairs::{largest_magnitude, normalizer, product, Pairs};
use crate::starts::{from_eigenpairs, imputed};
use crate::transforms::{Disparities, Kind, Transform};
use crate::{memory, Context, Matrix, Result};

pub struct Geodesic<'a> {
    pairs: &'a Pairs<'a>,
    transform: Transform<'a>,
    laplacian: Laplacian<'a>,
    scale: f64,
}

#[derive(Default)]
pub struct Work {
    angles: Vec<f64>,
    disparities: Disparities,
    radius: f64,
    loss: f64,
}

impl<'a> Geodesic<'a> {
    pub fn new(pairs: &'a Pairs<'a>, kind: &Kind, context: &Context) -> Result<Self> {
        crate::ensure(pairs.graph.edges.is_none(), "geodesic scaling needs a dense table")?;
        let scale = normalizer(&pairs.values, &pairs.graph.weights, pairs.values.len() as f64)?;
        let laplacian = Laplacian::new(pairs.graph.borrowed(), context)?;
        Ok(Self { pairs, transform: Transform::of_pairs(pairs, kind, context)?, laplacian, scale })
    }

    /// Classical scaling on the sphere: the cosines of exact angles are the
    /// scalar products of the directions. The radius is searched for.
    pub fn start(&self, dimensions: usize, context: &Context) -> Result<Matrix> {
        let values = imputed(self.pairs.given.0)?;
        let (largest, n) = (largest_magnitude(&values), self.pairs.graph.objects);
        let (mut work, mut cosines) = (self.work()?, memory::zeros(values.len())?);
        let mut attempt = |widest: f64| -> Result<(f64, Matrix)> {
            update(&mut cosines, &values, |_, value| (value / largest * widest).cos());
            let eigen = leading_eigenpairs(
                n,
                dimensions,
                |x| Ok(product(&cosines, x, context)? + x),
                context,
            )?;
            let z = directions(&from_eigenpairs(eigen, dimensions));
            Ok((self.measure(&z, false, &mut work, context)?, z))
        };
        let mut spacing = std::f64::consts::PI / 8.0;
        let (mut widest, mut best) = (8.0 * spacing, attempt(8.0 * spacing)?);
        let mut trials: Vec<f64> = (1..8).map(|k| f64::from(k) * spacing).collect();
        for _ in 0..16 {
            for trial in trials {
                let found = attempt(trial)?;
                if found.0 < best.0 {
                    (widest, best) = (trial, found);
                }
            }
            spacing /= 2.0;
            trials = vec![widest - spacing, widest + spacing];
        }
        Ok(best.1)
    }

    fn work(&self) -> Result<Work> {
        let disparities = Disparities::scaled(&self.pairs.values, self.scale)?;
        Ok(Work {
            angles: memory::zeros(self.pairs.values.len())?,
            disparities,
            radius: 0.0,
            loss: 0.0,
        })
    }

    fn measure(&self, z: &Matrix, refit: bool, work: &mut Work, context: &Context) -> Result<f64> {
        let (graph, total) = (&self.pairs.graph, self.pairs.values.len() as f64);
        graph.distances(z, &mut work.angles, context)?;
        context.map_parts(&mut work.angles, |_, chords| {
            chords.iter_mut().for_each(|chord| *chord = 2.0 * (*chord / 2.0).min(1.0).asin())
        })?;
        if refit {
            work.disparities.refit(&self.transform, &work.angles, total, context)?;
        }
        let [products, squares] =
            graph.weights.sums(&work.angles, &work.disparities.values, |angle, disparity| {
                [angle * disparity, angle * angle]
            });
        let radius = ratio_or_zero(products, squares);
        [work.loss] =
            graph.weights.sums(&work.angles, &work.disparities.values, move |angle, disparity| {
                [(disparity - radius * angle).powi(2)]
            });
        work.radius = radius;
        Ok(work.loss / total)
    }
}

impl Model for Geodesic<'_> {
    type Work = Work;

    fn begin(&self, state: &mut State, work: &mut Work, context: &Context) -> Result<f64> {
        (*work, state[0]) = (self.work()?, directions(&state[0]));
        self.measure(&state[0], false, work, context)
    }

    fn evaluate(&self, state: &State, work: &mut Work, context: &Context) -> Result<f64> {
        self.measure(&state[0], true, work, context)
    }

    /// A gradient step along the sphere, as long as the Guttman transform's would be in the plane.
    fn step(&self, state: &State, work: &mut Work, context: &Context) -> Result<State> {
        let (z, radius, disparities) = (&state[0], work.radius, &work.disparities.values);
        context.map_parts(&mut work.angles, |range, angles| {
            update(angles, &disparities[range], move |angle, disparity| {
                let sine = angle.sin();
                if sine > 1e-8 {
                    (angle - ratio_or_zero(disparity, radius)) / sine
                } else {
                    0.0
                }
            });
        })?;
        self.pairs.graph.weights.multiply(&mut work.angles);
        let pull = product(&work.angles, z, context)?;
        let outward: Vec<f64> = (0..z.nrows()).map(|i| pull.row(i).dot(&z.row(i))).collect();
        let tangent = pull - scale_rows(z.clone(), &outward);
        Ok(vec![directions(
            &(z + scale_rows(tangent, &crate::linalg::reciprocals(self.laplacian.diagonal()))),
        )])
    }

    fn project(&self, state: &mut State, _: &mut Work, _: &Context) -> Result<()> {
        state[0] = directions(&state[0]);
        Ok(())
    }

    fn finish(&self, _: &State, work: Work, _: &Context) -> Result<Fields> {
        Ok(vec![
            ("losses", vec![work.loss]),
            ("scales", vec![self.scale]),
            ("radius", vec![work.radius]),
            ("dhat", work.disparities.values),
        ])
    }
}
