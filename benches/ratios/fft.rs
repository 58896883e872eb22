//! Our FFT over `realfft`'s. Both sides keep their input, so both pay for one copy; ours also checks and scales it.

use std::hint::black_box;

use realfft::{FftNum, RealFftPlanner};
use ungibbs::storage::Storage;
use ungibbs::transform::{Fft, FftIn};
use ungibbs::{Real, heap};

use crate::timing::ratio;

fn compare<T: Real + FftNum>(form: &str, fft: &mut FftIn<T, impl Storage>) {
    let (len, float) = (fft.len(), std::any::type_name::<T>());
    let values: Vec<T> = (0..len).map(|j| T::of(((j * j + 1) as f64).sin())).collect();
    let (mut series, mut output) = (heap::FourierSeries::new(len).unwrap(), values.clone());

    let mut planner = RealFftPlanner::<T>::new();
    let (forward, inverse) = (planner.plan_fft_forward(len), planner.plan_fft_inverse(len));
    let (mut samples, mut modes, mut scratch) = (values.clone(), forward.make_output_vec(), forward.make_scratch_vec());
    ratio(
        &format!("{form}-{float}-{len}-forward/realfft"),
        || fft.forward(black_box(&values), &mut series).unwrap(),
        || {
            samples.copy_from_slice(black_box(&values));
            forward.process_with_scratch(&mut samples, &mut modes, &mut scratch).unwrap();
        },
    );

    let (mut spent, mut scratch) = (modes.clone(), inverse.make_scratch_vec());
    ratio(
        &format!("{form}-{float}-{len}-inverse/realfft"),
        || fft.inverse(black_box(&series), &mut output).unwrap(),
        || {
            spent.copy_from_slice(black_box(&modes));
            inverse.process_with_scratch(&mut spent, &mut samples, &mut scratch).unwrap();
        },
    );
}

/// The const-generic form, whose code is the same without `std`.
fn fixed<const N: usize>() {
    compare("fft", &mut Fft::<f32, N>::new());
    compare("fft", &mut Fft::<f64, N>::new());
}

pub fn run() {
    fixed::<64>();
    fixed::<256>();
    fixed::<1024>();
    fixed::<4096>();
    fixed::<1000>();
    fixed::<243>();
    fixed::<255>();
    fixed::<257>();
    for len in [257, 4099, 1009, 2018, 67 * 64, 67 * 71] {
        compare("heap-fft", &mut heap::Fft::<f32>::new(len).unwrap());
        compare("heap-fft", &mut heap::Fft::<f64>::new(len).unwrap());
    }
}
