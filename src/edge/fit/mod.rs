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
mod lanes;
mod order;
mod refine;
pub(crate) mod response;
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
use self::knot::{CORNER, Knot, SPIKE, short_way};
use self::tones::{TONES, Tone};
use self::trial::Saved;
use crate::Real;
use crate::slices::{part, part_mut};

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
        part(self.room, 0, self.count)
    }

    /// The knots, for as long as the memory is borrowed.
    pub(crate) fn into_all(self) -> &'a [Knot<T>] {
        part(self.room, 0, self.count)
    }

    pub(crate) fn all_mut(&mut self) -> &mut [Knot<T>] {
        part_mut(self.room, 0, self.count)
    }

    fn is_full(&self) -> bool {
        self.count >= self.room.len()
    }

    /// Appends a knot, if there is room.
    pub(crate) fn push(&mut self, knot: &Knot<T>) {
        if let Some(slot) = self.room.get_mut(self.count) {
            *slot = *knot;
            self.count += 1;
        }
    }

    /// Takes a knot out. The last one fills its place.
    fn take(&mut self, index: usize) -> Option<Knot<T>> {
        let last = *self.all().last()?;
        let taken = core::mem::replace(self.all_mut().get_mut(index)?, last);
        self.count -= 1;
        Some(taken)
    }

    /// The movable knot with the lowest `score`, and that score.
    fn weakest(&self, score: impl Fn(&Knot<T>) -> T) -> Option<(usize, T)> {
        let scores =
            self.all().iter().enumerate().filter(|(_, knot)| !knot.end).map(|(index, knot)| (index, score(knot)));
        scores.reduce(|least, next| if next.1 < least.1 { next } else { least })
    }
}

/// A spectrum, and the knots and tones that have been taken out of it.
pub(crate) struct Fit<'a, T> {
    pub band: Band<'a, T>,
    /// Packed sums over the samples. Knots are subtracted on the band only; tones and the ramp everywhere.
    pub spectrum: &'a mut [T],
    pub knots: Knots<'a, T>,
    pub tones: Vec<Tone<T>, TONES>,
    /// The rise over one period of the straight line that was taken out to make an open record's ends meet.
    pub ramp: T,
    /// The mean square residual for each degree of freedom.
    pub variance: T,
    /// The same, where the residual is quiet.
    pub noise: T,
    /// The residual has peaks or is far from white.
    pub rough: bool,
    /// Two edges could not be told apart.
    pub too_close: bool,
    /// Passes over the band that may still be made.
    pub budget: u32,
    /// No value of the signal is larger than this.
    pub largest: T,
    /// The variance that rounding alone would leave.
    floor: T,
    failures: Vec<T, FAILURES>,
    /// During a trial: how many knots there were before it, and what each knot was.
    established: Option<usize>,
    saved: &'a mut [Saved<T>],
    triangle: &'a mut [T],
}

impl<'a, T: Real> Fit<'a, T> {
    /// `floor` is the least noise to be assumed in a sample, and `triangle` is scratch for the normal equations.
    pub(crate) fn new(
        band: Band<'a, T>,
        spectrum: &'a mut [T],
        knots: Knots<'a, T>,
        saved: &'a mut [Saved<T>],
        triangle: &'a mut [T],
        floor: T,
    ) -> Self {
        let floor = floor * floor * T::of_usize(band.len) * T::of(0.5);
        Self {
            band,
            spectrum,
            knots,
            tones: Vec::new(),
            ramp: T::ZERO,
            variance: floor,
            noise: floor,
            rough: false,
            too_close: false,
            budget: u32::MAX,
            largest: T::MAX,
            floor,
            failures: Vec::new(),
            established: None,
            saved,
            triangle,
        }
    }

    /// The standard deviation of the white noise that would leave this `variance`.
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

    /// Adds `factor` times a knot to the residual.
    fn add(&mut self, knot: &Knot<T>, factor: T) {
        sweep::add(&self.band, self.spectrum, self.band.modes(), knot, u16::MAX, factor);
        self.spend(1);
    }

    /// The weighted energy of a knot's lead term.
    fn strength(&self, knot: &Knot<T>) -> T {
        // A blob's terms cancel each other in part, so its lead is read from their sum in the middle of the band.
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

    fn unknowns(&self) -> usize {
        self.knots.all().iter().map(|knot| knot.active.count_ones() as usize).sum::<usize>() + 3 * self.tones.len()
    }

    /// The degrees of freedom that the residual has left.
    fn freedom(&self) -> T {
        (self.band.freedom() - T::of(0.8) * T::of_usize(self.unknowns())).max(self.band.freedom() * T::of(0.2))
    }

    /// Takes a knot into the fit.
    fn insert(&mut self, knot: &Knot<T>) {
        if !self.knots.is_full() {
            self.add(knot, -T::ONE);
            self.disturb(knot, self.strength(knot).sqrt());
            crate::slices::set(self.saved, self.knots.count, Saved::of(knot));
            self.knots.push(knot);
        }
    }

    /// Gives a knot back to the residual.
    fn remove(&mut self, index: usize) -> Option<Knot<T>> {
        let knot = self.knots.take(index)?;
        self.add(&knot, T::ONE);
        self.disturb(&knot, self.strength(&knot).sqrt() + self.variance.sqrt() * T::of(4.0));
        Some(knot)
    }

    /// Puts another knot in the place of one.
    fn exchange(&mut self, index: usize, new: &Knot<T>) {
        if let Some(old) = self.knots.all_mut().get_mut(index).map(|old| core::mem::replace(old, *new)) {
            self.add(&old, T::ONE);
            self.add(new, -T::ONE);
        }
    }

    /// Removes a knot that has failed, and remembers the place.
    fn reject(&mut self, index: usize) {
        if let Some(knot) = self.remove(index).filter(|knot| knot.late) {
            self.note_failure(knot.position());
        }
    }

    fn note_failure(&mut self, position: T) {
        // A full list stops the proposals.
        let _ = self.failures.push(position);
    }
}
