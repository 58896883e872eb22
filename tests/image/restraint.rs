//! What must be left alone.

use rand::{Rng, SeedableRng};
use ungibbs::heap::ImageDering;
use ungibbs::image::ImageOptions;

use crate::phantom::distance;
use crate::{body, noisy, real_scan, treated};

fn image(value: impl Fn(f64, f64) -> f64) -> Vec<f64> {
    (0..64 * 64).map(|index| value(f64::from(index % 64), f64::from(index / 64))).collect()
}

fn blob(width: f64) -> Vec<f64> {
    image(|x, y| (-0.5 * ((x - 30.3).powi(2) + (y - 33.0).powi(2)) / (width * width)).exp())
}

#[track_caller]
fn assert_untouched(name: &str, before: &[f64]) {
    let (after, report) = treated(before, 64, ImageOptions::new());
    assert!(!report.rings() && after.iter().zip(before).all(|(a, b)| a.to_bits() == b.to_bits()), "{name}");
    let mut single: Vec<f32> = before.iter().map(|&pixel| pixel as f32).collect();
    assert!(!ImageDering::new(64, 64).unwrap().process(&mut single).unwrap().rings(), "{name} in f32");
}

#[test]
fn an_image_without_edges_comes_back_bit_for_bit() {
    assert_untouched("zeros", &image(|_, _| -0.0));
    assert_untouched("a constant", &image(|_, _| 0.3));
    assert_untouched("a ramp", &image(|x, y| x + 0.3 * y));
    assert_untouched("a wave that is cut off", &image(|x, y| (0.7 * x + 0.2 * y).sin()));
    for width in [1.5, 2.0, 3.0, 5.0, 10.0, 30.0] {
        assert_untouched("a blob", &blob(width));
        assert_untouched("a blob on an offset", &blob(width).iter().map(|pixel| pixel + 1e3).collect::<Vec<_>>());
        assert_untouched(
            "a blob of 8 bits",
            &blob(width).iter().map(|pixel| (255.0 * pixel).round()).collect::<Vec<_>>(),
        );
    }
    for seed in 0..50 {
        assert_untouched("noise", &noisy(&image(|_, _| 1.0), 0.1, seed));
        assert_untouched("a blob in noise", &noisy(&blob(3.0), 1e-3, seed));
    }
}

#[test]
fn the_steep_spectrum_of_smooth_blobs_is_no_band_edge() {
    let mut random = rand_chacha::ChaCha8Rng::seed_from_u64(0);
    for _ in 0..200 {
        let blobs = [(); 4].map(|()| [26.0..38.0, 26.0..38.0, 2.5..4.0].map(|range| random.random_range(range)));
        let height = |x: f64, y: f64, [u, v, width]: [f64; 3]| (-0.5 * ((x - u).hypot(y - v) / width).powi(2)).exp();
        assert_untouched("blobs", &image(|x, y| blobs.iter().map(|&blob| height(x, y, blob)).sum()));
    }
}

#[test]
fn edges_that_do_not_ring_are_left() {
    let means = body(64, 64).means();
    let labels: Vec<f64> = means.iter().map(|mean| (5.0 * mean).round()).collect();
    for image in [means, labels] {
        assert_untouched("a drawing", &image);
        assert!(treated(&image, 64, ImageOptions::new()).1.has_edges());
    }
}

#[test]
fn a_masked_background_stays_zero() {
    let phantom = body(64, 64);
    let (truth, scan) = (phantom.means(), real_scan(phantom));
    let before: Vec<f64> = scan.iter().zip(&truth).map(|(x, &mean)| if mean > 0.0 { x.abs() } else { 0.0 }).collect();
    for magnitude in [false, true] {
        let after = treated(&before, 64, ImageOptions::new().magnitude(magnitude)).0;
        assert!(after.iter().zip(&truth).all(|(&pixel, &mean)| mean > 0.0 || pixel == 0.0));
        assert!(distance(&after, &truth) < 0.5 * distance(&before, &truth));
    }
}

#[test]
fn a_series_gets_one_decision() {
    let (edges, mut dering) = (noisy(&real_scan(body(64, 64)), 0.01, 0), ImageDering::new(64, 64).unwrap());
    let noise = noisy(&image(|_, _| 0.0), 0.01, 1);
    assert!(!dering.survey(&noise).unwrap().rings());
    let report = dering.survey(&[&edges[..], &noise].concat()).unwrap();
    assert!(report.rings());

    let options = ImageOptions::new().band(report.band());
    assert_eq!(treated(&edges, 64, options), treated(&edges, 64, ImageOptions::new()));
    assert!(distance(&treated(&noise, 64, options).0, &[0.0; 64 * 64]) < 0.0082);
    assert_eq!(treated(&[0.3; 64 * 64], 64, options).0, [0.3; 64 * 64]);
}
