//! `SharedSpace`, `Separate`, `CarrollChang` and `Alscal`.

use smacofrs_core::models::symmetric::Schedule;
use smacofrs_core::models::three_way::{
    Alscal, AlscalState, CarrollChang, CarrollChangState, Plan, Separate, SeparateState,
    SharedSpace, SharedSpaceOptions, SharedSpaceState, Weighting,
};
use smacofrs_core::models::State;
use smacofrs_core::transforms::{Kind, Source, Ties};
use smacofrs_core::Matrix;

use crate::common::Random;
use crate::data::{jittered, kinds, Design, Table, DENSE};
use crate::plain::{self, between, Cell, Majorizer};
use crate::starts::scalar_products;
use crate::stepper::*;
use crate::symmetric::{assert_reports, disparities_at};

const N: usize = 9;
const SOURCES: usize = 3;
const WEIGHTINGS: [Weighting; 2] = [Weighting::Diagonal, Weighting::Full];
const PLANS: [Plan; 3] = [Plan::SpaceOnly, Plan::SpaceFirst, Plan::WeightsFirst];

fn is_free(weighting: Weighting, row: usize, column: usize) -> bool {
    weighting == Weighting::Full || row == column % 2
}

fn planted(weighting: Weighting) -> SharedSpaceState {
    let all = [1.4, 0.3, -0.2, 0.6, 0.7, 0.1, 0.4, 1.3, 1.0, -0.3, 0.2, 0.9];
    let weight = |s: usize, t: usize| if is_free(weighting, s, t) { all[s + 2 * t] } else { 0.0 };
    let conf = plain::centered(&Random(1).matrix(N, 2));
    SharedSpaceState { conf, weights: Matrix::from_fn(2, 2 * SOURCES, weight) }
}

fn space(state: &SharedSpaceState, source: usize) -> Matrix {
    &state.conf * state.weights.columns(2 * source, 2)
}

fn seen(state: &SharedSpaceState, cell: &Cell) -> Matrix {
    between(&state.conf, cell) * state.weights.columns(2 * cell.source, 2)
}

fn exact_tables(truth: &SharedSpaceState, design: Design) -> Vec<Table> {
    let table = |k| Table::of_source(k, N, design, |cell| seen(truth, cell).norm());
    (0..SOURCES).map(table).collect()
}

fn noisy_tables(truth: &SharedSpaceState, design: Design) -> Vec<Table> {
    exact_tables(truth, design).into_iter().map(Table::noisy).collect()
}

/// Noisy tables of each design, with one set of weights for all, and with a mixture of designs.
fn all_designs(truth: &SharedSpaceState) -> Vec<Vec<Table>> {
    let mut all: Vec<_> = DENSE.iter().map(|&design| noisy_tables(truth, design)).collect();
    let mut alike = noisy_tables(truth, Design::Weighted);
    let weights = alike[0].weights.clone();
    alike.iter_mut().for_each(|table| table.weights.clone_from(&weights));
    let mut mixed = noisy_tables(truth, Design::WeightedGaps);
    mixed[1] = noisy_tables(truth, Design::EqualWeights).remove(1);
    all.extend([alike, mixed]);
    all
}

fn sources<'a>(tables: &'a [Table], kind: &Kind) -> Vec<Source<'a>> {
    tables.iter().map(|table| Source::new(table.pairs(), kind, &context()).unwrap()).collect()
}

fn options(weighting: Weighting, plan: Plan) -> SharedSpaceOptions {
    let schedule = Schedule::ALWAYS;
    SharedSpaceOptions { weighting, plan, schedule, resize_start: false, fixed_loss: 0.25 }
}

fn near(truth: &SharedSpaceState) -> SharedSpaceState {
    SharedSpaceState { conf: jittered(&truth.conf, 0.1), weights: truth.weights.clone() }
}

/// All sources' disparities, where source `k` has the configuration `space(k)`.
fn targets(tables: &[Table], kind: &Kind, space: &dyn Fn(usize) -> Matrix) -> Vec<Cell> {
    tables.iter().flat_map(|table| disparities_at(table, kind, &space(table.source))).collect()
}

