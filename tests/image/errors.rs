//! Refusals, which leave the pixels as they were.

use ungibbs::heap::{ComplexImageDering, ImageDering};
use ungibbs::image::{ImageOptions, MAX_SIDE};
use ungibbs::{Complex, Error};

use crate::{body, real_scan};

const PLAIN: ImageOptions = ImageOptions::new();

fn refusal(before: &[f64], options: ImageOptions) -> Error {
    let mut after = before.to_vec();
    let error = ImageDering::new(32, 32).unwrap().process_with(&mut after, &options).unwrap_err();
    assert!(after.iter().zip(before).all(|(a, b)| a.to_bits() == b.to_bits()));
    error
}

#[test]
fn bad_pixels_and_options_are_named() {
    let good = real_scan(body(32, 32));
    let with = |value: f64| [&good[..700], &[value], &good[701..]].concat();
    assert!(matches!(refusal(&with(f64::NAN), PLAIN), Error::NotANumber { index: 700, .. }));
    assert!(matches!(refusal(&with(f64::NEG_INFINITY), PLAIN), Error::Infinite { index: 700, .. }));
    assert_eq!(refusal(&with(1e308), PLAIN), Error::Overflow);
    assert!(matches!(refusal(&good[1..], PLAIN), Error::WrongLength { len: 1023, expected: 1024, .. }));
    assert_eq!(refusal(&[], PLAIN), Error::Empty);
    assert_eq!(refusal(&good, PLAIN.magnitude(true)).to_string(), "a magnitude must be nowhere negative");
    for band in [[0, 32], [7, 32], [32, 33], [usize::MAX; 2]] {
        assert!(matches!(refusal(&good, PLAIN.band(band)), Error::Parameter { name: "the band", .. }));
    }

    let mut dering = ImageDering::new(32, 32).unwrap();
    assert!(matches!(dering.survey(&[&good[..], &good[1..]].concat()), Err(Error::WrongLength { .. })));
    assert!(matches!(
        dering.survey(&[&good[..], &with(f64::NAN)].concat()),
        Err(Error::NotANumber { index: 1724, .. })
    ));
}

#[test]
fn bad_k_space_leaves_the_output() {
    let (mut dering, mut pixels) = (ComplexImageDering::new(4, 4).unwrap(), [Complex::new(7.0_f32, 7.0); 16]);
    let mut refusal = |modes: &[Complex<f32>], options, len| dering.process_modes(modes, &options, &mut pixels[..len]);
    assert!(matches!(refusal(&[Complex::new(0.0, f32::NAN); 16], PLAIN, 16), Err(Error::NotANumber { index: 0, .. })));
    assert_eq!(refusal(&[Complex::new(1e35, 0.0); 16], PLAIN, 16), Err(Error::Overflow));
    assert!(matches!(refusal(&[Complex::ONE; 15], PLAIN, 16), Err(Error::WrongLength { len: 15, .. })));
    assert!(matches!(refusal(&[Complex::ONE; 16], PLAIN, 15), Err(Error::WrongLength { len: 15, .. })));
    assert!(matches!(refusal(&[Complex::ONE; 16], PLAIN.magnitude(true), 16), Err(Error::Parameter { .. })));
    let error = dering.process_with(&mut pixels, &PLAIN.magnitude(true)).unwrap_err();
    assert_eq!(error.to_string(), "a magnitude must be real");
    assert_eq!(pixels, [Complex::new(7.0, 7.0); 16]);
}

#[test]
fn sizes_past_the_limits_are_refused() {
    assert_eq!(ImageDering::<f32>::new(0, 8).unwrap_err(), Error::Empty);
    for (width, height) in [(MAX_SIDE + 1, 1), (4097, 4096), (usize::MAX, usize::MAX)] {
        assert!(matches!(ImageDering::<f32>::new(width, height), Err(Error::TooLong { .. })));
    }
}
