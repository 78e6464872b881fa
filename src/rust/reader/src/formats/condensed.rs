//! A condensed vector, as SciPy's and MATLAB's `pdist` give it: one column or row of all pairs.

use super::words::Numbers;
use crate::cells::{parse_number, Line, Lines};
use crate::error::big_number;
use crate::fill::Square;
use crate::job::Job;
use crate::table::{object_count, pair_count};
use crate::{memory, DecimalMark, Error, Half, Result, Table};

/// The pairs of three objects.
const FEWEST_VALUES: usize = 3;

fn is_value(word: &str) -> bool {
    parse_number(word, DecimalMark::Point).is_some() || matches!(word, "NA" | "nan" | "NaN")
}

fn words(line: &str) -> impl Iterator<Item = &str> {
    line.split([' ', '\t', ',', ';']).filter(|word| !word.is_empty())
}

/// A comment, or the name of the column.
fn is_heading(line: &Line, is_first: bool) -> bool {
    let text = line.text.trim();
    text.starts_with('#') || (is_first && words(text).count() == 1 && !is_value(text))
}

pub fn is_at(opening: &[Line]) -> bool {
    let data = opening.iter().enumerate().filter(|(k, line)| !is_heading(line, *k == 0));
    let data: Vec<&str> = data.map(|(_, line)| line.text.trim()).collect();
    match data[..] {
        [row] => {
            words(row).all(is_value) && words(row).count() >= FEWEST_VALUES && !has_two_marks(row)
        }
        _ => {
            data.len() >= FEWEST_VALUES
                && data.iter().all(|line| is_value(line) && words(line).count() == 1)
        }
    }
}

/// In "1,5;2,5" the commas do not separate.
fn has_two_marks(row: &str) -> bool {
    row.contains(',') && row.replace(", ", ",").contains([' ', '\t', ';'])
}

pub fn read(lines: &mut Lines, job: &Job) -> Result<Vec<Table>> {
    let numbers = Numbers::new(job);
    let most_values = pair_count(job.options.max_objects);
    let mut values = Vec::new();
    let mut is_first = true;
    while let Some(line) = lines.take()? {
        if is_heading(&line, std::mem::take(&mut is_first)) {
            continue;
        }
        for word in words(line.text) {
            if values.len() == most_values {
                let limit = job.options.max_objects;
                let message =
                    format!("it has the pairs of more than `max_objects = {limit}` objects.");
                return Err(Error::at(line.number, message));
            }
            memory::push(&mut values, numbers.required(word, line.number)?)?;
        }
    }
    Ok(vec![from_values(values, job)?])
}

pub fn from_values(mut values: Vec<f64>, job: &Job) -> Result<Table> {
    let count = big_number(values.len());
    let size = object_count(values.len()).ok_or_else(|| {
        Error::in_file(format!(
            "it has one row or column of {count} numbers, which is no triangle of n(n - 1)/2 pairs. \
             Check `sep` and `skip`."
        ))
    })?;
    job.check_objects(size, None)?;
    if job.options.triangle.is_none() {
        job.chose(format!(
            "The {count} numbers were read as the pairs of {} objects, in the order of `dist()`. \
             For a lower triangle row by row, give `triangle = \"lower\"`.",
            big_number(size)
        ));
    }
    let square = Square { size, labels: None };
    if job.options.triangle == Some(Half::Lower) {
        let cell = |i: usize, j: usize| if j < i { values[pair_count(i) + j] } else { f64::NAN };
        return square.finish(cell, None, job);
    }
    values.shrink_to_fit();
    Ok(square.packed(values, None, &[]))
}
