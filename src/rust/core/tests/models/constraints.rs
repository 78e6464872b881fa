//! The constraints, each within `Scaling`.

use smacofrs_core::models::constraints::{
    Coefficients, Constrained, Constraint, External, PenalizedSphere, Projection, Quadric, Sphere,
    SurfaceKind,
};
use smacofrs_core::models::symmetric::{Scaling, ScalingOptions};
use smacofrs_core::transforms::{Kind, Source, Ties};
use smacofrs_core::Matrix;

use crate::common::Random;
use crate::data::{jittered, Design, Table, ALL, DENSE};
use crate::plain::{self, between, Cell, Majorizer};
use crate::stepper::*;
use crate::symmetric::normalized_stress;

const N: usize = 12;

fn with_model(table: &Table, constraint: &dyn Constraint, test: impl Fn(&Scaling)) {
    println!("{:?}", table.design);
    let source = Source::new(table.pairs(), &Kind::Ratio, &context()).unwrap();
    test(&Scaling::new(&source, constraint, ScalingOptions::default(), &context()).unwrap());
}

fn targets(table: &Table) -> Vec<Cell> {
    plain::normalized(&table.cells(), table.total())
}

fn near(truth: &Matrix) -> Constrained {
    Constrained::new(jittered(truth, 0.1))
}

/// Defines a constraint: a smooth map from any parameters to a feasible configuration, which
/// leaves a feasible one as it is.
type Feasible<'a> = &'a dyn Fn(&Constrained) -> Matrix;

/// Descends by feasible states to one where no feasible change gains anything.
#[track_caller]
fn minimum(table: &Table, model: &Scaling, start: Constrained, feasible: Feasible) -> Constrained {
    let loss = |state: &Constrained| normalized_stress(table, &Kind::Ratio, &feasible(state));
    let mut run = Stepper::begin(model, start);
    assert_same_matrix(&run.state.conf, &feasible(&run.state));
    assert_same(run.loss, loss(&run.state));

    let mixed = Constrained { conf: jittered(&run.state.conf, 0.01), ..run.state.clone() };
    let projected = run.projected(mixed);
    assert_same_matrix(&projected.conf, &feasible(&projected));

    let end = run.minimize(&loss).state;
    assert_same_matrix(&end.conf, &feasible(&end));
    end
}

/// The checks of [`minimum`] on noisy data, and recovery of `truth` from exact data.
#[track_caller]
fn assert_fits(truth: &Matrix, design: Design, constraint: &dyn Constraint, feasible: Feasible) {
    let exact = Table::euclidean(truth, design);
    with_model(&exact, constraint, |model| {
        assert_similar(&minimum(&exact, model, near(truth), feasible).conf, truth);
    });
    let noisy = exact.noisy();
    with_model(&noisy, constraint, |model| {
        minimum(&noisy, model, near(truth), feasible);
    });
}

fn mean_radius(x: &Matrix) -> f64 {
    x.row_iter().map(|row| row.norm()).sum::<f64>() / x.nrows() as f64
}

fn on_sphere(x: &Matrix) -> Matrix {
    Matrix::from_fn(x.nrows(), x.ncols(), |i, s| x[(i, s)] / x.row(i).norm()) * mean_radius(x)
}

#[test]
fn points_stay_on_a_sphere() {
    for design in DENSE {
        for p in [2, 3] {
            let truth = on_sphere(&Random(1).matrix(N, p));
            assert_fits(&truth, design, &Sphere, &|state| on_sphere(&state.conf));
        }
    }
}

/// `B(X)X`
fn forces(cells: &[Cell], x: &Matrix) -> Matrix {
    let mut forces = x * 0.0;
    for cell in cells {
        let pull = between(x, cell).normalize() * (cell.weight * cell.value);
        for s in 0..x.ncols() {
            forces[(cell.i, s)] += pull[s];
            forces[(cell.j, s)] -= pull[s];
        }
    }
    forces
}

#[test]
fn a_step_on_a_circle_is_ten_cycles_over_the_points() {
    for design in [Design::EqualWeights, Design::WeightedGaps] {
        let table = Table::euclidean(&Random(1).matrix(N, 2), design);
        let cells = targets(&table);
        with_model(&table, &Sphere, |model| {
            let mut run = Stepper::begin(model, Constrained::new(Random(2).matrix(N, 2)));
            let x = run.state.conf.clone();
            let pull = forces(&cells, &x);
            let size = |z: &Matrix| -> f64 {
                let square = |c: &Cell, s: usize| (z[(c.i, s)] - z[(c.j, s)]).powi(2);
                cells.iter().map(|cell| cell.weight * (square(cell, 0) + square(cell, 1))).sum()
            };
            let merit = |z: &Matrix| z.dot(&pull).powi(2) / size(z);
            let starts = [plain::guttman(&cells, &x), x].map(|x| on_sphere(&x) / mean_radius(&x));
            let mut z = starts.into_iter().max_by(|a, b| merit(a).total_cmp(&merit(b))).unwrap();
            let price = merit(&z);
            let placed = |z: &Matrix, i: usize, angle: f64| {
                let mut z = z.clone();
                (z[(i, 0)], z[(i, 1)]) = angle.sin_cos();
                z
            };
            for i in (0..N).cycle().take(10 * N) {
                let cost = |angle: f64| {
                    let moved = placed(&z, i, angle);
                    price * size(&moved) - moved.dot(&pull).powi(2)
                };
                z = placed(&z, i, plain::lowest(std::f64::consts::PI, &cost));
            }
            run.step();
            let expected = &z * (z.dot(&pull) / size(&z));
            assert_near(run.state.conf.as_slice(), expected.as_slice(), CONVERGED);
        });
    }
}

