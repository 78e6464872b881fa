//! From R objects to [`Value`] and back.

use std::borrow::Cow;

use extendr_api::prelude::*;
use extendr_api::SEXP;
use smacofrs_core::{Error as Failure, Result as Outcome};

use crate::host::RHost;
use crate::value::Value;

// R objects only cross as opaque pointers.
#[allow(improper_ctypes)]
extern "C" {
    fn DATAPTR_RO(vector: SEXP) -> *const std::ffi::c_void;
}

/// A vector's elements. extendr's own slices ask R for a writable pointer,
/// which copies a vector that only differs from another in its attributes.
///
/// # Safety
/// `object` must be a vector of `T` that stays protected and unchanged for `'a`.
unsafe fn elements<'a, T>(object: &Robj) -> &'a [T] {
    match object.len() {
        0 => &[],
        // SAFETY: the caller vouches for the type and the lifetime, and R for the length.
        len => unsafe { std::slice::from_raw_parts(DATAPTR_RO(object.get()).cast(), len) },
    }
}

pub fn from_r<'a>(root: &'a Robj) -> Value<'a> {
    fn read<'a>(object: &Robj) -> Value<'a> {
        match object.rtype() {
            Rtype::Doubles => {
                let rows = object.is_matrix().then(|| object.nrows());
                // SAFETY: the type was just checked. `object` is part of the root, which is
                // borrowed for `'a`, and R copies rather than changes what a list refers to.
                Value::Numbers(Cow::Borrowed(unsafe { elements(object) }), rows)
            }
            // SAFETY: as above; R stores both types as `i32`.
            Rtype::Integers | Rtype::Logicals => Value::Integers(unsafe { elements(object) }),
            Rtype::Strings => object.as_str().map_or(Value::Null, Value::from),
            Rtype::List => object.as_list().map_or(Value::Null, |list| {
                Value::record(list.iter().map(|(name, item)| (name, read(&item))))
            }),
            _ => Value::Null,
        }
    }
    read(root)
}

/// Each vector is freed as soon as R has its copy.
pub fn to_r(value: Value, host: &RHost) -> Outcome<Robj> {
    let refused = |error: Error| Failure::Input(error.to_string());
    Ok(match value {
        Value::Null => ().into(),
        Value::Text(text) => text.into(),
        Value::Integers(values) => values.into(),
        Value::Numbers(values, rows) => {
            let mut vector = host.vector(&values)?;
            if let Some(rows) = rows {
                vector
                    .set_attrib(dim_symbol(), [rows as f64, (values.len() / rows) as f64])
                    .map_err(refused)?;
            }
            vector
        }
        Value::List(fields) => {
            let (names, values): (Vec<String>, Vec<Value>) = fields.into_iter().unzip();
            let values = values
                .into_iter()
                .map(|value| to_r(value, host))
                .collect::<Outcome<Vec<Robj>>>()?;
            if names.iter().all(String::is_empty) {
                List::from_values(values).into()
            } else {
                List::from_names_and_values(names, values).map_err(refused)?.into()
            }
        }
    })
}
