//! What is left of the error against each pixel's true mean.

use std::f64::consts::TAU;

use ungibbs::heap::ComplexImageDering;
use ungibbs::image::ImageOptions;

use crate::phantom::{HEAD, Phantom, distance, unit};
use crate::{body, noisy, real_scan, treated};

const SIGNED: ImageOptions = ImageOptions::new();
const MAGNITUDE: ImageOptions = SIGNED.magnitude(true);

/// The error after treatment, over that before, and the band.
fn left(before: &[f64], phantom: Phantom<'_>, options: ImageOptions) -> (f64, [usize; 2]) {
    let ((after, report), truth) = (treated(before, phantom.width, options), phantom.means());
    (distance(&after, &truth) / distance(before, &truth), report.band())
}

fn sizes(phantom: Phantom<'_>, band: [usize; 2]) -> Vec<f64> {
    phantom.sum(&phantom.modes(band)).iter().map(|pixel| pixel.re.hypot(pixel.im)).collect()
}

#[test]
fn a_fifth_of_the_error_is_left_at_any_size() {
    for (width, height) in [(32, 32), (33, 35), (64, 48), (37, 90), (67, 71), (128, 128)] {
        let phantom = body(width, height);
        let (share, band) = left(&real_scan(phantom), phantom, SIGNED);
        assert!(share < 0.2 && band == [width, height], "{width} by {height}: {share}, {band:?}");
    }
}

#[test]
fn a_magnitude_gains_from_being_named() {
    let phantom = Phantom { ellipses: &HEAD, width: 128, height: 128 };
    let before = sizes(phantom, [128, 128]);
    let (named, unnamed) = (left(&before, phantom, MAGNITUDE).0, left(&before, phantom, SIGNED).0);
    assert!(named < 0.5 && named < 0.67 * unnamed, "{named} and {unnamed}");
    assert!(treated(&before, 128, MAGNITUDE).0.iter().all(|&pixel| pixel >= 0.0));
}

#[test]
fn a_magnitude_that_rings_only_inside_is_treated() {
    for radius in [0.3, 0.45, 0.6, 0.75] {
        let phantom = Phantom { ellipses: &[[1.0, radius, 0.7, 0.0, 0.0, 0.0]], width: 32, height: 32 };
        let share = left(&sizes(phantom, [32, 32]), phantom, MAGNITUDE).0;
        assert!(share < 0.95, "{radius}: {share}");
    }
}

#[test]
fn dim_tissue_beside_a_bright_edge_gets_no_holes() {
    for level in [0.08, 0.12, 0.16] {
        let ellipses =
            [[level, 0.9, 0.85, 0.0, 0.0, 0.0], [1.0, 0.2, 0.06, -0.3, 0.1, 30.0], [1.0, 0.1, 0.3, 0.3, 0.0, 5.0]];
        let phantom = Phantom { ellipses: &ellipses, width: 80, height: 80 };
        let after = treated(&sizes(phantom, [80, 80]), 80, MAGNITUDE).0;
        let tissue = after.iter().zip(phantom.means()).filter(|(_, mean)| *mean > 0.99 * level);
        let darkest = tissue.map(|(&pixel, _)| pixel).fold(f64::MAX, f64::min);
        assert!(darkest > 0.5 * level, "{darkest} in {level}");
    }
}

#[test]
fn a_dip_between_a_bright_and_a_dark_part_is_no_folded_lobe() {
    for shift in 0..16 {
        let x = f64::from(shift) / 256.0;
        let ellipses =
            [[0.15, 0.9, 0.9, 0.0, 0.0, 0.0], [0.85, 0.1, 0.3, x, 0.0, 0.0], [-0.1, 0.15, 0.15, 0.3, 0.0, 0.0]];
        let phantom = Phantom { ellipses: &ellipses, width: 64, height: 64 };
        let after = treated(&sizes(phantom, [64, 64]), 64, MAGNITUDE).0;
        assert!(after.iter().zip(phantom.means()).all(|(&pixel, mean)| pixel > 0.0 && (mean < 0.149 || pixel > 0.09)));
    }
}

#[test]
fn the_noise_of_several_coils_keeps_its_level() {
    let phantom = Phantom { ellipses: &[[1.0, 0.6, 0.6, 0.0, 0.0, 0.0]], width: 64, height: 64 };
    for (coils, noise) in [(1, 0.01), (8, 0.003), (32, 0.003)] {
        let mut squares: Vec<f64> = noisy(&real_scan(phantom), noise, 0).iter().map(|x| x * x).collect();
        for part in 1..2 * coils {
            squares.iter_mut().zip(noisy(&[0.0; 64 * 64], noise, part)).for_each(|(sum, x)| *sum += x * x);
        }
        let before: Vec<f64> = squares.into_iter().map(f64::sqrt).collect();
        let after = treated(&before, 64, MAGNITUDE).0;
        let air = |pixels: &[f64]| pixels[..8 * 64].iter().sum::<f64>();
        assert!((air(&after) / air(&before) - 1.0).abs() < 0.01 && after.iter().all(|&pixel| pixel > 0.0), "{coils}");
    }
}

#[test]
fn the_band_of_a_zero_filled_image_is_found() {
    let phantom = body(96, 80);
    for band in [[48, 40], [64, 80], [96, 32], [84, 60]] {
        let before: Vec<f64> = phantom.sum(&phantom.modes(band)).iter().map(|pixel| pixel.re).collect();
        for noise in [0.0, 1e-3] {
            let (share, found) = left(&noisy(&before, noise, 1), phantom, SIGNED);
            assert!(share < 0.35 && found == band, "{band:?}: {share}, {found:?}");
        }
    }
    let (share, found) = left(&sizes(phantom, [48, 40]), phantom, MAGNITUDE);
    assert!(share < 0.5 && found == [48, 40], "a magnitude: {share}, {found:?}");
}

#[test]
fn a_complex_image_keeps_its_phase() {
    // A phase that turns once along the rows moves k-space by one mode.
    let (phantom, wider) = (body(64, 64), body(66, 64));
    let all = wider.modes([66, 64]);
    let modes: Vec<_> =
        (0..64 * 64).map(|i| all[i / 64 * 66 + (i % 64 + if i % 64 < 32 { 65 } else { 1 }) % 66]).collect();
    let before = phantom.sum(&modes);
    let mut after = before.clone();
    assert!(ComplexImageDering::new(64, 64).unwrap().process(&mut after).unwrap().rings());
    let truth: Vec<_> =
        phantom.means().iter().zip(0..).map(|(mean, i)| unit(TAU * f64::from(i) / 64.0) * mean).collect();
    let error = |pixels: &[ungibbs::Complex<f64>]| {
        pixels.iter().zip(&truth).map(|(pixel, truth)| (pixel - truth).norm_sqr()).sum::<f64>().sqrt()
    };
    assert!(error(&after) < 0.2 * error(&before), "{} of {}", error(&after), error(&before));
}

#[test]
fn the_mean_is_kept_and_noise_falls() {
    let phantom = body(64, 64);
    let before = noisy(&real_scan(phantom), 0.03, 2);
    let after = treated(&before, 64, SIGNED).0;
    assert!((after.iter().sum::<f64>() - before.iter().sum::<f64>()).abs() < 1e-9);
    // A mean over a pixel leaves 0.77 of white noise: the integral of sinc² over the band.
    let noise = distance(&after, &phantom.means()) / 0.03;
    assert!((0.74..0.82).contains(&noise), "{noise}");
}