#[test]
fn a_point_at_the_centre_is_put_on_the_sphere() {
    let mut conf = Random(1).matrix(N, 2);
    let table = Table::euclidean(&conf, Design::Complete);
    conf.row_mut(3).fill(0.0);
    with_model(&table, &Sphere, |model| {
        let start = Stepper::begin(model, Constrained::new(conf.clone())).state.conf;
        assert_same_matrix(&start, &on_sphere(&start));
    });
}

#[test]
fn a_penalty_draws_points_to_a_sphere() {
    const PENALTY: f64 = 7.0;
    let truth = on_sphere(&Random(1).matrix(N, 3));
    for design in ALL {
        for is_noisy in [false, true] {
            let exact = Table::euclidean(&truth, design);
            let table = if is_noisy { exact.noisy() } else { exact };
            let cells = targets(&table);
            let gap = |x: &Matrix, from: &Matrix| PENALTY * (x - on_sphere(from)).norm_squared();
            let loss = |state: &Constrained| {
                let x = &state.conf;
                (plain::stress(&cells, x, &between) + gap(x, x)) / table.total()
            };
            with_model(&table, &PenalizedSphere { penalty: PENALTY }, |model| {
                let mut run = Stepper::begin(model, near(&truth));
                assert_same(run.loss, loss(&run.state));
                let old = run.state.conf.clone();
                assert_same_matrix(&old, &plain::centered(&old));
                let majorizer = Majorizer::new(&cells, &old, &between);
                run.step();
                let bound =
                    |state: &Constrained| majorizer.value(&state.conf) + gap(&state.conf, &old);
                // For listed pairs the solve is iterative, and ends early.
                if design != Design::Listed {
                    assert_vanishes(&plain::gradient(&run.state, &bound));
                }

                let run = run.minimize(&loss);
                if !is_noisy {
                    assert_similar(&run.state.conf, &truth);
                }
                let raw_stress = plain::stress(&cells, &run.state.conf, &between);
                assert_same(run.finish().loss, raw_stress);
            });
        }
    }
}

fn on_quadric(kind: SurfaceKind, state: &Constrained) -> Matrix {
    let mut x = state.conf.clone();
    let last = x.ncols() - 1;
    for mut point in x.row_iter_mut() {
        let term = |s: usize| state.shape[s].exp() * point[s].powi(2);
        let leading: f64 = (0..last).map(term).sum();
        let trailing = term(last);
        match kind {
            SurfaceKind::Ellipse => point /= (leading + trailing).sqrt(),
            SurfaceKind::Hyperbola => {
                let factor = ((1.0 + trailing) / leading).sqrt();
                point.columns_mut(0, last).scale_mut(factor);
            }
            SurfaceKind::Parabola => point[last] = leading,
        }
    }
    x
}

fn planted_quadric(kind: SurfaceKind, p: usize) -> Matrix {
    let shape = Matrix::from_fn(p, 1, |s, _| 0.6 * s as f64);
    on_quadric(kind, &Constrained { shape, ..Constrained::new(Random(4).matrix(16, p) * 2.5) })
}

const SURFACES: [SurfaceKind; 3] =
    [SurfaceKind::Ellipse, SurfaceKind::Hyperbola, SurfaceKind::Parabola];

#[test]
fn points_stay_on_a_quadric() {
    for kind in SURFACES {
        for (p, design) in [(2, Design::Complete), (2, Design::Listed), (3, Design::WeightedGaps)] {
            println!("{kind:?} in {p} dimensions");
            let feasible = |state: &Constrained| on_quadric(kind, state);
            assert_fits(&planted_quadric(kind, p), design, &Quadric { kind }, &feasible);
        }
    }
}

#[test]
fn the_first_quadric_passes_through_points_that_lie_on_one() {
    for kind in SURFACES {
        for p in [2, 3] {
            println!("{kind:?} in {p} dimensions");
            let truth = planted_quadric(kind, p);
            let table = Table::euclidean(&truth, Design::Complete);
            let square = Random(6).matrix(p, p);
            let turn = (&square + square.transpose()).symmetric_eigen().eigenvectors;
            with_model(&table, &Quadric { kind }, |model| {
                let start = Constrained::new((&truth * &turn).add_scalar(3.0));
                assert_similar(&Stepper::begin(model, start).state.conf, &truth);
            });
        }
    }
}

