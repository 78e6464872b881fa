//! The pass over the rows of a matrix, or of several stacked ones.

use super::block::Block;
use super::entry::{read_row, refuse_strays};
use super::footnotes::drop_footnotes;
use super::stack;
use super::store::Store;
use crate::cells::{Row, Rows};
use crate::job::Job;
use crate::layout::{Body, RowLabels};
use crate::{formats, memory, Error, Layout, Result, Table};

pub fn from_matrix_rows(
    rows: &mut Rows,
    body: &Body,
    labels: RowLabels,
    job: &Job,
) -> Result<Vec<Table>> {
    let mut store = Store::default();
    let mut entries = Vec::new();
    let mut row = Row::default();
    let mut values = Vec::new();
    while rows.take(&mut row)? {
        let is_header = body.header.as_ref().is_some_and(|header| row.has_cells_of(header));
        let is_comment = row.cell(0).starts_with('#') && row.opens_like_note();
        if is_header || (is_comment && !row.has_numbers()) {
            continue;
        }
        let entry = read_row(&mut row, labels, body.is_spaced, &mut values, &mut store, job)?;
        memory::push(&mut entries, entry)?;
    }
    let header: Option<Vec<String>> =
        body.header.as_ref().map(|row| (0..row.width()).map(|column| row.label(column)).collect());
    drop_footnotes(&mut entries, header.as_deref(), &store, job);
    let titled_sources = stack::take_titles(&mut entries, header.as_deref(), body, &store);
    refuse_strays(&entries)?;
    let mut block = Block {
        entries,
        columns: None,
        is_labelled: labels != RowLabels::None,
        is_spaced: body.is_spaced,
    };
    if block.width(&store) == 0 {
        return Err(Error::at(body.first_line, "it holds only labels. Check `sep`."));
    }
    let mut above = body.above.last().cloned();
    if let Some(header) = header {
        block.columns = column_labels(&header, labels, &block, &store)?;
        // Between spaces, a first label of two words has passed for a header.
        let is_label = body.header.as_ref().is_some_and(|row| !row.is_prose());
        if block.columns.is_none() && is_label {
            above = above.or(Some(header.join(" ")));
        }
    }
    if job.options.layout == Some(Layout::Rectangle) {
        return Ok(vec![block.into_rectangle(&store, job)?]);
    }
    let blocks = stack::split(block, titled_sources, above, &mut store, job)?;
    let is_alone = blocks.len() == 1;
    let mut tables = Vec::new();
    for (name, block) in blocks {
        tables.push(Table { name, ..block.into_table(&mut store, is_alone, job)? });
    }
    formats::mark_identities(&mut tables);
    Ok(tables)
}

/// The cells of the header that stand above values. `None` if it is only a title.
fn column_labels(
    header: &[String],
    labels: RowLabels,
    block: &Block,
    store: &Store,
) -> Result<Option<Vec<String>>> {
    let width = block.width(store);
    let is_row_label = |label: &String| block.entries.iter().any(|entry| entry.label == *label);
    // write.table() and files with spaces leave no cell over the row labels.
    let is_cornerless =
        !header[0].is_empty() && (header.len() == width || is_row_label(&header[0]));
    let mut names = match is_cornerless || lacks_first_row(header, block, store) {
        true => header,
        false => header.get(labels.leading_columns()..).unwrap_or_default(),
    };
    // Labels on the right may have a heading of their own.
    if let (RowLabels::Inline, [others @ .., last]) = (labels, names) {
        if others.len() >= width && !is_row_label(last) {
            names = others;
        }
    }
    if names.len() == width || names.len() == width + 1 {
        return Ok(Some(names.to_vec()));
    }
    if block.is_spaced || 2 * names.len() < width {
        return Ok(None);
    }
    let message = format!(
        "the header above has {} labels for {width} columns. Mend it, or see `skip`, `header` and \
         `row_labels`.",
        names.len()
    );
    Err(Error::at(block.line(), message))
}

/// Is it a typed lower triangle with all labels on top, whose rows begin at the second object?
fn lacks_first_row(header: &[String], block: &Block, store: &Store) -> bool {
    let rows = || block.entries.iter().map(|entry| entry.row).enumerate();
    block.is_spaced
        && header[1..].iter().eq(block.entries.iter().map(|entry| &entry.label))
        && rows().all(|(i, row)| store.known(row).end <= i + 1)
        && rows().any(|(i, row)| store.get(row, i) != 0.0)
}
