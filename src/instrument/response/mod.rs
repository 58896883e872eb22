//! A front end's step response, as a value.

mod design;
pub(super) mod profile;
pub(super) mod shape;

use crate::slices::check_range;
use crate::{Error, Real};
use shape::{PAD, Shape};

/// The fewest coefficients in a table.
const MIN_TABLE: usize = 2 * PAD;
/// The most.
pub(super) const MAX_TABLE: usize = 4096;
/// No coefficient is larger.
pub(super) const LARGEST_VALUE: f64 = 4.0;
/// The response is searched at this many points a sample.
const SEARCH: i32 = 32;

/// What a front end makes of a step from 0 to 1.
///
/// It borrows a table: the coefficients of cubic B-splines half a sample apart, which run from 0 to 1. Time is in
/// samples, and is 0 where an ideal step of the same area would lie, so a filter's delay is no part of it.
///
/// ```
/// use ungibbs::instrument::StepResponse;
///
/// // As `dering --source rust` prints it.
/// const PROBE: StepResponse<'static, f32> =
///     StepResponse::new(&[0.0, 0.0, 0.0, 0.0, 0.4, 1.0, 1.3, 1.1, 0.9, 1.0, 1.0, 1.0, 1.0], 1e-3);
/// assert!(PROBE.overshoot() > 0.2 && PROBE.at(10.0) == 1.0);
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct StepResponse<'a, T> {
    pub(super) table: &'a [T],
    pub(super) uncertainty: T,
}

impl<'a, T: Real> StepResponse<'a, T> {
    /// The response with this [`table`](Self::table) and [`uncertainty`](Self::uncertainty). Whatever uses it checks it.
    pub const fn new(table: &'a [T], uncertainty: T) -> Self {
        Self { table, uncertainty }
    }

    /// The coefficients, two a sample.
    pub const fn table(&self) -> &'a [T] {
        self.table
    }

    /// One standard deviation of the response's error, as a share of the step.
    pub const fn uncertainty(&self) -> T {
        self.uncertainty
    }

    /// Refuses a table that is not that of a step.
    ///
    /// # Errors
    ///
    /// Fewer than 8 or more than 4096 coefficients, one that is not finite or is above 4, ends that are not four 0s and
    /// four 1s, an area that puts the edge outside the table, or an uncertainty outside 0 to 1.
    pub fn check(&self) -> Result<(), Error> {
        check_range(self.table.len(), MIN_TABLE, MAX_TABLE)?;

        let step = self.table.iter().all(|value| value.abs() <= T::of(LARGEST_VALUE))
            && self.table.iter().zip(self.table.iter().rev()).take(PAD).all(|ends| ends == (&T::ZERO, &T::ONE))
            && (T::ONE..self.span() - T::ONE).contains(&self.lead_in());
        Error::require(step, "a step response's table", "a step from 0 to 1")?;
        Error::require((T::ZERO..T::ONE).contains(&self.uncertainty), "a step response's uncertainty", "from 0 to 1")
    }

    /// The length of the table, in samples.
    pub fn span(&self) -> T {
        T::of_usize(self.table.len()) * T::of(0.5)
    }

    /// How many samples before the edge the table starts.
    pub(super) fn lead_in(&self) -> T {
        shape::lead_in(self.table)
    }

    /// The response at `time`. Each call passes over the table.
    pub fn at(&self, time: T) -> T {
        Shape::new(self.table).at(time)
    }

    /// The samples that the response takes from 10% to 90%.
    pub fn rise_time(&self) -> T {
        let half = self.curve().find(|&(_, value)| value >= T::of(0.5)).map_or(T::ZERO, |(time, _)| time);
        let start = self.crossings(T::of(0.1)).take_while(|&time| time <= half).last();
        let end = self.crossings(T::of(0.9)).next();
        end.zip(start).map_or(T::ZERO, |(end, start)| end - start)
    }

    /// How far the response goes above 1.
    pub fn overshoot(&self) -> T {
        self.curve().fold(T::ZERO, |most, (_, value)| most.max(value - T::ONE))
    }

    /// How far the response goes below 0, as a linear-phase filter's does before the edge.
    pub fn preshoot(&self) -> T {
        self.curve().fold(T::ZERO, |most, (_, value)| most.max(-value))
    }

    /// The samples after the edge from which the response stays within `tolerance` of 1; usually 0.01.
    pub fn settling_time(&self, tolerance: T) -> T {
        let last = |level: T| self.crossings(level).last().unwrap_or(T::ZERO);
        last(T::ONE - tolerance).max(last(T::ONE + tolerance))
    }

    /// Times and values over the whole table, 32 a sample.
    pub fn curve(&self) -> impl Iterator<Item = (T, T)> + Clone + use<'a, T> {
        let shape = Shape::new(self.table);
        (0..self.table.len().min(MAX_TABLE) as i32 * (SEARCH / 2)).map(move |index| {
            let time = T::of_i32(index) / T::of_i32(SEARCH) - shape.lead_in;
            (time, shape.at(time))
        })
    }

    /// The times at which the response passes `level`.
    fn crossings(&self, level: T) -> impl Iterator<Item = T> + use<'a, T> {
        self.curve()
            .zip(self.curve().skip(1))
            .filter(move |&((_, a), (_, b))| (a < level) != (b < level))
            .map(move |((time, a), (_, b))| time + (level - a) / (b - a) / T::of_i32(SEARCH))
    }
}
