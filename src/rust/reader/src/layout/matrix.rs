//! Where the rows of a matrix have their labels.

use foldhash::HashSet;

use super::body::{share, Body};
use super::names;
use crate::cells::{Kind, Row};
use crate::error::{listed, quoted};
use crate::grid::Grid;
use crate::job::Job;
use crate::labels::gist;
use crate::Options;

/// A column holds labels if more than this share of it is text. The other labels may be numbers.
const LEAST_TEXT_SHARE: f64 = 0.3;
/// A column of numbers is no column of labels if more than this share of it is blank.
const MOST_BLANK_LABELS: f64 = 0.2;
/// A column holds labels if the header repeats more than this share of it.
const LEAST_REPEATED_SHARE: f64 = 0.8;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum RowLabels {
    None,
    /// The first `columns` hold no values. The one at `label` names the objects. The first, if it
    /// is another, may name the sources.
    Leading {
        columns: usize,
        label: usize,
    },
    /// Each row's one cell of text, on the diagonal or to the right of the values.
    Inline,
}

impl RowLabels {
    /// How many columns stand before the values.
    pub fn leading_columns(self) -> usize {
        match self {
            Self::Leading { columns, .. } => columns,
            Self::None | Self::Inline => 0,
        }
    }
}

pub fn row_labels(body: &Body, options: &Options) -> RowLabels {
    if body.has_inline_labels {
        return RowLabels::Inline;
    }
    let is_header = |row: &Row| body.header.as_ref().is_some_and(|header| row.has_cells_of(header));
    let is_title = |row: &Row| row.is_text(0) && row.width() == 1;
    let rows: Vec<&Row> = body.data().iter().filter(|row| !is_header(row)).collect();
    let with_values = || rows.iter().copied().filter(|row| row.has_numbers());
    let is_textual = |column| share(with_values(), |row| row.is_text(column)) > LEAST_TEXT_SHARE;
    let ends_labels = |&column: &usize| !is_textual(column) || is_headed_by_object(body, column);
    let columns = (1..).find(ends_labels).unwrap_or(1);
    if columns > 1 {
        return RowLabels::Leading { columns, label: naming_column(body, columns) };
    }
    let untitled: Vec<&Row> = rows.iter().copied().filter(|row| !is_title(row)).collect();
    let is_labelled =
        options.row_labels.unwrap_or_else(|| is_textual(0) || has_numeric_labels(&untitled, body));
    match is_labelled {
        true if has_numbered_objects(&untitled, body) => {
            RowLabels::Leading { columns: 2, label: 1 }
        }
        true => RowLabels::Leading { columns: 1, label: 0 },
        false => RowLabels::None,
    }
}

/// A column below the name of an object holds its values, whatever words have strayed into it.
fn is_headed_by_object(body: &Body, column: usize) -> bool {
    let Some(header) = body.header.as_ref().filter(|_| !body.is_spaced) else { return false };
    let labels = body.distinct(0);
    let is_object = |k: usize| header.is_text(k) && labels.contains(header.cell(k));
    // A header without a corner does not stand above its columns.
    is_object(column) && !is_object(0)
}

/// Warns of a column that is passed over as text, although it has numbers too.
pub fn doubt_mixed_columns(body: &Body, labels: RowLabels, job: &Job) {
    let RowLabels::Leading { columns, label } = labels else { return };
    for column in (1..columns).filter(|&column| column != label && !body.is_spaced) {
        let first_of = |kind| body.data().iter().find(|row| row.kind(column) == kind);
        if let (Some(row), Some(_)) = (first_of(Kind::Text), first_of(Kind::Number)) {
            job.doubt(format!(
                "Column {} has numbers, but was left out for its text, such as {} in line {}. If it \
                 holds values, mend it or see `na`.",
                column + body.margin + 1,
                quoted(row.cell(column)),
                row.line
            ));
        }
    }
}

/// Warns if the text beside the values, which passes for labels, may be remarks.
pub fn doubt_inline_labels(body: &Body, job: &Job) {
    let has_names = |header: &Row| header.count(Kind::Text) >= body.data().len();
    if !body.has_inline_labels || body.is_spaced || !body.header.as_ref().is_some_and(has_names) {
        return;
    }
    let header: HashSet<String> = header_cells(body).into_iter().map(gist).collect();
    let texts = body.data().iter().flat_map(|row| row.columns_of(Kind::Text).map(|k| row.cell(k)));
    let texts: Vec<&str> = texts.collect();
    if !texts.iter().any(|text| header.contains(&gist(text))) {
        job.doubt(format!(
            "The text beside the values was read as labels, but the header has none of it: {}. \
             Remove that column if it holds remarks.",
            listed(texts.into_iter().map(quoted))
        ));
    }
}

/// Of several leading columns, the one that the header repeats, or else the first without repeats.
fn naming_column(body: &Body, columns: usize) -> usize {
    let header = header_cells(body);
    let in_header = |column: usize| body.distinct(column).intersection(&header).count();
    let best = (0..columns).rev().max_by_key(|&column| in_header(column));
    let names_objects = |&column: &usize| body.text_share(column) > 0.0 && !body.repeats(&[column]);
    let by_header = best.filter(|&column| in_header(column) > 1);
    by_header.or((0..columns).find(names_objects).filter(|_| !body.is_spaced)).unwrap_or(1)
}

fn header_cells(body: &Body) -> HashSet<&str> {
    body.header.iter().flat_map(|row| row.filled_columns().map(|column| row.cell(column))).collect()
}

/// Are the cells from column `first` on a square, or a stack of them?
pub fn holds_squares(rows: &[&Row], first: usize, body: &Body) -> bool {
    let cell = |i: usize, j: usize| rows[i].number(j + first);
    let columns = rows.iter().map(|row| row.width()).max().unwrap_or(0).saturating_sub(first);
    let rest = Grid { rows: rows.len(), columns, is_complete: body.is_complete, cell: &cell };
    rest.is_square_like() || rest.stacked_size().is_some()
}

fn has_numeric_labels(rows: &[&Row], body: &Body) -> bool {
    let width = rows.iter().map(|row| row.width()).max().unwrap_or(0);
    let share = |test: &dyn Fn(&Row) -> bool| share(rows.iter().copied(), test);
    if width < 2 || share(&|row| row.is_blank(0)) > MOST_BLANK_LABELS {
        return false;
    }
    if let Some(header) = &body.header {
        let cells = header_cells(body);
        let is_repeated = |row: &Row| {
            cells.contains(row.cell(0)) || cells.contains(format!("X{}", row.cell(0)).as_str())
        };
        let is_cornerless = header.filled() + 1 == width;
        // An object may be called x, as the first of as many as there are rows.
        let names_first_object = !header.is_blank(0) && holds_squares(rows, 0, body);
        if (names::heads_labels(header.cell(0)) && !names_first_object)
            || is_cornerless
            || share(&is_repeated) > LEAST_REPEATED_SHARE
        {
            return true;
        }
    }
    rows.iter().all(|row| row.is_whole(0)) && holds_squares(rows, 1, body)
}

/// Is the first column a source or a word such as "Site", and the second the object's number?
fn has_numbered_objects(rows: &[&Row], body: &Body) -> bool {
    let numbers = rows.iter().take_while(|row| row.cell(0) == rows[0].cell(0));
    let counts_up = numbers.clone().zip(1..).all(|(row, n): (_, u32)| row.number(1) == n.into());
    numbers.count() > 2
        && counts_up
        && rows.iter().all(|row| row.kind(1) == Kind::Number)
        && !holds_squares(rows, 1, body)
        && holds_squares(rows, 2, body)
}
