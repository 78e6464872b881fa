//! PHYLIP: the number of objects, then a name and its distances for each. Mash, FastANI, skani,
//! mothur, Clustal Omega and Orange write it too.

use super::identity::mark_any_identities;
use super::words::Numbers;
use crate::cells::{guess_separator, Line, Lines};
use crate::error::big_number;
use crate::fill::{Filler, Shape};
use crate::grid::differ;
use crate::job::Job;
use crate::labels::label_of;
use crate::{memory, Error, Result, Separator, Table};

/// In strict PHYLIP a name has this many characters, and may touch its first number.
const STRICT_NAME: usize = 10;
/// The shape is settled by this many rows.
const ROWS_FOR_SHAPE: usize = 40;
/// Words that Orange writes after the number.
const ORANGE_FLAGS: [&str; 5] = ["labelled", "labeled", "symmetric", "asymmetric", "row_labels"];

const SHAPES: [Shape; 5] = [
    Shape::Full,
    Shape::Lower { diagonal: true },
    Shape::Upper { diagonal: true },
    Shape::Lower { diagonal: false },
    Shape::Upper { diagonal: false },
];

/// The number of objects, if that is all that the line says.
fn announced(line: &str) -> Option<usize> {
    let mut words = line.split_whitespace();
    let digits = words.next().filter(|word| word.bytes().all(|byte| byte.is_ascii_digit()))?;
    words.all(|word| ORANGE_FLAGS.contains(&word)).then(|| digits.parse().unwrap_or(usize::MAX))
}

pub fn is_at(opening: &[Line]) -> bool {
    announced(opening[0].text).is_some_and(|size| size >= 2)
        && !opens_triangle(opening)
        && matches!(guess_separator(opening), Separator::Spaces | Separator::Byte(b'\t'))
}

/// A typed triangle can begin with a whole number too.
fn opens_triangle(opening: &[Line]) -> bool {
    let is_number =
        |word: &str| word == "NA" || word.chars().all(|c| "-+.,0123456789eE".contains(c));
    let counts: Vec<usize> =
        opening.iter().map(|line| line.text.split_whitespace().count()).collect();
    counts.get(1) == Some(&2)
        && counts.windows(2).all(|pair| pair[1] == pair[0] + 1 || pair[1] == 1)
        && opening.iter().all(|line| line.text.split_whitespace().all(is_number))
}

/// How the rows of one file are written.
#[derive(Clone, Copy)]
struct Style {
    size: usize,
    shape: Shape,
    has_names: bool,
    /// May a name end in a number with a fraction, with only a space before the values?
    allows_any_name: bool,
}

/// Gathers the lines of one row, which may be wrapped.
struct Rows<'a> {
    style: Style,
    numbers: &'a Numbers<'a>,
    /// How many rows have been taken.
    count: usize,
    text: String,
    line: usize,
    values: Vec<f64>,
}

impl<'a> Rows<'a> {
    fn new(style: Style, numbers: &'a Numbers<'a>) -> Self {
        Self { style, numbers, count: 0, text: String::new(), line: 0, values: Vec::new() }
    }

    fn expected(&self) -> usize {
        self.style.shape.columns(self.count, self.style.size).len()
    }

    /// Does this line go on with the row that is being gathered?
    fn is_continued_by(&self, line: &str) -> bool {
        let is_value = |word: &str| self.numbers.value(word).is_some();
        if self.text.is_empty() || !line.split_ascii_whitespace().all(is_value) {
            return self.text.is_empty();
        }
        let words = || self.text.split_ascii_whitespace();
        let name_words = usize::from(self.style.has_names);
        let values =
            words().skip(name_words).fold(0, |n, word| if is_value(word) { n + 1 } else { 0 });
        let has_numeric_name = words().next().is_some_and(is_value);
        let is_indented = line.starts_with([' ', '\t']) && !self.text.starts_with([' ', '\t']);
        let is_short = values < self.expected()
            && self
                .split_strictly()
                .is_none_or(|(_, rest)| rest.split_ascii_whitespace().count() < self.expected());
        is_short || (is_indented && !has_numeric_name && announced(line) != Some(self.style.size))
    }