fn free_weights(weighting: Weighting, state: &mut SharedSpaceState) -> Vec<&mut f64> {
    let all = state.weights.iter_mut().enumerate();
    all.filter(|(k, _)| is_free(weighting, k % 2, k / 2)).map(|(_, weight)| weight).collect()
}

#[test]
fn steps_in_a_shared_space_minimize_the_majorizer_by_blocks_and_then_stress() {
    for weighting in WEIGHTINGS {
        for tables in all_designs(&planted(weighting)) {
            let sources = sources(&tables, &Kind::Ratio);
            let cells = targets(&tables, &Kind::Ratio, &|_| planted(weighting).conf);
            for plan in PLANS {
                println!("{weighting:?}, {plan:?}, {:?}", tables[1].design);
                let model =
                    SharedSpace::new(&sources, options(weighting, plan), &context()).unwrap();
                let mut run = Stepper::begin(&model, near(&planted(weighting)));
                for _ in 0..2 {
                    let majorizer = Majorizer::new(&cells, &run.state, &seen);
                    let new_space =
                        |old| majorizer.minimized(&old, &|s| s.conf.iter_mut().collect());
                    let new_weights =
                        |old| majorizer.minimized(&old, &|s| free_weights(weighting, s));
                    let expected = match plan {
                        Plan::SpaceOnly => new_space(run.state.clone()),
                        Plan::SpaceFirst => new_weights(new_space(run.state.clone())),
                        Plan::WeightsFirst => new_space(new_weights(run.state.clone())),
                    };
                    run.step();
                    assert_same_state(&run.state, &expected);
                }

                let loss = |state: &_| 0.25 + plain::stress(&cells, state, &seen);
                let end = run.settle(&loss).state;
                let gradient = plain::gradient(&end, &|state| loss(state) / tables[0].total());
                let (by_conf, by_weights) = gradient.split_at(end.conf.len());
                assert_vanishes(by_conf);
                for (k, &slope) in by_weights.iter().enumerate() {
                    if plan != Plan::SpaceOnly && is_free(weighting, k % 2, k / 2) {
                        assert_vanishes(&[slope]);
                    }
                }
            }
        }
    }
}

#[test]
fn a_planted_shared_space_is_recovered_from_untransformed_tables() {
    for weighting in WEIGHTINGS {
        for design in DENSE {
            let truth = planted(weighting);
            let tables = exact_tables(&truth, design);
            let cells: Vec<Cell> = tables.iter().flat_map(Table::cells).collect();
            let sources: Vec<_> = tables.iter().map(|t| Source::untransformed(t.pairs())).collect();
            let options = options(weighting, Plan::SpaceFirst);
            let model = SharedSpace::new(&sources, options, &context()).unwrap();
            let weights = Matrix::from_fn(2, 2 * SOURCES, |s, t| f64::from(s == t % 2));
            let start = SharedSpaceState { weights, ..near(&truth) };
            let loss = |state: &_| 0.25 + plain::stress(&cells, state, &seen);
            let end = Stepper::begin(&model, start).settle(&loss).state;
            for k in 0..SOURCES {
                let expected = all_distances(&space(&truth, k));
                assert_near(&all_distances(&end.space_of(k)), &expected, CONVERGED);
            }
        }
    }
}

#[test]
fn each_source_of_a_shared_space_has_its_own_disparities_on_schedule() {
    let truth = planted(Weighting::Diagonal);
    let tables = noisy_tables(&truth, Design::WeightedGaps);
    for kind in kinds() {
        let sources = sources(&tables, &kind);
        let options = SharedSpaceOptions {
            schedule: Schedule { modulus: 3 },
            resize_start: true,
            ..options(Weighting::Diagonal, Plan::WeightsFirst)
        };
        let model = SharedSpace::new(&sources, options, &context()).unwrap();
        let mut run = Stepper::begin(&model, near(&truth));
        let mut cells = targets(&tables, &Kind::Ratio, &|k| space(&truth, k));
        assert_same(plain::best_factor(&cells, &plain::distances(&cells, &run.state, &seen)), 1.0);
        for steps in 1..=6 {
            assert_same(run.loss, 0.25 + plain::stress(&cells, &run.state, &seen));
            run.step();
            assert_eq!(run.may_stop(), steps % 3 == 0);
            if steps % 3 == 0 {
                cells = targets(&tables, &kind, &|k| space(&run.state, k));
            }
        }
        let end = run.state.clone();
        let fits = run.finish();
        for (k, table) in tables.iter().enumerate() {
            let own = disparities_at(table, &kind, &space(&end, k));
            assert_reports(&fits[k], table, &own, &plain::distances(&own, &end, &seen));
        }
    }
}

