//! From a fit to values: the remainder by an inverse transform, and the knots in closed form.

use super::grid::Grid;
use super::spectral::{Frame, Seams};
use crate::edge::fit::band::{ramp, update};
use crate::edge::level::Bounds;
use crate::real::powi;
use crate::reconstruct::singular::Singular;
use crate::simd::vectorized;
use crate::slices::{at_or_zero, copy_what_fits};
use crate::transform::Plan;
use crate::{Complex, Error, Real};

/// The correction of an open record fades in over this many Nyquist intervals from each end, where the filter of the
/// remainder sees the other end.
const FADE_IN: f64 = 7.0;

/// A signal as a smooth remainder and sharp knots.
pub(super) struct Model<'w, 'p, T> {
    pub frame: &'w Frame<'w, T>,
    /// The gain that the samples have at zero frequency, and the model has not.
    pub gain: T,
    pub singular: Singular<'w, T>,
    /// Packed sums.
    pub remainder: &'w mut [T],
    pub row: &'w mut [T],
    pub plan: &'w mut Plan<'p, T>,

    /// Its residual is finite, and no larger than a signal could be.
    pub sound: bool,
    /// The row holds the inverse transform of the remainder, which itself is then not set up.
    pub transformed: bool,
}

impl<T: Real> Model<'_, '_, T> {
    /// Refuses a model whose values would not be finite.
    fn check(&self) -> Result<(), Error> {
        if self.sound { Ok(()) } else { Err(Error::Overflow) }
    }

    /// Replaces the `samples` that the model was made from.
    #[inline(never)]
    pub(super) fn overwrite(self, samples: &mut [T]) -> Result<(), Error> {
        self.check()?;
        let Self { frame, gain, singular, remainder, row, plan, transformed, .. } = self;
        let values = if transformed {
            row
        } else {
            plan.inverse(remainder);
            remainder
        };
        // The values stay multiplied by their number until the end.
        let count = T::of_usize(values.len());
        let (offset, inverse) = (frame.offset * count, T::ONE / count);
        let inward = |sample: T| sample / frame.scale * count - offset;
        singular.add(T::ZERO, T::ONE, count, values);
        if frame.seams == Seams::Ends {
            let (last, pace) = (
                values.len().saturating_sub(1),
                singular.top_frequency * T::of(1.0 / (FADE_IN * core::f64::consts::PI)),
            );
            for (index, (value, &sample)) in values.iter_mut().zip(samples.iter()).enumerate() {
                *value += frame.ramp * T::of_usize(index);
                let depth = T::of_usize(index.min(last.wrapping_sub(index))) * pace;
                if depth < T::ONE {
                    let before = inward(sample / gain);
                    *value = before + (*value - before) * ramp(depth);
                }
            }
        }
        // The short cut has seen that its remainder is smooth. A response may rightly raise the signal.
        let bounds = (!transformed && frame.response.is_none()).then(|| Bounds::of(samples));
        vectorized(
            #[cfg_attr(optimised, inline(always))]
            || {
                samples
                    .iter_mut()
                    .zip(values.iter())
                    .for_each(|(sample, &value)| *sample = (value + offset) * inverse * frame.scale)
            },
        );
        bounds.into_iter().for_each(|bounds| bounds.clamp_all(samples));
        Ok(())
    }

    /// Writes the values on any grid. The remainder is a Taylor series about the nearest sample, with one inverse
    /// transform for each derivative, so the cost is linear in the length of the output.
    pub(super) fn render(self, grid: Grid, output: &mut [T]) -> Result<(), Error> {
        self.check()?;
        let (len, step) = (self.remainder.len(), grid.step::<T>());
        // Enough for (π/2)^m / m! to be a rounding error.
        let orders = if grid.is_identity() {
            1
        } else if T::SINGLE {
            12
        } else {
            21
        };
        output.fill(T::ZERO);
        for order in (0..orders).rev() {
            copy_what_fits(self.remainder, self.row);
            update(self.row, 0..len / 2 + 1, &mut |k, mode| {
                let mode = mode * (powi(T::TAU * T::of_usize(k) / T::of_usize(len), order) / T::of_usize(len));
                (0..order % 4).fold(mode, |mode, _| Complex::new(-mode.im, mode.re))
            });
            self.plan.inverse(self.row);
            let inverse = T::ONE / T::of_usize(order + 1);
            for (value, (cell, offset)) in output.iter_mut().zip(grid.places::<T>()) {
                *value = *value * offset * inverse + at_or_zero(self.row, if cell < len { cell } else { 0 });
            }
        }
        self.singular.add(T::ZERO, step, T::ONE, output);
        let slope = self.frame.ramp * step / T::of_usize(len);
        for (index, value) in output.iter_mut().enumerate() {
            *value = (*value + slope * T::of_usize(index) + self.frame.offset) * self.frame.scale;
        }
        Ok(())
    }
}
