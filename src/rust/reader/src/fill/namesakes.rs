//! Tells apart places of one name, in a list of pairs that gives their coordinates.

use foldhash::HashMap;

use crate::cells::Row;
use crate::error::{listed, quoted};
use crate::job::Job;

/// Coordinates within this many degrees, about a kilometre, are those of one place.
const SAME_PLACE: f64 = 0.01;
/// A name at more places than this is something that moves, and no further places are told apart.
const MOST_PLACES: usize = 50;

#[derive(Default)]
pub struct Namesakes {
    /// By name, in the order in which the file has them.
    places: HashMap<String, Vec<[f64; 2]>>,
    repeated: Vec<String>,
}

impl Namesakes {
    /// The label of `name`, whose latitude is in that column of `row`, and its longitude in the
    /// next. The second place of a name becomes "name (2)".
    pub fn label(&mut self, name: &str, row: &Row, latitude: usize) -> String {
        let here = [row.number(latitude), row.number(latitude + 1)];
        let places = self.places.entry(name.to_owned()).or_default();
        let is_elsewhere =
            |place: &[f64; 2]| (0..2).any(|k| (place[k] - here[k]).abs() > SAME_PLACE);
        let position = places.iter().position(|place| !is_elsewhere(place)).unwrap_or(places.len());
        if position == places.len() && position < MOST_PLACES {
            places.push(here);
            if position == 1 {
                self.repeated.push(quoted(name));
            }
        }
        match position {
            0 => name.to_owned(),
            _ => format!("{name} ({})", position + 1),
        }
    }

    pub fn report(self, job: &Job) {
        if !self.repeated.is_empty() {
            job.doubt(format!(
                "These names stand for several places, by their coordinates: {}. The second of each \
                 is labelled with \"(2)\", and so on.",
                listed(self.repeated)
            ));
        }
    }
}
