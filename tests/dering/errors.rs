//! Bad input is refused by name, and the buffer is left as it was.

use ungibbs::dering::{Data, Ends, MAX_LEN, Options};
use ungibbs::{Complex, Dering, Error, heap};

use crate::signals::Signal;
use crate::{open, periodic};

#[test]
fn values_that_are_not_finite_or_too_large() {
    let mut dering = Dering::<f64, 64>::new();
    for data in [Data::BandLimited, Data::CellAverages, Data::Points] {
        for (bad, message) in
            [(f64::NAN, "index 9 is NaN"), (f64::NEG_INFINITY, "index 9 is infinite"), (f64::MAX, "overflow")]
        {
            let mut samples = Signal::stairs(64, [(10.3, 1.0), (40.0, 0.0)]).band_limited();
            samples[9] = bad;
            let before: Vec<u64> = samples.iter().map(|value| value.to_bits()).collect();
            let error = dering.process_with(&mut samples, &Options::new(data, Ends::Open)).unwrap_err();
            assert!(error.to_string().contains(message), "{error}");
            assert!(samples.iter().map(|value| value.to_bits()).eq(before));
        }
    }
    let (mut modes, mut output) = ([Complex::new(1.0, 0.0); 20], [7.0; 10]);
    modes[12].im = f64::NAN;
    assert!(matches!(dering.process_modes(modes, &periodic(), &mut output), Err(Error::NotANumber { index: 12, .. })));
    assert_eq!(output, [7.0; 10]);
}

#[test]
fn wrong_lengths() {
    let mut dering = Dering::<f32, 64>::new();
    assert_eq!(dering.process(&mut []), Err(Error::Empty));
    assert!(matches!(dering.process(&mut [0.0; 63]), Err(Error::WrongLength { len: 63, expected: 64, .. })));
    assert!(matches!(dering.process(&mut [0.0; 65]), Err(Error::WrongLength { len: 65, expected: 64, .. })));
    assert_eq!(dering.resample(&[0.0; 64], &periodic(), &mut []), Err(Error::Empty));
    assert!(matches!(
        dering.process_modes([Complex::default(); 7], &periodic(), &mut [0.0]),
        Err(Error::TooShort { min: 8, .. })
    ));
    assert!(matches!(heap::Dering::<f32>::new(15), Err(Error::TooShort { min: 16, .. })));
    assert!(matches!(heap::Dering::<f32>::new(MAX_LEN + 1), Err(Error::TooLong { .. })));
}

#[test]
fn bad_options() {
    let (short, dead) = ([Complex::from(1.0); 5], [Complex::from(0.0); 33]);
    let cases = [
        (open().flat_band(0.0), "the flat band"),
        (open().flat_band(f64::NAN), "the flat band"),
        (open().flat_band(0.1), "7 modes"),
        (Options::new(Data::Points, Ends::Open).flat_band(0.5), "band-limited"),
        (open().response(&short), "the response"),
        (open().response(&dead), "the response"),
    ];
    for (options, message) in cases {
        let error = Dering::<f64, 64>::new().process_with(&mut [1.0; 64], &options).unwrap_err();
        assert!(error.to_string().contains(message), "{error}");
    }
}

#[test]
fn each_edge_of_the_capacity_takes_the_bytes_that_the_manual_gives() {
    let each = (size_of::<ungibbs::Dering<f32, 256, 18>>() - size_of::<ungibbs::Dering<f32, 256, 8>>()) / 10;
    assert!((240..=260).contains(&each), "{each}");
}
