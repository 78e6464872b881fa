//! Finds where the data begin, and which row above them is the header.

use foldhash::HashSet;

use super::body::{text_columns, width, Body};
use super::names::{self, Meaning};
use crate::cells::{Kind, Row};
use crate::grid::Grid;
use crate::{Error, Options, Result};

/// A row with more than this many numbers for each stray word is data, and the word an error.
const NUMBERS_PER_STRAY: usize = 2;
/// It takes this many rows to tell a header of numbers from data.
const FEWEST_ROWS_WITH_NUMERIC_HEADER: usize = 3;

/// Moves the rows above the data to the body's header, titles and lone cells.
pub fn take_off(body: &mut Body, options: &Options) -> Result<()> {
    let rows = body.data();
    let mut first = first_data_row(body, options);
    let mut header = None;
    if options.header != Some(false) {
        header = header_of_words(&rows[..first], body);
        let rival = header.map(|k| rows[k].filled());
        if is_numeric_header(&rows[first..], rival, body.is_complete, options)? {
            header = Some(first);
            first += 1;
        }
    }
    let Some(first_line) = rows.get(first).map(|row| row.line) else {
        let line = rows.last().map_or(1, |row| row.line);
        return Err(Error::at(line, "there are no data below the header."));
    };
    body.first_line = first_line;
    for (k, row) in body.rows.drain(..first).enumerate() {
        if Some(k) == header {
            body.header = Some(without_comment_sign(row, body.is_spaced));
            continue;
        }
        if Some(k) > header && (!row.is_blank(0) || body.has_inline_labels) {
            body.above.extend(row.filled_columns().next().map(|column| row.label(column)));
        }
        body.titles.push(row.sentence());
    }
    Ok(())
}

pub fn is_words_then_numbers(row: &Row) -> bool {
    row.has_numbers() && row.leading_words() == row.count(Kind::Text)
}

/// In a file with spaces, the first row that is a label and values.
pub fn first_row_of_values(rows: &[Row]) -> usize {
    let mut candidates = (0..rows.len()).filter(|&k| is_words_then_numbers(&rows[k]));
    let Some(top) = candidates.next() else { return rows.len() };
    // A title that ends in a number has many more words than any label.
    let longest_label = candidates.clone().map(|k| rows[k].leading_words()).max().unwrap_or(0);
    let is_title =
        rows[top].leading_words() > 1 + longest_label.max(1) && rows[top].count(Kind::Number) == 1;
    match candidates.next() {
        Some(next) if is_title => next,
        _ => top,
    }
}

fn first_data_row(body: &Body, options: &Options) -> usize {
    let rows = body.data();
    let numeric: Vec<&Row> = rows.iter().filter(|row| row.has_numbers()).collect();
    let holds_text = text_columns(&numeric[numeric.len() / 2..]);
    let holds_labels = |column: usize| column == 0 || holds_text.get(column) == Some(&true);
    let strays = |row: &Row| match body.has_inline_labels {
        true => row.count(Kind::Text).saturating_sub(1),
        false => row.columns_of(Kind::Text).filter(|&column| !holds_labels(column)).count(),
    };
    let is_data = |row: &Row| {
        let is_comment = row.cell(0).starts_with(['#', '%']) && row.opens_like_note();
        row.count(Kind::Number) > NUMBERS_PER_STRAY * strays(row) && !is_comment
    };
    let next_data = |from: usize| (from..rows.len()).find(|&k| is_data(&rows[k]));
    let mut first = next_data(0).or(rows.iter().position(Row::has_numbers)).unwrap_or(0);
    // A title that ends in a number looks like data, but a header follows it. A lone number above
    // labelled rows is their count.
    while let (Some(next), Some(later)) = (rows.get(first + 1), next_data(first + 1)) {
        let row = &rows[first];
        let is_title = row.count(Kind::Number) == 1
            && row.is_text(0)
            && (row.opens_like_note() || (strays(next) > 1 && !next.has_numbers()));
        let is_count = row.width() == 1 && row.is_whole(0) && holds_text.first() == Some(&true);
        if !is_title && !is_count && !numbers_its_columns(&rows[first..], &holds_text) {
            break;
        }
        first = later;
    }
    while first > 0 && is_valueless_data(rows, first - 1, &holds_labels, options) {
        first -= 1;
    }
    first
}

