//! One slice before, after, and the difference, side by side.

use anyhow::Result;
use ungibbs::Complex;

use crate::file::{Element, Kind, Volume};
use crate::memory;

/// A panel is enlarged by a whole factor, up to this many pixels a side.
const PANEL: usize = 384;
/// The difference is drawn with this many times the contrast.
const GAIN: f64 = 2.0;

/// Rows of `width` values.
pub struct Comparison {
    pub width: usize,
    pub before: Vec<f64>,
    pub after: Vec<f64>,
}

impl Comparison {
    /// The values that are drawn black and white. A few bright pixels saturate, so that ringing shows in the rest.
    fn window(&self) -> Result<(f64, f64)> {
        let (low, high) = self.after.iter().fold((f64::MAX, f64::MIN), |(low, high), &x| (low.min(x), high.max(x)));
        let mut bright = memory::collected(self.after.iter().copied().filter(|&x| x >= low + 0.1 * (high - low)))?;
        bright.sort_unstable_by(f64::total_cmp);
        Ok((low, high.min(low + 2.0 * (bright[bright.len() / 2] - low))))
    }

    /// A grey image of 8 bits.
    pub fn draw(&self) -> Result<Volume> {
        let (width, height) = (self.width, self.before.len() / self.width);
        let (zoom, (black, white)) = ((PANEL / width.max(height)).max(1), self.window()?);
        let shade = |x: usize, y: usize| {
            let (before, after) = (self.before[y * width + x % width], self.after[y * width + x % width]);
            let level = [before - black, after - black, GAIN * (before - after) + 0.5 * (white - black)][x / width];
            Complex::from(255.0 * level / (white - black))
        };
        let (columns, rows, element) = (3 * width * zoom, height * zoom, Element::new(Kind::Unsigned, 1, true)?);
        let mut picture = Volume::new(&[rows as u64, columns as u64], false, element)?;
        picture.set_values(
            element,
            &[1, 0],
            (0..rows * columns).map(|i| shade(i % columns / zoom, i / columns / zoom)),
        )?;
        Ok(picture)
    }
}
