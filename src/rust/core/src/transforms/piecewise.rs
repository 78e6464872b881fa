//! Vectorized loops for a spline of few pieces. They go through all values once for each piece,
//! with polynomials of up to `K` coefficients.

use pulp::{Simd, WithSimd};

use super::basis::Piece;
use crate::pairs::lanes::{short_sums, Lanes};

/// A piece's mapping of values on positions.
#[derive(Clone, Copy)]
struct Mapping<S: Simd> {
    low: Lanes<S>,
    per_unit: Lanes<S>,
    first_position: Lanes<S>,
}

impl<S: Simd> Mapping<S> {
    #[inline(always)]
    fn new(simd: S, piece: &Piece) -> Self {
        Self {
            low: Lanes::splat(simd, piece.low),
            per_unit: Lanes::splat(simd, piece.per_unit()),
            first_position: Lanes::splat(simd, -1.0),
        }
    }

    #[inline(always)]
    fn position(self, value: Lanes<S>) -> Lanes<S> {
        (value - self.low).mul_add(self.per_unit, self.first_position)
    }
}

/// For each piece, adds to `moments` the sums of `y` times the powers of the position.
pub struct Moments<'a, const K: usize> {
    pub pieces: &'a [Piece],
    pub values: &'a [f64],
    pub y: &'a [f64],
    pub moments: &'a mut [f64],
}

impl<const K: usize> WithSimd for Moments<'_, K> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Self { pieces, values, y, moments } = self;
        let (zero, one) = (Lanes::splat(simd, 0.0), Lanes::splat(simd, 1.0));
        let powers = moments.len() / pieces.len();
        for (k, moments) in moments.chunks_mut(powers).enumerate() {
            let mapping = Mapping::new(simd, &pieces[k]);
            let end = Lanes::splat(simd, pieces.get(k + 1).map_or(f64::INFINITY, |next| next.low));
            let sums = short_sums(
                simd,
                values,
                Some(y),
                #[inline(always)]
                |value| {
                    let inside = value.select_less(mapping.low, zero, one.where_less(value, end));
                    let (mut terms, position) = ([inside; K], mapping.position(value));
                    for power in 1..K {
                        terms[power] = terms[power - 1] * position;
                    }
                    terms
                },
            );
            moments.iter_mut().zip(sums).for_each(|(moment, sum)| *moment += sum);
        }
    }
}

/// Writes the value of the spline that has these `polynomials`, and zero before its first piece.
pub struct Evaluation<'a, const K: usize> {
    pub pieces: &'a [Piece],
    pub polynomials: &'a [f64],
    pub values: &'a [f64],
    pub out: &'a mut [f64],
}

impl<const K: usize> WithSimd for Evaluation<'_, K> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let (values, last_values) = S::as_simd_f64s(self.values);
        let (out, last_out) = S::as_mut_simd_f64s(self.out);
        let (last_values, mut last) = (simd.partial_load_f64s(last_values), simd.splat_f64s(0.0));
        out.fill(last);
        let order = self.polynomials.len() / self.pieces.len();
        for (piece, polynomial) in self.pieces.iter().zip(self.polynomials.chunks(order)) {
            let mapping = Mapping::new(simd, piece);
            let mut coefficients = [Lanes::splat(simd, 0.0); K];
            for (lanes, &coefficient) in coefficients.iter_mut().zip(polynomial) {
                *lanes = Lanes::splat(simd, coefficient);
            }
            for (out, &value) in out.iter_mut().zip(values) {
                overwrite(simd, mapping, &coefficients, value, out);
            }
            overwrite(simd, mapping, &coefficients, last_values, &mut last);
        }
        simd.partial_store_f64s(last_out, last);
    }
}

/// Writes the polynomial in the lanes whose value is not before the piece.
#[inline(always)]
fn overwrite<S: Simd, const K: usize>(
    simd: S,
    mapping: Mapping<S>,
    coefficients: &[Lanes<S>; K],
    value: S::f64s,
    out: &mut S::f64s,
) {
    let value = Lanes::new(simd, value);
    let (position, mut own) = (mapping.position(value), coefficients[K - 1]);
    for power in (0..K - 1).rev() {
        own = own.mul_add(position, coefficients[power]);
    }
    value.select_less(mapping.low, Lanes::new(simd, *out), own).store(out);
}
