//! Whether a table is a list of pairs, and which column has which role in it.

use super::body::{share, Body};
use super::matrix::holds_squares;
use super::names::{self, Meaning};
use super::{genomes, objects, values};
use crate::cells::Row;
use crate::error::{listed, quoted};
use crate::grid::Grid;
use crate::job::Job;
use crate::table::pair_count;
use crate::{Column, Error, Layout, Options, Result, Weight};

/// Two objects and a value.
const FEWEST_COLUMNS: usize = 3;
/// With a weight and a source. A wider table needs more evidence to pass for a list of pairs.
const MOST_PLAIN_COLUMNS: usize = 5;
/// No program writes more than this about one pair.
const MOST_COLUMNS: usize = 60;
/// In a list of pairs, no more than this share of the rows lacks an object.
const MOST_BLANK_OBJECTS: f64 = 0.1;
/// A column is one of words if more than this share of it is text.
const TEXTUAL_SHARE: f64 = 0.5;
/// Of numbered objects in the first column, at least this share is in the second too.
const LEAST_SHARED_NUMBERS: f64 = 0.3;

/// The roles of the columns of a list of pairs, as positions counted from 0.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct PairColumns {
    /// The two objects.
    pub objects: [usize; 2],
    /// The value.
    pub value: usize,
    /// The name of that column.
    pub value_name: Option<String>,
    /// The weight.
    pub weight: Option<usize>,
    /// The source.
    pub source: Option<usize>,
    /// The latitude of each object, which its longitude follows.
    pub latitudes: Option<[usize; 2]>,
    /// Other columns of numbers that the value's name does not rule out.
    pub rivals: Vec<usize>,
    /// Is the value only the first of several columns, of which no name says what they hold?
    pub is_arbitrary: bool,
    /// Does the value's name, or the program that wrote it, say that it is a similarity?
    pub is_similarity: bool,
}

/// The columns of a table that hold anything, and their names.
pub struct Columns<'a> {
    pub body: &'a Body,
    pub used: Vec<usize>,
    /// By position. Empty if there is no header.
    names: Vec<String>,
}

impl<'a> Columns<'a> {
    fn new(body: &'a Body) -> Self {
        let width = body.width;
        let is_used = |&column: &usize| body.data().iter().any(|row| !row.is_blank(column));
        let used: Vec<usize> = (0..width).filter(is_used).collect();
        let mut names: Vec<String> = match &body.header {
            // Between spaces, a title is easily taken for a header.
            Some(header) if body.is_spaced && header.width().abs_diff(width) > 1 => Vec::new(),
            Some(header) => (0..header.width()).map(|column| header.label(column)).collect(),
            None => Vec::new(),
        };
        // write.table() leaves no cell over the row names.
        let is_cornerless = names.len() + 1 == width && width > FEWEST_COLUMNS;
        if is_cornerless && !names[0].is_empty() && !body.repeats(&[0]) {
            // It may as well be the last column that has no name.
            let fits = misfits(&names, 1, body) <= misfits(&names, 0, body);
            if fits && !has_row_numbers_last(body) {
                names.insert(0, String::new());
            }
        }
        Self { body, used, names }
    }

    pub fn has_header(&self) -> bool {
        !self.names.is_empty()
    }

    pub fn name(&self, column: usize) -> &str {
        self.names.get(column).map_or("", String::as_str)
    }

    pub fn meaning(&self, column: usize) -> Meaning {
        names::meaning(self.name(column))
    }

    pub fn is_named_object(&self, column: usize) -> bool {
        names::is_object(self.name(column), &self.names)
    }

    pub fn is_textual(&self, column: usize) -> bool {
        self.body.text_share(column) > TEXTUAL_SHARE
    }

    /// The column with this name, whatever its case and punctuation.
    pub fn named(&self, name: &str) -> Option<usize> {
        let exact = self.names.iter().position(|other| other == name);
        exact
            .or_else(|| self.names.iter().position(|other| names::bare(other) == names::bare(name)))
    }

    /// A column as a message shows it.
    fn shown(&self, column: usize) -> String {
        match self.name(column) {
            "" => (column + self.body.margin + 1).to_string(),
            name => quoted(name),
        }
    }

    fn listed(&self, columns: &[usize]) -> String {
        listed(columns.iter().map(|&column| self.shown(column)))
    }

    fn find(&self, column: &Column, argument: &str) -> Result<usize> {
        let found = match column {
            Column::Named(name) => self.named(name),
            Column::Numbered(number) => number.checked_sub(self.body.margin + 1),
        };
        found.filter(|column| self.used.contains(column)).ok_or_else(|| {
            let choices = self.listed(&self.used);
            Error::in_file(format!("`{argument}` must be one of its columns: {choices}."))
        })
    }
}

