//! Splits matrices that are stacked by source.

use foldhash::{HashMap, HashSet};

use super::block::Block;
use super::entry::Entry;
use super::store::Store;
use crate::grid::Grid;
use crate::job::Job;
use crate::layout::Body;
use crate::{Layout, Result};

/// A column of sources has at least this many rows: two sources of two objects.
const FEWEST_STACKED_ROWS: usize = 4;

/// Removes the lines that hold only a source's name, and gives that to the rows below them.
/// Returns whether there were any.
pub fn take_titles(
    entries: &mut Vec<Entry>,
    header: Option<&[String]>,
    body: &Body,
    store: &Store,
) -> bool {
    let counts = label_counts(entries);
    let named_above: HashSet<&str> =
        header.into_iter().flatten().chain(&body.above).map(String::as_str).collect();
    let is_title = |index: usize| {
        let (entry, Some(next)) = (&entries[index], entries.get(index + 1)) else { return false };
        let Some(title) = entry.title.as_deref() else { return false };
        let is_repeated = counts.get(title).is_some_and(|&count| count > 1);
        // The first row of a lower triangle without its diagonal is a lone label too.
        let opens_triangle = index == 0 && has_one_distance(next, store);
        !is_repeated && !named_above.contains(title) && !opens_triangle
    };
    let titles: Vec<bool> = (0..entries.len()).map(is_title).collect();
    if !titles.contains(&true) {
        return false;
    }
    let first = body.titles.iter().rev().find(|title| !counts.contains_key(title.as_str()));
    let mut source = first.cloned().unwrap_or_else(|| "1".into());
    let mut uses: HashMap<String, usize> = [(source.clone(), 1)].into_iter().collect();
    let mut titles = titles.into_iter();
    entries.retain_mut(|entry| {
        let is_title = titles.next() == Some(true);
        if let Some(title) = entry.title.take().filter(|_| is_title) {
            let earlier = uses.entry(title.clone()).or_default();
            source = if *earlier == 0 { title } else { format!("{title}.{earlier}") };
            *earlier += 1;
        }
        entry.source = Some(source.clone());
        !is_title
    });
    true
}

fn label_counts(entries: &[Entry]) -> HashMap<&str, usize> {
    let mut counts = HashMap::default();
    for entry in entries {
        *counts.entry(entry.label.as_str()).or_default() += 1;
    }
    counts
}

fn has_one_distance(entry: &Entry, store: &Store) -> bool {
    store.known(entry.row) == (0..1) && store.get(entry.row, 0) != 0.0
}

/// One block for each source, with its name. `above` is the lone cell just above the rows.
pub fn split(
    mut block: Block,
    has_titles: bool,
    above: Option<String>,
    store: &mut Store,
    job: &Job,
) -> Result<Vec<(Option<String>, Block)>> {
    let is_named = name_by_column(&mut block) || has_titles;
    if let Some(label) = above.filter(|label| needs_first_label(&block, label, store)) {
        let source = block.entries[0].source.clone();
        let first =
            Entry { row: store.rows(), line: block.line(), label, source, ..Entry::default() };
        store.push(0, &[], job)?;
        block.entries.insert(0, first);
    }
    if !is_named && job.options.layout != Some(Layout::Matrix) {
        let starts = first_rows(&block, store, job).unwrap_or_default();
        let mut number = 0;
        for (entry, is_first) in block.entries.iter_mut().zip(starts) {
            number += usize::from(is_first);
            entry.source = Some(number.to_string());
        }
    }
    let mut blocks: Vec<(Option<String>, Block)> = Vec::new();
    let mut positions = HashMap::default();
    for mut entry in std::mem::take(&mut block.entries) {
        let position = *positions.entry(entry.source.take()).or_insert_with_key(|name| {
            blocks.push((name.clone(), block.clone()));
            blocks.len() - 1
        });
        blocks[position].1.entries.push(entry);
    }
    Ok(blocks)
}