    fn add(&mut self, line: Line) -> Result<()> {
        if self.text.is_empty() {
            self.line = line.number;
        } else {
            self.text.push(' ');
        }
        memory::append(&mut self.text, line.text)
    }

    fn split_strictly(&self) -> Option<(&str, &str)> {
        let (position, _) = self.text.char_indices().nth(STRICT_NAME)?;
        let (name, rest) = self.text.split_at(position);
        let first_value = rest.split(char::is_whitespace).next()?;
        let touches =
            !name.ends_with(char::is_whitespace) && self.numbers.value(first_value).is_some();
        let is_whole_word = name
            .rsplit(char::is_whitespace)
            .next()
            .is_some_and(|word| word.len() < name.len() && self.numbers.value(word).is_some());
        (touches && !is_whole_word).then_some((name, rest))
    }

    /// The ways to part the name from the values, the likeliest first.
    fn splits(&self) -> impl Iterator<Item = (&str, &str)> {
        let text = self.text.trim_start();
        let bare = (!self.style.has_names).then_some(("", text));
        let gap = [text.find('\t'), text.find("  ")].into_iter().flatten().min();
        let at_gap = gap.map(|position| text.split_at(position));
        let by_count = std::iter::once_with(move || {
            let words = text.split_ascii_whitespace().count().checked_sub(self.expected())?;
            let name_end = text.split_ascii_whitespace().take(words).last()?;
            let end = name_end.as_ptr() as usize - text.as_ptr() as usize + name_end.len();
            Some(text.split_at(end)).filter(|(name, _)| self.is_name(name))
        });
        let at_gap = at_gap.filter(|(name, _)| text.contains('\t') || self.numbers_in(name) < 2);
        let named = at_gap.into_iter().chain(by_count.flatten()).chain(self.split_strictly());
        bare.into_iter().chain(named.filter(|_| self.style.has_names))
    }

    /// How many words after the first are numbers.
    fn numbers_in(&self, name: &str) -> usize {
        name.split_ascii_whitespace()
            .skip(1)
            .filter(|word| self.numbers.value(word).is_some())
            .count()
    }

    /// A name may end in a whole number, but must not swallow values.
    fn is_name(&self, name: &str) -> bool {
        let words = || name.split_ascii_whitespace().skip(1);
        let numbers = || words().filter_map(|word| Some((word, self.numbers.value(word)?)));
        let trailing =
            words().fold(0, |n, word| if self.numbers.value(word).is_some() { n + 1 } else { 0 });
        let has_fraction = numbers().any(|(word, _)| word.contains(['.', ',']));
        trailing <= 1 + usize::from(!has_fraction && self.count < 2)
            && (!has_fraction || self.style.allows_any_name)
    }

    /// Ends the row, leaves its numbers in `values`, and returns its name. `None` if it misfits.
    fn take(&mut self) -> Option<String> {
        let mut values = std::mem::take(&mut self.values);
        let expected = self.expected();
        let name = self.splits().find_map(|(name, rest)| {
            values.clear();
            for word in rest.split_ascii_whitespace().take(expected + 1) {
                values.push(self.numbers.value(word)?);
            }
            (values.len() == expected).then(|| label_of(name))
        });
        self.values = values;
        self.text.clear();
        self.count += 1;
        name
    }
}

