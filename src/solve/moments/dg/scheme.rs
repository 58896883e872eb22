//! The right-hand side of the DG scheme.
//!
//! Both equations have the flux s u, with the carrier s = a or u/2. With [φ] = φ_L − φ_R at a face,
//!
//! ⟨φ, u_t⟩ = ∫ s u φ′ − Σ F [φ],   ⟨φ, v_t⟩ = −∫ s φ v′ + Σ (p φ_L + q φ_R) [v],
//!
//! so the oscillatory moment loses (F − p u_L − q u_R) [v] at each face.

use super::super::space::{Elements, Space};
use super::{AuxiliaryFlux, DgOptions};
use crate::Real;
use crate::slices::{at, clipped, copy, copy_what_fits, part, part_mut, set_if_inside, tail, take, take_up_to};
use crate::solve::{Advection, Burgers, Flux, NumericalFlux, Stepper, System};
use crate::transform::{Basis, LegendrePlan, integrate_by_parts};

#[derive(Clone, Copy)]
pub(super) enum Equation<T> {
    /// With the signed bound on the speed, and the largest |σ|.
    Linear {
        speed: T,
        reaction: T,
    },
    Burgers,
}

pub(super) struct Scheme<'a, T> {
    pub space: Elements<T>,
    pub equation: Equation<T>,
    pub options: DgOptions<T>,
    /// On twice as many Gauss points as an element has modes.
    pub plan: LegendrePlan<'a, T>,
    pub row: &'a mut [T],
    pub carrier: &'a mut [T],
    pub modes: &'a mut [T],
    pub speeds: &'a mut [T],
    pub reaction: &'a mut [T],
    pub source: &'a mut [T],
    /// |a| at each element's two ends.
    pub ends: &'a mut [T],
}

/// What happens where two elements meet.
#[derive(Clone, Copy)]
struct Face<T> {
    flux: T,
    /// p[v] and q[v]; with projected traces, less their factor |a|.
    lifts: [T; 2],
    defect: T,
}

/// A Legendre series at −1 and at 1.
fn traces<T: Real>(modes: &[T]) -> [T; 2] {
    let [even, odd] = [0, 1].map(|parity| modes.iter().skip(parity).step_by(2).copied().sum::<T>());
    [even - odd, even + odd]
}

impl<T: Real> Scheme<'_, T> {
    fn of<'v>(&self, values: &'v [T], element: usize) -> &'v [T] {
        part(values, element * self.space.modes, (element + 1) * self.space.modes)
    }

    fn is_projected(&self) -> bool {
        self.options.projected && matches!(self.equation, Equation::Linear { .. })
    }

    /// Sets `self.carrier` to s on an element.
    fn load_carrier(&mut self, u: &[T], element: usize) {
        if let Equation::Burgers = self.equation {
            self.plan.inverse(self.of(u, element), self.carrier);
            self.carrier.iter_mut().for_each(|value| *value *= T::of(0.5));
        } else {
            copy_what_fits(tail(self.speeds, element * self.row.len()), self.carrier);
        }
    }

    /// Replaces `modes` by those of their product with `self.carrier`.
    fn carry(&mut self, modes: &mut [T]) {
        self.plan.inverse(modes, self.row);
        self.row.iter_mut().zip(&*self.carrier).for_each(|(value, &factor)| *value *= factor);
        self.plan.forward(self.row, modes);
    }

    /// The face at the left end of an element, given the modes of u, of s u and of v.
    fn face(&self, element: usize, u: &[T], products: &[T], v: &[T]) -> Face<T> {
        let before = element.checked_sub(1).unwrap_or(self.space.count - 1);
        let sides = |values: &[T]| [traces(self.of(values, before))[1], traces(self.of(values, element))[0]];
        let ([left, right], [v_left, v_right], half) =
            (sides(u), if v.is_empty() { [T::ZERO; 2] } else { sides(v) }, T::of(0.5));
        // Advection's flux is taken between the values of |a| u, which is what stays continuous where a jumps.
        let (flux, scales, states, carriers, unit): (&dyn Flux<T>, _, _, _, _) = match self.equation {
            Equation::Burgers => (&Burgers, [T::ONE; 2], [left, right], [half * left, half * right], T::ONE),
            Equation::Linear { speed, .. } => {
                let (sign, scales) = (
                    if speed < T::ZERO { -T::ONE } else { T::ONE },
                    [at(self.ends, 2 * before + 1), at(self.ends, 2 * element)],
                );
                let (unit, projected) = (scales[0].max(scales[1]).max(T::MIN_POSITIVE), self.is_projected());
                let states = if projected {
                    sides(products).map(|product| sign * product)
                } else {
                    [scales[0] * left, scales[1] * right]
                };
                (&Advection::new(sign), if projected { [T::ONE; 2] } else { scales }, states, [sign; 2], unit)
            }
        };
        let ([a, b], fixed) = (states, self.options.dissipation.map(|alpha| alpha / unit));
        let through = match fixed {
            Some(alpha) => NumericalFlux::Central.evaluate(flux, a, b) + alpha * (a - b),
            None => self.options.flux.evaluate(flux, a, b),
        };
        let alpha = match (self.options.auxiliary, self.options.flux) {
            (AuxiliaryFlux::Central | AuxiliaryFlux::Transposed, _) | (_, NumericalFlux::Central) => T::ZERO,
            (_, NumericalFlux::LaxFriedrichs) => fixed.unwrap_or(half * flux.max_speed(a, b)),
            _ => T::of(0.25) * (carriers[0] + carriers[1]).abs(),
        };
        let ([p, q], jump) = ([half * carriers[0] - alpha, half * carriers[1] + alpha], v_left - v_right);
        Face {
            flux: through,
            lifts: [p * scales[0] * jump, q * scales[1] * jump],
            defect: (through - p * a - q * b) * jump,
        }
    }

    /// Adds the faces' terms, times `factor`, to the modes of v_t on one element.
    fn lift(&self, [left, right]: [Face<T>; 2], factor: T, modes: &mut [T]) {
        for (k, mode) in modes.iter_mut().enumerate() {
            let sum = right.lifts[0] + if k % 2 == 0 { left.lifts[1] } else { -left.lifts[1] };
            *mode += factor * sum / self.space.norm(k);
        }
    }

    /// Writes v_t on one element, less the reaction.
    fn auxiliary_rate(&mut self, element: usize, faces: [Face<T>; 2], u: &[T], v: &[T], rate: &mut [T]) {
        copy(self.of(v, element), rate);
        Basis::Legendre.derive(rate);
        rate.iter_mut().for_each(|mode| *mode *= T::of(-2.0) / self.space.size());
        if let (Equation::Linear { speed, .. }, true) = (self.equation, self.is_projected()) {
            self.lift(faces, if speed < T::ZERO { -T::ONE } else { T::ONE }, rate);
        }
        self.load_carrier(u, element);
        self.carry(rate);
        if !self.is_projected() {
            self.lift(faces, T::ONE, rate);
        }
    }

    /// Adds `sign` σ times the `values` to their `rate`.
    fn react(&mut self, sign: T, values: &[T], rate: &mut [T]) {
        let modes = core::mem::take(&mut self.modes);
        for (element, rate) in rate.chunks_mut(modes.len().max(1)).enumerate() {
            copy_what_fits(tail(self.reaction, element * self.row.len()), self.carrier);
            copy(self.of(values, element), modes);
            self.carry(modes);
            rate.iter_mut().zip(&*modes).for_each(|(rate, &mode)| *rate += sign * mode);
        }
        self.modes = modes;
    }
}

