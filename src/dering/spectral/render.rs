//! From a corrected spectrum to values on any grid, with the edges in closed form.

use super::Frame;
use crate::dering::grid::Grid;
use crate::dering::memory::Workspace;
use crate::edge::fit::band::{Cache, Gain, update};
use crate::edge::fit::model::Model;
use crate::edge::fit::response::attenuate;
use crate::edge::fit::sweep;
use crate::real::powi;
use crate::reconstruct::singular::Singular;
use crate::slices::{at, copy, part, part_mut};
use crate::transform::Plan;
use crate::{Complex, Real};

/// A corrected signal in a workspace: the closed forms of the accepted singularities, plus the *remainder*, whose modes are in the
/// workspace's row. Both are in the unit of its [`Frame`].
#[derive(Clone, Copy)]
pub(in crate::dering) struct Restored<T> {
    /// The number of singularities.
    pub count: usize,
    /// The band's last mode, and the frequency at which it ends.
    pub top: usize,
    pub top_frequency: T,
}

impl<T: Real> Restored<T> {
    /// Turns the change of each sample, in `row`, into the modes of the remainder. That uses the `model` up.
    #[inline(never)]
    pub(super) fn new(model: &mut Model<'_, T>, gain: Gain<'_, T>, plan: &mut Plan<'_, T>, row: &mut [T]) -> Self {
        let band = &model.band;
        Singular::new(model.singularities.all(), band).add(T::ZERO, T::ONE, -T::ONE, row);
        plan.forward(row);

        for singularity in model.singularities.all() {
            sweep::add_singularity(band, model.residual, singularity, T::ONE);
        }
        band.weigh(model.residual, true);
        if gain.is_some() {
            attenuate(model.residual, band.top, gain);
        }
        let inverse = T::ONE / T::of_usize(band.len);
        for (mode, &given) in row.iter_mut().zip(model.residual.iter()) {
            *mode = *mode * inverse + given;
        }
        for tone in model.tones.iter() {
            tone.add(None, row, T::ONE);
        }
        Self { count: model.singularities.all().len(), top: band.top, top_frequency: band.top_frequency }
    }
}

impl<T: Real> Workspace<'_, T> {
    /// Writes the values of a `restored` signal on any `grid`, in the signal's unit.
    #[inline(never)]
    pub(in crate::dering) fn render(&mut self, restored: Restored<T>, frame: &Frame<T>, grid: Grid, output: &mut [T]) {
        let period = T::of_usize(self.row.len());
        let step = grid.step::<T>();
        interpolate(self.row, self.spectrum, &mut self.plan, !grid.is_identity(), || grid.places(), output);
        let singularities = part(self.singularities, 0, restored.count);
        Singular { singularities, period, top_frequency: restored.top_frequency, provisional: false }.add(
            T::ZERO,
            step,
            T::ONE,
            output,
        );
        let slope = frame.ramp * step / period;
        for (index, value) in output.iter_mut().enumerate() {
            *value = (*value + slope * T::of_usize(index) + frame.offset) * frame.scale;
        }
    }

    /// Calls `work` with the values of a `restored` signal at `len` even places in its period, at most one for each sample.
    /// They lie in the row of the band's tables.
    pub(in crate::dering) fn with_samples(
        &mut self,
        restored: Restored<T>,
        frame: &Frame<T>,
        len: usize,
        work: &mut dyn FnMut(&mut Self, &mut [T]),
    ) {
        *self.cache = Cache::new();
        let tables = core::mem::take(&mut self.tables);
        let samples = part_mut(tables, 0, len);
        self.render(restored, frame, Grid::new(self.row.len(), len, false), samples);
        work(self, samples);
        self.tables = tables;
    }
}

/// Sums the packed `modes` at some `places`, each a sample and an offset of at most a half; none has an offset unless some
/// lie `between` the samples. It is a Taylor series about each sample, with one inverse transform in `row` for each
/// derivative, so the cost is linear in the length of the `output`.
pub(in crate::dering) fn interpolate<T: Real, I: Iterator<Item = (usize, T)>>(
    modes: &[T],
    row: &mut [T],
    plan: &mut Plan<'_, T>,
    between: bool,
    places: impl Fn() -> I,
    output: &mut [T],
) {
    // Enough for (π/2)^m / m! to be a rounding error.
    let len = modes.len();
    let orders = if T::SINGLE { 12 } else { 21 };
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