#[test]
fn a_dimension_without_spread_keeps_its_weights() {
    for weighting in WEIGHTINGS {
        let tables = noisy_tables(&planted(weighting), Design::Complete);
        let sources = sources(&tables, &Kind::Ratio);
        let options = options(weighting, Plan::WeightsFirst);
        let model = SharedSpace::new(&sources, options, &context()).unwrap();
        let mut flat = planted(weighting);
        flat.conf.column_mut(1).fill(0.0);
        let mut run = Stepper::begin(&model, flat.clone());
        run.step();
        assert_same_matrix(&plain::row(&run.state.weights, 1), &plain::row(&flat.weights, 1));
    }
}

fn own_map(state: &SeparateState, cell: &Cell) -> Matrix {
    between(&state.spaces[cell.source], cell)
}

fn separate_start() -> SeparateState {
    let start = near(&planted(Weighting::Full));
    SeparateState { spaces: (0..SOURCES).map(|k| space(&start, k)).collect() }
}

#[test]
fn separate_maps_each_take_their_guttman_steps_on_schedule() {
    for design in DENSE {
        let tables = noisy_tables(&planted(Weighting::Full), design);
        let kind = Kind::Ordinal(Ties::Secondary);
        let sources = sources(&tables, &kind);
        let model = Separate::new(&sources, Schedule { modulus: 3 }, &context()).unwrap();
        let mut run = Stepper::begin(&model, separate_start());
        let start = run.state.conf().clone();
        assert_similar(&start, &separate_start().spaces[0]);
        let mut cells = targets(&tables, &Kind::Ratio, &|_| start.clone());
        assert_same(
            plain::best_factor(&cells, &plain::distances(&cells, &run.state, &own_map)),
            1.0,
        );
        for steps in 1..=6 {
            assert_same(run.loss, plain::stress(&cells, &run.state, &own_map));
            let majorizer = Majorizer::new(&cells, &run.state, &own_map);
            let expected = majorizer.minimized(&run.state, &plain::parameters);
            run.step();
            assert_same_state(&run.state, &expected);
            assert_eq!(run.may_stop(), steps % 3 == 0);
            if steps % 3 == 0 {
                cells = targets(&tables, &kind, &|k| run.state.spaces[k].clone());
            }
        }
        let end = run.state.clone();
        let fields = run.finish();
        assert_eq!(fields.start, start);
        for (k, table) in tables.iter().enumerate() {
            let own = disparities_at(table, &kind, &end.spaces[k]);
            assert_reports(&fields.tables[k], table, &own, &plain::distances(&own, &end, &own_map));
        }
    }
}

#[test]
fn separate_planted_maps_are_recovered() {
    let truth = planted(Weighting::Full);
    let tables = exact_tables(&truth, Design::WeightedGaps);
    let sources = sources(&tables, &Kind::Ratio);
    let cells = targets(&tables, &Kind::Ratio, &|k| space(&truth, k));
    let model = Separate::new(&sources, Schedule::ALWAYS, &context()).unwrap();
    let loss = |state: &_| plain::stress(&cells, state, &own_map);
    let end = Stepper::begin(&model, separate_start()).minimize(&loss).state;
    for k in 0..SOURCES {
        assert_similar(&end.spaces[k], &space(&truth, k));
    }
}

/// Each source's scalar products, in units of the largest dissimilarity.
fn all_products(tables: &[Table]) -> (Vec<Matrix>, f64) {
    let unit = tables.iter().flat_map(|table| table.values.clone()).fold(0.0, f64::max);
    (tables.iter().map(|table| scalar_products(table) / (unit * unit)).collect(), unit)
}

