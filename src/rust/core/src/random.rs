//! Random numbers that depend only on a seed, which the host draws.

use crate::Matrix;

/// Spreads the numbers of the streams over the seeds.
const STREAM_SPACING: u64 = 0xD1B5_4A32_D192_ED03;

/// One stream of SplitMix64 (Steele, Lea and Flood, 2014). It is written out here so that no
/// update of a dependency changes what a seed gives.
pub struct Random(u64);

impl Random {
    /// Each job takes a stream of its own, so that the order of the jobs does not matter.
    pub fn new(seed: u64, stream: usize) -> Self {
        let mut mixer = Self(seed ^ STREAM_SPACING.wrapping_mul(stream as u64));
        Self(mixer.seed())
    }

    /// Sixty-four random bits, as a seed for more streams.
    pub fn seed(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mut bits = self.0;
        bits = (bits ^ (bits >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        bits = (bits ^ (bits >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        bits ^ (bits >> 31)
    }

    /// Uniform from zero up to one.
    pub fn uniform(&mut self) -> f64 {
        let digits = f64::MANTISSA_DIGITS;
        (self.seed() >> (u64::BITS - digits)) as f64 / (1_u64 << digits) as f64
    }

    /// Near enough to standard normal for a start: a sum of three uniform numbers.
    pub fn normal(&mut self) -> f64 {
        2.0 * (self.uniform() + self.uniform() + self.uniform()) - 3.0
    }

    /// One of the numbers below `count`, which must be positive.
    pub fn below(&mut self, count: usize) -> usize {
        (self.uniform() * count as f64) as usize
    }

    /// A matrix of [`Random::normal`] numbers.
    pub fn matrix(&mut self, rows: usize, columns: usize) -> Matrix {
        Matrix::from_fn(rows, columns, |_, _| self.normal())
    }

    /// Writes a vector of length `radius` in any direction.
    pub fn on_sphere(&mut self, radius: f64, out: &mut [f64]) {
        out.fill_with(|| self.normal());
        let length = out.iter().map(|value| value * value).sum::<f64>().sqrt();
        let factor = radius / length.max(f64::MIN_POSITIVE);
        out.iter_mut().for_each(|value| *value *= factor);
    }

    /// `count` different numbers below `total`, in ascending order.
    pub fn sample(&mut self, total: usize, count: usize) -> Vec<usize> {
        let mut chosen = Vec::new();
        for number in 0..total {
            if self.below(total - number) < count - chosen.len() {
                chosen.push(number);
            }
        }
        chosen
    }
}
