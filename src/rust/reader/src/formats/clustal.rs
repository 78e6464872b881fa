//! Clustal's percent identity matrix: rows such as `2: Brenna 88.00 100.00 78.00`.

use super::words::Numbers;
use crate::cells::{Line, Lines};
use crate::fill::{Filler, Shape};
use crate::job::Job;
use crate::labels::label_of;
use crate::{memory, Error, Result, Table};

fn is_comment(line: &Line) -> bool {
    line.text.trim_start().starts_with('#')
}

pub fn is_at(opening: &[Line]) -> bool {
    let rows = opening.iter().filter(|line| !is_comment(line));
    let rows: Vec<Vec<&str>> =
        rows.take(2).map(|line| line.text.split_whitespace().collect()).collect();
    let [first, second] = &rows[..] else { return false };
    first.len() > 3 && first.len() == second.len() && first[0] == "1:" && second[0] == "2:"
}

pub fn read(lines: &mut Lines, job: &Job) -> Result<Vec<Table>> {
    let opening = lines.opening();
    let first =
        opening.iter().find(|line| !is_comment(line)).ok_or(Error::NoTable("it is empty."))?;
    let size = first.text.split_whitespace().skip(2).count();
    let mut filler = Filler::new(Shape::Full, size, first.number, job)?;
    let numbers = Numbers::new(job);
    let mut labels = Vec::new();
    while let Some(line) = lines.take()? {
        if is_comment(&line) {
            continue;
        }
        let words: Vec<&str> = line.text.split_whitespace().collect();
        if words.len() != size + 2 {
            return Err(Error::at(
                line.number,
                format!("a number, a name and {size} values are expected here."),
            ));
        }
        memory::push(&mut labels, label_of(words[1]))?;
        for word in &words[2..] {
            filler.push(numbers.required(word, line.number)?, line.number)?;
        }
    }
    Ok(vec![filler.finish(Some(labels))?])
}
