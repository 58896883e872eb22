//! Takes off ringing that no model explains, by lowering the total variation. That leaves an edge about a sample wide.
//!
//! It would flatten a smooth signal too. So the [`gate`] says where it may act and by how much. In `Quick`, [`damp`] acts.
//! Everywhere else [`extend`] does, which costs ten times as much and leaves half as much ringing.

pub(super) mod damp;
mod extend;
pub(super) mod gate;
mod ripple;

use core::fmt;

use super::grid::Grid;
use crate::Real;
use crate::edge::level::Noise;
use crate::edge::survey::rises::{SteepGaps, variation};
use crate::edge::{Bounds, EdgeList, Record, Treatment};
use crate::real::limited;
use crate::slices::{clipped, set_if_inside};
use extend::{Extension, Given};
use gate::Gate;

/// A steep gap within this many samples of a listed edge is that edge's.
const SAME_EDGE: f64 = 2.0;
/// A resonance swings by this share of its edge's steepest gap. An ideal filter's ringing has up to 0.25.
const RESONANT_SWING: f64 = 0.3;

/// Where the fallback writes.
pub(crate) enum Target<'a, T> {
    /// To the samples themselves.
    Samples,
    /// To an `output` that holds the samples' values on a `grid`.
    Resampled { grid: Grid, output: &'a mut [T] },
    /// The same, for a series that was cut off. That rings wherever it is not sharp, also between its samples. A ramp that has
    /// been taken out of it has this `slope` for each sample.
    Series { grid: Grid, output: &'a mut [T], slope: T },
}

/// What the fallback works on.
pub(crate) struct Job<'a, 'l, T> {
    /// Their explained edges are already sharp.
    pub samples: &'a mut [T],
    pub periodic: bool,
    pub noise: Noise<T>,
    /// Their edges. Those that it acts on are marked.
    pub list: &'a mut EdgeList<'l, T>,
    /// Scratch, each as long as the samples.
    pub rows: [&'a mut [T]; 3],
    pub target: Target<'a, T>,
}

/// The fallback as a value, so that only a program that makes one links it.
#[derive(Clone, Copy)]
pub(crate) struct Fallback<T>(fn(Job<'_, '_, T>) -> bool);

impl<T: Real> Fallback<T> {
    pub(crate) const fn new() -> Self {
        Self(run)
    }

    /// Does the `job`. Tells whether it has changed anything.
    pub(crate) fn run(self, job: Job<'_, '_, T>) -> bool {
        self.0(job)
    }
}

impl<T> PartialEq for Fallback<T> {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl<T> fmt::Debug for Fallback<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Fallback")
    }
}

#[cfg(feature = "defmt")]
impl<T> defmt::Format for Fallback<T> {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(f, "Fallback");
    }
}

/// Whether the samples are calm before a steep `gap`, and then swing far back, and half as far forth. That is a resonance inside the band, which the
/// fallback would shift about but not take off.
fn is_resonance<T: Real>(record: Record<'_, T>, gap: isize) -> bool {
    let share = |lag: isize| record.rise(gap + lag) / record.rise(gap);
    let back = (1..4).find(|&lag| share(lag) < -T::of(RESONANT_SWING));
    let was_calm = (-5..-1).all(|lag| share(lag).abs() < T::of(RESONANT_SWING * RESONANT_SWING));
    was_calm && back.is_some_and(|back| (back + 1..back + 3).any(|lag| share(lag) > T::of(0.5 * RESONANT_SWING)))
}

/// Gives `take` the position and the amplitude of ringing of each steep gap in a `record` that rings or is sharp, and
/// marks the edges that ring.
fn ringing_gaps<T: Real>(
    record: Record<'_, T>,
    span: T,
    noise: Noise<T>,
    list: &mut EdgeList<'_, T>,
    take: &mut dyn FnMut(T, T),
) {
    for gap in SteepGaps::new(record, variation, noise.deviation, noise.floor) {
        let index = gap.position.to_i32() as isize;
        let amplitude =
            if is_resonance(record, index) { T::ZERO } else { gate::amplitude(record, index, span, noise.deviation) };
        let listed = list.iter_mut().find(|(edge, _)| record.distance(edge.position, gap.position) < T::of(SAME_EDGE));
        match listed {
            Some((_, Treatment::Sharpened)) => take(gap.position, T::ZERO),
            _ if amplitude == T::ZERO => {}
            Some((_, treatment)) => {
                *treatment = Treatment::Smoothed;
                take(gap.position, amplitude);
            }
            None => take(gap.position, amplitude),
        }
    }
}

/// As [`ringing_gaps`] for a series of `len` samples, in which any change is allowed that is not nearest to a sharp edge.
fn series_edges<T: Real>(len: usize, span: T, list: &mut EdgeList<'_, T>, take: &mut dyn FnMut(T, T)) {
    let unlimited = span * T::of_usize(len).min(T::MAX / span * T::of(0.1));
    if list.len() == 0 {
        take(T::ZERO, unlimited);
    }
    for (edge, treatment) in list.iter_mut() {
        if *treatment == Treatment::Sharpened {
            take(edge.position, T::ZERO);
        } else {
            *treatment = Treatment::Smoothed;
            take(edge.position, unlimited);
        }
    }
}

fn run<T: Real>(job: Job<'_, '_, T>) -> bool {
    let Job { samples, periodic, noise, list, rows, target } = job;
    let record = Record { values: samples, periodic };
    let span = Bounds::of(samples).span();
    let mut sources = |take: &mut dyn FnMut(T, T)| match target {
        Target::Series { .. } => series_edges(samples.len(), span, list, take),
        _ => ringing_gaps(record, span, noise, list, take),
    };
    let mut rings = false;
    sources(&mut |_, amplitude| rings |= amplitude > T::ZERO);
    if !rings {
        return false;
    }

    let slope = if let Target::Series { slope, .. } = target { slope } else { T::ZERO };
    let is_series = matches!(target, Target::Series { .. });
    let (extension, spare) = Extension::new(Given { record, slope, is_series }, span, rows);
    let (positions, amplitudes) = spare.split_at_mut(spare.len() / 2);
    let mut count = 0;
    sources(&mut |position, amplitude| {
        set_if_inside(positions, count, position);
        set_if_inside(amplitudes, count, amplitude);
        count += 1;
    });
    let mut gate = Gate::new(clipped(positions, 0, count), amplitudes, samples.len(), periodic);
    match target {
        Target::Samples => blend_samples(&extension, &mut gate, samples, periodic),
        Target::Resampled { grid, output } | Target::Series { grid, output, .. } => {
            for (value, (cell, offset)) in output.iter_mut().zip(grid.places()) {
                *value += limited(extension.at(cell, offset) - *value, gate.allowance(T::of_usize(cell) + offset));
            }
        }
    }
    true
}

/// Moves the `samples` towards their `extension`, as far as the `gate` allows. None goes past both of its neighbours and itself.
fn blend_samples<T: Real>(extension: &Extension<'_, T>, gate: &mut Gate<'_, T>, samples: &mut [T], periodic: bool) {
    let record = Record { values: samples, periodic };
    let mut before = record.at(-1);
    let past_end = record.at(samples.len() as isize);
    for index in 0..samples.len() {
        let after = samples.get(index + 1).copied().unwrap_or(past_end);
        let Some(sample) = samples.get_mut(index) else { break };
        let low = sample.min(before).min(after);
        let high = sample.max(before).max(after);
        let change = limited(extension.at_sample(index) - *sample, gate.allowance(T::of_usize(index)));
        before = *sample;
        if change != T::ZERO {
            *sample = (*sample + change).max(low).min(high);
        }
    }
}
