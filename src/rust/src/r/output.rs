//! What the engine returns, in a form that any thread may build.

use smacofrs_core::{Error, Matrix};

pub enum Output {
    Null,
    Flag(bool),
    Text(String),
    Numbers(Vec<f64>),
    Matrix(Matrix),
    /// A list without names.
    Sequence(Vec<Output>),
    /// A list with names.
    Record(Vec<(&'static str, Output)>),
}

impl Output {
    pub fn record(fields: impl IntoIterator<Item = (&'static str, Self)>) -> Self {
        Self::Record(fields.into_iter().collect())
    }

    pub fn sequence(items: impl IntoIterator<Item = impl Into<Self>>) -> Self {
        Self::Sequence(items.into_iter().map(Into::into).collect())
    }

    /// This record, followed by the fields of `other` if that is one.
    pub fn and(mut self, other: impl Into<Self>) -> Self {
        if let (Self::Record(fields), Self::Record(more)) = (&mut self, other.into()) {
            fields.extend(more);
        }
        self
    }

    /// A failure as R's `raise_failure()` reads it.
    pub fn failure(kind: &str, message: &str) -> Self {
        Self::record([("failure", kind.into()), ("message", message.into())])
    }
}

impl From<Error> for Output {
    fn from(error: Error) -> Self {
        let described = |kind| Self::failure(kind, &error.to_string());
        match error {
            Error::Interrupted => described("interrupted"),
            Error::Memory { bytes } => {
                described("memory").and(Self::record([("bytes", bytes.into())]))
            }
            Error::Threads(_) => described("threads"),
            Error::Input(_) => described("input"),
            Error::Numerical(_) => described("numerical"),
        }
    }
}

impl From<()> for Output {
    fn from((): ()) -> Self {
        Self::Null
    }
}

impl From<bool> for Output {
    fn from(flag: bool) -> Self {
        Self::Flag(flag)
    }
}

impl From<f64> for Output {
    fn from(value: f64) -> Self {
        Self::Numbers(vec![value])
    }
}

impl From<usize> for Output {
    fn from(value: usize) -> Self {
        (value as f64).into()
    }
}

impl From<&str> for Output {
    fn from(text: &str) -> Self {
        Self::Text(text.to_owned())
    }
}

impl From<Vec<f64>> for Output {
    fn from(values: Vec<f64>) -> Self {
        Self::Numbers(values)
    }
}

/// A matrix without rows is NULL.
impl From<Matrix> for Output {
    fn from(matrix: Matrix) -> Self {
        if matrix.nrows() == 0 {
            Self::Null
        } else {
            Self::Matrix(matrix)
        }
    }
}

impl<T: Into<Self>> From<Option<T>> for Output {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Null, Into::into)
    }
}
