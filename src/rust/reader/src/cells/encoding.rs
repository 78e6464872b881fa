//! Which encoding bytes are in, if they are text at all.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::{Error, Result};

/// How many of the first bytes are looked at for the zeros of UTF-16.
const OPENING_BYTES: usize = 2000;
/// In UTF-16, digits and separators make at least this share of the bytes zero.
const LEAST_ZEROS_IN_UTF16: f64 = 0.2;
/// Text has at most this share of control characters.
const MOST_CONTROLS: f64 = 0.01;
/// What Western European names and titles have beyond ASCII, in lower case. It leaves out the
/// letters that are rare there, but whose bytes are common letters further east.
const WESTERN: &str = "àáâãäåæçèéêëíîïñóôöøúüßšž\u{a0}°²µ€–—‘’“”…†‡×±";
/// A Western word rarely has this many letters beyond ASCII in a row.
const FOREIGN_RUN: usize = 3;

/// The encoding that a byte-order mark, the user or the zeros of UTF-16 settle, in that order.
pub fn declared(opening: &[u8], given: Option<&str>) -> Result<Option<&'static Encoding>> {
    for (mark, name) in [(b"\xFF\xFE\0\0", "UTF-32LE"), (b"\0\0\xFE\xFF", "UTF-32BE")] {
        if opening.starts_with(mark) {
            return Err(Error::ForeignEncoding(name.into()));
        }
    }
    if let Some((encoding, _)) = Encoding::for_bom(opening) {
        return Ok(Some(encoding));
    }
    let Some(name) = given else { return Ok(unmarked_utf16(opening)) };
    let known = Encoding::for_label_no_replacement(name.as_bytes());
    known.map(Some).ok_or_else(|| Error::ForeignEncoding(name.into()))
}

fn unmarked_utf16(opening: &[u8]) -> Option<&'static Encoding> {
    let opening = &opening[..opening.len().min(OPENING_BYTES)];
    let zeros = |offset| opening.iter().skip(offset).step_by(2).filter(|&&b| b == 0).count();
    let (even, odd) = (zeros(0), zeros(1));
    if (even + odd) as f64 <= LEAST_ZEROS_IN_UTF16 * opening.len() as f64 {
        return None;
    }
    Some(if odd > even { UTF_16LE } else { UTF_16BE })
}

/// Does this have control characters that no text has?
pub fn is_binary(bytes: &[u8]) -> bool {
    const END_OF_FILE: u8 = 0x1a;
    let is_odd = |&&b: &&u8| b < b' ' && !b.is_ascii_whitespace() && b != END_OF_FILE;
    let controls = bytes.iter().filter(is_odd).count();
    bytes.contains(&0) || controls as f64 > MOST_CONTROLS * bytes.len() as f64
}

pub fn binary_error() -> Error {
    Error::in_file(
        "it is a binary file, of no format that can be read. If it is text, give its `encoding`.",
    )
}

/// The likeliest encoding of bytes that are not UTF-8. A few short names tell a detector little,
/// so Windows-1252 is taken whenever it gives Western text.
pub fn guess_legacy(bytes: &[u8]) -> &'static Encoding {
    if is_western(&WINDOWS_1252.decode_without_bom_handling(bytes).0) {
        return WINDOWS_1252;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, false);
    detector.guess(None, Utf8Detection::Deny)
}

fn is_western(text: &str) -> bool {
    text.split(|c: char| c.is_ascii()).all(|run| {
        let letters = run.chars().filter(|c| c.is_alphabetic()).count();
        letters < FOREIGN_RUN && run.to_lowercase().chars().all(|c| WESTERN.contains(c))
    })
}
