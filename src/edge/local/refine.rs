//! Gauss-Newton steps on one singularity at a time, each on samples from which the others' ringing has been taken.

use super::budget::Budget;
use super::extent::Extent;
use super::ideal::ORDERS;
use super::shortlist::CLOSEST_JUMPS;
use super::singularity::{Quality, Singularities, Singularity, Verdict};
use super::solver::WINDOW;
use super::subtract;
use super::window::{FEWEST_SAMPLES, LinearFit, SIDE, Sides, Window};
use crate::Real;
use crate::edge::{Record, rule};
use crate::real::limited;

/// The fewest samples between a singularity and an open end.
const FEWEST_AT_END: i32 = 2;
/// The longest step, in samples. Beyond it the linear fit only says which way to go.
const LONGEST_STEP: f64 = 0.6;
/// After a longer step than this, in samples, the linear fit says nothing about the new place.
const TRUSTED_STEP: f64 = 0.15;
/// A fit that multiplies a singularity's size by this much has diverged.
const MOST_GROWTH: f64 = 8.0;
/// An error is negligible if it is under this share of the noise plus this share of the singularity's size.
const NEGLIGIBLE_NOISE: f64 = 0.5;
const NEGLIGIBLE_SHARE: f64 = 1e-4;
/// A residual is noise up to this many deviations. With three degrees of freedom, noise exceeds that once in 3000 fits.
const NOISE_DEVIATIONS: f64 = 2.5;
/// Beyond that it may have this share of the singularity's size for the fit to be exact: the error of the closed forms.
const EXACT_SHARE: f64 = 2e-4;
/// However strong the noise, the residual is under this share of the size: more than the ringing itself.
const LARGEST_SHARE: f64 = 0.12;
/// A singularity is a corner if its pieces meet to within this many deviations of the noise, plus this share of the jump
/// of the slope.
const CORNER_NOISE: f64 = 8.0;
const CORNER_SHARE: f64 = 0.05;
/// The terms of the pieces that the noise hides are left out, and move the height as much as the noise itself does.
const HIDDEN_TERMS: f64 = core::f64::consts::SQRT_2;

/// The samples on each side of singularity `index`, up to the next one or an open end; or none if they are too few.
fn sides<T: Real>(all: &[Singularity<T>], index: usize, extent: Extent) -> Option<Sides> {
    let own = all.get(index)?;
    let last = own.last_before();
    let mut before = SIDE as i32;
    let mut after = SIDE as i32;
    if !extent.is_periodic() {
        before = before.min(last + 1);
        after = after.min(extent.len - 1 - last);
    }
    if before.min(after) < FEWEST_AT_END {
        return None;
    }
    for other in all.iter().filter(|other| !core::ptr::eq(*other, own)) {
        let gap = extent.shortest(other.last_before() - last);
        if gap.abs() <= 2 && extent.distance(other, own.cell, own.offset) < T::of(CLOSEST_JUMPS) {
            return None;
        }
        if gap > 0 {
            after = after.min(gap);
        } else {
            before = before.min(-gap);
        }
    }
    let sides = Sides { before: before as usize, after: after as usize };
    (sides.before + sides.after >= FEWEST_SAMPLES).then_some(sides)
}

/// Where a linear fit says that a singularity is. Sizes are in the unit of the fit.
struct Step<T> {
    distance: T,
    /// At the new place.
    jumps: [T; ORDERS],
    is_corner: bool,
}

impl<T: Real> Step<T> {
    /// With h and s the jumps of the value and the slope, a move by m adds a pulse of area -(h m + s m²/2). If no m gives
    /// the fitted area, or only just, the pieces meet: it is a corner, at m = -h/s.
    fn new(fit: &LinearFit<T>, noise: T) -> Self {
        let [height, slope, curvature, third] = fit.jumps;
        let area = fit.pulse_area;
        let half = T::of(0.5);
        let discriminant = height * height - T::of(2.0) * slope * area;
        let is_corner = discriminant < slope.abs() * (T::of(CORNER_NOISE) * noise + T::of(CORNER_SHARE) * slope.abs());
        let first_order = limited(area / height, half);
        let wanted = if is_corner { -height / slope } else { -area / (height - half * slope * first_order) };
        let distance = limited(wanted, T::of(LONGEST_STEP));
        let jumps =
            [height + distance * (slope + half * distance * curvature), slope + distance * curvature, curvature, third];
        Self { distance, jumps, is_corner }
    }

    fn size(&self) -> T {
        self.jumps[0].abs() + self.jumps[1].abs()
    }

    /// What the residual says about the model, in noise of this deviation.
    fn verdict(&self, fit: &LinearFit<T>, noise: T) -> Verdict {
        let square = |value: T| value * value;
        let beyond_noise = fit.residual_variance - square(T::of(NOISE_DEVIATIONS) * noise);
        let share = |share: f64| square(T::of(share) * self.size());
        if self.distance.abs() >= T::of(TRUSTED_STEP) || fit.residual_variance >= share(LARGEST_SHARE) {
            Verdict::Unexplained
        } else if beyond_noise < share(EXACT_SHARE) {
            Verdict::Exact
        } else if rule::explains(beyond_noise, T::of(rule::IDEAL_RINGING / WINDOW as f64) * square(self.size())) {
            Verdict::Approximate
        } else {
            Verdict::Unexplained
        }
    }
}

