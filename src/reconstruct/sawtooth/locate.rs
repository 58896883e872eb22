//! Finds the teeth.

use super::SawtoothOptions;
use super::fit::Fit;
use super::tooth::Tooth;
use crate::Real;
use crate::edge::fit::band::short_way;
use crate::real::{cis, powi};
use crate::slices::{at, part, part_mut, set, tail, take};
use crate::transform::{Plan, packed};

/// No new tooth is sought within this many samples of another: what is left there is that one's own misfit.
const CLEARANCE: f64 = 3.0;
/// At d samples from a jump, the side lobes of its envelope are below (this/d)³ of its peak.
const LOBES: f64 = 3.3;
/// Side lobes of more than this share of a peak could move it out of the fit's reach.
const DISPLACING: f64 = 0.15;
/// A peak with less than this share of the power of one that may be a side lobe waits until those are taken away.
const MASKED: f64 = 0.02;

/// The paper's eq. 2.14 for a single jump: its place from the ratio of two modes, and its size from the upper one.
pub(super) fn from_two_modes<T: Real>(modes: &[T], options: SawtoothOptions) -> Option<Tooth<T>> {
    let (n, top) = (modes.len(), modes.len().saturating_sub(1) / 2);
    // The modes of the derivative; for point values, of a difference.
    let [lower, upper] = [top.saturating_sub(1), top].map(|k| {
        let gain = if options.collocation() { packed::cell_factor(k, n) } else { T::ONE };
        packed::mode(modes, k) * crate::Complex::new(T::ZERO, gain * T::TAU * T::of_usize(k))
    });
    let scale = T::largest_magnitude(&[lower.re, lower.im, upper.re, upper.im]).max(T::MIN_POSITIVE);
    let (lower, upper) = (lower / scale, upper / scale);
    let ratio = lower * upper.conj();
    let turns = ratio.im.atan2(ratio.re) / T::TAU;
    let (size, along) = (upper.norm_sqr().sqrt() * scale, (upper * cis(turns * T::of_usize(top))).re);
    let height = if along < T::ZERO { -size } else { size };
    (size > T::ZERO).then_some(Tooth { position: turns * T::of_usize(n), height, slope: T::ZERO })
}

/// Adds teeth at the peaks of what is left and fits them all again, until `teeth` is full or nothing is left. Gives their
/// number. `memory` is two rows of `n`.
pub(super) fn from_band<T: Real>(
    fit: &mut Fit<'_, T>,
    options: SawtoothOptions,
    plan: &mut Plan<'_, T>,
    mut memory: &mut [T],
    teeth: &mut [Tooth<T>],
) -> usize {
    let (n, mut count) = (plan.scratch().len(), 0);
    let (power, spare) = (take(&mut memory, n), take(&mut memory, n));
    while count < teeth.len() {
        fit.envelope(plan, power, spare);
        let found = plant(maxima(power, spare), T::of_usize(n), count, teeth);
        if found == count {
            break;
        }
        if options.collocation() {
            let new = part_mut(teeth, count, found);
            new.iter_mut().for_each(|tooth| tooth.position = tooth.position.floor() + T::of(0.5));
        }
        fit.all(part_mut(teeth, 0, found), count);
        count = found;
    }
    count
}

/// Lists the local maxima of `power` in `slots`, as pairs of a place, by a parabola through three samples, and a power.
fn maxima<'a, T: Real>(power: &[T], slots: &'a mut [T]) -> &'a mut [T] {
    let (n, half, mut count) = (power.len(), T::of(0.5), 0);
    let (mut left, mut middle) = (at(power, n.saturating_sub(2)), at(power, n.saturating_sub(1)));
    for (j, &right) in power.iter().enumerate() {
        if middle > left && middle >= right {
            let place = T::of_usize(j) - T::ONE + half * (right - left) / ((middle - left) + (middle - right));
            set(slots, count, place);
            set(slots, count + 1, middle);
            count += 2;
        }
        (left, middle) = (middle, right);
    }
    part_mut(slots, 0, count)
}

/// Appends to the first `old` of the `teeth` those of the `peaks` that are surely jumps, strongest first. Gives the new number.
fn plant<T: Real>(peaks: &mut [T], period: T, old: usize, teeth: &mut [Tooth<T>]) -> usize {
    // Jumps that must wait until their neighbours are taken away hold the last places meanwhile.
    let (mut count, mut waiting, mut lobe) = (old, 0, T::ZERO);
    while count + waiting < teeth.len() {
        let strongest =
            peaks.chunks_exact_mut(2).reduce(|best, peak| if at(peak, 1) > at(best, 1) { peak } else { best });
        let Some([position, power]) = strongest else { break };
        let (position, power) = (*position, core::mem::take(power));
        if power <= T::of(MASKED) * lobe {
            break;
        }
        let gap = |tooth: &Tooth<T>| short_way(position - tooth.position, period).abs();
        // Until it is fitted, a new tooth's height is its envelope.
        let stronger = part(teeth, old, count).iter().chain(tail(teeth, teeth.len() - waiting));
        let lobes: T = stronger.map(|new| new.height * powi(T::of(LOBES) / gap(new), 3)).sum();
        let height = power.sqrt();
        if height <= lobes {
            lobe = lobe.max(power);
        } else if part(teeth, 0, count).iter().any(|tooth| gap(tooth) < T::of(CLEARANCE)) {
            continue;
        } else if T::of(DISPLACING) * height <= lobes {
            waiting += 1;
            set(teeth, teeth.len() - waiting, Tooth { position, height, slope: T::ZERO });
        } else {
            set(teeth, count, Tooth { position, height, slope: T::ZERO });
            count += 1;
        }
    }
    part_mut(teeth, old, count).iter_mut().for_each(|tooth| tooth.height = T::ZERO);
    count
}
