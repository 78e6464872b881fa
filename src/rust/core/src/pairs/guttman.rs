//! The fused pass over a dense table: distances, loss and B(X)X at once.

use pulp::{Scalar, Simd};

use super::lanes::{dot, prefetch, vectors, Lanes};
use super::matrix::scaled;
use super::sweep::{sweep, Column, Kernel, Shape, Swept};
use super::{largest_magnitude, Weights};
use crate::{Context, Matrix, Result};

/// Added to every squared distance of a configuration of unit size. Points
/// that coincide then exert no force, without a branch.
const COINCIDENT: f64 = 1e-37;

/// Configurations of these sizes have squared distances that `f32` can hold and that dwarf
/// [`COINCIDENT`]. Others are rescaled.
const UNSCALED_SIZES: std::ops::Range<f64> = 1e-2..1e12;

/// What a model adds to the squared distances.
#[derive(Clone, Copy)]
pub enum Offset<'a> {
    /// Nothing.
    None,
    /// The same to every pair.
    Constant(f64),
    /// A value for each pair.
    Each(&'a [f64]),
}

/// The loss `sum w (scale * target - e)^2`, where `e^2` is a squared distance plus `offset`.
#[derive(Clone, Copy)]
pub struct Table<'a> {
    /// A value for each pair.
    pub targets: &'a [f64],
    /// The factor of all targets.
    pub scale: f64,
    /// The pairs' weights.
    pub weights: &'a Weights<'a>,
    /// What is added to the squared distances.
    pub offset: Offset<'a>,
    /// Dimension weights by column, which multiply the coordinate differences.
    /// The forces remain multiples of the plain differences, times the squared weights.
    pub stretch: Option<&'a Matrix>,
}

/// The result of a pass. With `ratio = w * scale * target / e`:
pub struct Pull {
    /// The weighted sum of squared residuals.
    pub loss: f64,
    /// The sum of the ratios. Only computed under [`Offset::Constant`].
    pub ratio_sum: f64,
    /// For each point, the sum of `ratio * (point - anchor)`.
    pub forces: Matrix,
    /// For each anchor, the same sum.
    pub reactions: Matrix,
}

impl<'a> Table<'a> {
    /// The table of plain Euclidean distances.
    pub fn new(targets: &'a [f64], weights: &'a Weights<'a>) -> Self {
        Self { targets, scale: 1.0, weights, offset: Offset::None, stretch: None }
    }

    /// The pass over the table that has `points` as its rows and `anchors` as its columns.
    pub fn pull(
        &self,
        shape: Shape,
        points: &Matrix,
        anchors: &Matrix,
        context: &Context,
    ) -> Result<Pull> {
        // A power of two brings the distances into the range of `inverse_root` without rounding.
        let offset_size = match self.offset {
            Offset::None => 0.0,
            Offset::Constant(value) => value.sqrt(),
            Offset::Each(values) => largest_magnitude(values).sqrt(),
        };
        let stretch = self.stretch.map_or(1.0, |weights| largest_magnitude(weights.as_slice()));
        let size = largest_magnitude(points.as_slice()).max(largest_magnitude(anchors.as_slice()))
            * stretch;
        let unit = unit_for(size.max(offset_size));
        let offset_scale = unit.powi(-2);
        let floor = COINCIDENT
            + if let Offset::Constant(value) = self.offset { value * offset_scale } else { 0.0 };
        let kernel = Guttman { table: self, scale: self.scale / unit, offset_scale, floor };
        let Swept { totals, forces, reactions } = if unit == 1.0 {
            kernel.sweep(shape, points, anchors, context)?
        } else {
            kernel.sweep(
                shape,
                &scaled(points, unit.recip())?,
                &scaled(anchors, unit.recip())?,
                context,
            )?
        };
        let weight = self.weights.common().unwrap_or(1.0);
        Ok(Pull {
            loss: totals[0] * weight * unit * unit,
            ratio_sum: totals[1] * weight,
            forces: forces * (weight * unit),
            reactions: reactions * (weight * unit),
        })
    }
}

fn unit_for(size: f64) -> f64 {
    if size.is_normal() && !UNSCALED_SIZES.contains(&size) {
        size.log2().round().exp2()
    } else {
        1.0
    }
}

struct Guttman<'a> {
    table: &'a Table<'a>,
    scale: f64,
    offset_scale: f64,
    /// What is added to every squared distance.
    floor: f64,
}

const NO_OFFSET: u8 = 0;
const ONE_OFFSET: u8 = 1;
const OFFSET_EACH: u8 = 2;