/// How many names would stand above the wrong kind of cells, if they began at column `first`.
fn misfits(header: &[String], first: usize, body: &Body) -> usize {
    let is_textual = |column: usize| body.text_share(column) > TEXTUAL_SHARE;
    let has_worded_objects = (0..body.width).filter(|&column| is_textual(column)).count() >= 2;
    let is_misfit = |&(name, column): &(&String, usize)| match is_textual(column) {
        true => values::is_value(names::meaning(name)),
        false => has_worded_objects && names::is_object(name, header),
    };
    header.iter().zip(first..).filter(is_misfit).count()
}

/// Does the last column count the rows, while the first holds fractions?
fn has_row_numbers_last(body: &Body) -> bool {
    let rows = body.data();
    let counts_from = |start: u32| {
        rows.iter().zip(start..).all(|(row, k)| row.number(body.width - 1) == f64::from(k))
    };
    (counts_from(0) || counts_from(1)) && rows.iter().any(|row| row.number(0).fract() > 0.0)
}

/// The columns that the user named.
#[derive(Clone, Copy)]
pub struct Given {
    pub value: Option<usize>,
    pub weight: Option<usize>,
    pub forbids_weights: bool,
}

impl Given {
    pub fn has(&self, column: usize) -> bool {
        self.value == Some(column) || self.weight == Some(column)
    }
}

/// Do the options say that the table is a list of pairs?
pub fn is_demanded(options: &Options) -> bool {
    options.layout == Some(Layout::Long)
        || options.value.is_some()
        || matches!(options.weight, Some(Weight::In(_)))
}

/// `None` if the table is no list of pairs.
pub fn pair_columns(body: &Body, options: &Options) -> Result<Option<PairColumns>> {
    let is_other_layout = options.layout.is_some_and(|layout| layout != Layout::Long);
    if is_other_layout || !(FEWEST_COLUMNS..=MOST_COLUMNS).contains(&body.width) {
        return Ok(None);
    }
    let columns = Columns::new(body);
    let given = Given {
        value: options.value.as_ref().map(|value| columns.find(value, "value")).transpose()?,
        weight: match &options.weight {
            Some(Weight::In(weight)) => Some(columns.find(weight, "weight")?),
            _ => None,
        },
        forbids_weights: options.weight == Some(Weight::Nowhere),
    };
    let found = genomes::known_columns(&columns, given).or_else(|| {
        let roles = values::assign(&columns, objects::find_keys(&columns, given)?, given)?;
        (is_demanded(options) || is_plausible(&columns, &roles)).then_some(roles)
    });
    Ok(found.map(|roles| {
        let value_name = Some(columns.name(roles.value).to_owned()).filter(|name| !name.is_empty());
        PairColumns { value_name, latitudes: latitudes(&columns, roles.objects), ..roles }
    }))
}

/// The columns of latitudes, if each object has one right after it, or both follow both.
fn latitudes(columns: &Columns, [first, second]: [usize; 2]) -> Option<[usize; 2]> {
    let placements = [[first + 1, second + 1], [second + 1, second + 3]];
    let found = placements
        .into_iter()
        .find(|pair| pair.iter().all(|&k| names::is_latitude(columns.name(k))))?;
    // Each name has one place, but for a few namesakes.
    let body = columns.body;
    let is_fixed =
        |object, latitude| body.combinations(&[object, latitude]) < 2 * body.distinct(object).len();
    (is_fixed(first, found[0]) && is_fixed(second, found[1])).then_some(found)
}

fn is_plausible(columns: &Columns, roles: &PairColumns) -> bool {
    let (body, [first, second]) = (columns.body, roles.objects);
    let is_blank = share(body.data(), |row| row.is_blank(first) || row.is_blank(second));
    let is_named = columns.is_named_object(first) && columns.is_named_object(second);
    let is_textual = columns.is_textual(first) && columns.is_textual(second);
    // An evident list stays one, so that the row with a blank object is refused.
    let is_evident = match is_named {
        true => columns.is_textual(first) || columns.is_textual(second),
        false => is_textual && objects::likeness(body, roles.objects) > 0.0,
    };
    if (is_blank > MOST_BLANK_OBJECTS && !is_evident) || heads_a_matrix(columns, roles) {
        return false;
    }
    let has_named_value = values::is_value(columns.meaning(roles.value));
    let pairs_are_distinct = !body.repeats(&roles.keys());
    let repeats_objects = body.repeats(&[first]) || body.repeats(&[second]);
    if columns.used.len() > MOST_PLAIN_COLUMNS {
        let is_one_set = objects::likeness(body, roles.objects) > 0.0;
        let has_pairs = match has_named_value {
            true => is_one_set || (pairs_are_distinct && repeats_objects),
            false => is_one_set && pairs_are_distinct,
        };
        return is_named || (is_textual && has_pairs);
    }
    let may_be_objects = |column| columns.is_textual(column) || body.is_whole(column);
    if is_named || is_textual || !may_be_objects(first) || !may_be_objects(second) {
        return is_named || is_textual;
    }
    let rows: Vec<&Row> = body.data().iter().collect();
    let is_vague =
        !roles.rivals.is_empty() && !names::speaks_of_distance(columns.name(roles.value));
    if is_vague || holds_squares(&rows, 1, body) {
        return false;
    }
    let is_numbered = body.is_whole(first) && body.is_whole(second);
    let is_plain = has_named_value && body.repeats(&[first]);
    pairs_are_distinct && (is_plain || (is_numbered && is_numbered_list(columns, roles)))
}