/// The list of singularities, as it is being fitted to a record.
pub(super) struct Refinement<'r, 'a, T> {
    pub record: Record<'r, T>,
    pub extent: Extent,
    pub list: &'r mut Singularities<'a, T>,
    pub window: &'r mut Window<T>,
    /// The deviation of the noise.
    pub noise: T,
    /// A singularity that a fit makes smaller than this is dropped.
    pub least_size: T,
}

impl<T: Real> Refinement<'_, '_, T> {
    /// Fits the singularities that are due, in turn, until none is or the `budget` is spent. Tells whether none is.
    pub(super) fn run(&mut self, budget: &mut Budget) -> bool {
        let mut index = 0;
        let mut settled = 0;
        while settled < self.list.all().len() {
            index = if index + 1 < self.list.all().len() { index + 1 } else { 0 };
            settled += 1;
            if self.list.all().get(index).is_some_and(|entry| entry.is_due) {
                if budget.is_spent() {
                    return false;
                }
                let columns = self.improve(index);
                budget.pay_for_fit(columns, self.list.all().len());
                settled = 0;
            }
        }
        true
    }

    /// Marks the singularities that feel a `change` near `cell`. The zigzag of their fit takes up the level of its
    /// ringing, so what is left falls as the square of the distance.
    #[cfg_attr(optimised, inline(always))]
    fn disturb(&mut self, cell: i32, change: T) {
        let tolerance = T::of(NEGLIGIBLE_NOISE) * self.noise;
        for other in self.list.all_mut() {
            let distance = T::of_i32(self.extent.shortest(other.cell - cell));
            other.is_due |= change > (tolerance + T::of(NEGLIGIBLE_SHARE) * other.size()) * distance * distance;
        }
    }

    /// One step for singularity `index`. Gives the number of columns that it took.
    #[inline(never)]
    fn improve(&mut self, index: usize) -> usize {
        let sides = sides(self.list.all(), index, self.extent);
        let Some(entry) = self.list.all_mut().get_mut(index) else { return 0 };
        entry.is_due = false;
        entry.quality.verdict = Verdict::Crowded;
        let Some(sides) = sides else { return 0 };

        // The fit is in units of the singularity's size, so that no square overflows.
        let Singularity { cell, offset, jumps: [old_height, old_slope, ..], .. } = *entry;
        let unit = entry.size();
        let scale = T::ONE / unit;
        let noise = self.noise * scale;
        let start = entry.last_before() + 1 - SIDE as i32;
        self.record.read(start as isize, &mut self.window.data);
        subtract::from_block(self.extent, self.list.all(), index, start, &mut self.window.data);
        let fit = self.window.fit(offset, sides, scale, noise);
        let step = Step::new(&fit, noise);

        let is_bounded = step.size() < T::of(MOST_GROWTH);
        let jumps = [step.jumps[0] * unit, step.jumps[1] * unit, step.jumps[2] * unit, step.jumps[3] * unit];
        if is_bounded {
            // The ringing of a move, of a jump and of a corner are about as 10 to 3 to 1.
            let moved = (step.distance * jumps[0]).abs();
            let change = moved + T::of(0.3) * (jumps[0] - old_height).abs() + T::of(0.1) * (jumps[1] - old_slope).abs();
            self.disturb(cell, change + change);
        }
        if step.size() * unit < self.least_size {
            self.list.remove(index);
            return fit.columns;
        }
        let Some(entry) = self.list.all_mut().get_mut(index) else { return 0 };
        entry.is_due = false;
        entry.quality.verdict = Verdict::Unexplained;
        if is_bounded {
            // A linear step is off by its second order.
            let error = T::of(0.5) * step.distance * step.distance * step.size();
            let tolerance = T::of(NEGLIGIBLE_NOISE) * noise + T::of(NEGLIGIBLE_SHARE) * step.size();
            entry.is_due = error > tolerance || step.distance.abs() >= T::of(TRUSTED_STEP);
            entry.quality = quality(&fit, &step, noise, unit);
            entry.is_corner = step.is_corner;
            entry.jumps = jumps;
            entry.move_by(step.distance);
        }
        fit.columns
    }
}

/// How good a `fit` and its `step` are. They and the `noise` are in this `unit`.
fn quality<T: Real>(fit: &LinearFit<T>, step: &Step<T>, noise: T, unit: T) -> Quality<T> {
    let misfit = fit.residual_variance.rough_sqrt();
    let deviation = misfit.max(noise + T::of(NEGLIGIBLE_SHARE) * step.size());
    let right_slope = fit.left_slope + step.jumps[1];
    Quality {
        verdict: step.verdict(fit, noise),
        misfit: misfit * unit,
        smoothing: fit.smoothing / (noise * noise),
        position_deviation: fit.area_variance.rough_sqrt() * deviation / step.size(),
        height_deviation: T::of(HIDDEN_TERMS) * fit.height_variance.rough_sqrt() * deviation * unit,
        steepness: fit.left_slope.abs().max(right_slope.abs()) * unit,
    }
}
