//! A phantom as a scanner may give it, before and after `ImageDering`.

use ungibbs::image::ImageOptions;
use ungibbs::{Complex, Error, heap};

use crate::phantom::{HEAD, Phantom, distance, mode};
use crate::signals::{noisy, seeded};
use crate::table;

const SIDE: usize = 128;

pub fn print() -> Result<(), Error> {
    let (phantom, mut random) = (Phantom { ellipses: &HEAD, width: SIDE, height: SIDE }, seeded(0));
    let real = |modes: &[Complex<f64>]| phantom.sum(modes).iter().map(|pixel| pixel.re).collect::<Vec<f64>>();
    let hamming = |index: usize| 0.54 + 0.46 * (std::f64::consts::TAU * mode(index, SIDE) / SIDE as f64).cos();
    let (modes, truth) = (phantom.modes([SIDE; 2]), phantom.means());
    let windowed: Vec<_> = modes.iter().enumerate().map(|(i, c)| c * hamming(i % SIDE) * hamming(i / SIDE)).collect();
    let signed = real(&modes);
    let scans = [
        ("signed", signed.clone()),
        ("magnitude", phantom.sum(&modes).iter().map(|pixel| pixel.re.hypot(pixel.im)).collect()),
        ("zero-filled from 64 by 64", real(&phantom.modes([SIDE / 2; 2]))),
        ("noise of 0.01", noisy(&mut random, &signed, 0.01)),
        ("noise of 0.03", noisy(&mut random, &signed, 0.03)),
        ("noise of 0.1", noisy(&mut random, &signed, 0.1)),
        ("Hamming window", real(&windowed)),
    ];
    let (mut dering, mut rows) = (heap::ImageDering::new(SIDE, SIDE)?, Vec::new());
    for (name, before) in scans {
        let mut after = before.clone();
        dering.process_with(&mut after, &ImageOptions::new().magnitude(before.iter().all(|&pixel| pixel >= 0.0)))?;
        rows.push((name, [before, after].map(|pixels| format!("{:.4}", distance(&pixels, &truth))).to_vec()));
    }
    table::print("RMS error of a slice", &["untreated", "`ImageDering`"], rows);
    Ok(())
}
