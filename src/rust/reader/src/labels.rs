//! The labels of objects, and when two are the same.

use unicode_normalization::UnicodeNormalization;

/// A cell as a label. An accent has one form (NFC), whichever the file used.
pub fn label_of(cell: &str) -> String {
    let plain = |c: char| if c == '\u{a0}' || c.is_control() { ' ' } else { c };
    cell.nfc().map(plain).collect::<String>().trim().to_owned()
}

/// The labels 1 to `count`.
pub fn numbering(count: usize) -> Vec<String> {
    (1..=count).map(|number| number.to_string()).collect()
}

/// Are these the names that R makes up: 1, 2, 3 or V1, V2, V3?
pub fn is_numbering(labels: &[String]) -> bool {
    labels.iter().zip(1..).all(|(label, number): (_, usize)| {
        let digits = ["X", "V", "..."].iter().find_map(|prefix| label.strip_prefix(prefix));
        digits.unwrap_or(label) == number.to_string()
    })
}

/// The name that R's `read.csv()` gives to a column with this label.
pub fn syntactic(label: &str) -> String {
    let mut chars = label.chars();
    let starts_well = match chars.next() {
        Some('.') => !chars.next().is_some_and(|c| c.is_ascii_digit()),
        first => first.is_some_and(char::is_alphabetic),
    };
    let prefix = if starts_well { "" } else { "X" };
    let allowed = |c: char| if c.is_alphanumeric() || c == '_' { c } else { '.' };
    let suffix = if ["NA", "NaN", "NULL", "Inf", "TRUE", "FALSE", "if", "in"].contains(&label) {
        "."
    } else {
        ""
    };
    prefix.chars().chain(label.chars().map(allowed)).chain(suffix.chars()).collect()
}

/// What is left of a label without what varies in typing: its case, its spacing, the width of its
/// letters and a final period.
pub fn gist(label: &str) -> String {
    let is_spacing = |c: &char| c.is_whitespace() || *c == '_';
    let letters = label.nfkc().filter(|c| !is_spacing(c)).flat_map(char::to_lowercase);
    letters.collect::<String>().trim_end_matches(['.', '\u{3002}']).to_owned()
}
