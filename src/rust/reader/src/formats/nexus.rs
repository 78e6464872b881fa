//! The DISTANCES block of a NEXUS file, with the labels of its TAXA block if it has none.

use super::words::{count, starts_with_any_case, Brackets, Numbers};
use crate::cells::{Line, Lines};
use crate::error::quoted;
use crate::fill::{Filler, Shape};
use crate::job::Job;
use crate::labels::label_of;
use crate::{memory, Error, Result, Table};

pub fn is_at(opening: &[Line]) -> bool {
    starts_with_any_case(opening[0].text, "#nexus")
}

/// The words of a file without its comments. `;` and `=` are words of their own.
struct Words<'a, 'b> {
    lines: &'a mut Lines<'b>,
    brackets: Brackets,
    /// What is left of the current line, last word first.
    rest: Vec<String>,
    line: usize,
}

impl Words<'_, '_> {
    fn take(&mut self) -> Result<Option<String>> {
        while self.rest.is_empty() {
            let Some(line) = self.lines.take()? else { return Ok(None) };
            self.line = line.number;
            self.rest = split(&self.brackets.strip(line.text, Some('\'')));
            self.rest.reverse();
        }
        Ok(self.rest.pop())
    }

    /// The next word of a command, or `None` at its end.
    fn argument(&mut self) -> Result<Option<String>> {
        Ok(self.take()?.filter(|word| word != ";"))
    }

    /// The same, and `None` also at the end of the line.
    fn argument_in_line(&mut self) -> Option<String> {
        self.rest.last().filter(|word| *word != ";")?;
        self.rest.pop()
    }

    fn arguments(&mut self) -> Result<Vec<String>> {
        let mut words = Vec::new();
        while let Some(word) = self.argument()? {
            memory::push(&mut words, word)?;
        }
        Ok(words)
    }
}

/// Quoted words keep their quotes, so that a label is never taken for a `;`.
fn split(line: &str) -> Vec<String> {
    let mut words = vec![String::new()];
    let mut is_quoted = false;
    for c in line.chars() {
        is_quoted ^= c == '\'';
        match words.last_mut() {
            Some(word) if is_quoted || !(c.is_whitespace() || c == ';' || c == '=') => word.push(c),
            _ => words.extend([c.to_string().trim().to_owned(), String::new()]),
        }
    }
    words.retain(|word| !word.is_empty());
    words
}

fn unquoted(word: &str) -> String {
    let inner = word.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\''));
    label_of(&inner.map_or(word.to_owned(), |inner| inner.replace("''", "'")))
}

/// What the FORMAT command says.
struct Format {
    shape: Shape,
    has_labels: bool,
    is_interleaved: bool,
    missing: String,
}

impl Format {
    fn new(words: &[String]) -> Self {
        let words: Vec<String> = words.iter().map(|word| word.to_lowercase()).collect();
        let is_off = |name: &str| {
            let denies = |k: usize| words[k] == "no" && (k == 0 || words[k - 1] != "=");
            words.contains(&format!("no{name}"))
                || setting(&words, name) == Some("no")
                || (1..words.len()).any(|k| words[k] == name && denies(k - 1))
        };
        let diagonal = !is_off("diagonal");
        Self {
            shape: match setting(&words, "triangle") {
                Some("both") => Shape::Full,
                Some("upper") => Shape::Upper { diagonal },
                _ => Shape::Lower { diagonal },
            },
            has_labels: !is_off("labels"),
            is_interleaved: words.iter().any(|word| word == "interleave") && !is_off("interleave"),
            missing: setting(&words, "missing").unwrap_or("?").to_owned(),
        }
    }
}

/// The word after `name =`.
fn setting<'a>(words: &'a [String], name: &str) -> Option<&'a str> {
    let found = words.windows(3).find(|w| w[0].eq_ignore_ascii_case(name) && w[1] == "=");
    found.map(|words| words[2].as_str())
}

pub fn read(lines: &mut Lines, job: &Job) -> Result<Vec<Table>> {
    let mut words = Words { lines, brackets: Brackets::default(), rest: Vec::new(), line: 1 };
    // The first word names the format.
    words.take()?;
    let (mut size, mut taxa) = (None, None);
    let mut format = Format::new(&[]);
    let mut in_distances = false;
    let mut tables = Vec::new();
    while let Some(command) = words.take()? {
        match command.to_lowercase().as_str() {
            ";" => {}
            "begin" => {
                in_distances = words.arguments()?.concat().eq_ignore_ascii_case("distances");
                format = Format::new(&[]);
            }
            "dimensions" => {
                let arguments = words.arguments()?;
                let given = setting(&arguments, "ntax").map(|word| count(word, words.line));
                size = given.transpose()?.or(size);
            }
            "taxlabels" => {
                taxa =
                    Some(words.arguments()?.iter().map(|word| unquoted(word)).collect::<Vec<_>>());
            }
            "format" => format = Format::new(&words.arguments()?),
            "matrix" if in_distances => {
                let size = size.or(taxa.as_ref().map(Vec::len));
                let size = size.ok_or_else(|| Error::at(words.line, "NTAX is not given."))?;
                tables.push(read_matrix(&mut words, &format, size, taxa.clone(), job)?);
            }
            _ => while words.argument()?.is_some() {},
        }
    }
    if tables.is_empty() {
        return Err(Error::NoTable("it is a NEXUS file without a DISTANCES block."));
    }
    Ok(tables)
}

fn read_matrix(
    words: &mut Words,
    format: &Format,
    size: usize,
    taxa: Option<Vec<String>>,
    job: &Job,
) -> Result<Table> {
    let mut filler = Filler::new(format.shape, size, words.line, job)?;
    let numbers = Numbers::new(job);
    let value = |word: &str, line| match word.eq_ignore_ascii_case(&format.missing) {
        true => Ok(f64::NAN),
        false => numbers.required(word, line),
    };
    if !format.has_labels {
        while let Some(word) = words.argument()? {
            filler.push(value(&word, words.line)?, words.line)?;
        }
        return filler.finish(taxa);
    }
    let mut labels: Vec<String> = Vec::new();
    // Interleaved, each line has a label and some more of that row's values.
    let mut rows: Vec<Vec<f64>> = Vec::new();
    while let Some(word) = words.argument()? {
        let label = unquoted(&word);
        let earlier = labels.iter().position(|other| format.is_interleaved && *other == label);
        let row = earlier.unwrap_or(labels.len());
        if row == size {
            let message = format!("{} follows the last of the {size} rows.", quoted(&label));
            return Err(Error::at(words.line, message));
        }
        if earlier.is_none() {
            labels.push(label);
            rows.push(Vec::new());
        }
        if format.is_interleaved {
            while let Some(word) = words.argument_in_line() {
                memory::push(&mut rows[row], value(&word, words.line)?)?;
            }
            continue;
        }
        for _ in format.shape.columns(row, size) {
            let Some(word) = words.argument()? else { return filler.finish(None) };
            filler.push(value(&word, words.line)?, words.line)?;
        }
    }
    for value in rows.into_iter().flatten() {
        filler.push(value, words.line)?;
    }
    filler.finish(Some(labels))
}
