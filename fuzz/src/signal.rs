//! Signals that look like the library's real input, with a few values that do not.

use std::f64::consts::TAU;

use arbitrary::Arbitrary;
use ungibbs::{Complex, Real, heap};

/// Mostly a modest number, and sometimes any bits at all.
#[derive(Arbitrary, Clone, Copy, Debug)]
pub enum Number {
    Whole(i8),
    Small(u8),
    Fine(i16),
    Single(f32),
    Double(f64),
}

impl Number {
    pub fn get<T: Real>(self) -> T {
        T::of(match self {
            Self::Whole(value) => value.into(),
            Self::Small(value) => f64::from(value) / 32.0,
            Self::Fine(value) => f64::from(value) / 4096.0,
            Self::Single(value) => value.into(),
            Self::Double(value) => value,
        })
    }
}

#[derive(Arbitrary, Debug)]
enum Feature {
    /// Jumps of the value and of two derivatives, at a share of the period.
    Jump(u16, [i8; 3]),
    /// A jump so many eighths of a sample after the last.
    Neighbour(u8, i8),
    /// At a share of the sampling rate.
    Tone(u16, i8),
    /// A run of equal samples.
    Dropout(u16, u8, i8),
    /// Noise of 2^-n.
    Noise(u8),
    /// Rounding to steps of 2^-n.
    Quantum(u8),
    Offset(Number),
    /// A factor of 2^n.
    Scale(i16),
    Sample(u16, Number),
}

/// A recipe for a record of any length.
#[derive(Arbitrary, Debug)]
pub struct Signal {
    /// How much of the band is cut away, and how far the rest is rolled off.
    filter: Option<(u8, u8)>,
    features: Vec<Feature>,
}

impl Signal {
    /// The Fourier series of the jumps alone.
    fn modes(&self, len: usize) -> Vec<Complex<f64>> {
        let (mut modes, mut place) = (vec![Complex::default(); len.div_ceil(2).max(1)], 0.0);
        let (cut, soft) =
            self.filter.map_or((0.0, 0.0), |(cut, soft)| (f64::from(cut) / 300.0, f64::from(soft) / 64.0));
        for feature in self.features.iter().take(40) {
            let sizes;
            (place, sizes) = match *feature {
                Feature::Jump(share, sizes) => (f64::from(share) / 65536.0 * len as f64, sizes),
                Feature::Neighbour(eighths, size) => (place + f64::from(eighths) / 8.0, [size, 0, 0]),
                _ => continue,
            };
            for (k, mode) in modes.iter_mut().enumerate().skip(1) {
                let (omega, share) = (TAU * k as f64 / len as f64, 2.0 * k as f64 / len as f64 / (1.0 - cut));
                let series = sizes.iter().rev().fold(Complex::default(), |sum: Complex<f64>, &size| {
                    (sum / 16.0 + f64::from(size) / 64.0) / Complex::new(0.0, omega)
                });
                let gain = if share < 1.0 { (-soft * share * share).exp() / len as f64 } else { 0.0 };
                *mode += series * Complex::new((omega * place).cos(), -(omega * place).sin()) * gain;
            }
        }
        modes
    }

    /// The record: the jumps, and then the other features in turn.
    pub fn samples<T: Real>(&self, len: usize) -> Vec<T> {
        let mut values = vec![0.0; len];
        if let (Ok(mut series), Ok(mut fft)) = (heap::FourierSeries::new(len), heap::Fft::new(len)) {
            series
                .set_modes(&self.modes(len))
                .and_then(|()| fft.inverse(&series, &mut values))
                .expect("the modes are modest");
        }
        let mut state = 1_u64;
        for feature in self.features.iter().take(40) {
            for (j, value) in values.iter_mut().enumerate() {
                let after = |start: u16| (j + len - usize::from(start) % len) % len;
                state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
                *value = match *feature {
                    Feature::Tone(rate, size) => {
                        *value + f64::from(size) / 64.0 * (TAU * f64::from(rate) / 65536.0 * j as f64).cos()
                    }
                    Feature::Dropout(start, run, level) if after(start) < usize::from(run) => f64::from(level) / 64.0,
                    Feature::Noise(n) => {
                        *value + f64::from((state >> 48) as i16) * 0.5_f64.powi(15 + i32::from(n % 32))
                    }
                    Feature::Quantum(n) => (*value * f64::from(1 << (n % 12))).round() / f64::from(1 << (n % 12)),
                    Feature::Offset(offset) => *value + offset.get::<f64>(),
                    Feature::Scale(n) => *value * 2.0_f64.powi(i32::from(n) / 30),
                    Feature::Sample(index, sample) if after(index) == 0 => sample.get(),
                    _ => *value,
                };
            }
        }
        values.into_iter().map(T::of).collect()
    }

    /// The record as Chebyshev coefficients, which fall off as those of a function with jumps do; or, if it has none,
    /// the record itself.
    pub fn coefficients<T: Real>(&self, len: usize) -> Vec<T> {
        let (values, mut modes) = (self.samples(len), vec![T::ZERO; len]);
        heap::Chebyshev::new(len).and_then(|mut basis| basis.forward(&values, &mut modes)).map_or(values, |()| modes)
    }
}
