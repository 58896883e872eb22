//! The detector on slices.

use super::jump_function::{Kind, minmod, sample};
use super::peaks::{Peaks, noise_ceiling, refine, side_lobes};
use super::{ConcentrationOptions, Detection};
use crate::edge::sort_by_position;
use crate::slices::{check_len, part_mut, take};
use crate::transform::{Domain, Plan, Series, packed};
use crate::{Edge, Error, Real};

/// Two rows for the jump function's modes, three for its scan, and one for a transform.
pub(super) const ROWS: usize = 6;
/// Rounding errors in N modes add up to less than this many times ε √N times the largest.
const ROUNDING: f64 = 32.0;

/// One series, checked, and the options to search it with.
pub(crate) struct Search<'a, T> {
    kind: Kind,
    domain: Domain<T>,
    modes: &'a [T],
    options: &'a ConcentrationOptions<T>,
    largest: T,
    period: usize,
    /// The threshold, if the user has set it.
    given: Option<T>,
}

impl<'a, T: Real> Search<'a, T> {
    pub(crate) fn new(series: &Series<'a, T>, options: &'a ConcentrationOptions<T>) -> Result<Self, Error> {
        let (kind, modes, domain) = (series.basis.map_or(Kind::Fourier, Kind::Polynomial), series.modes, series.domain);
        series.check_domain()?;
        let (largest, period) = (packed::check_headroom(modes)?, kind.period(modes.len()));
        Ok(Self { kind, domain, modes, options, largest, period, given: options.threshold(period)? })
    }

    /// The position in cells for one of the caller's.
    fn cell(&self, position: T) -> Result<T, Error> {
        if self.kind.is_periodic() {
            return packed::check_position(position).map(|()| position);
        }
        Ok((-self.domain.coordinate(position)?).acos() / T::TAU * T::of_usize(self.period))
    }

    /// The enhanced jump function at `positions`.
    pub(crate) fn evaluate(&self, positions: &[T], memory: &mut [T], values: &mut [T]) -> Result<(), Error> {
        check_len(values.len(), positions.len())?;
        positions.iter().try_for_each(|&position| self.cell(position).map(|_| ()))?;
        let jump = part_mut(memory, 0, self.period);
        for (index, &factor) in self.options.factors().iter().enumerate() {
            self.kind.concentrate(self.modes, factor, self.options.data, jump);
            for (value, &position) in values.iter_mut().zip(positions) {
                let new = packed::value_at(jump, self.cell(position)?);
                *value = if index == 0 { new } else { minmod(*value, new) };
            }
        }
        let threshold = self.given.unwrap_or(T::ZERO);
        values.iter_mut().filter(|value| value.abs() <= threshold).for_each(|value| *value = T::ZERO);
        Ok(())
    }

    /// Takes the peaks of the enhanced jump function, strongest first. `plan` is for a power of two up to `modes.len()`.
    pub(crate) fn detect<'e>(
        &self,
        plan: &mut Plan<'_, T>,
        mut memory: &mut [T],
        edges: &'e mut [Edge<T>],
    ) -> Detection<'e, T> {
        let (jump, work) = (take(&mut memory, self.period), take(&mut memory, self.modes.len()));
        // At least two points a cell, so that the scan misses little of a peak's height.
        let points = (2 * self.period).checked_next_multiple_of(plan.scratch().len()).unwrap_or(0);
        let scan = take(&mut memory, if self.kind.is_periodic() { points } else { points / 2 });
        for (index, &factor) in self.options.factors().iter().enumerate() {
            self.kind.concentrate(self.modes, factor, self.options.data, jump);
            sample(jump, points, plan, work, index == 0, scan);
        }
        let threshold = self.given.unwrap_or_else(|| self.automatic_threshold(scan));
        let mut peaks = Peaks::new(scan, T::of_usize(self.period) / T::of_usize(points), threshold);
        if !self.kind.is_periodic() {
            let (cells, margin) = (T::of_usize(self.period / 2), T::of_usize(self.options.separation));
            peaks.drop_if(|cell, _| cell.min(cells - cell) < margin);
        }
        let mut count = 0;
        for edge in edges.iter_mut() {
            let Some((peak, size)) = peaks.strongest() else { break };
            let (cell, height) = refine(jump, peak);
            *edge = Edge::new(self.domain.outward(self.kind.position(cell, self.period)), height);
            peaks.drop_if(|other, value| other == peak || self.is_shadowed((other - cell).abs(), value / size));
            count += 1;
        }
        let edges = part_mut(edges, 0, count);
        sort_by_position(edges);
        Detection { edges, threshold, too_many: peaks.strongest().is_some() }
    }

    /// The jump function is O(1) at a jump and O(1/M) at a corner, so the threshold goes between, at the signal's spread
    /// over √M. It also stays above noise and rounding.
    fn automatic_threshold(&self, scan: &[T]) -> T {
        let unit = self.largest.max(T::MIN_POSITIVE);
        let between = self.kind.spread(self.modes, unit) / T::of_usize(self.period / 2).sqrt();
        let rounding = T::of(ROUNDING) * T::EPSILON * T::of_usize(self.modes.len()).sqrt();
        noise_ceiling(scan, self.kind.cells(self.modes.len()), between.max(rounding) * unit).min(T::MAX)
    }

    /// Whether a peak is too close to an edge, a `gap` away, or could be its side lobe at this `share` of its size.
    /// A threshold that the user has set lets side lobes count.
    fn is_shadowed(&self, gap: T, share: T) -> bool {
        let ringing = self.options.factors().iter().map(|factor| factor.ringing()).min().unwrap_or(0);
        let distance = gap.min((T::of_usize(self.period) - gap).abs());
        distance <= T::of_usize(self.options.separation)
            || (self.given.is_none() && share < side_lobes(distance, ringing))
    }
}
