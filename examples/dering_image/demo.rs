//! The run without a file: the magnitude of a phantom.

use anyhow::Result;
use ungibbs::heap::ImageDering;
use ungibbs::image::ImageOptions;

use crate::phantom::{HEAD, Phantom, distance};
use crate::picture::Comparison;

const SIDE: usize = 128;

/// What was done, in words and as a picture.
pub fn run() -> Result<(String, Comparison)> {
    let phantom = Phantom { ellipses: &HEAD, width: SIDE, height: SIDE };
    let before: Vec<f64> = phantom.scan().iter().map(|pixel| pixel.re.hypot(pixel.im)).collect();
    let mut after = before.clone();
    ImageDering::new(SIDE, SIDE)?.process_with(&mut after, &ImageOptions::new().magnitude(true))?;
    let truth = phantom.means();
    let (was, is) = (distance(&before, &truth), distance(&after, &truth));
    let summary = format!("a magnitude of a phantom, {SIDE} by {SIDE}: RMS error {was:.4} before, {is:.4} after");
    Ok((summary, Comparison { width: SIDE, before, after }))
}
