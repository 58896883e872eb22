//! Finds the teeth.

use super::SawtoothOptions;
use super::band::Band;
use super::tooth::Tooth;
use crate::real::cis;
use crate::reconstruct::wrap;
use crate::slices::{at, part, part_mut, set, take};
use crate::transform::Plan;
use crate::{Complex, Real};

/// Rounds over all the teeth after each new one, and at the end. A round gains a digit or more at six samples apart.
const ROUNDS_BETWEEN: usize = 2;
const ROUNDS_AT_THE_END: usize = 8;
/// No new tooth is sought within this many samples of another: what is left there is that one's own misfit.
const CLEARANCE: f64 = 3.0;

/// The paper's eq. 2.14 for a single jump: its place from the ratio of two modes, and its size from the upper one.
pub(super) fn from_two_modes<T: Real>(band: &Band<'_, T>) -> Option<Tooth<T>> {
    let ([lower, upper], n) = (band.top_two(), band.len());
    let ratio = lower * upper.conj();
    let turns = ratio.im.atan2(ratio.re) / T::TAU;
    let (size, along) = (upper.norm_sqr().sqrt(), (upper * cis(turns * T::of_usize(n.saturating_sub(1) / 2))).re);
    let height = if along < T::ZERO { -size } else { size };
    (size > T::ZERO).then_some(Tooth { position: turns * T::of_usize(n), height, slope: T::ZERO })
}

/// Adds a tooth at the peak of what is left and fits them all again, until `teeth` is full or nothing is left. Gives
/// their number. `memory` is two rows.
pub(super) fn from_band<T: Real>(
    band: &mut Band<'_, T>,
    options: SawtoothOptions,
    plan: &mut Plan<'_, T>,
    memory: &mut [T],
    teeth: &mut [Tooth<T>],
) -> usize {
    let mut count = 0;
    while count < teeth.len() {
        let Some(position) = next_peak(band, part(teeth, 0, count), plan, memory) else { break };
        let tooth = band.fit(if options.collocation() { position.floor() + T::of(0.5) } else { position }, false);
        band.add(-T::ONE, tooth);
        set(teeth, count, tooth);
        count += 1;
        refit(band, ROUNDS_BETWEEN, !options.collocation(), part_mut(teeth, 0, count));
    }
    refit(band, ROUNDS_AT_THE_END, !options.collocation(), part_mut(teeth, 0, count));
    count
}

/// Fits the slopes of teeth whose positions and heights are known.
pub(super) fn fit_slopes<T: Real>(band: &mut Band<'_, T>, teeth: &mut [Tooth<T>]) {
    let scale = band.scale;
    teeth.iter().for_each(|&tooth| band.add(-T::ONE, Tooth { height: tooth.height / scale, ..tooth }));
    for _ in 0..ROUNDS_AT_THE_END {
        for tooth in teeth.iter_mut() {
            let change = Tooth { height: T::ZERO, ..band.fit(tooth.position, false) };
            band.add(-T::ONE, change);
            tooth.slope += change.slope * scale;
        }
    }
}

/// Fits each tooth in turn to what the others leave.
fn refit<T: Real>(band: &mut Band<'_, T>, rounds: usize, slide: bool, teeth: &mut [Tooth<T>]) {
    for _ in 0..rounds {
        for tooth in teeth.iter_mut() {
            band.add(T::ONE, *tooth);
            *tooth = band.fit(tooth.position, slide);
            band.add(-T::ONE, *tooth);
        }
    }
}

/// Where the envelope of the residual is highest, away from `teeth`, by a parabola through three samples.
fn next_peak<T: Real>(
    band: &Band<'_, T>,
    teeth: &[Tooth<T>],
    plan: &mut Plan<'_, T>,
    mut memory: &mut [T],
) -> Option<T> {
    let (n, period) = (band.len(), T::of_usize(band.len()));
    let (power, quadrature) = (take(&mut memory, n), take(&mut memory, n));
    band.weighted(Complex::new(T::ONE, T::ZERO), power);
    band.weighted(Complex::new(T::ZERO, T::ONE), quadrature);
    plan.inverse(power);
    plan.inverse(quadrature);
    power.iter_mut().zip(quadrature).for_each(|(a, b)| *a = *a * *a + *b * *b);

    let is_clear = |j: usize, tooth: &Tooth<T>| {
        let gap = wrap(T::of_usize(j) - tooth.position, period);
        gap.min(period - gap) >= T::of(CLEARANCE)
    };
    let (mut best, mut middle) = (None, T::ZERO);
    for (j, &value) in power.iter().enumerate() {
        if value > middle && teeth.iter().all(|tooth| is_clear(j, tooth)) {
            (best, middle) = (Some(j), value);
        }
    }
    let j = best?;
    let (left, right) = (at(power, if j == 0 { n - 1 } else { j - 1 }), at(power, if j + 1 == n { 0 } else { j + 1 }));
    let (half, bend) = (T::of(0.5), middle + middle - left - right);
    let offset = if bend > T::ZERO { (half * (right - left) / bend).max(-half).min(half) } else { T::ZERO };
    Some(T::of_usize(j) + offset)
}
