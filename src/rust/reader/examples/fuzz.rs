//! Reads randomly damaged samples under random options, and prints each that panics or is slow.
//!
//! `cargo run --profile test --example fuzz SECONDS [FILE...]` adds the files to the samples. That
//! profile keeps the checks for overflow.

#[path = "../tests/common/mod.rs"]
mod common;

use std::panic::catch_unwind;
use std::time::{Duration, Instant};

use common::{assert_consistent, mutate, PIECES, SAMPLES};
use smacofrs_reader::{read_bytes, Column, DecimalMark, Half, Layout, Options, Separator, Weight};

/// No file of a few hundred bytes should take this long.
const SLOW: Duration = Duration::from_secs(1);
const MOST_FINDINGS: usize = 5;
/// Each option is given in one of this many runs.
const OPTION_RARITY: usize = 12;

/// Marsaglia's xorshift.
struct Random(u64);

impl Random {
    fn below(&mut self, limit: usize) -> usize {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        (self.0 >> 16) as usize % limit
    }

    fn rarely<T: Clone>(&mut self, choices: &[T]) -> Option<T> {
        (self.below(OPTION_RARITY) == 0).then(|| choices[self.below(choices.len())].clone())
    }

    fn options(&mut self) -> Options {
        use Layout::*;
        Options {
            layout: self.rarely(&[Matrix, Stacked, Rectangle, Long, Phylip]),
            separator: self.rarely(&[
                Separator::Spaces,
                Separator::Byte(b','),
                Separator::Byte(b'"'),
            ]),
            decimal_mark: self.rarely(&[DecimalMark::Point, DecimalMark::Comma]),
            skip: self.rarely(&[1, 2]).unwrap_or(0),
            header: self.rarely(&[true, false]),
            row_labels: self.rarely(&[true, false]),
            diagonal: self.rarely(&[true, false]),
            value: self.rarely(&[Column::Numbered(1), Column::Numbered(3)]),
            weight: self.rarely(&[Weight::Nowhere, Weight::In(Column::Numbered(2))]),
            triangle: self.rarely(&[Half::Lower, Half::Upper]),
            sparse: self.rarely(&[true, false]),
            plink_ids: self.rarely(&[vec![], vec!["f a".into(); 4]]),
            max_objects: 300,
            ..Options::default()
        }
    }

    fn damage(&mut self, bytes: &mut Vec<u8>, other: &[u8]) {
        let position = self.below(bytes.len() + 1);
        match self.below(10) {
            0 => bytes.truncate(position),
            1 => bytes.insert(position, self.below(256) as u8),
            2 => drop(bytes.splice(position..position, other[self.below(other.len())..].to_vec())),
            3 => drop(bytes.drain(..position)),
            _ => mutate(bytes, position, self.below(8), self.below(PIECES.len() + 4)),
        }
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut arguments = std::env::args().skip(1);
    let seconds: u64 = arguments.next().ok_or("give the number of seconds")?.parse()?;
    let mut samples: Vec<Vec<u8>> = arguments.map(std::fs::read).collect::<Result<_, _>>()?;
    samples.extend(SAMPLES.map(|sample| sample.as_bytes().to_vec()));
    let mut random = Random(0x9e37_79b9_7f4a_7c15 ^ seconds);
    let (started, mut runs, mut read, mut findings) = (Instant::now(), 0, 0, 0);
    while started.elapsed().as_secs() < seconds && findings < MOST_FINDINGS {
        let mut bytes = samples[random.below(samples.len())].clone();
        for _ in 0..=random.below(5) {
            let other = &samples[random.below(samples.len())];
            random.damage(&mut bytes, other);
        }
        let (options, began) = (random.options(), Instant::now());
        let outcome = catch_unwind(|| read_bytes(&bytes, &options).map(|r| assert_consistent(&r)));
        if outcome.is_err() || began.elapsed() > SLOW {
            println!("{:?}\n{options:?}\n", String::from_utf8_lossy(&bytes));
            findings += 1;
        }
        runs += 1;
        read += usize::from(matches!(outcome, Ok(Ok(()))));
    }
    println!("{runs} inputs, of which {read} gave a table; {findings} findings");
    Ok(())
}
