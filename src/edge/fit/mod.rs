//! Finds the singular points of a band-limited signal, to a small fraction of a sample.
//!
//! The high modes of a piecewise-smooth signal are a sum over its [knots](knot::Knot) of exp(-iωx) times a series in
//! 1/(iω) (Cai, Gottlieb and Shu 1989, 2.3). A [`Fit`] subtracts such terms from a spectrum until the weighted
//! residual over a [band](band::Band) has no structure left.

pub(crate) mod band;
mod candidates;
pub(crate) mod cutoff;
mod group;
pub(crate) mod knot;
mod order;
pub(crate) mod plain;
mod refine;
pub(crate) mod response;
pub(crate) mod rotor;
mod search;
mod split;
pub(crate) mod steps;
pub(crate) mod sweep;
mod tidy;
pub(crate) mod tones;
mod trace;
pub(crate) mod trial;
mod verdict;

use heapless::Vec;

use self::band::Band;
use self::group::System;
use self::knot::{CORNER, JUMP, Knot, ROUNDING, SPIKE, Seed, short_way, slots};
use self::tones::{TONES, Tone};
use self::trial::Saved;
use crate::Real;
use crate::slices::{clipped, clipped_mut};

/// How many failed places are remembered. The search stops proposing once they are used up.
const FAILURES: usize = 16;

/// A list of knots in borrowed memory, in no order.
pub(crate) struct Knots<'a, T> {
    room: &'a mut [Knot<T>],
    count: usize,
    /// A knot was dropped for lack of room.
    pub overflowed: bool,
}

impl<'a, T: Real> Knots<'a, T> {
    pub(crate) fn new(room: &'a mut [Knot<T>]) -> Self {
        Self { room, count: 0, overflowed: false }
    }

    pub(crate) fn all(&self) -> &[Knot<T>] {
        clipped(self.room, 0, self.count)
    }

    /// The knot at an `index` below the count.
    #[cfg_attr(optimised, inline(always))]
    fn get(&self, index: usize) -> Option<&Knot<T>> {
        self.room.get(index)
    }

    #[cfg_attr(optimised, inline(always))]
    fn get_mut(&mut self, index: usize) -> Option<&mut Knot<T>> {
        self.room.get_mut(index)
    }

    /// The knots, for as long as the memory is borrowed.
    pub(crate) fn into_all(self) -> &'a [Knot<T>] {
        clipped(self.room, 0, self.count)
    }

    pub(crate) fn all_mut(&mut self) -> &mut [Knot<T>] {
        clipped_mut(self.room, 0, self.count)
    }

    fn is_full(&self) -> bool {
        self.count >= self.room.len()
    }

    /// Appends a knot, if there is room.
    #[inline(never)]
    fn push(&mut self, seed: &Seed<T>, len: usize) -> Option<&mut Knot<T>> {
        let knot = self.room.get_mut(self.count)?;
        knot.plant(seed, len);
        self.count += 1;
        Some(knot)
    }

    /// Appends a knot that takes up whatever happens at `cell` + `offset`, where a record of `len` samples ends.
    pub(crate) fn push_end(&mut self, cell: usize, offset: T, len: usize) {
        if let Some(knot) =
            self.push(&Seed { active: slots(ROUNDING, JUMP + 2), ..Seed::new(cell, T::ZERO, JUMP, T::ZERO) }, len)
        {
            (knot.end, knot.offset) = (true, offset);
        }
    }

    /// Takes a knot out. The last one fills its place.
    #[inline(never)]
    fn discard(&mut self, index: usize) {
        if let Some((last, others)) = self.all_mut().split_last_mut() {
            others.get_mut(index).into_iter().for_each(|knot| *knot = *last);
            self.count -= 1;
        }
    }

    /// The movable knot with the lowest `score`, and that score, which is the largest float if there is none.
    #[inline(never)]
    fn weakest(&self, score: &dyn Fn(&Knot<T>) -> T) -> (usize, T) {
        let mut least = (usize::MAX, T::MAX);
        for (index, knot) in self.all().iter().enumerate().filter(|(_, knot)| !knot.end) {
            let score = score(knot);
            least = if score < least.1 { (index, score) } else { least };
        }
        least
    }
}

/// The memory of a fit whose size does not depend on the record. It is kept off the stack.
pub(crate) struct Scratch<T: Real> {
    triangle: T::Triangle,
    system: System<T>,
    tones: Vec<Tone<T>, TONES>,
    failures: Vec<T, FAILURES>,
}

impl<T: Real> Scratch<T> {
    pub(crate) const fn new() -> Self {
        Self { triangle: T::EMPTY_TRIANGLE, system: System::new(), tones: Vec::new(), failures: Vec::new() }
    }
}

/// A spectrum, and the knots and tones that have been taken out of it.
pub(crate) struct Fit<'a, T> {
    pub band: Band<'a, T>,
    /// Packed sums over the samples. Knots are subtracted on the band only; tones and the ramp everywhere.
    pub spectrum: &'a mut [T],
    pub knots: Knots<'a, T>,
    pub tones: &'a mut Vec<Tone<T>, TONES>,
    /// The rise over one period of the straight line that was taken out to make an open record's ends meet.
    pub ramp: T,
    /// The mean square residual for each degree of freedom.
    pub variance: T,
    /// The same, where the residual is quiet.
    pub noise: T,
    /// The weighted energy at the low end of the band over that at the high end; near 1 for white noise.
    colour: T,
    /// The largest weighted energy in one mode.
    strongest_mode: T,
    /// The residual has peaks or is far from white.
    pub rough: bool,
    /// Two edges could not be told apart.
    pub too_close: bool,
    /// Passes over the band that may still be made.
    pub budget: u32,
    /// No value of the signal is larger than this.
    pub largest: T,
    /// The band's top was found from the data.
    pub band_is_guessed: bool,
    /// The variance that rounding alone would leave.
    floor: T,
    failures: &'a mut Vec<T, FAILURES>,
    system: &'a mut System<T>,
    /// During a trial: how many knots there were before it, and what each knot was.
    established: Option<usize>,
    saved: &'a mut [Saved<T>],
    triangle: &'a mut [T],
}

