//! From the rows of one source to a square or a rectangle.

use foldhash::{HashMap, HashSet};

use super::entry::Entry;
use super::square::{rectangle, Square};
use super::store::Store;
use crate::error::{listed, quoted};
use crate::grid::Grid;
use crate::job::Job;
use crate::labels::{gist, is_numbering, syntactic};
use crate::{Content, Error, Result, Table};

#[derive(Clone)]
pub struct Block {
    pub entries: Vec<Entry>,
    /// The labels of the columns.
    pub columns: Option<Vec<String>>,
    /// Do the rows have labels?
    pub is_labelled: bool,
    pub is_spaced: bool,
}

/// A block's numbers, with a ragged upper triangle moved to the right, where it belongs.
struct Aligned<'a> {
    store: &'a Store,
    /// For each row, its position in the store and how far it is moved.
    rows: Vec<(usize, usize)>,
    width: usize,
}

impl Aligned<'_> {
    #[inline]
    fn get(&self, i: usize, j: usize) -> f64 {
        let (row, shift) = self.rows[i];
        j.checked_sub(shift).map_or(f64::NAN, |column| self.store.get(row, column))
    }

    /// Each row that has numbers, with the columns of its first and its last.
    fn known(&self) -> impl Iterator<Item = (usize, usize, usize)> + Clone + '_ {
        self.rows.iter().enumerate().filter_map(|(i, &(row, shift))| {
            let known = self.store.known(row);
            (!known.is_empty()).then(|| (i, known.start + shift, known.end + shift - 1))
        })
    }
}

/// Which row and which column of a block each object of a square has.
struct Placement {
    rows: Vec<Option<usize>>,
    columns: Vec<Option<usize>>,
    labels: Option<Vec<String>>,
}

impl Placement {
    fn of_runs(size: usize, rows: Run, columns: Run) -> Self {
        Self { rows: rows.places(size), columns: columns.places(size), labels: None }
    }
}

/// `len` objects from `object` on have the rows or columns from `first` on.
#[derive(Clone, Copy)]
struct Run {
    object: usize,
    first: usize,
    len: usize,
}

impl Run {
    fn places(self, size: usize) -> Vec<Option<usize>> {
        let step = |object: usize| object.checked_sub(self.object).filter(|&step| step < self.len);
        (0..size).map(|object| step(object).map(|step| self.first + step)).collect()
    }
}

impl Block {
    pub fn line(&self) -> usize {
        self.entries.first().map_or(1, |entry| entry.line)
    }

    pub fn width(&self, store: &Store) -> usize {
        self.entries.iter().map(|entry| store.reach(entry.row)).max().unwrap_or(0)
    }

    pub fn labels(&self) -> Vec<String> {
        self.entries.iter().map(|entry| entry.label.clone()).collect()
    }

    fn check_extent(&self, extent: [usize; 2], store: &Store, job: &Job) -> Result<()> {
        let widest = self.entries.iter().max_by_key(|entry| store.reach(entry.row));
        let written = self.entries.iter().map(|entry| store.reach(entry.row)).sum();
        job.check_extent(extent, written, widest.map_or(1, |entry| entry.line))
    }

    /// `is_alone` says that no other block needs the store.
    pub fn into_table(self, store: &mut Store, is_alone: bool, job: &Job) -> Result<Table> {
        let values = self.aligned(store)?;
        let Some(Placement { rows, columns, labels }) = self.placement(&values, job)? else {
            return self.into_rectangle(store, job);
        };
        let size = rows.len();
        job.check_objects(size, Some(self.line()))?;
        self.check_extent([size, size], store, job)?;
        let square = Square { size, labels };
        let is_in_place = (0..size)
            .all(|k| rows[k] == Some(k) && columns[k] == Some(k) && values.rows[k] == (k, 0));
        if is_alone && is_in_place {
            return square.finish_in_place(store, job);
        }
        let cell = |a: usize, b: usize| rows[a].zip(columns[b]).map(|(i, j)| values.get(i, j));
        square.finish(|a, b| cell(a, b).unwrap_or(f64::NAN), None, job)
    }

    pub fn into_rectangle(self, store: &Store, job: &Job) -> Result<Table> {
        let extent = [self.entries.len(), self.aligned(store)?.width];
        if extent[0] < 2 || extent[1] < 2 {
            return Err(Error::NoTable(
                "it has only one row or column of numbers. Check `sep` and `layout`.",
            ));
        }
        self.check_extent(extent, store, job)?;
        let labels = [self.is_labelled.then(|| self.labels()), self.columns];
        let cell = |i: usize, j: usize| store.get(self.entries[i].row, j);
        Ok(Table::of(Content::Matrix(rectangle(extent, labels, cell, job)?)))
    }