impl Guttman<'_> {
    fn sweep(
        &self,
        shape: Shape,
        points: &Matrix,
        anchors: &Matrix,
        context: &Context,
    ) -> Result<Swept> {
        if self.table.stretch.is_some() {
            return sweep(shape, points, anchors, self, context);
        }
        macro_rules! specialize {
            ($($p:literal),*) => {
                match (points.ncols(), self.table.weights.each().is_some(), self.table.offset) {
                    $(
                        ($p, false, Offset::None) => specialize!(@ $p, false, NO_OFFSET),
                        ($p, true, Offset::None) => specialize!(@ $p, true, NO_OFFSET),
                        ($p, false, Offset::Constant(_)) => specialize!(@ $p, false, ONE_OFFSET),
                        ($p, true, Offset::Constant(_)) => specialize!(@ $p, true, ONE_OFFSET),
                        ($p, false, Offset::Each(_)) => specialize!(@ $p, false, OFFSET_EACH),
                    )*
                    _ => sweep(shape, points, anchors, self, context),
                }
            };
            (@ $p:literal, $weighted:literal, $offset:ident) => {
                sweep(shape, points, anchors, &Fused::<$p, $weighted, $offset>(self), context)
            };
        }
        specialize!(1, 2, 3)
    }
}

/// The kernel for any number of dimensions: the same arithmetic in stages, through a buffer.
impl Kernel for Guttman<'_> {
    #[inline(always)]
    fn column<S: Simd>(&self, _simd: S, mut column: Column<'_>) -> [f64; 2] {
        let Table { targets, weights, offset, stretch, .. } = *self.table;
        let squared_stretch = |s| stretch.map_or(1.0, |weights| weights[(column.index, s)].powi(2));
        let (len, scale) = (column.pairs.len(), self.scale);
        column.scratch.resize(3 * len, 0.0);
        let (ratios, rest) = column.scratch.split_at_mut(len);
        let (residuals, terms) = rest.split_at_mut(len);
        ratios.fill(self.floor);
        if let Offset::Each(offsets) = offset {
            for (square, offset) in ratios.iter_mut().zip(&offsets[column.pairs.clone()]) {
                *square += offset * self.offset_scale;
            }
        }
        for (s, &anchor) in column.anchor.iter().enumerate() {
            let factor = squared_stretch(s);
            for (square, x) in ratios.iter_mut().zip(column.points.axis(s)) {
                *square += factor * (x - anchor) * (x - anchor);
            }
        }
        for ((ratio, residual), target) in
            ratios.iter_mut().zip(&mut *residuals).zip(&targets[column.pairs.clone()])
        {
            let distance = ratio.sqrt();
            *residual = target * scale - distance;
            *ratio = target * scale / distance;
        }
        terms.copy_from_slice(residuals);
        if let Some(weights) = weights.each() {
            for ((ratio, term), weight) in
                ratios.iter_mut().zip(&mut *terms).zip(&weights[column.pairs.clone()])
            {
                *ratio *= weight;
                *term *= weight;
            }
        }
        let loss = dot(terms, residuals);
        for (s, &anchor) in column.anchor.iter().enumerate() {
            let factor = squared_stretch(s);
            for ((term, ratio), x) in terms.iter_mut().zip(&*ratios).zip(column.points.axis(s)) {
                *term = factor * ratio * (x - anchor);
            }
            for (force, term) in column.forces.axis(s).iter_mut().zip(&*terms) {
                *force += term;
            }
            column.reaction[s] = super::total(terms);
        }
        [loss, if matches!(offset, Offset::Constant(_)) { super::total(ratios) } else { 0.0 }]
    }
}

/// The kernel for the common cases, with everything in registers.
struct Fused<'a, const P: usize, const WEIGHTED: bool, const OFFSET: u8>(&'a Guttman<'a>);

