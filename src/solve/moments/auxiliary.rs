//! The exact auxiliary solution: a reading at time T, as a weight on the initial data.

use super::field::{Field, MOST_PANELS, Weight, sealed::Sealed};
use super::medium::{DECAY, Extent, Medium};
use super::rays::Tracer;
use super::space::Mesh;
use crate::transform::Panels;
use crate::{Error, Real};

/// The default bound on the reflections of the rays from one point.
const REFLECTIONS: usize = 256;
/// An integral has rays in proportion to the e-folds in a period, and each has steps in proportion to those in the time.
const MOST_FOLDS: f64 = 1e5;

#[derive(Clone, Copy, Debug)]
enum Sensor<'a, T, const K: usize> {
    Integral([Field<'a, T>; K]),
    Point(T, [T; K]),
}

/// What is measured of a solution with `K` components, and when. See [`Auxiliary`].
///
/// ```
/// use ungibbs::solve::moments::Reading;
///
/// // The first of two components, at x = 1.5 and t = 4.
/// const MICROPHONE: Reading<'static, f32, 2> = Reading::point(1.5, [1.0, 0.0], 4.0).reflections(64);
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Reading<'a, T, const K: usize> {
    sensor: Sensor<'a, T, K>,
    time: T,
    reflections: usize,
}

impl<'a, T: Real, const K: usize> Reading<'a, T, K> {
    /// The moment Σ ∫ `weights` × u dx over the period, at `time`: a weighted average, if the weights integrate to 1.
    pub const fn integral(weights: [Field<'a, T>; K], time: T) -> Self {
        Self { sensor: Sensor::Integral(weights), time, reflections: REFLECTIONS }
    }

    /// The value Σ `weights` × u at `x` and `time`. On a jump of the medium it is the limit from the right.
    pub const fn point(x: T, weights: [T; K], time: T) -> Self {
        Self { sensor: Sensor::Point(x, weights), time, reflections: REFLECTIONS }
    }

    /// How many reflections the rays from one point may have between them: 256 by default. Their number grows
    /// exponentially with the time, and the work with its square. Those below rounding do not count.
    pub const fn reflections(self, reflections: usize) -> Self {
        Self { reflections, ..self }
    }
}

/// v(x, 0) for a [`Reading`] in a [`Medium`], by characteristics: the reading is ⟨u(0), v(0)⟩ plus the source's part.
///
/// It holds no tables. Every use traces the rays anew, at a cost that grows with the reading's time.
///
/// ```
/// use ungibbs::solve::moments::{Auxiliary, Field, Medium, Reading};
///
/// // What passes from speed 1 to speed 1/2 is squeezed to twice its density.
/// let medium = Medium::advection(Field::steps(&[2.0], &[1.0, 0.5]));
/// let auxiliary = Auxiliary::new(&medium, &Reading::point(2.25, [1.0], 1.0))?;
/// assert!((auxiliary.read(&[Field::smooth(&f64::sin)])? - 2.0 * 1.5_f64.sin()).abs() < 1e-14);
/// # Ok::<(), ungibbs::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Auxiliary<'a, T, const K: usize> {
    medium: Medium<'a, T, K>,
    reading: Reading<'a, T, K>,
    extent: Extent<T>,
    /// The widest panel that resolves the reading's weights.
    width: T,
}

impl<'a, T: Real, const K: usize> Auxiliary<'a, T, K> {
    /// Checks the medium and the reading.
    ///
    /// # Errors
    /// [`Error::SpeedZero`], [`Error::SpeedChangesSign`] or [`Error::SpeedNotFinite`]; a bad field, as for
    /// [`Field::modes`]; an impedance that varies inside a layer; a negative time; a point outside the period; or, for
    /// an integral, a reaction whose e-folds over the time, times those over a period, exceed 100000.
    pub fn new(medium: &Medium<'a, T, K>, reading: &Reading<'a, T, K>) -> Result<Self, Error> {
        let (extent, period, time) = (medium.survey()?, medium.period, reading.time);
        Error::require(time >= T::ZERO && time.is_finite(), "the reading's time", "finite and not negative")?;
        let width = match reading.sensor {
            Sensor::Integral(weights) => Fields::new(&weights, period)?.width,
            Sensor::Point(x, weights) => {
                Error::require(x >= T::ZERO && x <= period, "the reading's point", "inside the period")?;
                crate::slices::check_finite(&weights).map(|_| period)?
            }
        };
        let mut auxiliary = Self { medium: *medium, reading: *reading, extent, width };
        if medium.speeds.is_none() {
            let next = |x: T, end: T| medium.next_jump(x, end);
            auxiliary.width = width.min(super::field::survey(period, &next, &mut |x| auxiliary.in_place(x).0)?.width);
        }
        let folds = extent.reaction * time;
        if folds <= T::of(DECAY) {
            // No ray decays by more than a panel may.
            auxiliary.extent.reaction = T::ZERO;
        } else if medium.speeds.is_some() && matches!(reading.sensor, Sensor::Integral(_)) {
            let work = folds * extent.reaction * auxiliary.tracer().lap_time();
            let requirement = "weaker: its e-folds over the time, times those over a period, may be 100000";
            Error::require(work <= T::of(MOST_FOLDS), "the reaction", requirement)?;
        }
        auxiliary.tracer().check().map(|()| auxiliary)
    }

