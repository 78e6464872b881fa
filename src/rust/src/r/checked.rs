//! Reads an [`Input`] into the struct that a task declares. Nothing has a default.
//!
//! | Rust | R |
//! | --- | --- |
//! | struct | a list with exactly its fields, by name |
//! | `Option` | the value or NULL, but never nothing |
//! | enum | the name of a variant, or a list of that name followed by the variant's fields |
//! | `Vec` | a list |
//! | `usize`, `f64`, `bool`, `&str` | one whole number, number, logical or string |

use serde::de::value::{BorrowedStrDeserializer, Error, SeqDeserializer};
use serde::de::{self, DeserializeSeed, Deserializer, Error as _, IntoDeserializer, Visitor};
use serde::{forward_to_deserialize_any, Deserialize};

use super::input::{Field, Input, INTEGERS, NUMBERS};

type Read<T> = Result<T, Error>;

pub fn checked<'a, T: Deserialize<'a>>(input: &Input<'a>) -> smacofrs_core::Result<T> {
    T::deserialize(input).map_err(|error| {
        smacofrs_core::Error::Input(format!("the engine cannot read its task: {error}"))
    })
}

impl Input<'_> {
    fn number(&self) -> Read<f64> {
        match *self {
            Self::Numbers { values: &[value], .. } => Ok(value),
            Self::Count(count) => Ok(count as f64),
            // The least integer is R's NA.
            Self::Integers(&[value]) if value != i32::MIN => Ok(f64::from(value)),
            _ => Err(Error::custom("expected one number")),
        }
    }
}

impl<'de> Deserializer<'de> for &Input<'de> {
    type Error = Error;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        match self {
            Input::Flags([0]) => visitor.visit_bool(false),
            Input::Flags([1]) => visitor.visit_bool(true),
            Input::Text(text) => visitor.visit_borrowed_str(text),
            Input::List(fields) => {
                visitor.visit_seq(SeqDeserializer::new(fields.iter().map(|field| &field.value)))
            }
            _ => Err(Error::invalid_type(de::Unexpected::Other("another R object"), &visitor)),
        }
    }

    fn deserialize_f64<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        visitor.visit_f64(self.number()?)
    }

    fn deserialize_u64<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        let number = self.number()?;
        if number < 0.0 || number.fract() != 0.0 {
            return Err(Error::custom("expected a count"));
        }
        visitor.visit_u64(number as u64)
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        match self {
            Input::Null => visitor.visit_none(),
            _ => visitor.visit_some(self),
        }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        visitor: V,
    ) -> Read<V::Value> {
        let bytes = match (name, self) {
            (NUMBERS, Input::Numbers { values, .. }) => bytemuck::cast_slice(values),
            (INTEGERS, Input::Integers(values)) => bytemuck::cast_slice(values),
            _ => return Err(Error::custom(format!("expected {name}"))),
        };
        visitor.visit_borrowed_bytes(bytes)
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        expected: &'static [&'static str],
        visitor: V,
    ) -> Read<V::Value> {
        match *self {
            Input::List(ref fields) => Fields(fields).deserialize_struct(name, expected, visitor),
            Input::Numbers { values, rows: Some(rows) } => {
                let parts = [
                    Field { name: "rows", value: Input::Count(rows) },
                    Field { name: "values", value: Input::Numbers { values, rows: None } },
                ];
                Fields(&parts).deserialize_struct(name, expected, visitor)
            }
            _ => Err(Error::custom(format!("expected {name}"))),
        }
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        name: &'static str,
        _: &'static [&'static str],
        visitor: V,
    ) -> Read<V::Value> {
        match self {
            Input::Text(_) => visitor.visit_enum(Variant { name: self, fields: Fields(&[]) }),
            Input::List(fields) if !fields.is_empty() => {
                visitor.visit_enum(Variant { name: &fields[0].value, fields: Fields(&fields[1..]) })
            }
            _ => Err(Error::custom(format!("expected a kind of {name}"))),
        }
    }

    forward_to_deserialize_any! {
        bool i8 i16 i32 i64 u8 u16 u32 f32 char str string bytes byte_buf unit unit_struct seq
        tuple tuple_struct map identifier ignored_any
    }
}

impl<'de> IntoDeserializer<'de, Error> for &Input<'de> {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

/// The fields of a struct that are still to be read.
struct Fields<'f, 'de>(&'f [Field<'de>]);

impl Fields<'_, '_> {
    fn require(&self, expected: &'static [&'static str]) -> Read<()> {
        if let Some(field) = self.0.iter().find(|field| !expected.contains(&field.name)) {
            return Err(Error::unknown_field(field.name, expected));
        }
        match expected.iter().find(|&&name| self.0.iter().all(|field| field.name != name)) {
            Some(name) => Err(Error::missing_field(name)),
            None => Ok(()),
        }
    }
}

impl<'de> Deserializer<'de> for Fields<'_, 'de> {
    type Error = Error;

    fn deserialize_any<V: Visitor<'de>>(self, _: V) -> Read<V::Value> {
        Err(Error::custom("named fields can only fill a struct"))
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        expected: &'static [&'static str],
        visitor: V,
    ) -> Read<V::Value> {
        self.require(expected)?;
        visitor.visit_map(self)
    }

    forward_to_deserialize_any! {
        bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf option unit
        unit_struct newtype_struct seq tuple tuple_struct map enum identifier ignored_any
    }
}

impl<'de> de::MapAccess<'de> for Fields<'_, 'de> {
    type Error = Error;

    fn next_key_seed<K: DeserializeSeed<'de>>(&mut self, seed: K) -> Read<Option<K::Value>> {
        let Some(field) = self.0.first() else { return Ok(None) };
        seed.deserialize(BorrowedStrDeserializer::new(field.name)).map(Some)
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Read<V::Value> {
        let (field, rest) =
            self.0.split_first().ok_or_else(|| Error::custom("no field is left"))?;
        self.0 = rest;
        let within = |error| Error::custom(format!("in `{}`, {error}", field.name));
        seed.deserialize(&field.value).map_err(within)
    }
}

struct Variant<'f, 'de> {
    name: &'f Input<'de>,
    fields: Fields<'f, 'de>,
}

impl<'f, 'de> de::EnumAccess<'de> for Variant<'f, 'de> {
    type Error = Error;
    type Variant = Fields<'f, 'de>;

    fn variant_seed<V: DeserializeSeed<'de>>(self, seed: V) -> Read<(V::Value, Self::Variant)> {
        Ok((seed.deserialize(self.name)?, self.fields))
    }
}

impl<'de> de::VariantAccess<'de> for Fields<'_, 'de> {
    type Error = Error;

    fn unit_variant(self) -> Read<()> {
        self.require(&[])
    }

    fn newtype_variant_seed<T: DeserializeSeed<'de>>(self, seed: T) -> Read<T::Value> {
        seed.deserialize(self)
    }

    fn tuple_variant<V: Visitor<'de>>(self, _: usize, visitor: V) -> Read<V::Value> {
        self.deserialize_any(visitor)
    }

    fn struct_variant<V: Visitor<'de>>(
        self,
        expected: &'static [&'static str],
        visitor: V,
    ) -> Read<V::Value> {
        self.deserialize_struct("", expected, visitor)
    }
}
