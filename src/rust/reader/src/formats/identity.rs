//! The triangles of FastANI and skani, which have no diagonal to show that they are similarities.

use std::ops::RangeInclusive;

use crate::{Content, Similarity, Table};

/// The percentages of identity that those programs report. For less they write NA or 0.
pub const IDENTITY_RANGE: RangeInclusive<f64> = 70.0..=100.0;

const SEQUENCE_FILES: [&str; 5] = [".fa", ".fna", ".fasta", ".fas", ".faa"];

/// Marks the tables whose objects are sequence files and whose values are all such percentages.
pub fn mark_identities(tables: &mut [Table]) {
    mark_if(tables, |label| {
        let name = label.trim_end_matches(".gz");
        SEQUENCE_FILES.iter().any(|ending| name.ends_with(ending))
    });
}

/// The same for any labels, in a format whose distances are rarely above 1.
pub fn mark_any_identities(tables: &mut [Table]) {
    mark_if(tables, |_| true);
}

fn mark_if(tables: &mut [Table], is_genome: impl Fn(&str) -> bool) {
    for table in tables {
        let Content::Packed(packed) = &table.content else { continue };
        let reported = || packed.values.iter().filter(|&&value| value != 0.0 && !value.is_nan());
        if packed.labels.iter().all(|label| is_genome(label))
            && reported().all(|value| IDENTITY_RANGE.contains(value))
            && reported().any(|value| value.fract() != 0.0)
        {
            table.similarity.get_or_insert(Similarity::Identity);
        }
    }
}
