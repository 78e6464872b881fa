//! The loops over listed pairs, which gather their points and scatter their forces.
//!
//! Testing each index as it is used would take a third of their time. So a whole chunk of indices
//! is tested first, by [`Checked::new`].

use pulp::{Scalar, Simd, WithSimd};

use super::lanes::{prefetch, vectorized, Lanes};
use super::{Edge, Weights};

/// The pairs whose roots or quotients are taken together. The processor overlaps that slow
/// arithmetic with the gathering or scattering of the next group.
const GROUP: usize = 8;

/// The number of dimensions, known to the compiler or not.
pub trait Dimensions: Copy {
    fn count(self) -> usize;

    /// `forces[i] += coefficient * (x[i] - x[j])`, and the opposite for `j`.
    fn push(self, pairs: &mut Checked<Self>, k: usize, coefficient: f64);
}

#[derive(Clone, Copy)]
pub struct Fixed<const P: usize>;

#[derive(Clone, Copy)]
pub struct Any(pub usize);

impl<const P: usize> Dimensions for Fixed<P> {
    #[inline(always)]
    fn count(self) -> usize {
        P
    }

    #[inline(always)]
    fn push(self, pairs: &mut Checked<Self>, k: usize, coefficient: f64) {
        let mut force = [0.0; P];
        let [a, b] = pairs.points(k);
        for s in 0..P {
            force[s] = coefficient * (a[s] - b[s]);
        }
        pairs.add_force(k, |totals, sign| {
            for s in 0..P {
                totals[s] += sign * force[s];
            }
        });
    }
}

impl Dimensions for Any {
    #[inline(always)]
    fn count(self) -> usize {
        self.0
    }

    #[inline(always)]
    fn push(self, pairs: &mut Checked<Self>, k: usize, coefficient: f64) {
        let [a, b] = pairs.points(k);
        pairs.add_force(k, |totals, sign| {
            for ((total, a), b) in totals.iter_mut().zip(a).zip(b) {
                *total += sign * coefficient * (a - b);
            }
        });
    }
}

/// Pairs whose objects all have coordinates in `x`, and in `forces` unless that is empty.
pub struct Checked<'a, D> {
    shape: D,
    edges: &'a [Edge],
    x: &'a [f64],
    forces: &'a mut [f64],
}

#[allow(unsafe_code)]
impl<'a, D: Dimensions> Checked<'a, D> {
    #[inline(always)]
    fn new(shape: D, edges: &'a [Edge], x: &'a [f64], forces: &'a mut [f64]) -> Self {
        let last = edges.as_flattened().iter().fold(0, |last, &i| last.max(i));
        let needed = (last as usize).saturating_add(1).saturating_mul(shape.count());
        assert!(needed <= x.len() && (forces.is_empty() || forces.len() == x.len()));
        Self { shape, edges, x, forces }
    }

    /// The coordinates of both objects of pair `k`.
    #[inline(always)]
    fn points(&self, k: usize) -> [&'a [f64]; 2] {
        let p = self.shape.count();
        let (i, j) = (self.edges[k][0] as usize * p, self.edges[k][1] as usize * p);
        // SAFETY: `new` checked that every object in `edges` has its `p` coordinates in `x`.
        unsafe { [self.x.get_unchecked(i..i + p), self.x.get_unchecked(j..j + p)] }
    }

    /// Gives `add` the forces on both objects of pair `k`, with the signs one and minus one.
    #[inline(always)]
    fn add_force(&mut self, k: usize, add: impl Fn(&mut [f64], f64)) {
        assert!(!self.forces.is_empty());
        let p = self.shape.count();
        let (i, j) = (self.edges[k][0] as usize * p, self.edges[k][1] as usize * p);
        // SAFETY: `forces` is not empty, so `new` checked that it is as long as `x`.
        unsafe {
            add(self.forces.get_unchecked_mut(i..i + p), 1.0);
            add(self.forces.get_unchecked_mut(j..j + p), -1.0);
        }
    }

    /// The `len` pairs from `first` on.
    #[inline(always)]
    fn part(&mut self, first: usize, len: usize) -> Checked<'_, D> {
        let edges = &self.edges[first..first + len];
        Checked { shape: self.shape, edges, x: self.x, forces: self.forces }
    }

    #[inline(always)]
    fn squared_distance(&self, k: usize) -> f64 {
        let [a, b] = self.points(k);
        // Adding to minus zero changes nothing, so the compiler leaves that step out.
        a.iter().zip(b).fold(-0.0, |sum, (a, b)| sum + (a - b) * (a - b))
    }
}

/// Writes the distances of `edges`.
pub struct Measure<'a, D> {
    pub shape: D,
    pub x: &'a [f64],
    pub edges: &'a [Edge],
    pub out: &'a mut [f64],
}

