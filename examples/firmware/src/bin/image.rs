//! A rectangle in 32 by 32 pixels: the result against its true pixel means, and the cost.
#![no_std]
#![no_main]

use core::array::from_fn;
use core::f32::consts::{PI, TAU};

use firmware::gauge::{Counter, stack};
use ungibbs::Real;
use ungibbs::image::{ImageDering, ImageOptions};

const SIDE: usize = 32;

/// At each pixel, the sum of the modes of a pulse that has this `reach` about the middle, and its mean.
fn pulse(reach: f32) -> [(f32, f32); SIDE] {
    from_fn(|pixel| {
        let (offset, side) = (pixel as f32 - 16.0, SIDE as f32);
        let wave = |k: f32| Real::sin(TAU * k * reach / side) / (PI * k) * Real::cos(TAU * k * offset / side);
        let waves: f32 = (-16..16).filter(|&k| k != 0).map(|k| wave(k as f32)).sum();
        (2.0 * reach / side + waves, (reach + 0.5 - offset.abs()).clamp(0.0, 1.0))
    })
}

#[cortex_m_rt::entry]
fn main() -> ! {
    static mut DERING: ImageDering<f32, SIDE, SIDE> = ImageDering::new();
    let (across, down, mut counter) = (pulse(9.3), pulse(7.6), Counter::new());
    let error = |pixels: &[f32]| {
        let misses = pixels.iter().enumerate().map(|(i, pixel)| pixel - across[i % SIDE].1 * down[i / SIDE].1);
        Real::sqrt(misses.map(|miss| miss * miss).sum::<f32>())
    };
    for (name, magnitude, share) in [("image-32", false, 0.3), ("magnitude-32", true, 0.7)] {
        let options = ImageOptions::new().magnitude(magnitude);
        let signed: [f32; SIDE * SIDE] = from_fn(|i| across[i % SIDE].0 * down[i / SIDE].0);
        let before = signed.map(|pixel| if magnitude { pixel.abs() } else { pixel });
        let (mut after, mut again) = (before, before);
        let instructions = counter.count(&mut || _ = defmt::unwrap!(DERING.process_with(&mut after, &options)));
        let bytes = stack(&mut || _ = defmt::unwrap!(DERING.process_with(&mut again, &options)));
        defmt::assert!(error(&after) < share * error(&before), "{} of {}", error(&after), error(&before));
        defmt::println!("{=str}/instructions {}\n{=str}/stack {}", name, instructions, name, bytes);
    }
    // The number of steps depends only on the band, and is largest for the narrowest.
    let mut pixels: [f32; SIDE * SIDE] = from_fn(|i| (across[i % SIDE].0 * down[i / SIDE].0).abs());
    let narrowest = ImageOptions::new().magnitude(true).band([SIDE / 4; 2]);
    let worst = counter.count(&mut || _ = defmt::unwrap!(DERING.process_with(&mut pixels, &narrowest)));
    defmt::println!("image-32/worst {}", worst);
    firmware::finish()
}