    fn aligned<'a>(&self, store: &'a Store) -> Result<Aligned<'a>> {
        let width = self.width(store).max(self.columns.as_ref().map_or(0, Vec::len));
        let reaches: Vec<usize> = self.entries.iter().map(|entry| store.reach(entry.row)).collect();
        let filled: Vec<usize> = reaches.iter().copied().filter(|&reach| reach > 0).collect();
        let shrinks_to_one =
            filled.len() > 1 && filled.iter().copied().eq((1..=filled.len()).rev());
        if self.is_spaced && !shrinks_to_one {
            self.check_row_lengths(&reaches)?;
        }
        let shift = |reach: usize| if shrinks_to_one { width - reach } else { 0 };
        let rows = self.entries.iter().zip(reaches).map(|(entry, reach)| (entry.row, shift(reach)));
        Ok(Aligned { store, rows: rows.collect(), width })
    }

    /// Without separators to count, a short row does not say which cell is missing.
    fn check_row_lengths(&self, reaches: &[usize]) -> Result<()> {
        let growing = reaches.windows(2).filter(|pair| pair[1] > pair[0]).count();
        let step = usize::from(2 * growing >= reaches.len());
        let excess: Vec<isize> =
            reaches.iter().zip(0..).map(|(&reach, i)| reach as isize - step as isize * i).collect();
        let mut sorted = excess.clone();
        sorted.sort_unstable();
        let Some(odd) = excess.iter().position(|&e| e != sorted[sorted.len() / 2]) else {
            return Ok(());
        };
        let message = format!(
            "this row has {} values, which does not fit the others. Write NA for a missing value, \
             or see `sep` and `skip`.",
            reaches[odd]
        );
        Err(Error::at(self.entries[odd].line, message))
    }

    /// `None` for a rectangle.
    fn placement(&self, values: &Aligned, job: &Job) -> Result<Option<Placement>> {
        let rows = self.is_labelled.then(|| self.labels());
        if let (Some(rows), Some(columns)) = (&rows, &self.columns) {
            if let Some(columns) = as_row_labels(columns, rows) {
                return self.by_labels(values, rows, &columns).map(Some);
            }
            let cell = |i, j| values.get(i, j);
            let grid =
                Grid { rows: rows.len(), columns: values.width, is_complete: true, cell: &cell };
            if !grid.is_mirrored() {
                return Ok(None);
            }
        }
        let label_count = rows.as_ref().or(self.columns.as_ref()).map_or(0, Vec::len);
        let Some(placement) = self.by_position(values, label_count, job)? else { return Ok(None) };
        let labels = rows.or(self.columns.clone().filter(|columns| !is_numbering(columns)));
        let size = placement.rows.len();
        if labels.is_some() && label_count != size {
            let message = format!(
                "this triangle has no zero diagonal, so it needs {size} labels, not {label_count}. \
                 Add the missing label, or give `diagonal = TRUE`."
            );
            return Err(Error::at(self.line(), message));
        }
        Ok(Some(Placement { labels, ..placement }))
    }

    fn by_labels(
        &self,
        values: &Aligned,
        rows: &[String],
        columns: &[String],
    ) -> Result<Placement> {
        if rows == columns {
            let all = Run { object: 0, first: 0, len: rows.len() };
            let labels = Some(rows.to_vec());
            return Ok(Placement { labels, ..Placement::of_runs(rows.len(), all, all) });
        }
        let (row_of, column_of) = (positions(rows), positions(columns));
        // Only a triangle without its diagonal may leave a label off each margin.
        let has_zero_diagonal = rows.iter().enumerate().any(|(i, label)| {
            column_of.get(label.as_str()).is_some_and(|&j| values.get(i, j) == 0.0)
        });
        // Those two are at opposite ends. In the same place, they are two spellings of one label.
        let is_misspelt = rows.iter().zip(columns).any(|(row, column)| {
            !column_of.contains_key(row.as_str()) && !row_of.contains_key(column.as_str())
        });
        let is_triangle = !has_zero_diagonal
            && !is_misspelt
            && (values.known().all(|(i, _, last)| last <= i)
                || values.known().all(|(i, first, _)| first >= i));
        let only_rows = rows.iter().filter(|label| !column_of.contains_key(label.as_str()));
        let only_columns = columns.iter().filter(|label| !row_of.contains_key(label.as_str()));
        let unmatched = only_rows.clone().chain(only_columns.clone()).filter(|_| !is_triangle);
        let odd: Vec<&String> = unmatched.chain(repeated(rows)).chain(repeated(columns)).collect();
        if let Some(first) = odd.first() {
            let row = row_of.get(first.as_str()).copied().unwrap_or(0);
            let message = format!(
                "the labels of the rows and columns differ in {}. Mend them, or give \
                 `layout = \"rectangle\"`.",
                listed(odd.iter().map(|label| quoted(label)))
            );
            return Err(Error::at(self.entries[row].line, message));
        }
        let labels: Vec<String> = match row_of.contains_key(columns[0].as_str()) {
            true => rows.iter().chain(only_columns).cloned().collect(),
            false => columns.iter().chain(only_rows).cloned().collect(),
        };
        let places = |of: &HashMap<&str, usize>| {
            labels.iter().map(|label| of.get(label.as_str()).copied()).collect()
        };
        Ok(Placement { rows: places(&row_of), columns: places(&column_of), labels: Some(labels) })
    }

    /// The square that a full table or a triangle stands for. `None` for a rectangle.
    fn by_position(&self, values: &Aligned, labels: usize, job: &Job) -> Result<Option<Placement>> {
        let known = values.known();
        let (Some((top, ..)), Some((bottom, ..))) = (known.clone().next(), known.clone().last())
        else {
            return Err(Error::at(self.line(), "this source has no numbers."));
        };
        let left = known.clone().map(|(_, first, _)| first).min().unwrap_or(0);
        let right = known.clone().map(|(.., last)| last).max().unwrap_or(0);
        let len = bottom - top + 1;
        let is_lower = known.clone().all(|(i, _, last)| last - left <= i - top);
        let is_upper = known.clone().all(|(i, first, _)| first - left >= i - top);
        let height = values.rows.len();
        let is_square = height == values.width;
        // With all its rows and columns there, gaps at the edge of a triangle do not mislead.
        let own_diagonal_is_blank = (0..height).all(|i| values.get(i, i).is_nan());
        let is_whole = is_square && own_diagonal_is_blank && (labels == 0 || labels == height);
        if len != right - left + 1 || !(is_lower || is_upper) || (is_whole && height > len) {
            // A lower triangle whose diagonal is blank has an empty last column.
            let lacks_last_column =
                height == values.width + 1 && known.clone().all(|(i, _, last)| last < i);
            let all = Run { object: 0, first: 0, len: height };
            return Ok(
                (is_square || lacks_last_column).then(|| Placement::of_runs(height, all, all))
            );
        }
        let edge: Vec<f64> = (0..len).map(|k| values.get(top + k, left + k)).collect();
        let lacks_diagonal = !self.has_diagonal(&edge, labels, job)?;
        let rows = Run { object: usize::from(lacks_diagonal && is_lower), first: top, len };
        let columns = Run { object: usize::from(lacks_diagonal && !is_lower), first: left, len };
        Ok(Some(Placement::of_runs(len + usize::from(lacks_diagonal), rows, columns)))
    }

    /// Is the `edge` of a triangle its diagonal? `labels` is how many the file has.
    fn has_diagonal(&self, edge: &[f64], labels: usize, job: &Job) -> Result<bool> {
        if let Some(given) = job.options.diagonal {
            return Ok(given);
        }
        if labels > edge.len() || edge.len() == 1 {
            return Ok(false);
        }
        let is_constant = edge.iter().all(|&value| value == edge[0]);
        if is_constant && edge[0] != 0.0 && labels == 0 {
            let message = format!(
                "every row's outer value is {}, which may be the diagonal. Say so with `diagonal`.",
                edge[0]
            );
            return Err(Error::at(self.line(), message));
        }
        Ok(is_constant)
    }
}

