//! Exact scaling in one dimension.
//!
//! For a given order of the objects the best coordinates solve `V x = t`, where
//! `t_i` sums `w delta` over the objects before i, less that over those after it.
//! The best order maximizes `t'x`.

use crate::linalg::{as_column, Laplacian};
use crate::pairs::{position, Pairs};
use crate::{ensure, memory, Context, Matrix, Result};

pub const MAX_OBJECTS: usize = 20;
/// Unequal weights couple the objects, so all orders must be tried.
pub const MAX_WEIGHTED_OBJECTS: usize = 11;

/// The coordinates of least stress.
pub fn best_line(pairs: &Pairs, context: &Context) -> Result<Matrix> {
    let (n, uniform) = (pairs.graph.objects, pairs.graph.uniform_weight().is_some());
    ensure(
        pairs.graph.edges.is_none()
            && n <= if uniform { MAX_OBJECTS } else { MAX_WEIGHTED_OBJECTS },
        "there are too many objects for exact scaling",
    )?;
    let pull = |i: usize, j: usize| {
        if i == j {
            0.0
        } else {
            pairs.graph.weights.at(position(n, i, j)) * pairs.values[position(n, i, j)]
        }
    };
    let pulls = Matrix::from_fn(n, n, pull);
    let unit = pulls.amax();
    ensure(unit > 0.0, "all dissimilarities are zero")?;
    let sums = SubsetSums::new(&(pulls / unit));
    let laplacian = Laplacian::factored(pairs.graph.borrowed(), 0.0, context)?;
    let identity = Matrix::identity(n, n);
    let inverse = laplacian.solve(&identity, &identity, context)?;
    let mut best = (f64::NEG_INFINITY, vec![0.0; n]);
    if uniform {
        best.1 = by_subsets(&sums, context)?;
    } else {
        by_orders(&sums, &inverse, 0, 0.0, &mut vec![0.0; n], &mut best, context)?;
    }
    Ok(crate::starts::oriented(inverse * as_column(best.1) * unit))
}

/// Each object's sum over any subset, from tables for the subset's two halves.
struct SubsetSums {
    n: usize,
    halves: [Matrix; 2],
}

impl SubsetSums {
    const HALF: usize = MAX_OBJECTS / 2;

    fn new(pulls: &Matrix) -> Self {
        let n = pulls.nrows();
        let table = |first: usize| {
            let members = Self::HALF.min(n.saturating_sub(first));
            Matrix::from_fn(n, 1 << members, |i, set| {
                (0..members).filter(|j| set >> j & 1 == 1).map(|j| pulls[(i, first + j)]).sum()
            })
        };
        Self { n, halves: [table(0), table(Self::HALF)] }
    }

    /// `t_i` when the objects in `before` precede i.
    #[inline]
    fn balance(&self, i: usize, before: usize) -> f64 {
        let over = |set: usize| {
            self.halves[0][(i, set & ((1 << Self::HALF) - 1))]
                + self.halves[1][(i, set >> Self::HALF)]
        };
        2.0 * over(before) - over((1 << self.n) - 1)
    }
}

/// Dynamic programming: under equal weights an object's share depends only on the set before it.
fn by_subsets(sums: &SubsetSums, context: &Context) -> Result<Vec<f64>> {
    let n = sums.n;
    let mut best: Vec<(f64, u8)> = memory::zeros(1 << n)?;
    for set in 1..best.len() {
        if set % 4096 == 0 {
            context.check()?;
        }
        let members = (0..n).filter(|i| set >> i & 1 == 1);
        let merits = members
            .map(|i| (best[set ^ 1 << i].0 + sums.balance(i, set ^ 1 << i).powi(2), i as u8));
        best[set] = merits.max_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default();
    }
    let (mut balances, mut set) = (vec![0.0; n], best.len() - 1);
    while set != 0 {
        let last = usize::from(best[set].1);
        set ^= 1 << last;
        balances[last] = sums.balance(last, set);
    }
    Ok(balances)
}

fn by_orders(
    sums: &SubsetSums,
    inverse: &Matrix,
    before: usize,
    merit: f64,
    balances: &mut Vec<f64>,
    best: &mut (f64, Vec<f64>),
    context: &Context,
) -> Result<()> {
    let placed = before.count_ones() as usize;
    if placed == sums.n && merit > best.0 {
        *best = (merit, balances.clone());
    } else if placed == 3 {
        context.check()?;
    }
    // Of an order and its mirror image, only the one with object 0 before object 1 is tried.
    for i in (0..sums.n).filter(|&i| before >> i & 1 == 0 && (i != 1 || before & 1 == 1)) {
        let own = sums.balance(i, before);
        let gain = own
            * (own * inverse[(i, i)]
                + 2.0 * crate::pairs::lanes::dot(crate::linalg::axis(inverse, i), balances));
        balances[i] = own;
        by_orders(sums, inverse, before | 1 << i, merit + gain, balances, best, context)?;
        balances[i] = 0.0;
    }
    Ok(())
}