/// The free dimensions beside `Z C`.
fn linear_in(z: &Matrix, form: Coefficients, state: &Constrained) -> Matrix {
    let mut c = state.coefficients.clone();
    if form == Coefficients::Diagonal {
        c = Matrix::from_diagonal(&c.diagonal());
    }
    let mut x = state.conf.clone();
    let free = x.ncols() - c.ncols();
    x.columns_mut(free, c.ncols()).copy_from(&(z * c));
    x
}

/// Centred variables with ties, and a map with two dimensions that are linear in them.
fn planted_external(form: Coefficients, free: usize) -> (Matrix, Matrix) {
    let mut random = Random(1);
    let count = if form == Coefficients::Full { 3 } else { 2 };
    let z = plain::centered(&random.matrix(N, count).map(|value| (5.0 * value).round() / 5.0));
    let coefficients = Matrix::identity(count, 2) + random.matrix(count, 2);
    let state = Constrained { coefficients, ..Constrained::new(random.matrix(N, free + 2)) };
    let truth = linear_in(&z, form, &state);
    (z, truth)
}

const FORMS: [Coefficients; 2] = [Coefficients::Diagonal, Coefficients::Full];

#[test]
fn dimensions_stay_linear_in_external_variables() {
    for form in FORMS {
        for free in [0, 1] {
            let (z, truth) = planted_external(form, free);
            let given = z.add_scalar(5.0);
            let external = External::new(&given, &Kind::Ratio, form, free, &context()).unwrap();
            let feasible = |state: &Constrained| linear_in(&z, form, state);
            for design in [Design::Complete, Design::WeightedGaps] {
                assert_fits(&truth, design, &external, &feasible);

                let table = Table::euclidean(&truth, design).noisy();
                let cells = targets(&table);
                let geometry = |state: &Constrained, cell: &Cell| between(&feasible(state), cell);
                with_model(&table, &external, |model| {
                    let mut run = Stepper::begin(model, near(&truth));
                    let majorizer = Majorizer::new(&cells, &run.state, &geometry);
                    let expected = majorizer.minimized(&run.state, &plain::parameters);
                    run.step();
                    assert_same_matrix(&run.state.conf, &feasible(&expected));
                });
            }
        }
    }
}

#[test]
fn missing_values_of_external_variables_are_estimated() {
    for form in FORMS {
        let (z, truth) = planted_external(form, 0);
        let mut given = z.clone();
        given[(2, 0)] = f64::NAN;
        let external = External::new(&given, &Kind::Interval, form, 0, &context()).unwrap();
        // The known values keep their proportions, and the missing one is free.
        let feasible = |state: &Constrained| {
            let own = state.variables.column(0);
            let other = (3..N).find(|&i| z[i] != z[0]).unwrap();
            let slope = (own[other] - own[0]) / (z[other] - z[0]);
            let mut completed = z.clone();
            for i in 0..N {
                completed[i] = if i == 2 { own[i] } else { own[0] + slope * (z[i] - z[0]) };
            }
            linear_in(&completed, form, state)
        };
        for design in [Design::Complete, Design::WeightedGaps, Design::Listed] {
            assert_fits(&truth, design, &external, &feasible);
        }
    }
}

#[test]
fn ordinal_variables_are_transformed_to_fit() {
    for form in FORMS {
        let (z, truth) = planted_external(form, 0);
        let given = z.map(|value| (3.0 * value).exp());
        let kind = Kind::Ordinal(Ties::Secondary);
        let external = External::new(&given, &kind, form, 0, &context()).unwrap();
        for design in [Design::Complete, Design::WeightedGaps] {
            // The planted variables are admissible, so at the end the order binds nowhere.
            let table = Table::euclidean(&truth, design);
            with_model(&table, &external, |model| {
                let feasible = |state: &Constrained| linear_in(&state.variables, form, state);
                let end = minimum(&table, model, near(&truth), &feasible);
                assert_similar(&end.conf, &truth);
                let lengths = plain::centered(&given);
                for (s, found) in end.variables.column_iter().enumerate() {
                    assert_same(found.norm(), lengths.column(s).norm());
                    for (i, j) in (0..N).flat_map(|i| (0..N).map(move |j| (i, j))) {
                        assert!(given[(i, s)] >= given[(j, s)] || found[i] <= found[j]);
                    }
                }
            });
        }
    }
}

#[test]
fn a_projection_is_applied_to_each_guttman_transform() {
    // Two points share their first coordinate. Under equal weights their mean is the nearest.
    let tied = |x: &Matrix| {
        let mut x = x.clone();
        x[0] = (x[0] + x[1]) / 2.0;
        x[1] = x[0];
        x
    };
    let projection = Projection { nearest: |x: &Matrix| Ok(tied(x)) };
    let truth = tied(&Random(1).matrix(N, 2));
    assert_fits(&truth, Design::Complete, &projection, &|state| tied(&state.conf));

    let table = Table::euclidean(&truth, Design::WeightedGaps).noisy();
    with_model(&table, &projection, |model| {
        let mut run = Stepper::begin(model, near(&truth));
        let expected = tied(&plain::guttman(&targets(&table), &run.state.conf));
        run.step();
        assert_same_matrix(&run.state.conf, &expected);
    });
}
