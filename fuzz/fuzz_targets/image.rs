//! Images: finite pixels, kept bit for bit unless treated; masks and signs kept; the same bits from a used struct.
#![no_main]

use arbitrary::Arbitrary;
use ungibbs::image::{ImageDeringIn, ImageOptions, ImageReport, Pixel};
use ungibbs::storage::Storage;
use ungibbs::{Complex, Error, Real, heap, image};
use ungibbs_fuzz::{Signal, bits, finite_or_untouched, in_both_types};

/// The sides of the fixed form.
const FIXED: [usize; 2] = [12, 7];

#[derive(Arbitrary, Debug)]
struct Input {
    /// None for the fixed form.
    sides: Option<[u8; 2]>,
    complex: bool,
    magnitude: bool,
    band: Option<[u8; 2]>,
    /// Whether k-space is centred, if the values are modes.
    centred: Option<bool>,
    /// The values are the product of a row and a column, plus a signal that runs through all rows.
    signals: [Signal; 3],
}
in_both_types!(Input, check);

fn check<T: Real>(input: &Input) -> Result<(), Error> {
    let [width, height] = input.sides.map_or(FIXED, |sides| sides.map(|side| usize::from(side % 34)));
    let [row, column, added] =
        [(0, width), (1, height), (2, width * height)].map(|(i, len)| input.signals[i].samples::<T>(len));
    let value = |(j, added): (usize, T)| {
        // The background is near 0, where a magnitude folds its ringing.
        let product = (row[j % width] - row[0]) * (column[j / width] - column[0]);
        Complex::new(
            if input.magnitude && input.centred.is_none() && !input.complex {
                (product + added).abs()
            } else {
                product + added
            },
            product - added,
        )
    };
    let values: Vec<Complex<T>> = added.into_iter().enumerate().map(value).collect();
    let (real, complex) = (|parts: &[T]| parts[0], |parts: &[T]| Complex::new(parts[0], parts[1]));
    match input.sides {
        None => {
            treat(&mut image::ImageDering::<T, { FIXED[0] }, { FIXED[1] }>::new(), input, &values, real, |p| vec![p])
        }
        _ if input.complex => {
            treat(&mut heap::ComplexImageDering::new(width, height)?, input, &values, complex, |p| vec![p.re, p.im])
        }
        _ => treat(&mut heap::ImageDering::new(width, height)?, input, &values, real, |p| vec![p]),
    }
}

/// A pixel is made by `join` from its real parts, which `split` gives back.
fn treat<T: Real, P: Pixel<T>, X: Storage, Y: Storage, G: Storage>(
    dering: &mut ImageDeringIn<T, P, X, Y, G>,
    input: &Input,
    values: &[Complex<T>],
    join: fn(&[T]) -> P,
    split: fn(P) -> Vec<T>,
) -> Result<(), Error> {
    let (sides, band) = ([dering.width(), dering.height()], input.band.map(|band| band.map(|n| usize::from(n % 34))));
    let options = ImageOptions::new().magnitude(input.magnitude).centred(input.centred == Some(true));
    let options = band.into_iter().fold(options, ImageOptions::band);
    let pixels: Vec<P> = values.iter().map(|value| join(&[value.re, value.im])).collect();
    let before: Vec<T> = pixels.iter().copied().flat_map(split).collect();
    let process = |dering: &mut ImageDeringIn<T, P, X, Y, G>| -> Result<(ImageReport, Vec<T>), Error> {
        let (mut pixels, mut after) = (pixels.clone(), before.clone());
        let report = finite_or_untouched(&mut after, |after| {
            let report = match input.centred {
                Some(_) => dering.process_modes(values, &options, &mut pixels),
                None => dering.process_with(&mut pixels, &options),
            };
            after.iter_mut().zip(pixels.into_iter().flat_map(split)).for_each(|(slot, part)| *slot = part);
            report
        })?;
        Ok((report, after))
    };

    let (report, after) = process(dering)?;
    assert!(report.band().into_iter().zip(sides).all(|(modes, side)| (side.div_ceil(4)..=side).contains(&modes)));
    assert!(band.is_none_or(|band| report.rings() && report.band() == band));
    assert!(!input.magnitude || after.iter().all(|&pixel| pixel >= T::ZERO));
    let surveyed = dering.survey(&pixels);
    if input.centred.is_none() {
        assert!(band.is_some() || surveyed == Ok(report));
        assert!(report.rings() || bits(&after) == bits(&before));
        let (parts, masked) = (before.len() / pixels.len(), |pixel: &[T]| pixel.iter().all(|&part| part == T::ZERO));
        assert!(before.chunks(parts).zip(after.chunks(parts)).all(|(before, after)| !masked(before) || masked(after)));
    }
    assert_eq!(process(dering).map(|(report, after)| (report, bits(&after))), Ok((report, bits(&after))));
    Ok(())
}
