//! What is left of a spectrum once its sharp knots are out.

use super::spectral::Seams;
use crate::edge::fit::band::{ramp, update};
use crate::edge::fit::knot::{CORNER, JUMP, ROUNDING, Role, SLOTS, SPIKE, slots};
use crate::edge::fit::{Fit, rotor, sweep};
use crate::reconstruct::singular::subtract_tail;
use crate::slices::{at_or_zero, set_if_inside};
use crate::{Complex, Real};

/// A remainder that may ring is faded out over this share of the band.
const FADE: f64 = 0.3;
/// A residual with this many times the variance of the noise is faded over twice that share.
const RAGGED: f64 = 4.0;
/// Where a known response is weaker than this, the remainder is mostly amplified noise, and is turned down.
const WEAK: f64 = 0.25;

/// Turns the residual of a fit into the spectrum of the signal less the closed forms of its sharp knots. With `clean`,
/// what would still ring is filtered out.
#[inline(never)]
pub(super) fn isolate<T: Real>(fit: &mut Fit<'_, T>, clean: bool, seams: Seams) {
    let Fit { band, spectrum, knots, tones, rough, variance, noise, .. } = fit;
    let with_role = |role: Role| knots.all().iter().filter(move |knot| knot.role == role);
    let (above, end) = (band.top + 1..band.len / 2 + 1, T::of_usize(band.top) + T::of(0.5));
    for knot in with_role(Role::Nuisance) {
        sweep::add(band, spectrum, band.modes(), knot, u16::MAX, T::ONE);
    }
    if clean {
        // A zigzag that the edges cannot account for is a tone at Nyquist.
        let zigzag = at_or_zero(spectrum, band.len / 2);
        let edges: T = knots.all().iter().flat_map(|knot| &knot.terms).map(|term| term.abs()).sum();
        let tone = band.len % 2 == 0 && seams == Seams::None && zigzag.abs() > edges * T::of(2.0);
        update(spectrum, above.clone(), &mut |_, _| Complex::new(T::ZERO, T::ZERO));
        if tone {
            set_if_inside(spectrum, band.len / 2, zigzag);
        }
        // Without a fade the remainder is cut off as sharply as the signal was. That is harmless if it is noise.
        // Sharp features that the fit has left ring in the remainder, the more the further they stand out.
        let fade =
            if *variance > *noise * T::of(RAGGED) && seams == Seams::None { T::of(2.0 * FADE) } else { T::of(FADE) };
        if *rough || seams == Seams::Ends {
            update(spectrum, band.modes(), &mut |k, mode| mode * ramp((T::ONE - T::of_usize(k) / end) / fade));
        }
        if let Some(response) = band.response {
            update(spectrum, band.modes(), &mut |k, mode| mode * ramp(response.strength(k) * T::of(1.0 / WEAK)));
        }
    }
    for knot in with_role(Role::Held) {
        sweep::add(band, spectrum, band.modes(), knot, u16::MAX, T::ONE);
        if clean {
            // It came after the filter, so it has the modes above the band too.
            let (spike, jump) = (knot.terms[SPIKE], knot.terms[JUMP] - knot.terms[ROUNDING]);
            update(spectrum, above.clone(), &mut |k, mode| {
                mode + rotor::phase(k, knot.cell, knot.offset, band.len).conj()
                    * Complex::new(spike, -jump * end / T::of_usize(k))
            });
        }
    }
    for tone in tones.iter() {
        tone.add(spectrum, T::ONE);
    }
    for knot in with_role(Role::Sharp) {
        sweep::add(band, spectrum, 1..band.start, knot, slots(0, CORNER), -T::ONE);
        if knot.top_slot() > CORNER {
            sweep::add(band, spectrum, band.modes(), knot, slots(CORNER + 1, SLOTS - 1), T::ONE);
            subtract_tail(band, spectrum, knot);
        }
    }
}
