//! Listed pairs that own their values.

use crate::pairs::{Edge, Pairs};
use crate::{memory, Result};

#[derive(Default)]
pub struct List {
    edges: Vec<Edge>,
    values: Vec<f64>,
    weights: Vec<f64>,
}

impl List {
    /// The pairs that have a weight, in an order that does not depend on the form they came in.
    pub fn known(pairs: &Pairs) -> Result<Self> {
        #[derive(PartialEq, Eq, PartialOrd, Ord)]
        struct Known {
            first: usize,
            second: usize,
            position: usize,
        }
        let weights = &pairs.graph.weights;
        let count = (0..pairs.values.len()).filter(|&k| weights.at(k) > 0.0).count();
        let mut known = memory::reserved(count)?;
        pairs.graph.for_each(|position, i, j| {
            if weights.at(position) > 0.0 {
                known.push(Known { first: i.min(j), second: i.max(j), position });
            }
        });
        known.sort_unstable();
        let mut list = Self::default();
        for Known { first, second, position } in known {
            list.push(second, first, pairs.values[position], weights.at(position))?;
        }
        Ok(list)
    }

    pub fn push(&mut self, i: usize, j: usize, value: f64, weight: f64) -> Result<()> {
        memory::push(&mut self.edges, [i as u32, j as u32])?;
        memory::push(&mut self.values, value)?;
        memory::push(&mut self.weights, weight)
    }

    pub fn pairs(&self, objects: usize) -> Result<Pairs<'_>> {
        Pairs::new(objects, Some(&self.edges), &self.values, Some(&self.weights))
    }
}
