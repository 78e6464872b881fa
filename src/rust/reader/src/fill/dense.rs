//! The pairs of a list that holds a good part of all pairs, each in its place.

use super::triangle::{position, Triangle};
use crate::job::Job;
use crate::Result;

/// One row of a list. Objects are numbered in the order in which the file first names them.
#[derive(Clone, Copy)]
pub struct Pair {
    pub objects: [u32; 2],
    pub value: f64,
    pub weight: f64,
    /// Zero if it is no longer known.
    pub line: usize,
}

/// Are two numbers equal, or both missing?
#[inline]
pub fn same(a: f64, b: f64) -> bool {
    a == b || (a.is_nan() && b.is_nan())
}

/// Bits that say in which directions a pair was listed.
const LOWER_FIRST: u8 = 1;
const HIGHER_FIRST: u8 = 2;

pub struct Dense {
    pub size: usize,
    values: Triangle<f64>,
    weights: Option<Triangle<f64>>,
    directions: Triangle<u8>,
}

impl Dense {
    pub fn new(size: usize, is_weighted: bool) -> Result<Self> {
        Ok(Self {
            size,
            values: Triangle::new(size, f64::NAN)?,
            weights: is_weighted.then(|| Triangle::new(size, 0.0)).transpose()?,
            directions: Triangle::new(size, 0)?,
        })
    }

    pub fn resize(&mut self, size: usize) -> Result<()> {
        self.size = size;
        self.values.resize(size)?;
        self.directions.resize(size)?;
        self.weights.as_mut().map_or(Ok(()), |weights| weights.resize(size))
    }

    /// Puts a pair in its place. Returns false if it has none, or if another value is there.
    #[inline]
    pub fn place(&mut self, pair: &Pair) -> bool {
        let [a, b] = pair.objects.map(|object| object as usize);
        if a == b {
            return false;
        }
        let at = position(self.size, a, b);
        let directions = self.directions.get(at);
        if directions == 0 {
            self.values.set(at, pair.value);
            if let Some(weights) = &mut self.weights {
                weights.set(at, pair.weight);
            }
        } else if !same(self.values.get(at), pair.value) || !same(self.weight(at), pair.weight) {
            return false;
        }
        self.directions.set(at, directions | if a < b { LOWER_FIRST } else { HIGHER_FIRST });
        true
    }

    #[inline]
    fn weight(&self, at: usize) -> f64 {
        self.weights.as_ref().map_or(f64::NAN, |weights| weights.get(at))
    }

    /// The pairs in the directions in which they were listed.
    pub fn pairs(&self) -> impl Iterator<Item = Pair> + '_ {
        let size = self.size as u32;
        let all = (0..size).flat_map(move |low| (low + 1..size).map(move |high| (low, high)));
        all.enumerate().flat_map(move |(at, (low, high))| {
            let (value, weight) = (self.values.get(at), self.weight(at));
            [(LOWER_FIRST, [low, high]), (HIGHER_FIRST, [high, low])]
                .into_iter()
                .filter(move |(direction, _)| self.directions.get(at) & direction != 0)
                .map(move |(_, objects)| Pair { objects, value, weight, line: 0 })
        })
    }

    /// The values and the weights, with each object moved to its place in `ranks`.
    pub fn into_packed(self, ranks: &[usize], job: &Job) -> Result<(Vec<f64>, Option<Vec<f64>>)> {
        let Self { mut values, mut weights, directions, .. } = self;
        drop(directions);
        for triangle in std::iter::once(&mut values).chain(&mut weights) {
            triangle.resize(ranks.len())?;
            let mut ranks = ranks.to_vec();
            for place in 0..ranks.len() {
                while ranks[place] != place {
                    let goal = ranks[place];
                    triangle.swap(place, goal);
                    ranks.swap(place, goal);
                    job.worked(ranks.len())?;
                }
            }
        }
        Ok((values.into_cells(), weights.map(Triangle::into_cells)))
    }
}
