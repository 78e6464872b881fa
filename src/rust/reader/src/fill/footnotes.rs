//! Tells the notes below a matrix from its last rows.

use foldhash::HashSet;

use super::entry::Entry;
use super::store::Store;
use crate::job::Job;

/// Drops the rows below the table.
pub fn drop_footnotes(
    entries: &mut Vec<Entry>,
    header: Option<&[String]>,
    store: &Store,
    job: &Job,
) {
    let in_header: HashSet<&str> = header.into_iter().flatten().map(String::as_str).collect();
    let is_object = |entry: &Entry| !entry.label.is_empty() && in_header.contains(&*entry.label);
    let may_be_note = |entry: &&Entry| !is_object(entry) && (entry.is_only_words || entry.is_prose);
    let notes = entries.iter().rev().take_while(may_be_note).count();
    let mut kept = entries.len() - notes;
    if notes == 0 || kept == 0 {
        return;
    }
    let (table, next) = (&entries[..kept], &entries[kept]);
    let is_rectangle = header.is_some_and(|header| header.len() > 2)
        && !table.iter().any(is_object)
        && table.len() > 1;
    let is_label = next.is_only_words && next.stray.is_none() && !next.label.is_empty();
    if is_label && !next.is_prose {
        let comes_again = table.iter().any(|entry| entry.label == next.label);
        let is_too_short = table.iter().any(|entry| store.reach(entry.row) > table.len());
        let is_blank_row = is_rectangle && !is_square(table, store);
        kept +=
            usize::from(comes_again || is_too_short || is_blank_row || lacks_last(table, store));
    } else if is_label && !next.opens_like_note && header.is_none() && lacks_last(table, store) {
        kept += 1;
    }
    if let Some(entry) = entries[kept..].iter().find(|entry| entry.has_numbers) {
        job.chose(format!(
            "Line {} was taken for a note below the table, and left out.",
            entry.line
        ));
    }
    entries.truncate(kept);
}

fn is_square(table: &[Entry], store: &Store) -> bool {
    let width = table.iter().map(|entry| store.reach(entry.row)).max().unwrap_or(0);
    width == table.len() || width + 1 == table.len()
}

/// Is it an upper triangle without its diagonal, whose last object has a label and no values?
fn lacks_last(table: &[Entry], store: &Store) -> bool {
    let [.., before, last] = table else { return false };
    let known = store.known(last.row);
    known.len() == 1
        && store.known(before.row).len() == 2
        && store.get(last.row, known.start) != 0.0
}
