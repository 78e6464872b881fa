//! MEGA's distance files: statements after `!`, a line `#name` for each object, then a triangle.

use super::words::{starts_with_any_case, Brackets, Numbers};
use crate::cells::{Line, Lines};
use crate::fill::{Filler, Shape};
use crate::job::Job;
use crate::labels::label_of;
use crate::{memory, Error, Result, Table};

pub fn is_at(opening: &[Line]) -> bool {
    // MEGA's export as text has the names, but no first line of its own.
    let lists_first_name = |line: &Line| line.text.replace(' ', "").starts_with("[1]#");
    opening[0].text.trim().eq_ignore_ascii_case("#mega") || opening.iter().any(lists_first_name)
}

pub fn read(lines: &mut Lines, job: &Job) -> Result<Vec<Table>> {
    let numbers = Numbers::new(job);
    let mut brackets = Brackets::default();
    let mut preamble = String::new();
    let mut labels = Vec::new();
    let mut filler = None;
    let mut in_statement = false;
    while let Some(Line { number, text }) = lines.take()? {
        let text = brackets.strip(text, None);
        let text = text.trim();
        if text.is_empty() || text.eq_ignore_ascii_case("#mega") {
            continue;
        }
        if let Some(name) = text.strip_prefix('#') {
            in_statement = false;
            job.check_objects(labels.len() + 1, Some(number))?;
            memory::push(&mut labels, without_group(name))?;
        } else if labels.is_empty() || in_statement || text.starts_with('!') {
            in_statement = (in_statement || text.starts_with('!')) && !text.ends_with(';');
            memory::append(&mut preamble, &text.to_lowercase().replace([' ', '-'], ""))?;
        } else {
            let filler = match &mut filler {
                Some(filler) => filler,
                None => filler.insert(Filler::new(shape(&preamble)?, labels.len(), number, job)?),
            };
            // A table may be followed by its caption.
            if filler.is_full() && text.starts_with(char::is_alphabetic) {
                break;
            }
            for word in text.split_ascii_whitespace() {
                let is_not_computed = starts_with_any_case(word, "n/c");
                let value =
                    if is_not_computed { f64::NAN } else { numbers.required(word, number)? };
                filler.push(value, number)?;
            }
        }
    }
    let filler = filler.ok_or(Error::NoTable("it is a MEGA file without distances."))?;
    Ok(vec![filler.finish(Some(labels))?])
}

/// `preamble` is in lower case and without spaces.
fn shape(preamble: &str) -> Result<Shape> {
    if preamble.contains("datatype=") && !preamble.contains("datatype=distance") {
        return Err(Error::NoTable("it is a MEGA file of sequences, not of distances."));
    }
    Ok(match preamble.contains("upperright") {
        true => Shape::Upper { diagonal: false },
        false => Shape::Lower { diagonal: false },
    })
}

/// A name may end in its group, as in `Arlow_{north}`.
fn without_group(name: &str) -> String {
    match name.split_once('{') {
        Some((name, _)) => label_of(name.trim_end_matches('_')),
        None => label_of(name),
    }
}
