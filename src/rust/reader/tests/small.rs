//! Small files: each kind reads right, and no damage to one makes the reader panic.

mod common;

use common::{assert_consistent, mutate, PIECES, SAMPLES, VALUES};
use proptest::prelude::*;
use smacofrs_reader::{read_bytes, Content, Error, Options};

#[test]
fn every_sample_holds_the_same_distances() {
    for sample in SAMPLES {
        let reading = read_bytes(sample.as_bytes(), &Options::default());
        let reading = reading.unwrap_or_else(|error| panic!("{error} in\n{sample}"));
        let [table] = &reading.tables[..] else { panic!("several tables in\n{sample}") };
        let Content::Packed(packed) = &table.content else { panic!("no triangle in\n{sample}") };
        assert_eq!(packed.values, VALUES, "{sample}");
        assert!(["abcd", "1234"].contains(&packed.labels.concat().as_str()), "{sample}");
        assert!(packed.weights.is_none() && table.similarity.is_none(), "{sample}");
    }
}

#[test]
fn a_file_that_lacks_what_it_announces_is_refused() {
    let cut_short = [
        "4\na 0 1 2 3\nb 1 0 4 5\nc 2 4 0 6\n",
        "#nexus\nbegin distances; dimensions ntax=3; matrix a 0 b 1 0 c 2; end;",
        "#mega\n#a\n#b\n#c\n1\n2\n",
        "DIMENSION: 3\nEDGE_WEIGHT_FORMAT: UPPER_ROW\nEDGE_WEIGHT_SECTION\n1 2\nEOF\n",
        "%%MatrixMarket matrix coordinate real symmetric\n3 3 3\n2 1 5\n3 1 6\n",
        "# name: D\n# type: matrix\n# rows: 3\n# columns: 3\n0 1 2\n1 0 3\n",
        "1.5\n2.5\n3.5\n4.5\n",
    ];
    for text in cut_short {
        let result = read_bytes(text.as_bytes(), &Options::default());
        assert!(matches!(result, Err(Error::Unreadable { .. })), "{text}");
    }
}

fn check(bytes: &[u8]) {
    let options = Options { max_objects: 200, ..Options::default() };
    match read_bytes(bytes, &options) {
        Ok(reading) => assert_consistent(&reading),
        Err(error) => assert!(!matches!(error, Error::Memory { .. } | Error::Interrupted)),
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 1000, failure_persistence: None, ..Default::default() })]

    #[test]
    fn arbitrary_bytes_give_a_table_or_an_error(bytes: Vec<u8>) {
        check(&bytes);
    }

    #[test]
    fn a_damaged_sample_gives_a_table_or_an_error(
        sample in 0..SAMPLES.len(),
        changes in prop::collection::vec((0..400usize, 0..6usize, 0..=PIECES.len()), 1..8),
    ) {
        let mut bytes = SAMPLES[sample].as_bytes().to_vec();
        for (position, dropped, piece) in changes {
            mutate(&mut bytes, position, dropped, piece);
        }
        check(&bytes);
    }
}
