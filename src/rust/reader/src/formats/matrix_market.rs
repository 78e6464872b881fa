//! Matrix Market: a banner, the size, and then all cells or a list of them.

use super::words::{count, starts_with_any_case, Numbers};
use crate::cells::{Line, Lines};
use crate::error::big_number;
use crate::fill::{rectangle, Filler, PairList, Shape, Sides, Square};
use crate::job::Job;
use crate::{memory, Content, Error, Result, Table};

pub fn is_at(opening: &[Line]) -> bool {
    starts_with_any_case(opening[0].text, "%%MatrixMarket")
}

pub fn read(lines: &mut Lines, job: &Job) -> Result<Vec<Table>> {
    let banner = lines.opening()[0].text.to_lowercase();
    let says = |word: &str| banner.split_whitespace().any(|own| own == word);
    let unusable = ["pattern", "complex", "skew-symmetric"].into_iter().find(|word| says(word));
    if let Some(kind) = unusable {
        return Err(Error::in_file(format!(
            "it is a {kind} matrix, which holds no dissimilarities."
        )));
    }
    let (sizes, line) = read_sizes(lines)?;
    match sizes[..] {
        [rows, columns, entries] if rows == columns => read_pairs(lines, rows, entries, job),
        [size, columns] if size == columns && says("symmetric") => {
            // The lower triangle by columns is the upper one by rows.
            let mut filler = Filler::new(Shape::Upper { diagonal: true }, size, line, job)?;
            let numbers = Numbers::new(job);
            for_each_line(lines, |line| numbers.fill(&mut filler, line))?;
            Ok(vec![filler.finish(None)?])
        }
        [rows, columns] => read_array(lines, [rows, columns], job),
        [rows, columns, entries] => {
            job.check_objects((rows as f64 * columns as f64).sqrt().ceil() as usize, Some(line))?;
            let mut cells = Vec::new();
            read_entries(lines, [rows, columns], entries, job, |at, value, _| {
                memory::push(&mut cells, (at, value))
            })?;
            job.check_extent([rows, columns], cells.len(), line)?;
            let mut values = memory::filled(rows * columns, f64::NAN)?;
            for ([row, column], value) in cells {
                values[row - 1 + (column - 1) * rows] = value;
            }
            as_table(&values, [rows, columns], job)
        }
        _ => Err(Error::at(line, "the size of the matrix is expected here.")),
    }
}

fn read_sizes(lines: &mut Lines) -> Result<(Vec<usize>, usize)> {
    while let Some(Line { number, text }) = lines.take()? {
        if !text.trim_start().starts_with('%') {
            let sizes = text.split_whitespace().take(4).map(|word| count(word, number));
            return Ok((sizes.collect::<Result<_>>()?, number));
        }
    }
    Err(Error::NoTable("it holds no numbers."))
}

fn for_each_line(lines: &mut Lines, mut take: impl FnMut(Line) -> Result<()>) -> Result<()> {
    while let Some(line) = lines.take()? {
        if !line.text.starts_with('%') {
            take(line)?;
        }
    }
    Ok(())
}

/// Gives `take` the row and column of each entry, counted from 1, its value and its line.
fn read_entries(
    lines: &mut Lines,
    extent: [usize; 2],
    announced: usize,
    job: &Job,
    mut take: impl FnMut([usize; 2], f64, usize) -> Result<()>,
) -> Result<()> {
    let numbers = Numbers::new(job);
    let mut found = 0;
    for_each_line(lines, |Line { number, text }| {
        let mut words = text.split_ascii_whitespace();
        let [row, column, value] = std::array::from_fn(|_| words.next().unwrap_or_default());
        let at = [count(row, number)?, count(column, number)?];
        if !(1..=extent[0]).contains(&at[0]) || !(1..=extent[1]).contains(&at[1]) {
            return Err(Error::at(number, "this cell lies outside the matrix."));
        }
        found += 1;
        take(at, numbers.required(value, number)?, number)
    })?;
    check_count(announced, found)
}

fn check_count(announced: usize, found: usize) -> Result<()> {
    if announced == found {
        return Ok(());
    }
    let (announced, found) = (big_number(announced), big_number(found));
    Err(Error::in_file(format!("it announces {announced} values, but holds {found}.")))
}

fn read_pairs(lines: &mut Lines, size: usize, entries: usize, job: &Job) -> Result<Vec<Table>> {
    let mut list = PairList::new(false, job);
    let source = list.add_source(None)?;
    // A triangle has a place also for an object without pairs.
    if size <= job.options.max_objects {
        (1..=size).try_for_each(|object| list.objects.number(&object.to_string()).map(drop))?;
    }
    read_entries(lines, [size, size], entries, job, |[row, column], value, line| {
        list.push(source, [&row.to_string(), &column.to_string()], [value, f64::NAN], line)
    })?;
    list.finish(Sides::Same)
}

fn read_array(lines: &mut Lines, extent: [usize; 2], job: &Job) -> Result<Vec<Table>> {
    let cells = extent[0].saturating_mul(extent[1]);
    job.check_objects((cells as f64).sqrt().ceil() as usize, None)?;
    let numbers = Numbers::new(job);
    let mut values = Vec::new();
    for_each_line(lines, |Line { number, text }| {
        let mut words = text.split_ascii_whitespace();
        words.try_for_each(|word| memory::push(&mut values, numbers.required(word, number)?))
    })?;
    check_count(cells, values.len())?;
    as_table(&values, extent, job)
}

fn as_table(values: &[f64], [rows, columns]: [usize; 2], job: &Job) -> Result<Vec<Table>> {
    if rows < 2 || columns < 2 {
        return Err(Error::NoTable("it has only one row or column of numbers."));
    }
    let cell = |i: usize, j: usize| values[i + j * rows];
    let table = match rows == columns {
        true => Square { size: rows, labels: None }.finish(cell, None, job)?,
        false => Table::of(Content::Matrix(rectangle([rows, columns], [None, None], cell, job)?)),
    };
    Ok(vec![table])
}
