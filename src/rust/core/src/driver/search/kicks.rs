//! Random changes to a part of a map, of the kinds by which local minima differ.

use crate::{Matrix, Random};

#[derive(Clone, Copy)]
enum Kick {
    /// Two points change places.
    Swap,
    /// A group goes to the other side of the map.
    Cross,
    /// A group is mirrored where it lies.
    Flip,
    /// A group is stirred.
    Stir,
}

const KICKS: [Kick; 4] = [Kick::Swap, Kick::Cross, Kick::Flip, Kick::Stir];

/// Changes the points around a random one.
pub fn kick(x: &mut Matrix, random: &mut Random) {
    let (n, p) = x.shape();
    if n < 2 {
        return;
    }
    let object = random.below(n);
    let distances: Vec<f64> = (0..n).map(|i| x.row(i).metric_distance(&x.row(object))).collect();
    let mut nearest: Vec<usize> = (0..n).collect();
    nearest.sort_by(|&a, &b| distances[a].total_cmp(&distances[b]));
    // From one to half of the points. Small groups are more likely than large ones.
    let size = (n as f64 / 2.0).powf(random.uniform()) as usize;
    let group = &nearest[..=size];
    match KICKS[random.below(KICKS.len())] {
        Kick::Swap => x.swap_rows(object, nearest[1 + random.below(n - 1)]),
        Kick::Cross => mirror(x, &nearest[..size], &nearest, random),
        Kick::Flip => mirror(x, group, group, random),
        Kick::Stir => {
            let radius = distances[nearest[size]];
            for &i in group {
                for s in 0..p {
                    x[(i, s)] += radius * random.normal();
                }
            }
        }
    }
}

/// Mirrors `group` in a random plane through the centre of the points `around`.
fn mirror(x: &mut Matrix, group: &[usize], around: &[usize], random: &mut Random) {
    let centre = x.select_rows(around).row_mean();
    let mut normal = centre.clone();
    random.on_sphere(1.0, normal.as_mut_slice());
    for &i in group {
        let height = (x.row(i) - &centre).dot(&normal);
        let mut row = x.row_mut(i);
        row -= &normal * (2.0 * height);
    }
}
