//! Octave's text format: for each variable its name, type and size in comments, then its rows.

use super::condensed;
use super::words::{count, Numbers};
use crate::cells::{Line, Lines};
use crate::error::{listed, quoted};
use crate::fill::{rectangle, Filler, Shape};
use crate::job::Job;
use crate::{memory, Column, Content, Error, Result, Table};

/// The text after `# key:`.
fn field<'a>(line: &'a str, key: &str) -> Option<&'a str> {
    Some(line.strip_prefix("# ")?.strip_prefix(key)?.strip_prefix(':')?.trim())
}

pub fn is_at(opening: &[Line]) -> bool {
    let comments = || opening.iter().take_while(|line| line.text.starts_with('#'));
    ["name", "type"].iter().all(|key| comments().any(|line| field(line.text, key).is_some()))
}

#[derive(Default)]
struct Variable {
    name: String,
    is_matrix: bool,
    rows: usize,
    columns: usize,
}

/// The variable that `value` names, or else the first square, or else the first matrix.
pub fn read(lines: &mut Lines, job: &Job) -> Result<Vec<Table>> {
    let mut variable = Variable::default();
    let mut names = Vec::new();
    let mut square = None;
    let mut other = None;
    while let Some(Line { number, text }) = lines.take()? {
        if let Some(name) = field(text, "name") {
            variable = Variable { name: name.to_owned(), ..Variable::default() };
        } else if let Some(kind) = field(text, "type") {
            variable.is_matrix = matches!(kind, "matrix" | "float matrix" | "global matrix");
        } else if let Some(rows) = field(text, "rows") {
            variable.rows = count(rows, number)?;
        } else if let Some(columns) = field(text, "columns").filter(|_| variable.is_matrix) {
            variable.columns = count(columns, number)?;
            names.push(quoted(&variable.name));
            let is_wanted = match &job.options.value {
                Some(Column::Named(name)) => *name == variable.name,
                Some(Column::Numbered(position)) => *position == names.len(),
                None => square.is_none(),
            };
            if is_wanted && variable.rows == variable.columns && variable.rows > 1 {
                square = Some((names.len() - 1, read_square(lines, variable.rows, number, job)?));
            } else if is_wanted && other.is_none() {
                let values = read_values(lines, &variable, number, job)?;
                other = Some((names.len() - 1, std::mem::take(&mut variable), values));
            }
        }
    }
    let (chosen, table) = match (square, other) {
        (Some(square), _) => square,
        (None, Some((chosen, variable, values))) => (chosen, as_table(&variable, values, job)?),
        (None, None) if names.is_empty() => {
            return Err(Error::NoTable("it is an Octave file without a plain matrix."))
        }
        (None, None) => {
            let names = listed(names);
            return Err(Error::in_file(format!("`value` must be one of its matrices: {names}.")));
        }
    };
    if names.len() > 1 && job.options.value.is_none() {
        let name = names.remove(chosen);
        let others = listed(names);
        job.chose(format!(
            "The matrix {name} was read, and not {others}. Give `value` for another."
        ));
    }
    Ok(vec![table])
}

fn read_square(lines: &mut Lines, size: usize, line: usize, job: &Job) -> Result<Table> {
    let mut filler = Filler::new(Shape::Full, size, line, job)?;
    let numbers = Numbers::new(job);
    while !filler.is_full() {
        let Some(line) = lines.take()? else { break };
        numbers.fill(&mut filler, line)?;
    }
    filler.finish(None)
}

/// Row by row.
fn read_values(lines: &mut Lines, variable: &Variable, line: usize, job: &Job) -> Result<Vec<f64>> {
    let cells = variable.rows.saturating_mul(variable.columns);
    job.check_values(cells, Some(line))?;
    let numbers = Numbers::new(job);
    let mut values = Vec::new();
    while values.len() < cells {
        let Some(Line { number, text }) = lines.take()? else { break };
        for word in text.split_ascii_whitespace() {
            memory::push(&mut values, numbers.required(word, number)?)?;
        }
    }
    if values.len() != cells {
        return Err(Error::at(line, "the values below do not fill a matrix of this size."));
    }
    Ok(values)
}

fn as_table(variable: &Variable, values: Vec<f64>, job: &Job) -> Result<Table> {
    let extent = [variable.rows, variable.columns];
    if values.is_empty() {
        return Err(Error::NoTable("its matrix is empty."));
    }
    if extent.contains(&1) {
        return condensed::from_values(values, job);
    }
    let cell = |i: usize, j: usize| values[i * variable.columns + j];
    Ok(Table::of(Content::Matrix(rectangle(extent, [None, None], cell, job)?)))
}
