//! What the accepted singularities change in each sample.
//!
//! The change is their closed forms, less their modes in the band. What the model leaves is also faded out towards the top of
//! the band, since a real filter ends less sharply than an ideal one, and edges outside an open record ring into it.

use super::judge::Judgement;
use super::{Frame, Seams};
use crate::edge::fit::band::{Gain, ramp, update};
use crate::edge::fit::model::Model;
use crate::edge::fit::noise::{NEAR, Span};
use crate::edge::fit::response::attenuate;
use crate::edge::fit::singularity::{CORNER, JUMP, Kind, Singularity, orders};
use crate::edge::fit::sweep;
use crate::edge::{Bounds, Record, rule};
use crate::real::{limited, round};
use crate::reconstruct::singular::{Singular, subtract_tail};
use crate::slices::{at, copy, part_mut, set};
use crate::transform::Plan;
use crate::{Complex, Real};

/// The fade takes this share of the band.
const FADE: f64 = 0.3;
/// A jump of 1 rings by 1/π² over the distance in intervals, and by up to π/2 times that round a period. No sample is changed
/// by more than this over the distance.
const RINGING: f64 = 0.2;
/// The samples within this many intervals of an edge that is not explained stay as they came.
const UNTOUCHED: f64 = 16.0;
/// The change of an open record is whole from this many intervals inside each end, and starts half way there. Nearer to
/// an end, the fade sees the other one.
const FADE_IN: f64 = 8.0;
/// Samples share a limit in blocks of this many.
const BLOCK: usize = 4;

/// What has to be added to each sample, in the unit of its [`Frame`].
pub(super) struct Correction<'a, T>(&'a mut [T]);

/// Sets `modes` to those of the change, but for the closed forms.
fn write_modes<T: Real>(model: &Model<'_, T>, frame: &Frame<T>, modes: &mut [T]) {
    let band = &model.band;
    let singularities = model.singularities.all();
    copy(model.residual, modes);
    // The fade also takes the far ringing of what was refused. It spares a clean spike, unless there are modes above the
    // band, which still hold that: it must not see a step between the two parts.
    let is_spared =
        |singularity: &Singularity<T>| band.is_full() && singularity.kind == Kind::Spike && singularity.is_explained;
    for singularity in singularities.iter().filter(|singularity| !singularity.is_accepted && !is_spared(singularity)) {
        sweep::add_singularity(band, modes, singularity, T::ONE);
    }
    // In a period no singularity has a mode at Nyquist, so what is there is a tone.
    let keeps_nyquist = frame.seams == Seams::None && band.is_full();
    update(modes, 0..band.len / 2 + 1, &mut |k, mode| {
        let kept = ramp((band.end - T::of_usize(k)) / (band.end * T::of(FADE)));
        if k > band.top && keeps_nyquist { Complex::default() } else { mode * (kept - T::ONE) }
    });
    for singularity in singularities.iter().filter(|singularity| singularity.is_accepted) {
        sweep::add(band, modes, 1..band.top + 1, singularity, orders(0, CORNER), -T::ONE);
    }
    band.weigh(modes, true);
    for singularity in singularities.iter().filter(|singularity| singularity.is_accepted) {
        subtract_tail(band, modes, singularity);
    }
}

/// Adds `size` over the distance from `position`, less `core`, to each block's limit. The distance is taken round the
/// `period`.
fn add_ringing<T: Real>(limits: &mut [T], position: T, size: T, core: T, period: T) {
    let half_block = T::of(0.5 * (BLOCK - 1) as f64);
    for (limit, block) in limits.iter_mut().zip(0..) {
        let distance = (T::of_i32(block * BLOCK as i32) + half_block - position).abs();
        *limit += size / (distance.min(period - distance) - half_block - core).max(T::EPSILON);
    }
}

/// Sets the `limits` of each block to how much the accepted singularities can ring there.
fn write_limits<T: Real>(model: &Model<'_, T>, tallest: T, frame: &Frame<T>, limits: &mut [T]) {
    let band = &model.band;
    let len = T::of_usize(band.len);
    let ringing = T::of(RINGING) * band.stretch;
    let is_open = frame.seams == Seams::Ends;
    limits.fill(T::ZERO);
    for singularity in model.singularities.all().iter().filter(|singularity| singularity.is_accepted) {
        let core = band.stretch * T::of(0.5) + T::of(2.0) * singularity.rounding(band);
        let size = ringing * singularity.sum_from(JUMP) * band.unit();
        add_ringing(limits, singularity.position(), size, core, if is_open { T::MAX } else { len });
    }
    if is_open {
        // Edges like these may lie just outside.
        add_ringing(limits, T::of(-0.5), ringing * (tallest + tallest), T::of(-FADE_IN) * band.stretch, len);
    }
}

