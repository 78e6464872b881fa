//! All of the bridge's contact with R, through `guard.c`.
//!
//! R leaves a failing call by a long jump, which must not cross Rust frames. `guard.c` catches the
//! jump and keeps it in the exchange. The computation then ends normally, and R resumes the jump,
//! so the user gets the original condition.

use std::ffi::{c_char, c_int, c_void, CStr, CString};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread::{self, ThreadId};
use std::{ptr, slice};

use extendr_api::{GetSexp, Robj, SEXP};
use smacofrs_core::{ensure, memory, Error, Result};

use super::input::{Field, Input};
use super::Output;

/// The element of the exchange that holds its value.
const VALUE: usize = 2;

/// A longer vector moves to R in pieces of this many numbers, so that it is never in memory twice.
const PIECE: usize = 1 << 20;

/// The kinds of R object that cross, numbered as in `guard.c`.
mod kind {
    use super::c_int;

    pub const NOTHING: c_int = 0;
    pub const NUMBERS: c_int = 1;
    pub const INTEGERS: c_int = 2;
    pub const FLAGS: c_int = 3;
    pub const TEXT: c_int = 4;
    pub const LIST: c_int = 5;
}

/// `struct view` of `guard.c`.
#[repr(C)]
struct View {
    kind: c_int,
    name: *const c_char,
    data: *const c_void,
    length: isize,
    rows: isize,
}

impl View {
    fn new<T>(kind: c_int, elements: &[T]) -> Self {
        let (data, length) = (elements.as_ptr().cast(), elements.len() as isize);
        Self { kind, name: ptr::null(), data, length, rows: -1 }
    }

    fn nothing() -> Self {
        Self::new::<u8>(kind::NOTHING, &[])
    }

    /// Valid for as long as `output` is.
    fn of(output: &Output) -> Self {
        match output {
            Output::Null => Self::nothing(),
            Output::Flag(flag) => Self::new(kind::FLAGS, if *flag { &[1_i32] } else { &[0_i32] }),
            Output::Text(text) => Self::new(kind::TEXT, text.as_bytes()),
            Output::Numbers(values) => Self::new(kind::NUMBERS, values),
            Output::Matrix(matrix) => Self {
                rows: matrix.nrows() as isize,
                ..Self::new(kind::NUMBERS, matrix.as_slice())
            },
            Output::Sequence(items) => Self::new(kind::LIST, items),
            Output::Record(fields) => Self::new(kind::LIST, fields),
        }
    }

    /// # Safety
    /// The view must be of a vector of `T` that stays protected and unchanged for `'a`.
    unsafe fn elements<'a, T>(&self) -> &'a [T] {
        if self.length == 0 {
            return &[];
        }
        // SAFETY: the caller vouches for the type and the lifetime, and R for the length.
        unsafe { slice::from_raw_parts(self.data.cast(), self.length as usize) }
    }
}

// R objects only cross as opaque pointers. Each function returns a null pointer if R jumped.
#[allow(improper_ctypes)]
extern "C" {
    fn smacofrs_read(exchange: SEXP, parent: SEXP, index: isize, view: *mut View) -> SEXP;
    fn smacofrs_write(exchange: SEXP, parent: SEXP, index: isize, view: *mut View) -> SEXP;
    fn smacofrs_call(exchange: SEXP, function: SEXP) -> SEXP;
}

pub struct Guard<'r> {
    exchange: &'r Robj,
    owner: ThreadId,
    jumped: AtomicBool,
}

impl<'r> Guard<'r> {
    /// `exchange` comes from `smacofrs_open`.
    pub fn new(exchange: &'r Robj) -> Self {
        Self { exchange, owner: thread::current().id(), jumped: AtomicBool::new(false) }
    }