fn unexplained(products: &[Matrix], state: &CarrollChangState, k: usize) -> f64 {
    let weights = Matrix::from_diagonal(&state.weights.row(k).transpose());
    (&products[k] - &state.left * weights * state.right.transpose()).norm_squared()
}

fn strain(products: &[Matrix], state: &CarrollChangState) -> f64 {
    let loss: f64 = (0..SOURCES).map(|k| unexplained(products, state, k)).sum();
    loss / products.iter().map(Matrix::norm_squared).sum::<f64>()
}

fn carroll_chang(tables: &[Table], nonnegative: bool) -> CarrollChang<'_> {
    let values: Vec<&[f64]> = tables.iter().map(|table| &table.values[..]).collect();
    CarrollChang::new(N, &values, nonnegative, &context()).unwrap()
}

/// Are the axes those of `truth`, in any order, direction and length?
#[track_caller]
fn assert_same_axes(found: &Matrix, truth: &Matrix) {
    for axis in truth.column_iter() {
        let cosines = found.column_iter().map(|own| own.normalize().dot(&axis.normalize()).abs());
        assert_near(&[cosines.fold(0.0, f64::max)], &[1.0], SAME);
    }
}

#[test]
fn carroll_chang_descends_to_a_minimum_and_reports_it() {
    let tables = noisy_tables(&planted(Weighting::Diagonal), Design::Complete);
    let (products, unit) = all_products(&tables);
    let model = carroll_chang(&tables, false);
    let start = model.start(2, &context()).unwrap();
    let summed: Matrix = products.iter().sum();
    assert_same_matrix(&(&start * start.transpose()), &crate::starts::best_rank(&summed, 2));

    let run = Stepper::begin(&model, CarrollChangState::new(start));
    let run = run.minimize(&|state| strain(&products, state));
    let end = run.state.clone();
    let fields = run.finish();
    assert_eq!(fields.unit, unit);
    for k in 0..SOURCES {
        let share = unexplained(&products, &end, k) / products[k].norm_squared();
        assert_same(fields.accounted[k], 1.0 - share);
    }
}

#[test]
fn carroll_chang_recovers_planted_axes() {
    let truth = planted(Weighting::Diagonal);
    let tables = exact_tables(&truth, Design::Complete);
    let (products, _) = all_products(&tables);
    for nonnegative in [false, true] {
        let model = carroll_chang(&tables, nonnegative);
        let start = CarrollChangState::new(model.start(2, &context()).unwrap());
        let end = Stepper::begin(&model, start).settle(&|state| strain(&products, state)).state;
        assert_same_axes(&end.left, &truth.conf);
        assert_same_axes(&end.right, &truth.conf);
    }
}

/// The last source is best fitted with a negative weight for the second dimension.
fn tables_with_a_negative_weight() -> Vec<Table> {
    let truth = planted(Weighting::Diagonal);
    let mut tables = exact_tables(&truth, Design::Complete);
    tables[2] = Table::of_source(2, N, Design::Complete, |cell| {
        let difference = between(&truth.conf, cell);
        (difference[0].powi(2) - 0.3 * difference[1].powi(2)).max(0.001).sqrt()
    });
    tables
}

/// At a minimum with non-negative `weights`, which are the last parameters, only a weight of zero
/// has a slope, and that is positive.
#[track_caller]
fn assert_stationary(gradient: &[f64], weights: &Matrix) {
    let (by_others, by_weights) = gradient.split_at(gradient.len() - weights.len());
    assert_vanishes(by_others);
    for (&slope, &weight) in by_weights.iter().zip(weights) {
        assert!(weight >= 0.0);
        assert_vanishes(&[if weight == 0.0 { slope.min(0.0) } else { slope }]);
    }
}

