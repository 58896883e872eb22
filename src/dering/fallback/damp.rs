//! Lowers the total variation at the top of the band, without a transform.
//!
//! A *flux* moves a little of each sample to its lower neighbour. It is bounded, so it levels ringing but hardly moves an
//! edge. With y the samples, D the difference across a gap, and H the high-pass filter [-1 2 -1]/4, each of two passes sets
//!
//! ```text
//! flux = clamp(flux + D u / 4, ±limit)
//! u    = y + H D flux
//! ```
//!
//! from flux = 0 and u = y. These are two steps of projected gradient descent on the dual of total-variation denoising.

use super::gate::Gate;
use crate::Real;
use crate::edge::Record;
use crate::real::limited;

/// A pass gives a sample out this many samples after it went in.
const PASS_DELAY: usize = 2;
const DELAY: usize = 2 * PASS_DELAY;

/// One pass, on samples as they come.
struct Pass<T> {
    limit: T,
    /// The last value of u.
    value: T,
    /// The last three fluxes, the newest first.
    fluxes: [T; 3],
}

impl<T: Real> Pass<T> {
    fn new(limit: T) -> Self {
        Self { limit, value: T::ZERO, fluxes: [T::ZERO; 3] }
    }

    /// Takes u(j), and the flux of the pass before in the gap to its left. Gives H D flux at j - [`PASS_DELAY`].
    #[cfg_attr(optimised, inline(always))]
    fn push(&mut self, value: T, earlier_flux: T) -> T {
        let flux = limited(earlier_flux + (value - self.value) * T::of(0.25), self.limit);
        let [first, second, third] = self.fluxes;
        self.value = value;
        self.fluxes = [flux, first, second];
        (third - flux) * T::of(0.25) + (first - second) * T::of(0.75)
    }
}

/// Damps the `samples` in place, with fluxes up to `limit`. None changes by more than the `gate` allows, or goes past both of its
/// neighbours and itself.
pub(crate) fn damp<T: Real>(samples: &mut [T], periodic: bool, limit: T, gate: &mut Gate<'_, T>) {
    let mut first = Pass::new(limit);
    let mut second = Pass::new(limit);
    // The last samples as they came, the newest first.
    let mut recent = [T::ZERO; DELAY + 2];
    for step in 0..samples.len() + 2 * DELAY {
        // Round a period, the last few samples see the first few as they have been damped.
        let newest = Record { values: samples, periodic }.at(step as isize - DELAY as isize);
        recent = [newest, recent[0], recent[1], recent[2], recent[3], recent[4]];
        let halfway = recent[PASS_DELAY] + first.push(newest, T::ZERO);
        let change = second.push(halfway, first.fluxes[PASS_DELAY]);

        let index = step.wrapping_sub(2 * DELAY);
        if let Some(sample) = samples.get_mut(index) {
            let [.., right, middle, left] = recent;
            let direction = T::ONE.with_sign_of(change);
            let to_extreme = ((left - middle) * direction).max((right - middle) * direction);
            let size = change.abs().min(to_extreme).min(gate.allowance(T::of_usize(index)));
            if size > T::ZERO {
                *sample = middle + size * direction;
            }
        }
    }
}