    /// The reading for these `initial` data, to rounding even if they jump.
    ///
    /// # Errors
    /// A bad field; [`Error::TooManyReflections`]; [`Error::TooManySteps`] for a time of thousands of periods; or
    /// [`Error::Overflow`].
    pub fn read(&self, initial: &[Field<'_, T>; K]) -> Result<T, Error> {
        let mut sum = T::ZERO;
        let offset = self.integrate(&Fields::new(initial, self.period())?, &mut |component, x, mass| {
            sum += initial.get(component).map_or(T::ZERO, |field| mass * field.at(x));
        })?;
        crate::slices::finite(sum + offset)
    }

    pub(super) fn period(&self) -> T {
        self.medium.period
    }

    fn tracer(&self) -> Tracer<'_, 'a, T, K> {
        Tracer { medium: &self.medium, extent: self.extent, panels: Panels::new(), limit: self.reading.reflections }
    }

    /// In a still medium: the share of u(x, 0) that is left, and what the source has added.
    fn in_place(&self, x: T) -> (T, T) {
        let time = self.reading.time;
        let folds = self.medium.reaction.map_or(T::ZERO, |reaction| reaction.at(x) * time);
        let source: T = self.medium.source.iter().flatten().map(|source| source.at(x)).sum();
        // Kahan's form of (1 − e^−z)/z, which does not cancel.
        let left = (-folds).exp();
        let mean = if left == T::ONE {
            T::ONE
        } else {
            (T::ONE - left) / if folds.abs() < T::ONE { -left.ln() } else { folds }
        };
        (left, source * time * mean)
    }

    /// The end of a panel from `start`, over which no ray's foot meets a jump or a cut, or crosses more than a panel.
    fn panel_end(
        &self,
        tracer: &Tracer<'_, 'a, T, K>,
        start: T,
        weights: &[Field<'_, T>; K],
        mesh: &dyn Mesh<T>,
    ) -> Result<T, Error> {
        let from = (start + tracer.nudge()).min(self.period());
        let end =
            weights.iter().fold(tracer.panel_end(from, T::ONE, self.width), |end, field| field.next_jump(from, end));
        if self.medium.speeds.is_none() {
            return Ok(mesh.next_cut(from, end.min(from + mesh.width())));
        }
        let (whole, mut slack) = (tracer.travel_time(from, end), T::MAX);
        // Any shares that launch both waves will do.
        let shares = core::array::from_fn(|component| if component == 0 { T::ONE } else { T::ZERO });
        tracer.trace(from, self.reading.time, shares, &mut |ray, _| {
            let stop = mesh.next_cut(ray.x, tracer.panel_end(ray.x, ray.parity, mesh.width()));
            slack = slack.min(tracer.travel_time(ray.x, stop));
        })?;
        Ok(if slack < whole { tracer.reach(from, end, slack, whole) } else { end })
    }
}

impl<T: Real, const K: usize> Weight<T, K> for Auxiliary<'_, T, K> {}

impl<T: Real, const K: usize> Sealed<T, K> for Auxiliary<'_, T, K> {
    fn integrate(&self, mesh: &dyn Mesh<T>, visit: &mut dyn FnMut(usize, T, T)) -> Result<T, Error> {
        let (tracer, period) = (self.tracer(), self.period());
        Error::require(mesh.period() == period, "the auxiliary's period", "that of the solver's medium")?;
        let mut point = |x: T, shares: [T; K]| {
            let mut each =
                |x: T, masses: [T; K]| (0..).zip(masses).for_each(|(component, mass)| visit(component, x, mass));
            if self.medium.speeds.is_some() {
                return tracer.trace(x, self.reading.time, shares, &mut |ray, masses| each(ray.x, masses));
            }
            let (left, added) = self.in_place(x);
            each(x, shares.map(|share| share * left));
            Ok(shares.into_iter().sum::<T>() * added)
        };
        let weights = match self.reading.sensor {
            Sensor::Point(x, shares) => {
                let x = if x < period { x } else { T::ZERO };
                let on_jump = x == T::ZERO || self.medium.next_jump(x - tracer.nudge(), period) <= x;
                return point(if on_jump { x + tracer.nudge() } else { x }, shares);
            }
            Sensor::Integral(weights) => weights,
        };
        let (mut start, mut offset) = (T::ZERO, T::ZERO);
        for _ in 0..MOST_PANELS {
            let end = self.panel_end(&tracer, start, &weights, mesh)?;
            for (x, weight) in tracer.panels.rule(start, end) {
                offset += point(x, weights.map(|field| weight * field.at(x)))?;
            }
            start = end;
            if start >= period - tracer.nudge() {
                return Ok(offset);
            }
        }
        Err(Error::TooManySteps)
    }
}

/// The jumps and the resolution of some fields.
struct Fields<'f, 'a, T> {
    fields: &'f [Field<'a, T>],
    period: T,
    width: T,
}

impl<'f, 'a, T: Real> Fields<'f, 'a, T> {
    fn new(fields: &'f [Field<'a, T>], period: T) -> Result<Self, Error> {
        let width = fields.iter().try_fold(period, |width, field| Ok(width.min(field.survey(period)?.width)))?;
        Ok(Self { fields, period, width })
    }
}

impl<T: Real> Mesh<T> for Fields<'_, '_, T> {
    fn period(&self) -> T {
        self.period
    }
    fn width(&self) -> T {
        self.width
    }
    fn next_cut(&self, x: T, end: T) -> T {
        self.fields.iter().fold(end, |end, field| field.next_jump(x, end))
    }
}
