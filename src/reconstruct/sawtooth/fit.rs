//! Least squares for one tooth at a time, on the band and with the solver of [`edge::fit`](crate::edge::fit).

use super::SawtoothOptions;
use super::tooth::Tooth;
use crate::Real;
use crate::edge::fit::band::{Band, parts, parts_mut};
use crate::edge::fit::singularity::{CORNER, JUMP, Kind, SPIKE, Singularity, orders};
use crate::edge::fit::solve::System;
use crate::real::powi;
use crate::transform::{Plan, packed};

/// The most rounds over all the teeth. One gains a digit or more at six samples apart.
const ROUNDS: usize = 10;
/// A tooth has settled once a step explains less than this share of its energy, in `f32` and in `f64`.
const SETTLED: [f64; 2] = [3e-4, 1e-18];
/// A step counts in full for a tooth this many samples away. In energy, side lobes fall as the sixth power.
const REACH: f64 = 12.0;
/// A tooth counts as having at least this share of the band's energy, or one fitted to noise would never settle.
const FAINT: f64 = 1e-3;

/// The upper modes of a series, less those of the teeth found so far.
pub(super) struct Fit<'a, T: Real> {
    band: &'a Band<'a, T>,
    /// Packed and weighted, in units of `scale`.
    residual: &'a mut [T],
    scale: T,
    /// What it held at first.
    energy: T,
    collocation: bool,
    system: System<T>,
}

impl<'a, T: Real> Fit<'a, T> {
    /// `residual` comes with the modes in it.
    pub(super) fn new(band: &'a Band<'a, T>, options: SawtoothOptions, residual: &'a mut [T]) -> Self {
        let (modes, collocation) = (band.modes(), options.collocation());
        let ((real, imaginary), weights) = (parts_mut(residual, &modes), band.tables(&modes).0);
        let scale = T::largest_magnitude(real).max(T::largest_magnitude(imaginary)).max(T::MIN_POSITIVE);
        let mut energy = T::ZERO;
        for ((re, im), (&weight, k)) in real.iter_mut().zip(imaginary).zip(weights.iter().zip(modes)) {
            // Sampling a jump divides its modes by the same factor that averaging over a cell multiplies them by.
            let weight = if collocation { weight * packed::cell_factor(k, band.len) } else { weight };
            (*re, *im) = (*re / scale * weight, *im / scale * weight);
            energy += *re * *re + *im * *im;
        }
        Self { band, residual, scale, energy, collocation, system: System::new() }
    }

    /// The height of a jump, and the slope of a corner, whose term is 1.
    fn units(&self) -> [T; 2] {
        let height = self.band.unit() * self.scale;
        [height, height * self.band.top_frequency]
    }

    /// One Gauss-Newton step for a `tooth` that is already taken from the residual, in the `active` orders; it moves only
    /// if it may `slide`. Gives the share of the tooth's energy that this explains.
    fn step(&mut self, tooth: &mut Tooth<T>, active: u16, slide: bool) -> T {
        let ([height, slope], mut singularity) = (self.units(), [Singularity::EMPTY]);
        let [this] = &mut singularity;
        this.plant(if slide { Kind::Jump } else { Kind::End }, 0, tooth.position, self.band.len);
        (this.active, this.terms[JUMP], this.terms[CORNER]) = (active, tooth.height / height, tooth.slope / slope);
        let gain = self.system.step(self.band, self.residual, &mut singularity, T::ZERO);
        let [this] = &singularity;
        let position = if slide { this.position() } else { tooth.position };
        *tooth = Tooth { position, height: this.terms[JUMP] * height, slope: this.terms[CORNER] * slope };
        gain / this.energy(JUMP, self.band).max(T::of(FAINT) * self.energy).max(T::MIN_POSITIVE)
    }

    /// Fits each of the `teeth` in turn to what the others leave, until they settle. The first `old` have done so.
    fn settle(&mut self, teeth: &mut [Tooth<T>], old: usize, active: u16, slide: bool) {
        let least = T::of(if T::SINGLE { SETTLED[0] } else { SETTLED[1] });
        // A bit for each tooth that is still moving. Beyond 64 they share.
        let mut open = if teeth.len() <= 64 { u64::MAX.wrapping_shl(old as u32) } else { u64::MAX };
        for _ in 0..ROUNDS {
            let due = core::mem::take(&mut open);
            for index in (0..teeth.len()).filter(|index| due >> (index % 64) & 1 != 0) {
                let Some(tooth) = teeth.get_mut(index) else { break };
                let (gain, position) = (self.step(tooth, active, slide), tooth.position);
                for (other, tooth) in teeth.iter().enumerate() {
                    let gap = self.band.short_way(tooth.position - position).abs();
                    let coupling = if other == index { gain } else { gain * powi(T::of(REACH) / gap, 6) };
                    open |= u64::from(coupling > least) << (other % 64);
                }
            }
        }
    }

    /// Fits the places, heights and slopes of the `teeth`, which are new from `old` on. Samples tell only a jump's gap,
    /// so those of point values stay.
    pub(super) fn all(&mut self, teeth: &mut [Tooth<T>], old: usize) {
        self.settle(teeth, old, orders(SPIKE, CORNER), !self.collocation);
    }

    /// Fits only their slopes. A sampled corner is a true one and a small impulse, but for terms of higher order.
    pub(super) fn slopes(&mut self, teeth: &mut [Tooth<T>]) {
        self.settle(teeth, 0, 1 << CORNER | u16::from(self.collocation) << SPIKE, false);
    }

    /// Writes the squared envelope of the residual's derivative at each sample over `power`.
    pub(super) fn envelope(&self, plan: &mut Plan<'_, T>, power: &mut [T], quadrature: &mut [T]) {
        let modes = self.band.modes();
        power.fill(T::ZERO);
        quadrature.fill(T::ZERO);
        let ((real, imaginary), ratios) = (parts(self.residual, &modes), self.band.tables(&modes).1);
        let ((a, b), (c, d)) = (parts_mut(power, &modes), parts_mut(quadrature, &modes));
        let targets = a.iter_mut().zip(b).zip(c.iter_mut().zip(d));
        for (((a, b), (c, d)), ((&re, &im), &ratio)) in targets.zip(real.iter().zip(imaginary).zip(ratios)) {
            let (re, im) = (re / ratio, im / ratio);
            (*a, *b, *c, *d) = (re, im, -im, re);
        }
        plan.inverse(power);
        plan.inverse(quadrature);
        power.iter_mut().zip(quadrature.iter()).for_each(|(a, &b)| *a = *a * *a + b * b);
    }
}
