//! The measured modes of an image, and how they join those of the fine grid.
//!
//! They are kept as Hartley coefficients, with index i of an axis of n pixels for the mode i up to n/2, and i - n above.

use core::array::from_fn;

use super::fine::Fine;
use super::tuning::SHADING;
use crate::Real;
use crate::real::root_of_unity;
use crate::simd::{Lanes, widest};
use crate::slices::{at, at_or_zero, part, set, take};
use crate::transform::LINES;

/// An axis of n pixels needs `AXIS_ROWS` * n reals of tables.
pub(super) const AXIS_ROWS: usize = 2;

/// What depends on the mode along one axis.
pub(super) struct Axis<'a, T> {
    pub pixels: usize,
    /// The number of modes that were acquired.
    pub band: usize,
    /// 4 sin²(πk/2n) for k from 1 to n: what a second difference on the fine grid multiplies mode k by, negated.
    curvatures: &'a [T],
    /// sinc(k/2n) for k below n: what a mean over half a pixel multiplies it by.
    means: &'a [T],
}

/// One index of a transformed axis of the fine grid.
#[derive(Clone, Copy)]
struct Mode<T> {
    /// |k|.
    order: usize,
    /// Where its measured coefficient is kept, if the pixels have one.
    place: Option<usize>,
    curvature: T,
    /// Whether it is inside the band. A mode on the edge is not: a scanner gives only one of that pair.
    known: bool,
    /// (k / band)².
    square: T,
}

impl<'a, T: Real> Axis<'a, T> {
    /// Fills the `tables` for an axis that is not zero-filled.
    pub(super) fn new(mut tables: &'a mut [T]) -> Self {
        let pixels = tables.len() / AXIS_ROWS;
        let (curvatures, means) = (take(&mut tables, pixels), tables);
        set(means, 0, T::ONE);
        for k in 1..=pixels {
            let sine = root_of_unity::<T>(k, 4 * pixels).im;
            set(curvatures, k - 1, T::of(4.0) * sine * sine);
            if k < pixels {
                set(means, k, sine * T::of_usize(2 * pixels) / (T::PI * T::of_usize(k)));
            }
        }
        Self { pixels, band: pixels, curvatures, means }
    }

    fn mode(&self, index: usize) -> Mode<T> {
        let (n, order) = (self.pixels, index.min((2 * self.pixels).saturating_sub(index)));
        let negative = index < 2 * n && 2 * order < n;
        let place = if 2 * index <= n { Some(index) } else { negative.then(|| n - order) };
        let share = T::of_i32(order as i32) / T::of_i32(self.band as i32);
        let curvature = at_or_zero(self.curvatures, order.wrapping_sub(1));
        Mode { order, place, curvature, known: place.is_some() && 2 * order < self.band, square: share * share }
    }

    /// From the coefficient of pixels that are each repeated once to that of their interpolant, per point.
    fn interpolating(&self, mode: Mode<T>) -> T {
        let cosine = (T::ONE - T::of(0.25) * mode.curvature).sqrt();
        let aliases = if 2 * mode.order == self.pixels { 2 } else { 1 };
        T::ONE / (cosine * T::of_usize(2 * self.pixels * aliases))
    }

    /// From a measured coefficient to that of the means over fine cells; zero beyond the edge of the band.
    fn averaging(&self, mode: Mode<T>) -> T {
        if mode.place.is_some() && 2 * mode.order <= self.band { at(self.means, mode.order) } else { T::ZERO }
    }
}

/// What [`Spectrum::synthesize`] makes of a plane that holds a divergence.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Synthesis {
    /// The measured modes alone. The plane is not read.
    Measured,
    /// The measured modes but for the lowest, and elsewhere those of the field whose Laplacian the plane is.
    Blended,
    /// The measured modes in the band, and the field's beyond it.
    Extended,
    /// Only the field's modes beyond the band.
    Extension,
}

/// The axes, and the transforms that go between a fine plane and the measured modes.
pub(super) struct Spectrum<'a, T> {
    pub fine: Fine<'a, T>,
    pub axes: [Axis<'a, T>; 2],
}

