//! One row of a matrix: its numbers go to the store, and the rest is kept to judge it by.

use super::store::Store;
use crate::cells::{Kind, Row};
use crate::job::Job;
use crate::layout::RowLabels;
use crate::{memory, Error, Result};

/// A row with more than this many numbers for each stray word is no note.
const NUMBERS_PER_STRAY: usize = 2;

/// What a row says beside its numbers.
#[derive(Clone, Default)]
pub struct Entry {
    /// Its position in the store.
    pub row: usize,
    pub line: usize,
    pub label: String,
    /// The cell before the label, which may name the source.
    pub group: Option<String>,
    /// The source that the last title above it names.
    pub source: Option<String>,
    /// The first text among the values, which is an error unless the row is a title or a note.
    pub stray: Option<String>,
    /// A star or cross among the values, and its column.
    pub mark: Option<(usize, String)>,
    /// The row's text, if it could be a title.
    pub title: Option<String>,
    pub has_numbers: bool,
    /// Does it have no value at all, not even a missing one?
    pub is_only_words: bool,
    pub is_prose: bool,
    pub opens_like_note: bool,
}

/// Stores the numbers of a row, and returns the rest of what it says.
pub fn read_row(
    row: &mut Row,
    labels: RowLabels,
    is_spaced: bool,
    values: &mut Vec<f64>,
    store: &mut Store,
    job: &Job,
) -> Result<Entry> {
    let mut entry = Entry { row: store.rows(), line: row.line, ..Entry::default() };
    let mut first = labels.leading_columns();
    let words = row.leading_words();
    if is_spaced && first == 1 {
        row.join_leading_words();
    }
    let mut inline = None;
    match labels {
        RowLabels::None => {}
        RowLabels::Leading { label, .. } => {
            entry.label = row.label(label);
            entry.group = (label > 0).then(|| row.label(0));
            if is_spaced && label > 0 {
                entry.label = row.joined(label..first);
            }
        }
        RowLabels::Inline => {
            inline = row.columns_of(Kind::Text).next();
            entry.label = inline.map(|column| row.label(column)).unwrap_or_default();
        }
    }
    // The label may be repeated on the right.
    let mut end = row.width();
    if end > first && row.is_text(end - 1) && row.label(end - 1) == entry.label {
        end -= 1;
    }
    let is_empty = |column: usize| row.is_blank(column) || Some(column) == inline;
    while end > first && is_empty(end - 1) {
        end -= 1;
    }
    let origin = first;
    while first < end && is_empty(first) {
        first += 1;
    }
    values.clear();
    memory::reserve(values, end.saturating_sub(first))?;
    let (mut numbers, mut strays) = (0, 0);
    for (column, cell) in row.cells.iter().enumerate().take(end).skip(first) {
        values.push(cell.number);
        match cell.kind {
            Kind::Number => numbers += 1,
            Kind::Text if Some(column) != inline => {
                strays += 1;
                entry.stray.get_or_insert_with(|| row.cell(column).to_owned());
            }
            Kind::Mark if entry.mark.is_none() => {
                entry.mark = Some((column - origin, row.cell(column).to_owned()));
            }
            Kind::Mark => return Err(Error::not_a_number(row.line, row.cell(column))),
            _ => {}
        }
    }
    if let Some(stray) = entry.stray.as_ref().filter(|_| numbers > NUMBERS_PER_STRAY * strays) {
        return Err(Error::not_a_number(row.line, stray));
    }
    entry.has_numbers = numbers > 0;
    entry.is_only_words = numbers == 0 && values.len() == strays && row.is_text(0);
    if numbers <= NUMBERS_PER_STRAY * strays.max(1) {
        entry.is_prose = match numbers {
            0 => row.count(Kind::Missing) == 0 && (row.is_prose() || strays > 1),
            _ => row.opens_like_note() || strays > numbers || (strays > 0 && words > numbers + 1),
        };
        entry.opens_like_note = row.opens_like_note();
        let is_lone = is_spaced || row.filled() == 1;
        entry.title = (entry.is_only_words && is_lone).then(|| row.sentence());
    }
    store.push(if values.is_empty() { 0 } else { first - origin }, values, job)?;
    Ok(entry)
}

/// Refuses text among the values.
pub fn refuse_strays(entries: &[Entry]) -> Result<()> {
    // A star or cross may stand on a diagonal: a step right of the last one, or first in its row.
    let mut last_mark = None;
    for (index, entry) in entries.iter().enumerate() {
        if let Some(stray) = &entry.stray {
            return Err(Error::not_a_number(entry.line, stray));
        }
        if let Some((column, mark)) = &entry.mark {
            let is_next = *column == index || last_mark.is_some_and(|last| last + 1 == *column);
            let opens_row =
                *column == 0 && entries.iter().take(2).all(|entry| entry.mark.is_some());
            if !is_next && !opens_row {
                return Err(Error::not_a_number(entry.line, mark));
            }
        }
        last_mark = entry.mark.as_ref().map(|(column, _)| *column);
    }
    Ok(())
}
