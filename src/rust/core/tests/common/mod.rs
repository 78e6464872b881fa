//! Seeded inputs for the tests.
// Each test file uses only some of them.
#![allow(dead_code)]

use proptest::test_runner::{Config, RngSeed};
use smacofrs_core::Matrix;

pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

pub struct Random(pub u64);

impl Random {
    /// Uniform between zero and one.
    pub fn uniform(&mut self) -> f64 {
        self.0 =
            self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        ((self.0 >> 11) + 1) as f64 / (1_u64 << 53) as f64
    }

    pub fn vector(&mut self, len: usize) -> Vec<f64> {
        (0..len).map(|_| self.uniform()).collect()
    }

    pub fn matrix(&mut self, rows: usize, columns: usize) -> Matrix {
        Matrix::from_vec(rows, columns, self.vector(rows * columns)).add_scalar(-0.5)
    }
}