impl<T: Real> Spectrum<'_, T> {
    /// Finds the `measured` modes of a `plane` that holds each pixel in its four fine cells, and spoils the plane.
    ///
    /// Repeating a pixel puts its centre between two fine points, so no mode needs a phase.
    pub(super) fn analyse(&mut self, plane: &mut [T], measured: &mut [T]) -> Option<()> {
        let [x, y] = &self.axes;
        self.fine.transform_rows(plane)?;
        self.fine.each_batch_of_columns(plane, &mut |first, batch| {
            let across: [_; LINES] = from_fn(|lane| x.mode(first + lane));
            if across.iter().all(|mode| mode.place.is_none()) {
                return Some(());
            }
            let gains = across.map(|mode| x.interpolating(mode));
            batch.transform()?;
            for (index, lanes) in batch.lines.chunks_exact(LINES).enumerate() {
                let down = y.mode(index);
                let Some(row) = down.place else { continue };
                let row_gain = y.interpolating(down);
                for ((mode, &gain), &value) in across.iter().zip(&gains).zip(lanes) {
                    if let Some(column) = mode.place {
                        *measured.get_mut(row * x.pixels + column)? = value * gain * row_gain;
                    }
                }
            }
            Some(())
        })
    }

    /// Replaces the `plane` by the sum of the modes that `synthesis` names.
    pub(super) fn synthesize(&mut self, plane: &mut [T], measured: &[T], synthesis: Synthesis) -> Option<()> {
        let axes = &self.axes;
        if synthesis != Synthesis::Measured {
            self.fine.transform_rows(plane)?;
        }
        self.fine.each_batch_of_columns(plane, &mut |first, batch| {
            if synthesis == Synthesis::Measured {
                batch.lines.fill(T::ZERO);
                if (first..first + LINES).all(|index| axes[0].mode(index).place.is_none()) {
                    return Some(());
                }
            } else {
                batch.transform()?;
            }
            widest!(join, T, axes, first, &mut *batch.lines, measured, synthesis)?;
            batch.transform()
        })?;
        self.fine.transform_rows(plane)
    }
}

/// Solves Poisson's equation in a batch of transformed columns from `first` on, and puts the `measured` modes in.
#[cfg_attr(optimised, inline(always))]
fn join<V: Lanes>(
    [x, y]: &[Axis<'_, V::Float>; 2],
    first: usize,
    lines: &mut [V::Float],
    measured: &[V::Float],
    synthesis: Synthesis,
) -> Option<()> {
    let (zero, one, of) = (V::Float::ZERO, V::Float::ONE, V::Float::of);
    let scale = V::splat(-one / V::Float::of_usize(4 * x.pixels * y.pixels));
    // The mean has no curvature, and any value will do for it: only slopes are used until it is replaced.
    let least = V::splat(x.mode(1).curvature.min(y.mode(1).curvature));
    let shading =
        V::splat(if synthesis == Synthesis::Blended { of(SHADING * SHADING * SHADING * SHADING) } else { zero });
    let across: [_; LINES] = from_fn(|lane| x.mode(first + lane));
    let gains = across.map(|mode| if synthesis == Synthesis::Extension { zero } else { x.averaging(mode) });
    let taken = |mode: Mode<_>| mode.known || (synthesis == Synthesis::Measured && mode.place.is_some());
    let masks = across.map(|mode| if taken(mode) { one } else { zero });
    let (curvatures, squares) = (across.map(|mode| mode.curvature), across.map(|mode| mode.square));
    let (places, any) = (across.map(|mode| mode.place.unwrap_or(0)), masks.contains(&one));

    for (index, lanes) in lines.chunks_exact_mut(LINES).enumerate() {
        let down = y.mode(index);
        let mut data = [zero; LINES];
        let joined = any && taken(down);
        if joined {
            let row = part(measured, down.place? * x.pixels, measured.len());
            for (value, &place) in data.iter_mut().zip(&places) {
                *value = *row.get(place)?;
            }
        }
        for lane in (0..LINES).step_by(V::WIDTH) {
            let curvature = (V::read(&curvatures, lane)? + V::splat(down.curvature)).larger(least);
            let mut value = V::read(lanes, lane)? * scale / curvature;
            if joined {
                let square = V::read(&squares, lane)? + V::splat(down.square);
                let freedom = shading / (square * square + shading).larger(V::splat(of(f32::MIN_POSITIVE.into())));
                let weight = V::read(&masks, lane)? * (V::splat(one) - freedom);
                let datum = V::read(&data, lane)? * V::read(&gains, lane)? * V::splat(y.averaging(down));
                value = weight * datum + (V::splat(one) - weight) * value;
            }
            value.write(lane, lanes)?;
        }
    }
    Some(())
}