#[test]
fn carroll_chang_keeps_weights_from_being_negative_if_asked() {
    let tables = tables_with_a_negative_weight();
    let (products, _) = all_products(&tables);
    let loss = |state: &_| strain(&products, state);
    let start = CarrollChangState::new(planted(Weighting::Diagonal).conf);
    let signed = carroll_chang(&tables, false);
    let mut run = Stepper::begin(&signed, start.clone()).minimize(&loss);
    let negative = run.projected(run.state.clone());
    assert!(negative.weights.min() < 0.0);

    let model = carroll_chang(&tables, true);
    let mut run = Stepper::begin(&model, start).settle(&loss);
    assert_stationary(&plain::gradient(&run.state, &loss), &run.state.weights);
    assert_eq!(run.projected(negative).weights.min(), 0.0);
}

fn squared_distances(cells: &[Cell], state: &AlscalState) -> Vec<f64> {
    let square = |cell: &Cell| {
        let squares = between(&state.conf, cell).map(|difference| difference * difference);
        squares.dot(&state.weights.row(cell.source))
    };
    cells.iter().map(square).collect()
}

/// The squared disparities. Those of an interval fit are the square of the best line that rises
/// from a non-negative value, which a ternary search over its direction finds.
fn squared_targets(table: &Table, kind: &Kind, squares: &[f64]) -> Vec<Cell> {
    let cells = table.cells();
    let squared_line = |intercept: f64, slope: f64| {
        let line = cells.iter().map(|cell| (intercept + slope * cell.value).powi(2));
        plain::normalized(&plain::with_values(&cells, &line.collect::<Vec<_>>()), 1.0)
    };
    match kind {
        Kind::Ratio => squared_line(0.0, 1.0),
        Kind::Interval => {
            let least = plain::values(&cells).into_iter().fold(f64::MAX, f64::min);
            let at = |slope: f64| squared_line(1.0 - slope - slope * least, slope);
            let (mut low, mut high) = (0.0, 1.0);
            for _ in 0..50 {
                let third = (high - low) / 3.0;
                if plain::misfit(&at(low + third), squares)
                    < plain::misfit(&at(high - third), squares)
                {
                    high -= third;
                } else {
                    low += third;
                }
            }
            at(low)
        }
        _ => plain::disparities(&cells, kind, squares, 1.0),
    }
}

fn squared_sstress(tables: &[Table], kind: &Kind, state: &AlscalState) -> f64 {
    let loss = |table: &Table| {
        let squares = squared_distances(&table.cells(), state);
        plain::misfit(&squared_targets(table, kind, &squares), &squares)
    };
    tables.iter().map(loss).sum::<f64>() / tables.len() as f64
}

#[test]
fn alscal_descends_to_a_minimum_and_reports_it() {
    let truth = planted(Weighting::Diagonal);
    let designs = [Design::Complete, Design::EqualWeights, Design::WeightedGaps];
    for (design, kind) in
        designs.into_iter().cycle().zip(&kinds()[..4]).chain([(designs[2], &Kind::Ratio)])
    {
        for weighted in [false, true] {
            println!("{design:?}, {kind:?}, weighted: {weighted}");
            let tables = noisy_tables(&truth, design);
            let pairs: Vec<_> = tables.iter().map(Table::pairs).collect();
            let model = Alscal::new(&pairs, kind, weighted, &context()).unwrap();
            let start = AlscalState::new(model.start(2, &context()).unwrap());
            let loss = |state: &_| squared_sstress(&tables, kind, state);
            let run = Stepper::begin(&model, start).settle(&|state| loss(state).sqrt());
            let end = run.state.clone();
            let gradient = plain::gradient(&end, &loss);
            if weighted {
                assert_stationary(&gradient, &end.weights);
            } else {
                assert_vanishes(&gradient[..end.conf.len()]);
                assert_eq!(end.weights.min(), end.weights.max());
            }

            let fits = run.finish();
            for (k, table) in tables.iter().enumerate() {
                let squares = squared_distances(&table.cells(), &end);
                let targets = squared_targets(table, kind, &squares);
                assert_same(fits[k].loss, plain::misfit(&targets, &squares));
                let roots: Vec<f64> = targets.iter().map(|cell| cell.value.sqrt()).collect();
                let reported = table.cells_with(fits[k].disparities.as_ref().unwrap());
                assert_near(&plain::values(&reported), &roots, CONVERGED);
                if *kind == Kind::Ratio {
                    assert_same(fits[k].scale, roots[0] / table.values[0]);
                }
            }
        }
    }
}