/// Do the opening rows fit a style, with a diagonal that is zero, missing or constant?
fn fits(style: Style, opening: &[Line], numbers: &Numbers) -> bool {
    let mut rows = Rows::new(style, numbers);
    let mut diagonal = Vec::new();
    for &line in opening {
        if !rows.is_continued_by(line.text) {
            let (row, columns) = (rows.count, style.shape.columns(rows.count, style.size));
            if rows.take().is_none() {
                return false;
            }
            diagonal.extend(columns.contains(&row).then(|| rows.values[row - columns.start]));
            if rows.count == style.size.min(ROWS_FOR_SHAPE) {
                break;
            }
        }
        if rows.add(line).is_err() {
            return false;
        }
    }
    // The opening may end within its last row, unless that is the last of all.
    if rows.count + 1 == style.size && !rows.text.is_empty() && rows.count < ROWS_FOR_SHAPE {
        let (row, columns) = (rows.count, style.shape.columns(rows.count, style.size));
        if rows.take().is_some() && columns.contains(&row) {
            diagonal.push(rows.values[row - columns.start]);
        }
    }
    let is_zero = diagonal.iter().all(|&value| value == 0.0);
    let is_constant = diagonal.iter().all(|&value| !differ(value, diagonal[0]));
    let is_evident = style.shape == Shape::Full && style.has_names;
    rows.count > 0
        && (is_zero || (style.has_names && is_constant) || (is_evident && style.allows_any_name))
}

fn style_of(size: usize, opening: &[Line], numbers: &Numbers, job: &Job) -> Option<Style> {
    let has_diagonal = |shape: &Shape| shape.columns(0, size).contains(&0);
    let is_allowed = |shape: &Shape| {
        *shape == Shape::Full
            || job.options.diagonal.is_none_or(|given| given == has_diagonal(shape))
    };
    let shapes = SHAPES.into_iter().filter(is_allowed);
    let style =
        |shape, has_names, allows_any_name| Style { size, shape, has_names, allows_any_name };
    let bare = shapes.clone().filter(has_diagonal).map(|shape| style(shape, false, false));
    let plain = shapes.clone().map(|shape| style(shape, true, false));
    // In a triangle, a name's last number could as well be a first value.
    let is_certain = |shape: &Shape| *shape == Shape::Full || job.options.diagonal.is_some();
    let lenient = shapes.filter(is_certain).map(|shape| style(shape, true, true));
    bare.chain(plain).chain(lenient).find(|&style| fits(style, opening, numbers))
}

pub fn read(lines: &mut Lines, job: &Job) -> Result<Vec<Table>> {
    let opening = lines.opening();
    let mut header_line = opening[0].number;
    let size = announced(opening[0].text).ok_or_else(|| {
        Error::at(header_line, "a PHYLIP file begins with its number of objects. See `skip`.")
    })?;
    job.check_objects(size, Some(header_line))?;
    let misfit = |line: usize| {
        let message = format!(
            "the first line announces {} objects, but the rows are no square or triangle of that \
             size. See `diagonal`, or give `layout` if this is no PHYLIP file.",
            big_number(size)
        );
        Error::at(line, message)
    };
    let numbers = Numbers::new(job);
    let style = style_of(size, &opening[1..], &numbers, job).ok_or_else(|| misfit(header_line))?;
    lines.drop_first();
    let mut tables = Vec::new();
    // Several matrices follow each other, each under the same count.
    loop {
        let mut filler = Filler::new(style.shape, size, header_line, job)?;
        let mut rows = Rows::new(style, &numbers);
        let mut labels = Vec::new();
        let next_header = loop {
            let line = lines.take()?;
            let is_last = rows.count + 1 == size;
            if !line.is_some_and(|line| rows.is_continued_by(line.text)) {
                if line.is_none() && !is_last {
                    return Err(misfit(header_line));
                }
                labels.push(rows.take().ok_or_else(|| misfit(rows.line))?);
                rows.values.iter().try_for_each(|&value| filler.push(value, rows.line))?;
            }
            match line {
                Some(line) if rows.count < size => rows.add(line)?,
                Some(line) if announced(line.text) == Some(size) => break Some(line.number),
                Some(line) => return Err(misfit(line.number)),
                None => break None,
            }
        };
        tables.push(filler.finish(style.has_names.then_some(labels))?);
        let Some(line) = next_header else { break };
        header_line = line;
    }
    mark_any_identities(&mut tables);
    Ok(tables)
}