impl<D: Dimensions> WithSimd for Measure<'_, D> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Self { shape, x, edges, out } = self;
        let mut pairs = Checked::new(shape, edges, x, &mut []);
        for (first, out) in (0..).step_by(GROUP).zip(out.chunks_exact_mut(GROUP)) {
            let group = pairs.part(first, GROUP);
            let mut squares = [0.0; GROUP];
            for (k, square) in squares.iter_mut().enumerate() {
                *square = group.squared_distance(k);
            }
            let squares = S::as_simd_f64s(&squares).0;
            for (out, &square) in S::as_mut_simd_f64s(out).0.iter_mut().zip(squares) {
                Lanes::new(simd, square).sqrt().store(out);
            }
        }
        let whole = edges.len() - edges.len() % GROUP;
        for (k, out) in out.iter_mut().enumerate().skip(whole) {
            *out = pairs.squared_distance(k).sqrt();
        }
    }
}

/// Some pairs, with a value for each in every slice.
#[derive(Clone, Copy)]
pub struct Chunk<'a> {
    pub edges: &'a [Edge],
    pub targets: &'a [f64],
    pub distances: &'a [f64],
    pub weights: Option<&'a [f64]>,
}

/// Adds the forces of `chunk`, and returns its weighted sums of `target^2`, `target * residual` and
/// `residual^2`.
pub struct Pull<'a, D> {
    pub shape: D,
    pub x: &'a [f64],
    pub chunk: Chunk<'a>,
    pub forces: &'a mut [f64],
}

impl Chunk<'_> {
    /// The ratios of the `N` pairs from `first` on. Their terms go to the sums of [`Pull`].
    #[inline(always)]
    fn ratios<S: Simd, const N: usize>(
        &self,
        simd: S,
        first: usize,
        [squares, products, loss]: &mut [Lanes<S>; 3],
    ) -> [f64; N] {
        let targets = S::as_simd_f64s(&self.targets[first..first + N]).0;
        let distances = S::as_simd_f64s(&self.distances[first..first + N]).0;
        let mut ratios = [0.0; N];
        for (v, out) in S::as_mut_simd_f64s(&mut ratios).0.iter_mut().enumerate() {
            let (target, distance) = (Lanes::new(simd, targets[v]), Lanes::new(simd, distances[v]));
            let residual = target - distance;
            let (mut weighted_target, mut weighted_residual) = (target, residual);
            if let Some(weights) = self.weights {
                let weight = Lanes::new(simd, S::as_simd_f64s(&weights[first..first + N]).0[v]);
                (weighted_target, weighted_residual) = (target * weight, residual * weight);
            }
            *squares = weighted_target.mul_add(target, *squares);
            *products = weighted_target.mul_add(residual, *products);
            *loss = weighted_residual.mul_add(residual, *loss);
            (weighted_target / distance).where_less(Lanes::splat(simd, 0.0), distance).store(out);
        }
        ratios
    }
}

impl<D: Dimensions> WithSimd for Pull<'_, D> {
    type Output = [f64; 3];

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> [f64; 3] {
        let Self { shape, x, chunk, forces } = self;
        let mut pairs = Checked::new(shape, chunk.edges, x, forces);
        let mut sums = [Lanes::splat(simd, 0.0); 3];
        // Neighbours in the list often share a point. Alternating between the halves of the chunk
        // hides the wait for that store.
        let half = chunk.edges.len() / (2 * GROUP) * GROUP;
        for first in (0..half).step_by(GROUP) {
            prefetch(chunk.distances, 2 * first);
            let early = chunk.ratios::<S, GROUP>(simd, first, &mut sums);
            let late = chunk.ratios::<S, GROUP>(simd, half + first, &mut sums);
            // Reading the ratios back from memory is cheaper than taking vectors apart.
            let ratios = [early, late];
            let [early, late] = std::hint::black_box(&ratios);
            let mut both = pairs.part(first, half + GROUP);
            for k in 0..GROUP {
                shape.push(&mut both, k, early[k]);
                shape.push(&mut both.part(half, GROUP), k, late[k]);
            }
        }
        let mut tail_sums = [Lanes::splat(Scalar, 0.0); 3];
        for k in 2 * half..chunk.edges.len() {
            let [ratio] = chunk.ratios(Scalar, k, &mut tail_sums);
            shape.push(&mut pairs, k, ratio);
        }
        let mut totals = [0.0; 3];
        for k in 0..3 {
            totals[k] = sums[k].sum() + tail_sums[k].sum();
        }
        totals
    }
}

/// Adds to `forces` the product of `x` with the Laplacian of the weighted `edges`.
#[inline(never)]
pub fn spread(
    shape: impl Dimensions,
    x: &[f64],
    edges: &[Edge],
    weights: &Weights,
    forces: &mut [f64],
) {
    // Neighbours in the list often share a point. Taking turns between distant parts of a chunk
    // hides the wait for that store.
    const CHUNK: usize = 1 << 14;
    const TURNS: usize = 4;
    for (start, edges) in (0..).step_by(CHUNK).zip(edges.chunks(CHUNK)) {
        let mut pairs = vectorized(
            #[inline(always)]
            || Checked::new(shape, edges, x, &mut *forces),
        );
        let part = edges.len() / TURNS;
        for first in 0..part {
            for turn in 0..TURNS {
                let k = first + turn * part;
                shape.push(&mut pairs, k, weights.at(start + k));
            }
        }
        for k in TURNS * part..edges.len() {
            shape.push(&mut pairs, k, weights.at(start + k));
        }
    }
}
