//! The third step: one pass over all rows, which fills the result.

mod block;
mod dense;
mod entry;
mod footnotes;
mod matrix;
mod namesakes;
mod objects;
mod pair_list;
mod pair_rows;
mod shape;
mod square;
mod stack;
mod store;
mod triangle;

pub use matrix::from_matrix_rows;
pub use pair_list::{PairList, Sides};
pub use pair_rows::from_pair_rows;
pub use shape::{Filler, Shape};
pub use square::{rectangle, Square};
pub use store::Store;
