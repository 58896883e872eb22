//! Functions with known jumps, and integrals that never straddle one.

use core::fmt;

use super::space::{Fourier, Mesh, Space};
use crate::slices::{at, check_finite};
use crate::storage::Storage;
use crate::transform::{FourierSeriesIn, Panels};
use crate::{Error, Real};

/// A function is sampled on at least 2^3 panels a period, of 16 points each, and on at most 2^14.
const DOUBLINGS: core::ops::RangeInclusive<u32> = 3..=14;
/// The most panels of one integral.
pub(super) const MOST_PANELS: usize = 1 << 22;

#[derive(Clone, Copy)]
enum Values<'a, T> {
    Constant(T),
    Steps(&'a [T]),
    Function(&'a dyn Fn(T) -> T),
}

/// A function on one period, from 0, that is smooth between known jumps: a coefficient, initial data or a weight.
///
/// It is never sampled on a grid. Its integrals are split at the jumps and refined until they are right to rounding.
/// A kink counts as a jump, and so does anything narrower than a hundredth of the period: list both its ends.
///
/// ```
/// use ungibbs::solve::moments::Field;
/// use ungibbs::transform::FourierSeries;
///
/// let mut series = FourierSeries::<f64, 9>::new();
/// Field::steps(&[0.25], &[1.0, 0.0]).modes(1.0, &mut series)?;
/// assert!((series.mode(2).im + 0.5 / std::f64::consts::PI).abs() < 1e-15);
/// # Ok::<(), ungibbs::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Field<'a, T> {
    values: Values<'a, T>,
    jumps: &'a [T],
}

impl<'a, T: Real> Field<'a, T> {
    /// One value everywhere.
    pub const fn constant(value: T) -> Self {
        Self { values: Values::Constant(value), jumps: &[] }
    }

    /// Constant `levels` before, between and after the ascending `jumps`.
    pub const fn steps(jumps: &'a [T], levels: &'a [T]) -> Self {
        Self { values: Values::Steps(levels), jumps }
    }

    /// A function without jumps inside the period. Its two ends need not meet.
    pub const fn smooth(function: &'a dyn Fn(T) -> T) -> Self {
        Self::piecewise(&[], function)
    }

    /// A function that is smooth between the ascending `jumps`. Its value on a jump does not matter.
    pub const fn piecewise(jumps: &'a [T], function: &'a dyn Fn(T) -> T) -> Self {
        Self { values: Values::Function(function), jumps }
    }

    /// Writes the exact Fourier coefficients over one `period`. O(N²).
    ///
    /// # Errors
    /// A period that is not positive and finite; jumps that are unsorted, repeated or outside it; a wrong number of
    /// levels; a value that is not finite; or [`Error::NoConvergence`] for a jump that is not listed.
    pub fn modes(&self, period: T, series: &mut FourierSeriesIn<T, impl Storage>) -> Result<(), Error> {
        let (space, width) = (Fourier::new(series.len(), period), self.survey(period)?.width);
        self.project(width, &space, series.packed_mut());
        Ok(())
    }

    pub(super) fn at(&self, x: T) -> T {
        match self.values {
            Values::Constant(value) => value,
            Values::Steps(levels) => at(levels, self.jumps.partition_point(|&jump| jump <= x)),
            Values::Function(function) => function(x),
        }
    }

    /// The first jump past `x` on the way to `end`, or `end`.
    pub(super) fn next_jump(&self, x: T, end: T) -> T {
        if end > x {
            self.jumps.get(self.jumps.partition_point(|&jump| jump <= x)).map_or(end, |&jump| jump.min(end))
        } else {
            let before = self.jumps.partition_point(|&jump| jump < x).wrapping_sub(1);
            self.jumps.get(before).map_or(end, |&jump| jump.max(end))
        }
    }

    pub(super) fn check(&self, period: T) -> Result<(), Error> {
        Error::require(period >= T::MIN_POSITIVE.sqrt() && period.is_finite(), "the period", "positive and finite")?;
        if let Values::Steps(levels) = self.values {
            Error::require(levels.len() == self.jumps.len() + 1, "the levels", "one more than the jumps")?;
        }
        crate::edge::check_ascending(self.jumps.iter().copied(), |jump| jump >= T::ZERO && jump <= period)
    }

    pub(super) fn survey(&self, period: T) -> Result<Survey<T>, Error> {
        self.check(period)?;
        survey(period, &|x, end| self.next_jump(x, end), &mut |x| self.at(x))
    }

