//! From corrected samples to the output: in place, or on any grid with the edges in closed form.

use super::grid::Grid;
use super::load::Frame;
use crate::edge::Bounds;
use crate::edge::fit::band::update;
use crate::edge::fit::tones::Tone;
use crate::real::powi;
use crate::reconstruct::singular::Singular;
use crate::slices::{at, copy};
use crate::transform::Plan;
use crate::{Complex, Real};

/// A record after its correction, in the unit of its [`Frame`] and without its tones.
pub(super) struct Treated<'w, 'p, T> {
    pub values: &'w mut [T],
    /// The samples as they came.
    pub before: &'w mut [T],
    /// By how much a value must leave the range of the samples, to be believed.
    pub doubt: T,
    /// The knots that have been corrected.
    pub singular: Singular<'w, T>,
    pub tones: &'w [Tone<T>],
    pub plan: &'w mut Plan<'p, T>,
}

impl<T: Real> Treated<'_, '_, T> {
    /// Corrects the `samples` that it was made from. Those that are not changed keep their bits.
    #[inline(never)]
    pub(super) fn overwrite(self, frame: &Frame<T>, samples: &mut [T]) {
        let (scale, bounds, doubt) = (frame.scale, Bounds::of(samples), self.doubt * frame.scale);
        for (sample, (&value, &before)) in samples.iter_mut().zip(self.values.iter().zip(self.before.iter())) {
            if value != before {
                *sample = bounds.clamp(bounds.confine(*sample + (value - before) * scale, doubt));
            }
        }
    }

    /// Replaces the values by their modes, with the tones.
    fn transform(&mut self) {
        let inverse = T::ONE / T::of_usize(self.values.len());
        self.values.iter_mut().for_each(|value| *value *= inverse);
        self.plan.forward(self.values);
        self.tones.iter().for_each(|tone| tone.add(None, self.values, T::ONE));
    }

    /// Writes the values on any grid.
    pub(super) fn render(mut self, frame: &Frame<T>, grid: Grid, output: &mut [T]) {
        let (len, step) = (self.values.len(), grid.step::<T>());
        self.singular.add(T::ZERO, T::ONE, -T::ONE, self.values);
        self.transform();
        interpolate(self.values, self.before, self.plan, !grid.is_identity(), || grid.places(), output);
        self.singular.add(T::ZERO, step, T::ONE, output);
        let slope = frame.ramp * step / T::of_usize(len);
        for (index, value) in output.iter_mut().enumerate() {
            *value = (*value + slope * T::of_usize(index) + frame.offset) * frame.scale;
        }
    }
}

/// Sums the packed `modes` at some `places`, each a sample and an offset of at most a half; none has an offset unless some
/// lie `between` the samples. It is a Taylor series about each sample, with one inverse transform in `row` for each
/// derivative, so the cost is linear in the length of the `output`.
pub(super) fn interpolate<T: Real, I: Iterator<Item = (usize, T)>>(
    modes: &[T],
    row: &mut [T],
    plan: &mut Plan<'_, T>,
    between: bool,
    places: impl Fn() -> I,
    output: &mut [T],
) {
    // Enough for (π/2)^m / m! to be a rounding error.
    let (len, orders) = (modes.len(), if T::SINGLE { 12 } else { 21 });
    output.fill(T::ZERO);
    for order in (0..if between { orders } else { 1 }).rev() {
        copy(modes, row);
        update(row, 0..len / 2 + 1, &mut |k, mode| {
            let mode = mode * powi(T::TAU * T::of_usize(k) / T::of_usize(len), order);
            (0..order % 4).fold(mode, |mode, _| Complex::new(-mode.im, mode.re))
        });
        plan.inverse(row);
        let inverse = T::ONE / T::of_usize(order + 1);
        for (value, (cell, offset)) in output.iter_mut().zip(places()) {
            *value = *value * offset * inverse + at(row, if cell < len { cell } else { 0 });
        }
    }
}
