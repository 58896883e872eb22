//! An axis: its range and its ticks, for any finite data.

use std::ops::Range;

/// A range narrower than this share of its ends is rounding noise, and is shown as a constant.
const NARROWEST: f64 = 1e-12;
/// Ranges stay between this and its reciprocal, so that no tick overflows or underflows.
const LARGEST: f64 = 1e300;

/// What the caller chose.
#[derive(Clone, Debug, Default)]
pub struct AxisSettings {
    pub label: String,
    pub logarithmic: bool,
    pub range: Option<Range<f64>>,
}

/// A range that is finite and not empty. On a logarithmic axis it is in decades.
#[derive(Clone, Copy, Debug)]
pub struct Axis {
    start: f64,
    end: f64,
    logarithmic: bool,
}

impl Axis {
    /// The chosen range, or else that of `data` with the share `margin` added at each end.
    pub fn new(settings: &AxisSettings, data: impl Iterator<Item = f64>, margin: f64) -> Self {
        let logarithmic = settings.logarithmic;
        let scaled = |value: f64| if logarithmic { value.log10() } else { value };
        let chosen = settings.range.as_ref().and_then(|range| extent([range.start, range.end].into_iter().map(scaled)));
        let (low, high) = chosen.or_else(|| extent(data.map(scaled))).unwrap_or((0.0, 1.0));
        let size = low.abs().max(high.abs());
        let margin = if high - low <= (NARROWEST * size).max(1.0 / LARGEST) {
            if size > 1.0 / LARGEST { size / 10.0 } else { 1.0 }
        } else if chosen.is_some() {
            0.0
        } else {
            margin * (high - low)
        };
        Self { start: low - margin, end: high + margin, logarithmic }
    }

    /// Where `value` lies, from 0 at the start to 1 at the end. Not finite if the axis has no place for it.
    pub fn share(&self, value: f64) -> f64 {
        (if self.logarithmic { value.log10() } else { value } - self.start) / (self.end - self.start)
    }

    /// About `count` round values, each with its share and its label.
    pub fn ticks(&self, count: u32) -> Vec<(f64, String)> {
        let values = if !self.logarithmic {
            round_values(self.start, self.end, count, 0.0)
        } else if self.end - self.start < 0.7 {
            round_values(10_f64.powf(self.start), 10_f64.powf(self.end).min(LARGEST), count, 0.0)
        } else if self.end - self.start < 2.5 {
            let decades = (0..4).map(|decade| 10_f64.powf(self.start.floor() + f64::from(decade)));
            decades.flat_map(|decade| [decade, 2.0 * decade, 5.0 * decade]).collect()
        } else {
            round_values(self.start, self.end, count + 2, 1.0).into_iter().map(|power| 10_f64.powf(power)).collect()
        };
        let (smallest, largest) = extent(values.iter().map(|value| value.abs())).unwrap_or_default();
        let scientific = !(1e-3..1e6).contains(&largest) || (self.logarithmic && smallest < 1e-3);
        let ticks = values.into_iter().map(|value| (self.share(value), label(value, scientific)));
        ticks.filter(|(share, _)| (-1e-9..=1.0 + 1e-9).contains(share)).collect()
    }
}

/// The least and the greatest of the finite values.
fn extent(values: impl Iterator<Item = f64>) -> Option<(f64, f64)> {
    let finite = values.filter(|value| value.is_finite()).map(|value| value.clamp(-LARGEST, LARGEST));
    finite.map(|value| (value, value)).reduce(|(low, high), (value, _)| (low.min(value), high.max(value)))
}

/// The multiples of 1, 2 or 5 times a power of ten, at least `least_step` apart, that cut the range into about `count`.
fn round_values(start: f64, end: f64, count: u32, least_step: f64) -> Vec<f64> {
    let rough = ((end - start) / f64::from(count)).max(least_step);
    let decade = 10_f64.powf(rough.log10().floor());
    let step = decade * [1.0, 2.0, 5.0].into_iter().find(|factor| rough < 1.4 * factor * decade).unwrap_or(10.0);
    let first = (start / step - 1e-9).ceil();
    (0..=2 * count).map(|i| (first + f64::from(i)) * step).filter(|&value| value <= end + 1e-9 * step).collect()
}

/// The value without its rounding noise.
fn label(value: f64, scientific: bool) -> String {
    let value = format!("{value:.13e}").parse().unwrap_or(value) + 0.0;
    let plain = !scientific || value == 0.0 || value == 1.0;
    if plain { format!("{value}") } else { format!("{value:e}") }.replace('-', "−")
}
