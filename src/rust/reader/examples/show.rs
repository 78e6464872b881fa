//! Prints in brief what the reader makes of each file: `cargo run --example show FILE...`

use std::path::Path;

use smacofrs_reader::{read_file, Content, Options, Table};

/// How many labels and values are shown.
const SHOWN: usize = 10;

fn first<T>(items: &[T]) -> &[T] {
    &items[..items.len().min(SHOWN)]
}

fn show(table: &Table) {
    let (form, labels, values, weights) = match &table.content {
        Content::Packed(t) => ("triangle", &t.labels[..], &t.values, &t.weights),
        Content::Pairs(t) => ("list", &t.labels[..], &t.values, &t.weights),
        Content::Matrix(t) => {
            ("matrix", t.row_labels.as_deref().unwrap_or_default(), &t.values, &t.weights)
        }
    };
    println!("  {form} of {} values {:?}", values.len(), first(values));
    println!("  {} labels {:?}", labels.len(), first(labels));
    weights.iter().for_each(|weights| println!("  weights {:?}", first(weights)));
    table.name.iter().for_each(|name| println!("  source {name}"));
    table.similarity.iter().for_each(|sign| println!("  similarities: it {sign}"));
}

fn main() {
    for path in std::env::args().skip(1) {
        println!("{path}");
        match read_file(Path::new(&path), &Options::default(), &|_| true) {
            Ok(reading) => {
                reading.tables.iter().for_each(show);
                reading.choices.iter().chain(&reading.doubts).for_each(|note| println!("  {note}"));
            }
            Err(error) => println!("  {error:?}"),
        }
    }
}
