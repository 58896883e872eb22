//! The Chebyshev transform of 257 points over our real FFT of 256.

use std::hint::black_box;

use ungibbs::Real;
use ungibbs::transform::{Chebyshev, Fft, FourierSeries};

use crate::timing::ratio;

fn compare<T: Real>() {
    let values: [T; 257] = std::array::from_fn(|j| T::of(((j * j) as f64).sin()));
    let (mut chebyshev, mut modes) = (Chebyshev::<T, 257>::new(), [T::ZERO; 257]);
    let (mut fft, mut series) = (Fft::<T, 256>::new(), FourierSeries::<T, 256>::new());
    ratio(
        &format!("chebyshev-{}-257/fft-256", std::any::type_name::<T>()),
        || chebyshev.forward(black_box(&values), &mut modes).expect("the values are finite"),
        || fft.forward(black_box(&values[..256]), &mut series).expect("the values are finite"),
    );
}

pub fn run() {
    compare::<f32>();
    compare::<f64>();
}
