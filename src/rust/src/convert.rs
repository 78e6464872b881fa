//! From R objects to [`Value`] and back.

use std::borrow::Cow;
use std::ffi::CStr;

use extendr_api::prelude::*;
use extendr_ffi::{self as ffi, SEXP, SEXPTYPE};
use smacofrs_core::{Error as Failure, Result as Outcome};

use crate::host::RHost;
use crate::value::Value;

pub fn from_r(root: &Robj) -> Value<'_> {
    // SAFETY: an `Robj` is valid and protected while it is borrowed, and so are its parts. R
    // copies rather than changes what a list refers to, and only R's thread can hold an `Robj`.
    unsafe { read(root.get()) }
}

/// extendr's own accessors protect each part anew, which costs more than a small fit, and ask for
/// writable pointers, which copies a vector that differs from another only in its attributes.
///
/// # Safety
/// This must be R's thread, and `object` must stay protected and unchanged for `'a`.
unsafe fn read<'a>(object: SEXP) -> Value<'a> {
    // SAFETY: each accessor gets the type that was just checked, and an index within the length.
    unsafe {
        let len = ffi::Rf_xlength(object);
        match ffi::TYPEOF(object) {
            SEXPTYPE::REALSXP => {
                let is_matrix = ffi::Rf_isMatrix(object).into();
                let rows = bool::then(is_matrix, || ffi::Rf_nrows(object) as usize);
                Value::Numbers(Cow::Borrowed(elements(object)), rows)
            }
            SEXPTYPE::INTSXP | SEXPTYPE::LGLSXP => Value::Integers(elements(object)),
            SEXPTYPE::STRSXP if len == 1 => Value::Text(text(object, 0).to_owned()),
            SEXPTYPE::VECSXP => {
                let names = ffi::Rf_getAttrib(object, ffi::R_NamesSymbol);
                let named = ffi::TYPEOF(names) == SEXPTYPE::STRSXP;
                Value::record((0..len).map(|k| {
                    (if named { text(names, k) } else { "" }, read(ffi::VECTOR_ELT(object, k)))
                }))
            }
            _ => Value::Null,
        }
    }
}

/// # Safety
/// As for [`read`], and `vector` must hold elements of type `T`.
unsafe fn elements<'a, T>(vector: SEXP) -> &'a [T] {
    // SAFETY: the caller vouches for the type and the lifetime, and R for the length.
    unsafe {
        match ffi::Rf_xlength(vector) as usize {
            0 => &[],
            len => std::slice::from_raw_parts(ffi::DATAPTR_RO(vector).cast(), len),
        }
    }
}

/// Empty unless it is UTF-8, as all names that the engine knows are.
///
/// # Safety
/// As for [`read`], and `strings` must be a character vector with more than `k` elements.
unsafe fn text<'a>(strings: SEXP, k: isize) -> &'a str {
    // SAFETY: R ends each string with a zero byte.
    unsafe { CStr::from_ptr(ffi::R_CHAR(ffi::STRING_ELT(strings, k))) }.to_str().unwrap_or_default()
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
