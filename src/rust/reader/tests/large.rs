//! Tables beyond the sample, whose layout must be told from their first rows.

use std::fmt::Write;

use smacofrs_reader::{read_bytes, Content, Error, Options, Packed, Table};

/// A square of this size has more cells than the sample, and so has its triangle.
const SIZE: usize = 760;
/// A list of all pairs of this many objects moves into a triangle on its way.
const LISTED: usize = 420;

fn distance(a: usize, b: usize) -> f64 {
    match a == b {
        true => 0.0,
        false => ((a.min(b) * 7919 + a.max(b) * 104_729) % 99_991 + 1) as f64,
    }
}

fn read(text: &str) -> Vec<Table> {
    read_bytes(text.as_bytes(), &Options::default()).unwrap().tables
}

/// Labels end in the object's number, counted from 1.
fn assert_holds_distances(table: &Table, size: usize, case: &str) {
    let Content::Packed(Packed { labels, values, weights: None }) = &table.content else {
        panic!("{case} gives no plain triangle")
    };
    let number = |label: &String| label.trim_start_matches('s').parse::<usize>().unwrap() - 1;
    let objects: Vec<usize> = labels.iter().map(number).collect();
    assert_eq!(objects.len(), size, "{case}");
    let pairs = (0..size).flat_map(|a| (a + 1..size).map(move |b| (a, b)));
    assert!(
        pairs.map(|(a, b)| distance(objects[a], objects[b])).eq(values.iter().copied()),
        "{case}"
    );
}

#[test]
fn every_matrix_layout_is_told_from_its_first_rows() {
    type Holds = fn(usize, usize) -> bool;
    let shapes: [(&str, Holds); 4] = [
        ("square", |_, _| true),
        ("lower", |i, j| j < i),
        ("lower with diagonal", |i, j| j <= i),
        ("upper", |i, j| j > i),
    ];
    // The prefix of the labels, and whether they are on top and at the side.
    let margins = [
        ("s", true, true),
        ("", true, true),
        ("s", false, true),
        ("s", true, false),
        ("", false, false),
    ];
    for (shape, holds) in shapes {
        for (prefix, top, side) in margins {
            let mut text = String::new();
            if top {
                let labels: Vec<String> = (1..=SIZE).map(|k| format!("{prefix}{k}")).collect();
                writeln!(text, "{}{}", if side { "," } else { "" }, labels.join(",")).unwrap();
            }
            for i in 0..SIZE {
                if side {
                    write!(text, "{prefix}{},", i + 1).unwrap();
                }
                for j in 0..SIZE {
                    if holds(i, j) {
                        write!(text, "{}", distance(i, j) as u32).unwrap();
                    }
                    text.push(if j + 1 < SIZE { ',' } else { '\n' });
                }
            }
            text.push_str("Source: invented\n");
            let case = format!("{shape} {prefix:?} {top} {side}");
            let tables = read_bytes(text.as_bytes(), &Options::default());
            let tables = tables.unwrap_or_else(|error| panic!("{case}: {error}")).tables;
            assert_holds_distances(&tables[0], SIZE, &case);
        }
    }
}

fn list_of(pairs: &[(usize, usize)], prefix: &str) -> String {
    let row = |&(a, b): &(usize, usize)| {
        format!("{prefix}{},{prefix}{},{}\n", a + 1, b + 1, distance(a, b))
    };
    pairs.iter().map(row).collect()
}

fn all_cells() -> Vec<(usize, usize)> {
    (0..LISTED).flat_map(|a| (0..LISTED).map(move |b| (a, b))).collect()
}

#[test]
fn a_long_list_reads_the_same_in_any_order() {
    let half =
        |is_upper| all_cells().into_iter().filter(move |(a, b)| a != b && (a < b) == is_upper);
    let mut shuffled: Vec<_> = half(true).collect();
    shuffled.sort_by_key(|&(a, b)| distance(a, b) as u32);
    let orders = [half(true).collect(), half(false).collect(), all_cells(), shuffled];
    for (k, pairs) in orders.iter().enumerate() {
        for prefix in ["s", ""] {
            let case = format!("order {k} {prefix:?}");
            assert_holds_distances(&read(&list_of(pairs, prefix))[0], LISTED, &case);
        }
    }
}

#[test]
fn what_comes_after_the_sample_still_counts() {
    let list = list_of(&all_cells(), "s");
    let clash = read_bytes(format!("{list}s2,s1,0.5\n").as_bytes(), &Options::default());
    let Err(Error::Unreadable { line, .. }) = clash else { panic!("the clash is not refused") };
    assert_eq!(line, Some(LISTED * LISTED + 1));

    let last = format!("s{LISTED},s1,{}\n", distance(LISTED - 1, 0));
    let asymmetric = read(&list.replace(&last, &format!("s{LISTED},s1,0.5\n")));
    let Content::Matrix(matrix) = &asymmetric[0].content else { panic!("it is symmetric") };
    assert_eq!(matrix.values[LISTED - 1], 0.5);
    assert_eq!(matrix.values[(LISTED - 1) * LISTED], distance(0, LISTED - 1));

    let by_source =
        |name: &str| list.lines().map(|row| format!("{row},{name}\n")).collect::<String>();
    let sources = read(&(by_source("ann") + &by_source("bo")));
    assert_eq!(sources[1].name.as_deref(), Some("bo"));
    assert_holds_distances(&sources[1], LISTED, "the second source");

    let legacy = [list.as_bytes(), b"Z\xfcrich,s1,5\n"].concat();
    let reading = read_bytes(&legacy, &Options::default()).unwrap();
    let Content::Packed(packed) = &reading.tables[0].content else { panic!("no triangle") };
    assert_eq!(packed.labels[LISTED], "Z\u{fc}rich");
}

#[test]
fn a_clique_with_a_long_tail_stays_a_list() {
    let tail: Vec<_> = (LISTED..30_000).map(|a| (a, a - 1)).collect();
    let tables = read(&(list_of(&all_cells(), "s") + &list_of(&tail, "s")));
    let Content::Pairs(pairs) = &tables[0].content else { panic!("no list") };
    assert_eq!(pairs.values.len(), LISTED * (LISTED - 1) + tail.len());
    for (k, &value) in pairs.values.iter().enumerate() {
        assert_eq!(value, distance(pairs.first[k] as usize, pairs.second[k] as usize));
    }
}
