//! The transformations by their textbook methods.

use smacofrs_core::transforms::{Kind, Knots, SplineOptions, Ties};
use smacofrs_core::Matrix;

/// The fit of `y`, and zero where the value is NaN or has no weight.
pub fn fit(kind: &Kind, values: &[f64], y: &[f64], weights: &[f64]) -> Vec<f64> {
    let used: Vec<usize> =
        (0..y.len()).filter(|&k| weights[k] > 0.0 && !values[k].is_nan()).collect();
    let pick = |all: &[f64]| used.iter().map(|&k| all[k]).collect::<Vec<f64>>();
    let (x, own_y, w) = (pick(values), pick(y), pick(weights));
    let powers = |first: i32| {
        Matrix::from_fn(x.len(), 2 - first as usize, |i, j| x[i].powi(first + j as i32))
    };
    let fitted = match kind {
        Kind::Ratio => regression(&powers(1), &own_y, &w, 1),
        Kind::Interval => regression(&powers(0), &own_y, &w, 2),
        Kind::Ordinal(ties) => ordinal(&x, &own_y, &w, *ties),
        Kind::Spline(options) => spline(options, values, &x, &own_y, &w),
    };
    let mut out = vec![0.0; y.len()];
    used.iter().zip(fitted).for_each(|(&k, value)| out[k] = value);
    out
}

/// The largest difference among the elements that have a value and a weight.
pub fn worst_difference(a: &[f64], b: &[f64], values: &[f64], weights: &[f64]) -> f64 {
    assert!(a.len() == b.len() && a.iter().all(|value| value.is_finite()));
    let used = (0..a.len()).filter(|&k| weights[k] > 0.0 && !values[k].is_nan());
    used.map(|k| (a[k] - b[k]).abs()).fold(0.0, f64::max)
}

/// Pools adjacent violators. Each block is (sum, weight, members).
fn ordinal(values: &[f64], y: &[f64], weights: &[f64], ties: Ties) -> Vec<f64> {
    let mut order: Vec<usize> = (0..y.len()).collect();
    order.sort_by(|&a, &b| values[a].total_cmp(&values[b]).then(y[a].total_cmp(&y[b])));
    let (mut blocks, mut within) = (Vec::<(f64, f64, usize)>::new(), vec![0.0; y.len()]);
    for unit in order.chunk_by(|&a, &b| ties != Ties::Primary && values[a] == values[b]) {
        let mut block = (
            unit.iter().map(|&k| weights[k] * y[k]).sum::<f64>(),
            unit.iter().map(|&k| weights[k]).sum::<f64>(),
            unit.len(),
        );
        if ties == Ties::Tertiary {
            unit.iter().for_each(|&k| within[k] = y[k] - block.0 / block.1);
        }
        while let Some(&last) = blocks.last().filter(|last| last.0 / last.1 > block.0 / block.1) {
            block = (block.0 + last.0, block.1 + last.1, block.2 + last.2);
            blocks.pop();
        }
        blocks.push(block);
    }
    let levels = blocks.iter().flat_map(|block| std::iter::repeat_n(block.0 / block.1, block.2));
    order.iter().zip(levels).for_each(|(&k, level)| within[k] += level);
    within
}

/// B-spline `j` by the Cox-de Boor recursion. The last interval includes its end.
pub fn b_spline(knots: &[f64], degree: usize, j: usize, x: f64) -> f64 {
    if degree == 0 {
        let at_end = x == knots[knots.len() - 1] && x == knots[j + 1] && knots[j] < x;
        return f64::from(at_end || (knots[j] <= x && x < knots[j + 1]));
    }
    let share = |low: f64, high: f64| if high > low { (x - low) / (high - low) } else { 0.0 };
    share(knots[j], knots[j + degree]) * b_spline(knots, degree - 1, j, x)
        + (1.0 - share(knots[j + 1], knots[j + degree + 1])) * b_spline(knots, degree - 1, j + 1, x)
}

/// The knots come from `all` values, whatever their weight.
fn spline(options: &SplineOptions, all: &[f64], x: &[f64], y: &[f64], w: &[f64]) -> Vec<f64> {
    let mut distinct: Vec<f64> = all.iter().copied().filter(|value| !value.is_nan()).collect();
    distinct.sort_by(f64::total_cmp);
    distinct.dedup();
    let (low, high) =
        (if options.anchor { 0.0 } else { distinct[0] }, distinct[distinct.len() - 1]);
    let inner: Vec<f64> = match options.knots {
        Knots::Given(ref knots) => knots.iter().copied().filter(|&k| k > low && k < high).collect(),
        Knots::Equal(count) => {
            (1..=count).map(|k| low + (high - low) * k as f64 / (count + 1) as f64).collect()
        }
        Knots::Quantile(count) => (1..=count)
            .map(|k| {
                let rank = k * (distinct.len() + 1);
                let (whole, part) = (rank / (count + 1), rank % (count + 1));
                let gap = distinct[whole] - distinct[whole - 1];
                distinct[whole - 1] + gap * part as f64 / (count + 1) as f64
            })
            .collect(),
    };
    let (order, size) = (options.degree + 1, inner.len() + options.degree + 1);
    let knots = [vec![low; order], inner, vec![high; order]].concat();
    let b = Matrix::from_fn(x.len(), size, |i, j| b_spline(&knots, options.degree, j, x[i]));
    let included = |a: usize, b: usize| f64::from(a == b || (options.monotone && a > b));
    let first = usize::from(options.origin && size > 1);
    let design = (b * Matrix::from_fn(size, size, included)).remove_columns(0, first);
    let free = match (options.signed, options.monotone) {
        (true, false) => size,
        (true, true) if first == 0 => 1,
        _ => 0,
    };
    regression(&design, y, w, free)
}

/// Least squares whose coefficients after the first `free` are not negative. It flips the first
/// coefficient that breaks the conditions of a minimum, until none does (Murty's method).
fn regression(design: &Matrix, y: &[f64], weights: &[f64], free: usize) -> Vec<f64> {
    let size = design.ncols();
    let weighted = Matrix::from_fn(y.len(), size, |i, j| weights[i] * design[(i, j)]);
    let gram = weighted.tr_mul(design);
    let products = weighted.tr_mul(&Matrix::from_column_slice(y.len(), 1, y));
    let mut active: Vec<bool> = (0..size).map(|j| j < free).collect();
    loop {
        let cell = |i: usize, j: usize| match active[i] && active[j] {
            true => gram[(i, j)],
            false => f64::from(i == j),
        };
        let rhs = Matrix::from_fn(size, 1, |j, _| f64::from(active[j]) * products[j]);
        let coefficients = Matrix::from_fn(size, size, cell).lu().solve(&rhs).unwrap();
        let slopes = &products - &gram * &coefficients;
        let breaks = |&j: &usize| match active[j] {
            true => coefficients[j] < 0.0,
            false => slopes[j] > 1e-12 * products.amax(),
        };
        match (free..size).find(breaks) {
            Some(j) => active[j] = !active[j],
            None => return (design * coefficients).data.into(),
        }
    }
}
