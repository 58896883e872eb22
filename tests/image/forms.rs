//! The ways in, which must agree.

use ungibbs::image::{ComplexImageDering, ImageDering, ImageOptions};
use ungibbs::{Complex, heap};

use crate::phantom::distance;
use crate::{body, noisy, real_scan, treated};

const PLAIN: ImageOptions = ImageOptions::new();

#[test]
fn fixed_and_heap_forms_give_the_same_bits_however_used() {
    let before = real_scan(body(35, 28));
    let mut fixed = Box::new(ImageDering::<f64, 35, 28>::new());
    fixed.process_with(&mut noisy(&before, 1e9, 0), &PLAIN.band([20, 9])).unwrap();
    let mut after = before.clone();
    assert!(fixed.process(&mut after).unwrap().rings());
    assert_eq!(after, treated(&before, 35, PLAIN).0);
}

#[test]
fn a_large_prime_side_gives_the_same_result_by_either_transform() {
    let before = real_scan(body(67, 20));
    let mut after = before.clone();
    assert!(ImageDering::<f64, 67, 20>::new().process(&mut after).unwrap().rings());
    assert!(distance(&after, &treated(&before, 67, PLAIN).0) < 1e-10);
}

#[test]
fn single_precision_agrees_at_any_scale() {
    let before = real_scan(body(40, 36));
    let expected = treated(&before, 40, PLAIN).0;
    for scale in [1e-30, 1.0, 1e30] {
        let mut pixels: Vec<f32> = before.iter().map(|pixel| (pixel * scale) as f32).collect();
        heap::ImageDering::new(40, 36).unwrap().process(&mut pixels).unwrap();
        let after: Vec<f64> = pixels.iter().map(|&pixel| f64::from(pixel) / scale).collect();
        assert!(distance(&after, &expected) < 1e-6, "{scale}: {}", distance(&after, &expected));
    }
}

#[test]
fn turning_or_moving_the_image_does_so_to_the_result() {
    let before = real_scan(body(45, 38));
    let moved = |pixels: &[f64]| (0..45 * 38).map(|i| pixels[(i % 38 + 11) % 38 * 45 + (i / 38 + 7) % 45]).collect();
    let (first, then): (Vec<f64>, Vec<f64>) = (moved(&before), moved(&treated(&before, 45, PLAIN).0));
    assert!(distance(&treated(&first, 38, PLAIN).0, &then) < 1e-10);
}

#[test]
fn k_space_gives_what_its_image_does() {
    for (width, height) in [(32, 36), (35, 33)] {
        let phantom = body(width, height);
        let modes: Vec<_> = phantom.modes([width, height]).iter().map(|mode| mode * Complex::new(0.6, 0.8)).collect();
        let shifted = |i: usize| (i / width + height.div_ceil(2)) % height * width + (i + width.div_ceil(2)) % width;
        let centred: Vec<_> = (0..modes.len()).map(|i| modes[shifted(i)]).collect();
        assert_eq!(centred[height / 2 * width + width / 2], modes[0]);

        let (mut dering, mut expected) = (heap::ComplexImageDering::new(width, height).unwrap(), phantom.sum(&modes));
        let real = treated(&expected.iter().map(|pixel| pixel.re).collect::<Vec<_>>(), width, PLAIN).0;
        assert!(dering.process(&mut expected).unwrap().rings());
        for (modes, options) in [(&modes, PLAIN), (&centred, PLAIN.centred(true))] {
            let (mut complex, mut part) = (vec![Complex::ZERO; modes.len()], vec![0.0; modes.len()]);
            dering.process_modes(modes, &options, &mut complex).unwrap();
            assert!(complex.iter().zip(&expected).all(|(a, b)| (a - b).norm_sqr() < 1e-18));
            heap::ImageDering::new(width, height).unwrap().process_modes(modes, &options, &mut part).unwrap();
            assert!(distance(&part, &real) < 1e-10);
        }
    }
}

#[test]
fn every_small_size_keeps_its_mean() {
    for (width, height) in (1..=19).flat_map(|width| (1..=19).map(move |height| (width, height))) {
        let before = noisy(&vec![9.0; width * height], 1.0, 3);
        for band in [[width, height], [width.div_ceil(4), height.div_ceil(2)]] {
            let after = treated(&before, width, PLAIN.band(band).magnitude(width % 2 == 1)).0;
            assert!((after.iter().sum::<f64>() - before.iter().sum::<f64>()).abs() < 1e-10, "{width} by {height}");
        }
        assert!(treated(&before, width, PLAIN).0.iter().all(|pixel| pixel.is_finite()));
    }
}

#[test]
fn memory_is_as_stated() {
    let (pixels, sides) = (128 * 96, 40 * (128 + 96));
    assert!(size_of::<ImageDering<f32, 128, 96>>() < 4 * (13 * pixels + sides) + 256);
    assert!(size_of::<ComplexImageDering<f64, 128, 96>>() < 8 * (26 * pixels + sides) + 256);
}