    /// Visits the points and the weights of a rule for this field times the functions on the `mesh`.
    pub(super) fn integrate(&self, width: T, mesh: &dyn Mesh<T>, visit: &mut dyn FnMut(T, T)) {
        let panels = Panels::new();
        let next = |x: T, end: T| mesh.next_cut(x, self.next_jump(x, end));
        for [start, end] in cover(mesh.period(), width.min(mesh.width()), &next) {
            panels.rule(start, end).for_each(|(x, weight)| visit(x, weight * self.at(x)));
        }
    }

    /// Writes the modes in a `space`, given the `width` of the field's survey.
    pub(super) fn project(&self, width: T, space: &impl Space<T>, modes: &mut [T]) {
        modes.fill(T::ZERO);
        self.integrate(width, space, &mut |x, mass| space.deposit(x, mass, modes));
        space.normalise(modes);
    }
}

impl<T: fmt::Debug> fmt::Debug for Field<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Field").field("jumps", &self.jumps).finish_non_exhaustive()
    }
}

/// Panels of up to `width` that fill the period, and end at every cut that `next` gives.
pub(super) fn cover<T: Real>(period: T, width: T, next: &dyn Fn(T, T) -> T) -> impl Iterator<Item = [T; 2]> {
    let mut x = T::ZERO;
    (0..MOST_PANELS).map_while(move |_| {
        let start = x;
        x = next(start, (start + width).min(period));
        (start < x).then_some([start, x])
    })
}

/// What sampling a function has shown.
#[derive(Clone, Copy, Debug)]
pub(super) struct Survey<T> {
    /// On panels this wide it is a polynomial of modest degree.
    pub width: T,
    /// The largest absolute value.
    pub largest: T,
}

/// Halves the panels until the `function`'s top two Legendre modes on each are small. The rule is exact to twice their
/// degree, so they need only reach two thirds of the digits.
pub(super) fn survey<T: Real>(
    period: T,
    next: &dyn Fn(T, T) -> T,
    function: &mut dyn FnMut(T) -> T,
) -> Result<Survey<T>, Error> {
    let (panels, tolerance) = (Panels::new(), T::of(if T::SINGLE { 3e-5 } else { 4e-11 }));
    for width in DOUBLINGS.map(|doublings| period / T::of_usize(1 << doublings)) {
        let (mut largest, mut tail) = (T::ZERO, T::ZERO);
        for [start, end] in cover(period, width, next) {
            let mut values = [T::ZERO; Panels::<f32>::NODES];
            values.iter_mut().zip(panels.rule(start, end)).for_each(|(value, (x, _))| *value = function(x));
            let size =
                check_finite(&values).map_err(|_| Error::Parameter { name: "a field", requirement: "finite" })?;
            // A sliver may be as rough as rounding makes it.
            (largest, tail) = (largest.max(size), tail.max(panels.tail(&values) * ((end - start) / width)));
        }
        crate::transform::packed::check_growth(largest, T::of(1024.0) * period.max(T::ONE))?;
        if tail <= tolerance * largest {
            return Ok(Survey { width, largest });
        }
    }
    Err(Error::NoConvergence { task: "the integral of a field, which may have a jump that is not listed," })
}

pub(super) mod sealed {
    use super::Mesh;
    use crate::Error;

    pub(crate) trait Sealed<T, const K: usize> {
        /// Visits the component, the place and the mass of each point of a rule for the weight times the functions on
        /// the `mesh`. Gives what the medium's source adds to the reading.
        fn integrate(&self, mesh: &dyn Mesh<T>, visit: &mut dyn FnMut(usize, T, T)) -> Result<T, Error>;
    }
}

/// What a solution of `K` components can be paired with: `K` [`Field`]s, or an [`Auxiliary`](super::Auxiliary).
pub trait Weight<T: Real, const K: usize>: sealed::Sealed<T, K> {}

impl<T: Real, const K: usize> Weight<T, K> for [Field<'_, T>; K] {}

impl<T: Real, const K: usize> sealed::Sealed<T, K> for [Field<'_, T>; K] {
    fn integrate(&self, mesh: &dyn Mesh<T>, visit: &mut dyn FnMut(usize, T, T)) -> Result<T, Error> {
        for (component, field) in self.iter().enumerate() {
            field.integrate(field.survey(mesh.period())?.width, mesh, &mut |x, mass| visit(component, x, mass));
        }
        Ok(T::ZERO)
    }
}