#[test]
fn alscal_recovers_planted_axes() {
    let truth = planted(Weighting::Diagonal);
    for kind in [Kind::Ratio, Kind::Interval] {
        for design in [Design::Complete, Design::WeightedGaps] {
            let exact = exact_tables(&truth, design);
            let tables: Vec<_> = exact.into_iter().map(|table| table.distorted(&kind)).collect();
            let pairs: Vec<_> = tables.iter().map(Table::pairs).collect();
            let model = Alscal::new(&pairs, &kind, true, &context()).unwrap();
            let mut run = Stepper::begin(&model, AlscalState::new(near(&truth).conf));
            (0..1000).for_each(|_| run.step());
            assert_same(run.loss, 0.0);
            assert_same_axes(&run.state.conf, &truth.conf);
        }
    }
}

#[test]
fn alscal_starts_from_the_mean_squares_less_their_constants() {
    // Three points on a line make the additive constant exact.
    let mut truth = Random(1).matrix(N, 2);
    truth.set_row(2, &((truth.row(0) + truth.row(1)) / 2.0));
    let exact = Table::euclidean(&truth, Design::Complete);
    for kind in [Kind::Ratio, Kind::Interval] {
        let tables = [exact.clone(), exact.clone().distorted(&kind)];
        let pairs: Vec<_> = tables.iter().map(Table::pairs).collect();
        for weighted in [false, true] {
            let model = Alscal::new(&pairs, &kind, weighted, &context()).unwrap();
            let start = model.start(2, &context()).unwrap();
            assert_similar(&start, &truth);
            assert_same(Stepper::begin(&model, AlscalState::new(start)).loss, 0.0);
        }
    }
}

#[test]
fn alscal_keeps_weights_from_being_negative() {
    let tables = tables_with_a_negative_weight();
    let pairs: Vec<_> = tables.iter().map(Table::pairs).collect();
    let model = Alscal::new(&pairs, &Kind::Ratio, true, &context()).unwrap();
    let loss = |state: &_| squared_sstress(&tables, &Kind::Ratio, state);
    let start = AlscalState::new(planted(Weighting::Diagonal).conf);
    let mut run = Stepper::begin(&model, start).settle(&|state| loss(state).sqrt());
    assert_eq!(run.state.weights.min(), 0.0);
    assert_stationary(&plain::gradient(&run.state, &loss), &run.state.weights);
    let mixed = AlscalState { weights: -&run.state.weights, ..run.state.clone() };
    assert_eq!(run.projected(mixed).weights.amax(), 0.0);
}

#[test]
fn a_step_of_alscal_puts_each_coordinate_at_its_lowest_point_twice() {
    // From a random start, some coordinates have two wells.
    for (seed, design) in [(8, Design::EqualWeights), (9, Design::WeightedGaps)] {
        let tables = noisy_tables(&planted(Weighting::Diagonal), design);
        let pairs: Vec<_> = tables.iter().map(Table::pairs).collect();
        let model = Alscal::new(&pairs, &Kind::Ratio, false, &context()).unwrap();
        let mut run = Stepper::begin(&model, AlscalState::new(Random(seed).matrix(N, 2)));
        let cells: Vec<Cell> =
            tables.iter().flat_map(|table| squared_targets(table, &Kind::Ratio, &[])).collect();
        let mut expected = run.state.clone();
        for point in 0..N {
            let own: Vec<Cell> =
                cells.iter().filter(|cell| cell.i == point || cell.j == point).copied().collect();
            for s in [0, 1, 0, 1] {
                let loss = |change: f64| {
                    let mut moved = expected.clone();
                    moved.conf[(point, s)] += change;
                    plain::misfit(&own, &squared_distances(&own, &moved))
                };
                let change = plain::lowest(4.0, &loss);
                expected.conf[(point, s)] += change;
            }
        }
        run.step();
        let expected = plain::centered(&expected.conf);
        assert_near(run.state.conf.as_slice(), expected.as_slice(), CONVERGED);
    }
}
