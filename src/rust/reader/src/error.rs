//! Why a file was not read.

/// The result of reading.
pub type Result<T> = std::result::Result<T, Error>;

/// Why a file was not read. Messages continue the sentence "Cannot read this file: ".
#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// The content is wrong, in doubt, or beyond a limit.
    #[error("{message}")]
    Unreadable {
        /// The line at fault, counted from 1.
        line: Option<usize>,
        /// The cause and the remedy.
        message: String,
    },
    /// There is nothing like a table, as on the cover sheet of a workbook.
    #[error("{0}")]
    NoTable(&'static str),
    /// The text is in this encoding, which the caller must convert.
    #[error("it is in the encoding {0}, which is not known.")]
    ForeignEncoding(String),
    /// The bytes could not be read or unpacked.
    #[error("it is damaged, or cannot be opened ({0}).")]
    Io(#[from] std::io::Error),
    /// An allocation failed.
    #[error("it needs another {bytes} bytes of memory.")]
    Memory {
        /// The size that was asked for.
        bytes: f64,
    },
    /// The caller's [`Poll`](crate::Poll) asked to stop.
    #[error("it was interrupted.")]
    Interrupted,
}

impl Error {
    pub(crate) fn at(line: usize, message: impl Into<String>) -> Self {
        Self::Unreadable { line: Some(line), message: message.into() }
    }

    pub(crate) fn in_file(message: impl Into<String>) -> Self {
        Self::Unreadable { line: None, message: message.into() }
    }

    pub(crate) fn not_a_number(line: usize, cell: &str) -> Self {
        let cell = quoted(cell);
        Self::at(
            line,
            format!("{cell} is not a number. Mend it, or see `na`, `dec`, `sep` and `skip`."),
        )
    }
}

/// A message shows no more of a cell than this many characters.
const LONGEST_QUOTE: usize = 60;
/// A message lists no more items than this.
const LONGEST_LIST: usize = 6;

pub(crate) fn quoted(text: &str) -> String {
    let shown: String = text.chars().filter(|c| !c.is_control()).take(LONGEST_QUOTE).collect();
    let cut = if text.chars().nth(LONGEST_QUOTE).is_some() { "..." } else { "" };
    format!("\"{shown}{cut}\"")
}

pub(crate) fn listed(items: impl IntoIterator<Item = String>) -> String {
    let mut items = items.into_iter();
    let shown = items.by_ref().take(LONGEST_LIST).collect::<Vec<_>>().join(", ");
    match items.count() {
        0 => shown,
        more => format!("{shown} and {more} more"),
    }
}

/// With commas between the thousands.
pub(crate) fn big_number(number: usize) -> String {
    match number {
        0..1000 => number.to_string(),
        _ => format!("{},{:03}", big_number(number / 1000), number % 1000),
    }
}

/// The memory that this many values take in R.
pub(crate) fn size_of_values(count: f64) -> String {
    let bytes = count * size_of::<f64>() as f64;
    let units = [(1e12, "TB"), (1e9, "GB"), (1e6, "MB"), (1e3, "kB")];
    match units.iter().find(|(unit, _)| bytes >= *unit) {
        Some((unit, name)) => format!("{:.1} {name}", bytes / unit),
        None => format!("{bytes} B"),
    }
}
