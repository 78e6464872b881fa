//! PLINK's `.dist`, `.mdist`, `.mibs` and `.rel`: bare numbers, with the names in a second file.

use foldhash::HashSet;

use super::words::Numbers;
use crate::cells::{Line, Lines};
use crate::fill::{Square, Store};
use crate::job::Job;
use crate::labels::label_of;
use crate::{memory, Error, Result, Table};

pub fn read(lines: &mut Lines, ids: &[String], job: &Job) -> Result<Vec<Table>> {
    let labels = labels(ids);
    let size = labels.len();
    job.check_objects(size, None)?;
    let numbers = Numbers::new(job);
    let mut store = Store::default();
    let mut is_full = false;
    let mut row = Vec::new();
    while let Some(Line { number, text }) = lines.take()? {
        row.clear();
        for word in text.split_ascii_whitespace() {
            memory::push(&mut row, numbers.required(word, number)?)?;
        }
        is_full |= store.rows() == 0 && row.len() == size;
        let expected = if is_full { size } else { store.rows() + 1 };
        if row.len() != expected || store.rows() == size {
            return Err(Error::at(number, misfit(size)));
        }
        store.push(0, &row, job)?;
    }
    let square = Square { size, labels: Some(labels) };
    let table = if store.rows() == size && size > 1 {
        square.finish_in_place(&mut store, job)?
    } else if store.rows() + 1 == size && !is_full {
        // A triangle of distances comes without its diagonal.
        square.finish(|i, j| if j < i { store.get(i - 1, j) } else { f64::NAN }, None, job)?
    } else {
        return Err(Error::in_file(misfit(size)));
    };
    Ok(vec![table])
}

fn misfit(size: usize) -> String {
    format!(
        "it is no square or triangle of the {size} objects in its .id file. To read it without that \
         file, give `layout`."
    )
}

/// The individuals' IDs, after their families' if they are not unique without those.
fn labels(ids: &[String]) -> Vec<String> {
    let is_heading = |line: &&String| line.starts_with("#FID") || line.starts_with("#IID");
    let rows = ids.iter().filter(|line| !is_heading(line) && !line.trim().is_empty());
    let rows: Vec<Vec<&str>> = rows.map(|line| line.split_whitespace().take(2).collect()).collect();
    let individuals: Vec<&str> = rows.iter().filter_map(|words| words.last().copied()).collect();
    match individuals.iter().collect::<HashSet<_>>().len() == rows.len() {
        true => individuals.into_iter().map(label_of).collect(),
        false => rows.iter().map(|words| label_of(&words.join("_"))).collect(),
    }
}