/// Does the header name the objects, as that of a matrix with two columns of labels does?
fn heads_a_matrix(columns: &Columns, roles: &PairColumns) -> bool {
    let others = columns.used.iter().filter(|column| !roles.objects.contains(column));
    let names: Vec<String> = others.map(|&column| columns.name(column).to_lowercase()).collect();
    roles.objects.iter().any(|&column| {
        let labels = columns.body.distinct(column);
        let is_label = |name: &&String| labels.iter().any(|label| label.to_lowercase() == **name);
        names.iter().filter(|name| !name.is_empty()).filter(is_label).count() >= 2
    })
}

/// A table of nothing but numbers is a list of pairs only if it is nothing else.
fn is_numbered_list(columns: &Columns, roles: &PairColumns) -> bool {
    let (body, [first, second]) = (columns.body, roles.objects);
    let rows = body.data();
    let cell = |i: usize, j: usize| rows[i].number(j);
    let grid =
        Grid { rows: rows.len(), columns: body.width, is_complete: body.is_complete, cell: &cell };
    let is_square = grid.may_be_square() && (grid.is_mirrored() || grid.has_idle_diagonal());
    let largest = rows.iter().map(|row| row.number(roles.value)).fold(0.0, f64::max);
    let own_values_fit = rows.iter().filter(|row| row.cell(first) == row.cell(second)).all(|row| {
        let value = row.number(roles.value);
        value.is_nan() || value == 0.0 || !crate::grid::differ(value, largest)
    });
    let seconds = body.distinct(second);
    let is_shared = share(rows, |row| seconds.contains(row.cell(first))) >= LEAST_SHARED_NUMBERS;
    let objects = seconds.union(&body.distinct(first)).count();
    let may_connect = rows.len() + 1 >= objects;
    // The start of a long list may not yet have come to any object twice.
    let is_cut_list = !body.is_complete && (seconds.len() == 1 || body.repeats(&[first]));
    // Below a blank corner, row numbers are more often the labels of a matrix.
    let has_all_pairs = rows.len() >= pair_count(objects) && rows.len() > body.width;
    let heads_labels = body.header.as_ref().is_some_and(|header| header.is_blank(0))
        && (first == 0 || (body.is_complete && !has_all_pairs));
    !is_square
        && own_values_fit
        && ((is_shared && may_connect) || is_cut_list)
        && !heads_labels
        && grid.stacked_size().is_none()
}

impl PairColumns {
    fn keys(&self) -> Vec<usize> {
        self.objects.into_iter().chain(self.source).collect()
    }

    /// Says which choices were made, or refuses one that nothing supports.
    pub(super) fn announce(&self, body: &Body, job: &Job) -> Result<()> {
        let columns = Columns::new(body);
        let (value, rivals) = (columns.shown(self.value), columns.listed(&self.rivals));
        if self.is_arbitrary {
            let message = format!(
                "the values of its pairs may be in any of the columns {value}, {rivals}. Say which \
                 with `value`."
            );
            return Err(Error::in_file(message));
        }
        let is_given = job.options.value.is_some();
        if !is_given && !self.rivals.is_empty() {
            job.chose(format!(
                "The values are from column {value}, and not from {rivals}. Give `value` for \
                 another column, and `weight` for one of weights."
            ));
        } else if !is_given
            && matches!(columns.meaning(self.value), Meaning::Count | Meaning::Aside)
        {
            job.chose(format!(
                "The values are from column {value}, as there is no other, although its name is \
                 not that of a dissimilarity. Give `value` to confirm it."
            ));
        }
        let is_unnamed = |&column: &usize| columns.meaning(column) != Meaning::Weight;
        if let (Some(weight), None) = (self.weight.filter(is_unnamed), &job.options.weight) {
            job.chose(format!(
                "Column {} was read as weights. Give `weight = FALSE` to leave it out, or `value` \
                 if it holds the values.",
                columns.shown(weight)
            ));
        }
        if let Some(source) = self.source.filter(|&k| !names::is_source(columns.name(k))) {
            if columns.has_header() || !body.repeats(&self.objects) {
                job.chose(format!(
                    "Column {} was read as the source of each pair. Give `weight` if it holds weights.",
                    columns.shown(source)
                ));
            }
        }
        Ok(())
    }
}