impl<'a, T: Real> Fit<'a, T> {
    /// `floor` is the least noise to be assumed in a sample.
    pub(crate) fn new(
        band: Band<'a, T>,
        spectrum: &'a mut [T],
        knots: Knots<'a, T>,
        saved: &'a mut [Saved<T>],
        scratch: &'a mut Scratch<T>,
        floor: T,
    ) -> Self {
        let floor = floor * floor * T::of_usize(band.len) * T::of(0.5);
        let Scratch { triangle, system, tones, failures } = scratch;
        tones.clear();
        failures.clear();
        Self {
            band,
            spectrum,
            knots,
            tones,
            ramp: T::ZERO,
            variance: floor,
            noise: floor,
            colour: T::ONE,
            strongest_mode: T::ZERO,
            rough: false,
            too_close: false,
            budget: u32::MAX,
            largest: T::MAX,
            band_is_guessed: false,
            floor,
            failures,
            system,
            established: None,
            saved,
            triangle: triangle.as_mut(),
        }
    }

    /// The standard deviation of the white noise that would leave this `variance`.
    #[inline(never)]
    pub(crate) fn deviation(&self, variance: T) -> T {
        (T::of(2.0) * variance / T::of_usize(self.band.len)).sqrt()
    }

    fn spend(&mut self, passes: usize) {
        self.budget = self.budget.saturating_sub(passes as u32);
    }

    /// The distance between two positions, in Nyquist intervals of the band.
    fn gap(&self, from: T, to: T) -> T {
        short_way(to - from, T::of_usize(self.band.len)).abs() / self.band.stretch
    }

    /// The [gap](Self::gap) between two knots.
    #[inline(never)]
    fn apart(&self, first: &Knot<T>, second: &Knot<T>) -> T {
        self.gap(first.position(), second.position())
    }

    /// Adds `factor` times a knot to the residual.
    #[inline(never)]
    fn add(&mut self, index: usize, factor: T) {
        if let Some(knot) = self.knots.get(index) {
            sweep::add(&self.band, self.spectrum, self.band.modes(), knot, u16::MAX, factor);
        }
        self.spend(1);
    }

    /// The weighted energy of a knot's lead term.
    #[inline(never)]
    fn strength(&self, knot: &Knot<T>) -> T {
        // A spike's terms cancel each other in part, so its lead is read from their sum in the middle of the band.
        let size = if knot.lead() == SPIKE {
            knot.size() - T::of(0.3) * knot.terms[0] - T::of(3.3) * knot.terms[CORNER]
        } else {
            knot.size()
        };
        size * size * self.band.norm(knot.lead())
    }

    fn strongest(&self) -> T {
        self.knots.all().iter().fold(T::ZERO, |most, knot| most.max(self.strength(knot)))
    }

    #[inline(never)]
    fn unknowns(&self) -> usize {
        self.knots.all().iter().map(|knot| knot.active.count_ones() as usize).sum::<usize>() + 3 * self.tones.len()
    }

    /// The degrees of freedom that the residual has left.
    #[inline(never)]
    fn freedom(&self) -> T {
        (self.band.freedom() - T::of(0.8) * T::of_usize(self.unknowns())).max(self.band.freedom() * T::of(0.2))
    }

    /// Adds `factor` times a knot to the residual, and tells the knots round it.
    fn toggle(&mut self, index: usize, factor: T) {
        self.add(index, factor);
        let strength = self.knots.get(index).map_or(T::ZERO, |knot| self.strength(knot));
        self.disturb(index, (strength + T::of(16.0) * self.variance).sqrt());
    }

    /// Takes a new knot into the fit, if there is room, and lets the caller `mark` it.
    #[inline(never)]
    fn insert(&mut self, seed: &Seed<T>, mark: &dyn Fn(&mut Knot<T>)) {
        let index = self.knots.count;
        if let Some((knot, saved)) = self.knots.push(seed, self.band.len).zip(self.saved.get_mut(index)) {
            knot.late = true;
            mark(knot);
            saved.save(knot);
        }
        self.toggle(index, -T::ONE);
    }

    /// Gives a knot back to the residual.
    #[inline(never)]
    fn remove(&mut self, index: usize) {
        self.toggle(index, T::ONE);
        self.knots.discard(index);
    }

    /// Changes a knot, which is then due to be solved for again.
    #[inline(never)]
    fn edit(&mut self, index: usize, change: &mut dyn FnMut(&mut Knot<T>)) {
        self.add(index, T::ONE);
        if let Some(knot) = self.knots.get_mut(index) {
            change(knot);
            knot.unsettle();
        }
        self.add(index, -T::ONE);
    }

    /// Removes a knot that has failed, and remembers the place.
    fn reject(&mut self, index: usize) {
        if let Some(position) = self.knots.get(index).filter(|knot| knot.late).map(Knot::position) {
            self.note_failure(position);
        }
        self.remove(index);
    }

    fn note_failure(&mut self, position: T) {
        // A full list stops the proposals.
        let _ = self.failures.push(position);
    }
}