/// Is the first row the header that pandas gives to a list of pairs: "0,1,2" or "level_0,level_1,0"?
fn numbers_its_columns(rows: &[Row], holds_text: &[bool]) -> bool {
    let (top, below) = (&rows[0], &rows[1..]);
    let counts_up =
        top.columns_of(Kind::Number).zip(0..).all(|(k, n): (_, u32)| top.number(k) == n.into());
    let objects: Vec<usize> = (0..holds_text.len()).filter(|&column| holds_text[column]).collect();
    if !counts_up || objects.len() < 2 || top.width() != width(below) {
        return false;
    }
    let labels: HashSet<&str> =
        below.iter().flat_map(|row| objects.iter().map(|&k| row.cell(k))).collect();
    labels.len() <= below.len() && objects.iter().all(|&column| !labels.contains(top.cell(column)))
}

/// A first row whose value is missing or mistyped must not pass for a header. Its labels give it
/// away.
fn is_valueless_data(
    rows: &[Row],
    index: usize,
    holds_labels: &dyn Fn(usize) -> bool,
    options: &Options,
) -> bool {
    let row = &rows[index];
    if index == 0 && options.header == Some(true) {
        return false;
    }
    let gaps = row.count(Kind::Missing) + row.count(Kind::Mark);
    if gaps > 0 && row.filled() == gaps + usize::from(row.is_text(0)) && !is_header_of(rows, index)
    {
        return true;
    }
    let strays: Vec<usize> = row.columns_of(Kind::Text).filter(|&k| !holds_labels(k)).collect();
    if row.filled() < 2 || strays.len() > 1 {
        return false;
    }
    if opens_diagonal(rows, index) {
        return true;
    }
    let others = rows.iter().enumerate().filter(|&(k, _)| k != index);
    let elsewhere: HashSet<&str> = others
        .flat_map(|(_, other)| other.columns_of(Kind::Text).map(|column| other.cell(column)))
        .collect();
    let is_name = |cell: &str| elsewhere.contains(cell) || names::meaning(cell) != Meaning::Unknown;
    !strays.iter().any(|&column| is_name(row.cell(column)))
        && row.filled_columns().any(|k| holds_labels(k) && elsewhere.contains(row.cell(k)))
}

/// Is it the first row of a labelled triangle, whose diagonal goes on in the next two rows?
fn opens_diagonal(rows: &[Row], index: usize) -> bool {
    let [first, second, third, ..] = &rows[index..] else { return false };
    let is_idle = first.number(1) == 0.0 || first.kind(1) == Kind::Missing;
    let goes_on = second.cell(2) == first.cell(1) && third.cell(3) == first.cell(1);
    first.is_text(0) && is_idle && goes_on
}

/// Objects may be called x, X and NA.
fn is_header_of(rows: &[Row], index: usize) -> bool {
    let row = &rows[index];
    let begins_a_row = |cell: &str| rows[index + 1..].iter().any(|other| other.cell(0) == cell);
    row.is_blank(0) && row.filled_columns().all(|column| begins_a_row(row.cell(column)))
}

/// Of the rows above the data, the header.
fn header_of_words(above: &[Row], body: &Body) -> Option<usize> {
    let mut candidates = (0..above.len()).filter(|&k| {
        let row = &above[k];
        let is_lone = row.filled() == 1 && (!row.is_blank(0) || body.has_inline_labels);
        !is_lone
    });
    if body.is_spaced {
        return candidates.next_back();
    }
    // Between separators, a title or a row of units has fewer words than the header, and none of the
    // labels. A comment may have any number of commas.
    let labels: HashSet<&str> = body.data()[above.len()..].iter().map(|row| row.cell(0)).collect();
    candidates.rev().max_by_key(|&k| {
        let is_comment = above[k].cell(0).starts_with("# ") && k + 1 < above.len();
        let has_label = above[k].columns_of(Kind::Text).any(|j| labels.contains(above[k].cell(j)));
        (!is_comment, above[k].count(Kind::Text), has_label)
    })
}

