//! R's plain lists in a form that any thread may read. Large vectors stay in R's memory.

use std::borrow::Cow;

use smacofrs_core::{Error, Matrix, Result};

pub enum Value<'a> {
    Null,
    /// With the number of rows, if it is a matrix.
    Numbers(Cow<'a, [f64]>, Option<usize>),
    Integers(&'a [i32]),
    Text(String),
    /// Unnamed elements have an empty name.
    List(Vec<(String, Value<'a>)>),
}

fn malformed(name: &str) -> Error {
    Error::Input(format!("the engine was given no valid `{name}`"))
}

impl<'a> Value<'a> {
    pub fn record<'n>(fields: impl IntoIterator<Item = (&'n str, Self)>) -> Self {
        Self::List(fields.into_iter().map(|(name, value)| (name.to_owned(), value)).collect())
    }

    pub fn sequence(items: impl IntoIterator<Item = impl Into<Self>>) -> Self {
        Self::record(items.into_iter().map(|item| ("", item.into())))
    }

    /// `None` for a field that is absent or NULL.
    pub fn get(&self, name: &str) -> Option<&Self> {
        let Self::List(fields) = self else { return None };
        fields
            .iter()
            .find(|(key, value)| key == name && !matches!(value, Self::Null))
            .map(|(_, value)| value)
    }

    pub fn field(&self, name: &str) -> Result<&Self> {
        self.get(name).ok_or_else(|| malformed(name))
    }

    pub fn items(&self) -> impl Iterator<Item = &Self> {
        let fields = if let Self::List(fields) = self { &fields[..] } else { &[] };
        fields.iter().map(|(_, value)| value)
    }

    pub fn numbers(&self, name: &str) -> Result<&[f64]> {
        match self.field(name)? {
            Self::Numbers(values, _) => Ok(values),
            _ => Err(malformed(name)),
        }
    }

    pub fn optional_numbers(&self, name: &str) -> Result<Option<&[f64]>> {
        self.get(name).map(|_| self.numbers(name)).transpose()
    }

    pub fn number(&self, name: &str) -> Result<f64> {
        match self.field(name)? {
            Self::Numbers(values, _) if values.len() == 1 => Ok(values[0]),
            Self::Integers(&[value]) => Ok(f64::from(value)),
            _ => Err(malformed(name)),
        }
    }

    pub fn count(&self, name: &str) -> Result<usize> {
        Ok(self.number(name)? as usize)
    }

    /// False if the field is absent.
    pub fn flag(&self, name: &str) -> bool {
        self.number(name).is_ok_and(|value| value != 0.0)
    }

    pub fn text(&self, name: &str) -> Result<&str> {
        match self.field(name)? {
            Self::Text(text) => Ok(text),
            _ => Err(malformed(name)),
        }
    }

    /// The option that a text field names.
    pub fn choice<T: Copy>(&self, name: &str, options: &[(&str, T)]) -> Result<T> {
        let text = self.text(name)?;
        options
            .iter()
            .find(|(key, _)| *key == text)
            .map(|&(_, option)| option)
            .ok_or_else(|| malformed(name))
    }

    pub fn to_matrix(&self) -> Result<Matrix> {
        match self {
            Self::Null => Ok(Matrix::default()),
            Self::Numbers(values, Some(rows)) if *rows > 0 => Ok(Matrix::from_vec(
                *rows,
                values.len() / rows,
                smacofrs_core::memory::copied(values)?,
            )),
            _ => Err(malformed("matrix")),
        }
    }

    pub fn matrix(&self, name: &str) -> Result<Matrix> {
        self.field(name)?.to_matrix()
    }

    pub fn optional_matrix(&self, name: &str) -> Result<Option<Matrix>> {
        self.get(name).map(Self::to_matrix).transpose()
    }
}

impl From<f64> for Value<'_> {
    fn from(value: f64) -> Self {
        vec![value].into()
    }
}

impl From<usize> for Value<'_> {
    fn from(value: usize) -> Self {
        (value as f64).into()
    }
}

impl From<&str> for Value<'_> {
    fn from(text: &str) -> Self {
        Self::Text(text.to_owned())
    }
}

impl From<Vec<f64>> for Value<'_> {
    fn from(values: Vec<f64>) -> Self {
        Self::Numbers(values.into(), None)
    }
}

impl From<Matrix> for Value<'_> {
    fn from(matrix: Matrix) -> Self {
        let rows = matrix.nrows();
        if rows == 0 {
            Self::Null
        } else {
            Self::Numbers(Vec::from(matrix.data).into(), Some(rows))
        }
    }
}

impl<T: Into<Self>> From<Option<T>> for Value<'_> {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Null, Into::into)
    }
}
