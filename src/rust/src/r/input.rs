//! What R sends, in a form that any thread may read. Vectors stay in R's memory.

use std::fmt;
use std::marker::PhantomData;

use bytemuck::Pod;
use serde::de::{self, Deserialize, Deserializer, Visitor};
use smacofrs_core::pairs::Edge;
use smacofrs_core::{ensure, memory, Matrix, Result};

/// An R object, before it is [checked](super::checked) against what a task reads.
pub enum Input<'a> {
    Null,
    /// With the number of rows, if it is a matrix.
    Numbers {
        values: &'a [f64],
        rows: Option<usize>,
    },
    Integers(&'a [i32]),
    Flags(&'a [i32]),
    /// The number of rows of a matrix.
    Count(usize),
    Text(&'a str),
    List(Vec<Field<'a>>),
    /// A kind that no task reads.
    Other,
}

/// An element of a list. Its name is empty if it has none.
pub struct Field<'a> {
    pub name: &'a str,
    pub value: Input<'a>,
}

/// The names under which the types below ask for a vector's bytes.
pub const NUMBERS: &str = "Numbers";
pub const INTEGERS: &str = "Integers";

/// A vector of doubles.
#[derive(Clone, Copy)]
pub struct Numbers<'a>(pub &'a [f64]);

/// A vector of integers.
#[derive(Clone, Copy)]
pub struct Integers<'a>(pub &'a [i32]);

/// The columns of an integer matrix with two rows, which number objects from zero.
#[derive(Clone, Copy)]
pub struct Edges<'a>(pub &'a [Edge]);

/// A matrix of doubles.
#[derive(Clone, Copy, serde::Deserialize)]
pub struct RMatrix<'a> {
    pub rows: usize,
    #[serde(borrow)]
    pub values: Numbers<'a>,
}

impl RMatrix<'_> {
    pub fn copied(self) -> Result<Matrix> {
        ensure(self.rows > 0, "a matrix has no rows")?;
        let values = memory::copied(self.values.0)?;
        Ok(Matrix::from_vec(self.rows, values.len() / self.rows, values))
    }

    /// An empty matrix stands for none.
    pub fn copied_or_empty(matrix: Option<Self>) -> Result<Matrix> {
        matrix.map_or(Ok(Matrix::default()), Self::copied)
    }
}

impl<'de: 'a, 'a> Deserialize<'de> for Numbers<'a> {
    fn deserialize<D: Deserializer<'de>>(from: D) -> std::result::Result<Self, D::Error> {
        from.deserialize_newtype_struct(NUMBERS, Borrowed(PhantomData)).map(Self)
    }
}

impl<'de: 'a, 'a> Deserialize<'de> for Integers<'a> {
    fn deserialize<D: Deserializer<'de>>(from: D) -> std::result::Result<Self, D::Error> {
        from.deserialize_newtype_struct(INTEGERS, Borrowed(PhantomData)).map(Self)
    }
}

impl<'de: 'a, 'a> Deserialize<'de> for Edges<'a> {
    fn deserialize<D: Deserializer<'de>>(from: D) -> std::result::Result<Self, D::Error> {
        from.deserialize_newtype_struct(INTEGERS, Borrowed(PhantomData)).map(Self)
    }
}

/// Serde can borrow only bytes, so a vector passes as those, and is cast back here.
struct Borrowed<T>(PhantomData<T>);

impl<'de, T: Pod> Visitor<'de> for Borrowed<T> {
    type Value = &'de [T];

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a vector")
    }

    fn visit_borrowed_bytes<E: de::Error>(
        self,
        bytes: &'de [u8],
    ) -> std::result::Result<&'de [T], E> {
        if bytes.is_empty() {
            return Ok(&[]);
        }
        bytemuck::try_cast_slice(bytes).map_err(|_| E::custom("the vector has the wrong length"))
    }
}