    /// The only element of the list `wrapped`. Its vectors stay in R's memory.
    pub fn read<'a>(&self, wrapped: &'a Robj) -> Result<Input<'a>> {
        // SAFETY: an `Robj` is protected while it is borrowed, and so are its parts, which R copies
        // rather than changes.
        Ok(unsafe { self.read_element(wrapped.get(), 0) }?.value)
    }

    /// Makes `output` the value of the exchange.
    pub fn write(&self, output: Output) -> Result<()> {
        // SAFETY: the exchange is a protected list with that element.
        unsafe { self.write_element(self.exchange.get(), VALUE, None, output) }
    }

    /// Lets R see an interrupt, and calls `function` on `argument` unless it is NULL.
    pub fn call(&self, function: &Robj, argument: Output) -> Result<()> {
        self.write(argument)?;
        // SAFETY: `enter` checks the thread, and both objects are protected.
        self.enter(|exchange| unsafe { smacofrs_call(exchange, function.get()) })?;
        Ok(())
    }

    /// As [`Guard::call`], and copies the numbers that `function` returns.
    pub fn call_for_numbers(&self, function: &Robj, argument: Output) -> Result<Vec<f64>> {
        self.call(function, argument)?;
        // SAFETY: the exchange protects the result until its next use, which is after the copy.
        match unsafe { self.read_element(self.exchange.get(), VALUE) }?.value {
            Input::Numbers { values, .. } => memory::copied(values),
            _ => Err(Error::Input("a function of the user's returned no numbers".into())),
        }
    }

    /// Makes a request of R, unless this is another thread or R has jumped.
    fn enter(&self, request: impl FnOnce(SEXP) -> SEXP) -> Result<SEXP> {
        ensure(thread::current().id() == self.owner, "R was called from another thread")?;
        if self.jumped.load(Relaxed) {
            return Err(Error::Interrupted);
        }
        // SAFETY: the exchange is protected for as long as it is borrowed.
        let object = request(unsafe { self.exchange.get() });
        if object.is_null() {
            self.jumped.store(true, Relaxed);
            return Err(Error::Interrupted);
        }
        Ok(object)
    }

    /// # Safety
    /// `parent` must be a list with that element, protected and unchanged for `'a`.
    unsafe fn read_element<'a>(&self, parent: SEXP, index: usize) -> Result<Field<'a>> {
        let mut view = View::nothing();
        // SAFETY: `enter` checks the thread, and the caller vouches for the list.
        let object = self.enter(|exchange| unsafe {
            smacofrs_read(exchange, parent, index as isize, &mut view)
        })?;
        let rows = usize::try_from(view.rows).ok();
        // SAFETY: each kind of view holds elements of the type that it is read as, R ends a name
        // with a zero byte, and all of it lives as long as the list.
        unsafe {
            let value = match view.kind {
                kind::NOTHING => Input::Null,
                kind::NUMBERS => Input::Numbers { values: view.elements(), rows },
                kind::INTEGERS => Input::Integers(view.elements()),
                kind::FLAGS => Input::Flags(view.elements()),
                kind::TEXT => {
                    std::str::from_utf8(view.elements()).map_or(Input::Other, Input::Text)
                }
                kind::LIST => {
                    let mut fields = memory::reserved(view.length as usize)?;
                    for index in 0..view.length as usize {
                        fields.push(self.read_element(object, index)?);
                    }
                    Input::List(fields)
                }
                _ => Input::Other,
            };
            Ok(Field { name: CStr::from_ptr(view.name).to_str().unwrap_or_default(), value })
        }
    }

    /// Each vector is freed as soon as R has its copy.
    ///
    /// # Safety
    /// `parent` must be a protected list with that element.
    unsafe fn write_element(
        &self,
        parent: SEXP,
        index: usize,
        name: Option<&str>,
        output: Output,
    ) -> Result<()> {
        let name = name.and_then(|name| CString::new(name).ok());
        let mut view = View::of(&output);
        view.name = name.as_ref().map_or(ptr::null(), |name| name.as_ptr());
        let moves_in_pieces = matches!(&output, Output::Numbers(values) if values.len() > PIECE);
        if moves_in_pieces {
            view.data = ptr::null();
        }
        // SAFETY: `enter` checks the thread, the caller vouches for the list, and the view's
        // pointers outlive the call.
        let object = self.enter(|exchange| unsafe {
            smacofrs_write(exchange, parent, index as isize, &mut view)
        })?;
        match output {
            Output::Numbers(mut values) if moves_in_pieces => {
                while !values.is_empty() {
                    let start = values.len().saturating_sub(PIECE);
                    let piece = &values[start..];
                    // SAFETY: `guard.c` has pointed the view to a new vector of R's with the first
                    // length of `values`, which `parent` protects and nothing else refers to.
                    unsafe {
                        let target = view.data.cast::<f64>().cast_mut().add(start);
                        target.copy_from_nonoverlapping(piece.as_ptr(), piece.len());
                    }
                    values.truncate(start);
                    values.shrink_to_fit();
                }
            }
            Output::Sequence(items) => {
                for (index, item) in items.into_iter().enumerate() {
                    // SAFETY: `object` is a list of that length, which `parent` protects.
                    unsafe { self.write_element(object, index, None, item) }?;
                }
            }
            Output::Record(fields) => {
                for (index, (name, field)) in fields.into_iter().enumerate() {
                    // SAFETY: `object` is a list of that length, which `parent` protects.
                    unsafe { self.write_element(object, index, Some(name), field) }?;
                }
            }
            _ => {}
        }
        Ok(())
    }
}