/// A stretch of a column as vectors, and the sums over it.
struct Stretch<'a, S: Simd, const P: usize> {
    targets: &'a [S::f64s],
    weights: &'a [S::f64s],
    offsets: &'a [S::f64s],
    points: [&'a [S::f64s]; P],
    forces: [&'a mut [S::f64s]; P],
    anchor: [Lanes<S>; P],
    loss: Lanes<S>,
    ratios: Lanes<S>,
    reaction: [Lanes<S>; P],
}

impl<const P: usize, const WEIGHTED: bool, const OFFSET: u8> Fused<'_, P, WEIGHTED, OFFSET> {
    #[inline(always)]
    fn vector<S: Simd>(
        simd: S,
        data: &mut Stretch<S, P>,
        k: usize,
        constants: [Lanes<S>; 3],
        by_series: bool,
        mask: Option<Lanes<S>>,
    ) {
        let [mut square, scale, offset_scale] = constants;
        if OFFSET == OFFSET_EACH {
            square = Lanes::new(simd, data.offsets[k]).mul_add(offset_scale, square);
        }
        let mut differences = data.anchor;
        for (difference, axis) in differences.iter_mut().zip(data.points) {
            *difference = Lanes::new(simd, axis[k]) - *difference;
            square = difference.mul_add(*difference, square);
        }
        let target = Lanes::new(simd, data.targets[k]) * scale;
        let (residual, mut ratio) = match if by_series { square.inverse_root() } else { None } {
            Some(inverse) => (square.mul_sub_from(inverse, target), target * inverse),
            None => (target - square.sqrt(), target / square.sqrt()),
        };
        let mut weighted = residual;
        if WEIGHTED {
            let weight = Lanes::new(simd, data.weights[k]);
            (ratio, weighted) = (ratio * weight, residual * weight);
        }
        if let Some(mask) = mask {
            (ratio, weighted) = (ratio * mask, weighted * mask);
        }
        data.loss = weighted.mul_add(residual, data.loss);
        if OFFSET == ONE_OFFSET {
            data.ratios = data.ratios + ratio;
        }
        for (s, difference) in differences.into_iter().enumerate() {
            ratio.mul_add_to(difference, &mut data.forces[s][k]);
            data.reaction[s] = ratio.mul_add(difference, data.reaction[s]);
        }
    }

    /// Works on a column of whole vectors, the first of which `mask` thins out.
    #[inline(always)]
    fn run<S: Simd>(&self, simd: S, column: &mut Column<'_>, mask: Lanes<S>) -> [f64; 2] {
        let table = self.0.table;
        let (at, count) = (column.pairs.start, column.pairs.len() / S::F64_LANES);
        let targets = vectors::<S>(table.targets, at, count);
        let zero = Lanes::splat(simd, 0.0);
        let mut data = Stretch::<S, P> {
            targets,
            weights: match table.weights.each() {
                Some(weights) if WEIGHTED => vectors::<S>(weights, at, count),
                _ => targets,
            },
            offsets: match table.offset {
                Offset::Each(offsets) if OFFSET == OFFSET_EACH => vectors::<S>(offsets, at, count),
                _ => targets,
            },
            points: [targets; P],
            forces: column.forces.vectors::<S, P>(0, count),
            anchor: [zero; P],
            loss: zero,
            ratios: zero,
            reaction: [zero; P],
        };
        for s in 0..P {
            data.points[s] = vectors::<S>(column.points.axis(s), 0, count);
            data.anchor[s] = Lanes::splat(simd, column.anchor[s]);
        }
        let constants = [
            Lanes::splat(simd, self.0.floor),
            Lanes::splat(simd, self.0.scale),
            Lanes::splat(simd, self.0.offset_scale),
        ];
        // The divider is the bottleneck, so one vector in four goes by the multipliers instead,
        // and all do under AVX-512, whose estimate is cheap.
        let wide = S::F64_LANES == 8;
        if count > 0 {
            Self::vector(simd, &mut data, 0, constants, wide, Some(mask));
        }
        let mut k = 1;
        while k < count && count - k >= 4 {
            for ahead in (k..k + S::F64_LANES / 2).step_by(2) {
                prefetch(data.targets, ahead);
                if WEIGHTED {
                    prefetch(data.weights, ahead);
                }
            }
            Self::vector(simd, &mut data, k, constants, wide, None);
            Self::vector(simd, &mut data, k + 1, constants, wide || P < 3 && !WEIGHTED, None);
            Self::vector(simd, &mut data, k + 2, constants, wide, None);
            Self::vector(simd, &mut data, k + 3, constants, wide, None);
            k += 4;
        }
        for k in k..count {
            Self::vector(simd, &mut data, k, constants, wide, None);
        }
        for s in 0..P {
            column.reaction[s] += data.reaction[s].sum();
        }
        [data.loss.sum(), data.ratios.sum()]
    }
}

impl<const P: usize, const WEIGHTED: bool, const OFFSET: u8> Kernel
    for Fused<'_, P, WEIGHTED, OFFSET>
{
    const WIDE: bool = true;

    #[inline(always)]
    fn column<S: Simd>(&self, simd: S, mut column: Column<'_>) -> [f64; 2] {
        match column.widen(simd) {
            Some(mask) => self.run(simd, &mut column, mask),
            None => self.run(Scalar, &mut column, Lanes::splat(Scalar, 1.0)),
        }
    }
}