/// Takes the sources from a column, if one holds them. Returns whether it did.
fn name_by_column(block: &mut Block) -> bool {
    let entries = &mut block.entries;
    if entries.iter().all(|entry| entry.group.is_none()) {
        if !block.is_labelled || !labels_are_sources(entries) {
            return false;
        }
        block.is_labelled = false;
        for entry in entries {
            entry.source = Some(std::mem::take(&mut entry.label));
        }
        return true;
    }
    let groups: HashSet<_> = entries.iter().map(|entry| &entry.group).collect();
    if label_counts(entries).len() == entries.len() || groups.len() == entries.len() {
        // Between spaces, these are the two words of a label, unless the header has the second.
        if block.is_spaced && !block.columns.iter().flatten().any(|name| *name == entries[0].label)
        {
            for entry in entries {
                entry.label = format!("{} {}", entry.group.take().unwrap_or_default(), entry.label);
            }
        }
        return false;
    }
    // A source's name may stand only in its first row.
    let mut source = None;
    for entry in entries {
        source = entry.group.take().filter(|group| !group.is_empty()).or(source);
        entry.source = source.clone();
    }
    true
}

fn labels_are_sources(entries: &[Entry]) -> bool {
    let mut runs = entries.chunk_by(|a, b| a.label == b.label);
    entries.len() >= FEWEST_STACKED_ROWS
        && runs.all(|run| run.len() > 1)
        && entries[0].label != entries[entries.len() - 1].label
}

/// A lower triangle without a diagonal has its first label on a line without numbers.
fn needs_first_label(block: &Block, label: &str, store: &Store) -> bool {
    let [first, second, ..] = &block.entries[..] else { return false };
    let is_first_column = block.columns.as_ref().is_none_or(|columns| columns[0] == label);
    let is_diagonal = store.get(first.row, 0) == store.get(second.row, 1);
    // If the first two pairs are equal, the third shows whether they are a diagonal.
    let third_differs = block
        .entries
        .get(2)
        .is_some_and(|third| store.get(third.row, 2) != store.get(first.row, 0));
    let has_one_cell = store.reach(first.row) <= 1 || store.known(first.row) == (0..1);
    let is_nonzero = |entry: &Entry, column| {
        let value = store.get(entry.row, column);
        value != 0.0 && !value.is_nan()
    };
    let has_distances_on_edge =
        block.entries.iter().zip(0..).any(|(entry, i)| is_nonzero(entry, i));
    block.is_labelled
        && is_first_column
        && has_one_cell
        && has_distances_on_edge
        && (!is_diagonal || third_differs)
}

/// For each row, does a source begin with it? `None` if nothing shows several sources.
fn first_rows(block: &Block, store: &Store, job: &Job) -> Option<Vec<bool>> {
    let entries = &block.entries;
    if block.is_labelled {
        let starts: Vec<bool> =
            entries.iter().map(|entry| entry.label == entries[0].label).collect();
        let sources = starts.iter().filter(|&&is_first| is_first).count();
        let all_repeat = label_counts(entries).values().all(|count| count + 1 >= sources);
        let is_square = block.columns.as_ref().is_some_and(|columns| *columns == block.labels());
        return (sources > 1 && all_repeat && !is_square).then_some(starts);
    }
    let reaches: Vec<usize> = entries.iter().map(|entry| store.known(entry.row).end).collect();
    let grows = |pair: &[usize]| pair[1] == pair[0] + 1;
    let are_triangles = reaches.windows(2).all(|pair| grows(pair) || pair[1] == 1)
        && !reaches.windows(2).all(grows)
        && reaches.iter().any(|&reach| reach > 1);
    if are_triangles {
        return Some(reaches.iter().map(|&reach| reach == 1).collect());
    }
    let (rows, columns) = (entries.len(), block.width(store));
    let cell = |i: usize, j: usize| store.get(entries[i].row, j);
    let size = Grid { rows, columns, is_complete: true, cell: &cell }.stacked_size();
    let size = size.or((job.options.layout == Some(Layout::Stacked)).then_some(columns))?;
    Some((0..rows).map(|row| row % size == 0).collect())
}
