//! The kernels that the public tests cannot reach on every processor.

use std::vec;
use std::vec::Vec;

use super::*;
use crate::transform::Planner;

/// The result of `kernel` on a fixed irregular signal, with NaN in all the memory that it is handed.
fn run<T: Real>(kernel: Kernel<T>, direction: Direction, len: usize) -> Vec<T> {
    let mut data: Vec<T> = (0..len).map(|j| T::of(libm::sin((j * j + 1) as f64))).collect();
    let (mut scratch, mut roots) = (vec![T::of(f64::NAN); len], vec![T::of(f64::NAN); 2 * len]);
    let mut schedule = Schedule::EMPTY;
    schedule.prepare(len, &mut roots);
    assert!(kernel(direction, &mut data, &mut scratch, &Tables::new(&schedule, &roots)).is_some());
    data
}

#[test]
fn every_width_gives_the_same_bits() {
    for len in (1..=400).chain([1001, 1024, 2310, 4096]) {
        for direction in [Direction::Forward, Direction::Inverse] {
            assert_eq!(run(stockham::transform::<f32>, direction, len), run(singles, direction, len), "{len}");
            assert_eq!(run(stockham::transform::<f64>, direction, len), run(doubles, direction, len), "{len}");
        }
    }
}

#[test]
fn microfft_agrees_with_the_wide_transform() {
    assert!(micro::kernel(256).is_some());
    for (len, kernel) in (1..=4096).filter_map(|len| Some((len, micro::kernel(len)?))) {
        for direction in [Direction::Forward, Direction::Inverse] {
            let (narrow, wide) = (run(kernel, direction, len), run(doubles, direction, len));
            let error: f64 = narrow.iter().zip(&wide).map(|(&a, b)| (f64::from(a) - b).powi(2)).sum();
            let size: f64 = wide.iter().map(|b| b * b).sum();
            assert!((error / size).sqrt() < 2.0 * f64::from(f32::EPSILON), "{len}");
        }
    }
}

#[test]
fn a_batch_is_the_hartley_transform_of_each_line() {
    for len in (1..=40).chain([98, 134, 256]) {
        let values: Vec<f64> = (0..LINES * len).map(|j| libm::sin((j * j + 1) as f64)).collect();
        let (mut planner, mut memory) = (Planner::new(), vec![f64::NAN; BATCH_ROWS * len]);
        let mut batch = planner.batch(&mut memory);
        batch.lines.copy_from_slice(&values);
        assert!(batch.transform().is_some());
        for (index, result) in batch.lines.iter().enumerate() {
            let angle = |j: usize| core::f64::consts::TAU * (j * (index / LINES) % len) as f64 / len as f64;
            let term = |j: usize| values[j * LINES + index % LINES] * (libm::cos(angle(j)) + libm::sin(angle(j)));
            assert!((result - (0..len).map(term).sum::<f64>()).abs() < 1e-13, "{len}");
        }
    }
}