impl<T: Real> System<T> for Scheme<'_, T> {
    fn rate(&mut self, _: T, _: T, values: &[T], mut rate: &mut [T]) {
        let (Elements { modes, count, .. }, len) = (self.space, self.space.len());
        // There is no v until an auxiliary is set.
        let (u, v) = (part(values, 0, len), clipped(values, len, 2 * len));
        let (u_rate, v_rate) = (take(&mut rate, len), take_up_to(&mut rate, len));
        copy(u, u_rate);
        for (element, product) in u_rate.chunks_mut(modes.max(1)).enumerate() {
            self.load_carrier(u, element);
            self.carry(product);
        }
        let seam = self.face(0, u, u_rate, v);
        let (mut left, mut defect) = (seam, T::ZERO);
        for element in 0..count {
            let right = if element + 1 < count { self.face(element + 1, u, u_rate, v) } else { seam };
            let (start, end) = (element * modes, (element + 1) * modes);
            integrate_by_parts(part_mut(u_rate, start, end), [left.flux, right.flux], |k| T::ONE / self.space.norm(k));
            if !v.is_empty() {
                self.auxiliary_rate(element, [left, right], u, v, part_mut(v_rate, start, end));
            }
            (left, defect) = (right, defect + right.defect);
        }
        set_if_inside(rate, 0, defect);
        if let Equation::Linear { reaction, .. } = self.equation {
            u_rate.iter_mut().zip(&*self.source).for_each(|(rate, &source)| *rate += source);
            if reaction > T::ZERO {
                self.react(-T::ONE, u, u_rate);
                self.react(T::ONE, v, v_rate);
            }
        }
    }

    /// The eigenvalues lie anywhere in the left half-plane, within P(P + 1)/h times the speed, or times 2α.
    fn step_limit(&mut self, stepper: Stepper, _: T, values: &[T]) -> T {
        let (speed, reaction) = match self.equation {
            Equation::Linear { speed, reaction } => (speed.abs(), reaction),
            Equation::Burgers => {
                let sizes =
                    (0..self.space.count).map(|element| self.of(values, element).iter().map(|mode| mode.abs()).sum());
                (T::largest_of(sizes), T::ZERO)
            }
        };
        let speed = speed.max(self.options.dissipation.map_or(T::ZERO, |alpha| alpha + alpha));
        let radius = speed * T::of_usize(self.space.modes * (self.space.modes + 1)) / self.space.size();
        stepper.disc_limit::<T>() / (radius + reaction)
    }
}