impl<'a, T: Real> Correction<'a, T> {
    /// For a `model` of a spectrum from which a `gain` has been divided, written to `row`; or none if nothing changes.
    #[inline(never)]
    pub(super) fn new(
        model: &Model<'_, T>,
        judgement: &Judgement<T>,
        frame: &Frame<T>,
        gain: Gain<'_, T>,
        plan: &mut Plan<'_, T>,
        row: &'a mut [T],
    ) -> Option<Self> {
        let tallest = judgement.largest.max(if judgement.has_refused { T::ZERO } else { frame.outside });
        if tallest == T::ZERO {
            return None;
        }
        let band = &model.band;
        write_modes(model, frame, row);
        if gain.is_some() {
            attenuate(row, band.top, gain);
        }
        plan.inverse(row);
        Singular::new(model.singularities.all(), band).add(T::ZERO, T::ONE, T::ONE, row);

        let mut correction = Self(row);
        let limits = part_mut(plan.scratch(), 0, band.len.div_ceil(BLOCK));
        write_limits(model, tallest, frame, limits);
        if gain.is_none() {
            correction.hold_within(limits);
        }
        if frame.seams == Seams::Ends {
            correction.fade_in(band.stretch);
        }
        for singularity in model
            .singularities
            .all()
            .iter()
            .filter(|singularity| !singularity.is_accepted && singularity.kind != Kind::End)
        {
            correction.spare(singularity, model, limits);
        }
        Some(correction)
    }

    fn hold_within(&mut self, limits: &[T]) {
        for (index, change) in self.0.iter_mut().enumerate() {
            *change = limited(*change, at(limits, index / BLOCK));
        }
    }

    /// For a band whose intervals have `stretch` samples.
    fn fade_in(&mut self, stretch: T) {
        let len = self.0.len();
        let depth = T::of(FADE_IN) * stretch;
        for distance in 0..depth.to_index().min(len / 2) {
            let share = ramp((T::of_usize(distance) + T::of(0.5)) * T::of(2.0) / depth - T::ONE);
            for index in [distance, len - 1 - distance] {
                set(self.0, index, at(self.0, index) * share);
            }
        }
    }

    /// Leaves the samples round a refused `singularity` as they came, unless it is a clean spike, or is smaller than the ringing there.
    fn spare(&mut self, singularity: &Singularity<T>, model: &Model<'_, T>, limits: &[T]) {
        if singularity.is_explained {
            return;
        }
        let size = singularity.sum_from(0) * model.band.unit();
        let span = Span::of(singularity, T::of(UNTOUCHED / NEAR), model.singularities.all(), &model.band);
        for (_, index) in span.samples(model.band.len) {
            if size > at(limits, index / BLOCK) {
                set(self.0, index, T::ZERO);
            }
        }
    }

    /// Corrects the `samples` that it was made for, which are `scale` times those of the `model` and within these `bounds`.
    #[inline(never)]
    pub(super) fn apply(
        self,
        model: &Model<'_, T>,
        judgement: &Judgement<T>,
        scale: T,
        bounds: Bounds<T>,
        samples: &mut [T],
    ) {
        for (sample, &change) in samples.iter_mut().zip(self.0.iter()) {
            // Adding zero would change the sign of -0.
            if change != T::ZERO {
                *sample += change * scale;
            }
        }
        let record = Record { values: samples, periodic: true };
        let interval = round(model.band.stretch) as isize;
        let mut steepness = T::ZERO;
        for singularity in model.singularities.all().iter().filter(|singularity| singularity.is_accepted) {
            for side in [-1, 1] {
                let beside = singularity.place.cell as isize + side;
                steepness = steepness.max((record.at(beside + side * interval) - record.at(beside)).abs());
            }
        }
        let range =
            if judgement.is_precise { rule::allowed_range(bounds, steepness, judgement.is_complete) } else { bounds };
        range.hold_all(samples);
    }
}
