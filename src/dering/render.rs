//! From corrected samples to the output: in place, or on any grid with the edges in closed form.

use super::grid::Grid;
use super::load::Frame;
use crate::edge::fit::band::update;
use crate::edge::fit::tones::Tone;
use crate::edge::level::Bounds;
use crate::real::powi;
use crate::reconstruct::singular::Singular;
use crate::simd::vectorized;
use crate::slices::{at, copy};
use crate::transform::Plan;
use crate::{Complex, Real};

/// A record after its correction, in the unit of its [`Frame`] and without its tones.
pub(super) struct Treated<'w, 'p, T> {
    pub values: &'w mut [T],
    /// The samples as they came, if they have been `compared` with the values; otherwise scratch.
    pub before: &'w mut [T],
    pub compared: bool,
    /// The knots that have been corrected.
    pub singular: Singular<'w, T>,
    pub tones: &'w [Tone<T>],
    pub plan: &'w mut Plan<'p, T>,
}

impl<T: Real> Treated<'_, '_, T> {
    /// Corrects the `samples` that it was made from. Those that are not changed keep their bits.
    #[inline(never)]
    pub(super) fn overwrite(self, frame: &Frame<T>, samples: &mut [T]) {
        let (scale, offset) = (frame.scale, frame.offset);
        if !self.compared {
            return vectorized(
                #[cfg_attr(optimised, inline(always))]
                || {
                    samples
                        .iter_mut()
                        .zip(self.values.iter())
                        .for_each(|(sample, &value)| *sample = (value + offset) * scale)
                },
            );
        }
        let bounds = Bounds::of(samples);
        for (sample, (&value, &before)) in samples.iter_mut().zip(self.values.iter().zip(self.before.iter())) {
            if value != before {
                *sample = bounds.clamp(*sample + (value - before) * scale);
            }
        }
    }

    /// Replaces the values by their modes, with the tones.
    pub(super) fn transform(&mut self) {
        let inverse = T::ONE / T::of_usize(self.values.len());
        self.values.iter_mut().for_each(|value| *value *= inverse);
        self.plan.forward(self.values);
        self.tones.iter().for_each(|tone| tone.add(None, self.values, T::ONE));
    }

    /// Writes the values on any grid. What the closed forms leave is a Taylor series about the nearest sample, with one
    /// inverse transform for each derivative, so the cost is linear in the length of the output.
    pub(super) fn render(mut self, frame: &Frame<T>, grid: Grid, output: &mut [T]) {
        let (len, step) = (self.values.len(), grid.step::<T>());
        self.singular.add(T::ZERO, T::ONE, -T::ONE, self.values);
        self.transform();
        // Enough for (π/2)^m / m! to be a rounding error.
        let orders = match (grid.is_identity(), T::SINGLE) {
            (true, _) => 1,
            (_, true) => 12,
            (_, false) => 21,
        };
        let row = self.before;
        output.fill(T::ZERO);
        for order in (0..orders).rev() {
            copy(self.values, row);
            update(row, 0..len / 2 + 1, &mut |k, mode| {
                let mode = mode * powi(T::TAU * T::of_usize(k) / T::of_usize(len), order);
                (0..order % 4).fold(mode, |mode, _| Complex::new(-mode.im, mode.re))
            });
            self.plan.inverse(row);
            let inverse = T::ONE / T::of_usize(order + 1);
            for (value, (cell, offset)) in output.iter_mut().zip(grid.places::<T>()) {
                *value = *value * offset * inverse + at(row, if cell < len { cell } else { 0 });
            }
        }
        self.singular.add(T::ZERO, step, T::ONE, output);
        let slope = frame.ramp * step / T::of_usize(len);
        for (index, value) in output.iter_mut().enumerate() {
            *value = (*value + slope * T::of_usize(index) + frame.offset) * frame.scale;
        }
    }
}