fn positions(labels: &[String]) -> HashMap<&str, usize> {
    labels.iter().map(String::as_str).zip(0..).collect()
}

fn repeated(labels: &[String]) -> impl Iterator<Item = &String> {
    let mut seen = HashSet::default();
    labels.iter().filter(move |label| !seen.insert(*label))
}

/// The labels of the columns as the rows spell them. `None` unless all but one are the rows'.
fn as_row_labels(columns: &[String], rows: &[String]) -> Option<Vec<String>> {
    if columns == rows {
        return Some(rows.to_vec());
    }
    let mut spellings: HashMap<String, &String> = HashMap::default();
    // Later spellings take precedence: the exact one, over read.csv()'s, over any case.
    for spell in [gist, syntactic, str::to_owned] {
        spellings.extend(rows.iter().rev().map(|label| (spell(label), label)));
    }
    let respell = |label: &String| spellings.get(label).or_else(|| spellings.get(&gist(label)));
    let shared = columns.iter().filter_map(respell).collect::<HashSet<_>>().len();
    let distinct_rows = rows.iter().collect::<HashSet<_>>().len();
    let is_same_set =
        rows.len().abs_diff(columns.len()) <= 1 && shared >= (distinct_rows - 1).max(1);
    is_same_set.then(|| {
        columns.iter().map(|label| respell(label).map_or(label, |own| own).clone()).collect()
    })
}