/// numpy writes "# " before a header.
fn without_comment_sign(mut header: Row, is_spaced: bool) -> Row {
    let first = header.cell(0);
    if is_spaced && first == "#" && header.width() > 1 {
        header.cells.remove(0);
    } else if first.starts_with("# ") || (first.starts_with('#') && first.len() > 1) {
        let others_have_it = header.cell(1).starts_with('#');
        if !others_have_it {
            header.cells[0].span.start += (first.len() - first[1..].trim_start().len()) as u32;
        }
    }
    header
}

/// Is the first of `rows` a header of labels that are numbers? `rival` is the number of cells in a
/// header of words above it.
fn is_numeric_header(
    rows: &[Row],
    rival: Option<usize>,
    is_complete: bool,
    options: &Options,
) -> Result<bool> {
    if options.header == Some(true) && rival.is_none() {
        return Ok(true);
    }
    let width = width(rows);
    let rival_fits = rival.is_some_and(|cells| cells == width || cells + 1 == width);
    if rows.len() < FEWEST_ROWS_WITH_NUMERIC_HEADER || rival_fits {
        return Ok(false);
    }
    let (top, below) = (&rows[0], &rows[1..]);
    let cells: Vec<&str> =
        top.filled_columns().filter(|&k| !top.is_text(k)).map(|k| top.cell(k)).collect();
    let labels: HashSet<&str> = cells.iter().copied().collect();
    if labels.len() < 2 || labels.len() < cells.len() {
        return Ok(false);
    }
    let side: HashSet<&str> = below.iter().map(|row| row.cell(0)).collect();
    let is_cut_square = !is_complete && below.len() < width;
    let expected = if is_cut_square { side.len() } else { labels.len() };
    let repeats_side = labels.intersection(&side).count() >= (expected - 1).max(2)
        && side.len() <= labels.len() + 1
        // A list of pairs has an object in several rows before it has had them all.
        && below.iter().take(side.len()).map(|row| row.cell(0)).collect::<HashSet<_>>() == side;
    let counts_up = cells.iter().zip(1..).all(|(cell, n): (_, usize)| *cell == n.to_string());
    if !repeats_side {
        return Ok(heads_other_labels(top, below, counts_up, is_complete));
    }
    // In a symmetric square without labels, the first row repeats the first column too.
    let cell = |i: usize, j: usize| rows[i].number(j);
    let whole = Grid { rows: rows.len(), columns: width, is_complete, cell: &cell };
    let has_blank_diagonal = (0..rows.len()).all(|i| cell(i, i).is_nan());
    let is_plain_square = !top.is_text(0)
        && whole.may_be_square()
        && top.width() == width
        && (!cell(0, 0).is_nan() || (has_blank_diagonal && !counts_up));
    // So it does if more rows follow that square.
    let leading = Grid { rows: width.min(rows.len()), is_complete: false, ..whole };
    if is_plain_square
        || (cell(0, 0) == 0.0 && leading.has_idle_diagonal() && leading.is_mirrored())
    {
        return Ok(false);
    }
    if top.columns_of(Kind::Number).any(|column| !top.is_whole(column)) {
        return Err(Error::at(
            top.line,
            "this row may hold labels or data. Say which with `header`.",
        ));
    }
    Ok(true)
}

/// Is `top` a header of numbers over rows that have no labels, or labels that are words?
fn heads_other_labels(top: &Row, below: &[Row], counts_up: bool, is_complete: bool) -> bool {
    let has_words = below.iter().all(|row| row.is_text(0));
    if has_words && top.is_blank(0) {
        return true;
    }
    let first = usize::from(has_words);
    let cell = |i: usize, j: usize| below[i].number(j + first);
    let columns = width(below).max(top.width()) - first;
    let values = Grid { rows: below.len(), columns, is_complete, cell: &cell };
    // Below the first row of an upper triangle, the diagonal is blank too.
    let is_telling = is_complete || cell(0, 0) == 0.0 || values.has_lower_values();
    (counts_up || !has_words) && is_telling && values.may_be_square() && values.has_idle_diagonal()
}
