//! TSPLIB: lines of `KEY: value`, then the weights of the edges in the shape that those declare.

use super::words::{count, Numbers};
use crate::cells::{Line, Lines};
use crate::error::quoted;
use crate::fill::{Filler, Shape};
use crate::job::Job;
use crate::{Content, Error, Result, Table};

fn key_and_value(line: &str) -> (&str, &str) {
    let (key, value) = line.split_once(':').unwrap_or((line, ""));
    (key.trim(), value.trim())
}

pub fn is_at(opening: &[Line]) -> bool {
    let has = |key: &str| opening.iter().any(|line| key_and_value(line.text).0 == key);
    has("DIMENSION") && (has("EDGE_WEIGHT_TYPE") || has("EDGE_WEIGHT_SECTION"))
}

pub fn read(lines: &mut Lines, job: &Job) -> Result<Vec<Table>> {
    let (mut size, mut shape) = (0, Shape::Full);
    while let Some(Line { number, text }) = lines.take()? {
        match key_and_value(text) {
            ("DIMENSION", value) => size = count(value, number)?,
            ("EDGE_WEIGHT_TYPE", kind) if kind != "EXPLICIT" => {
                let message = format!(
                    "this TSPLIB file holds coordinates ({}), not distances. Compute those with \
                     `dist()`.",
                    quoted(kind)
                );
                return Err(Error::at(number, message));
            }
            ("EDGE_WEIGHT_FORMAT", name) => shape = shape_named(name, number)?,
            ("EDGE_WEIGHT_SECTION", _) => {
                let filler = Filler::new(shape, size, number, job)?;
                return Ok(vec![read_weights(lines, filler, job)?]);
            }
            _ => {}
        }
    }
    Err(Error::NoTable("it is a TSPLIB file without an EDGE_WEIGHT_SECTION."))
}

/// One triangle by columns is the other by rows.
fn shape_named(name: &str, line: usize) -> Result<Shape> {
    let diagonal = name.contains("_DIAG");
    match name.replace("_DIAG", "").as_str() {
        "FULL_MATRIX" => Ok(Shape::Full),
        "LOWER_ROW" | "UPPER_COL" => Ok(Shape::Lower { diagonal }),
        "UPPER_ROW" | "LOWER_COL" => Ok(Shape::Upper { diagonal }),
        _ => Err(Error::at(line, format!("{} is no format of explicit weights.", quoted(name)))),
    }
}

fn read_weights(lines: &mut Lines, mut filler: Filler, job: &Job) -> Result<Table> {
    let numbers = Numbers::new(job);
    while let Some(line) = lines.take()? {
        let (key, _) = key_and_value(line.text);
        if key == "EOF" || key.ends_with("_SECTION") {
            break;
        }
        numbers.fill(&mut filler, line)?;
    }
    // A huge number on the diagonal only forbids a tour to stay where it is.
    let mut table = Table { similarity: None, ..filler.finish(None)? };
    if let Content::Matrix(matrix) = &mut table.content {
        matrix.values.iter_mut().step_by(matrix.rows + 1).for_each(|own| *own = 0.0);
    }
    Ok(table)
}
