//! Deringing on point values and cell averages, which do not ring: pieces between jumps, each by itself.

use super::grid::Grid;
use super::memory::check_values;
use super::options::{Ends, Options};
use super::report::Summary;
use crate::edge::level::{Noise, QUANTISATION, arithmetic_noise, difference_noise, quantum};
use crate::edge::survey::{ALL_PASSES, abrupt, outliers, survey};
use crate::edge::{Bounds, EdgeList, Record, Treatment, sort_by_position, within_period};
use crate::real::round;
use crate::reconstruct::stencil::Piece;
use crate::slices::{at, clipped, set_if_inside, take};
use crate::{Data, Edge, Error, Real};

/// Newton steps for a jump inside its cell. The equation is nearly linear.
const NEWTON_STEPS: usize = 4;
/// Stands for "no jump on this side" of a periodic record: further than any stencil reaches.
const FAR: isize = 32;
/// In a record with this many lone outliers, a pulse of two or three samples is taken for outliers too.
const MANY_OUTLIERS: usize = 3;
/// A side may be continued up to its edge if that is wrong by at most this share of the height.
const MOST_ROUGHNESS: f64 = 0.1;

/// A record cut at its jumps.
#[derive(Clone, Copy)]
pub(super) struct Pieces<'a, T> {
    record: Record<'a, T>,
    pub edges: &'a [Edge<T>],
    averages: bool,
    noise: T,
    bounds: Bounds<T>,
}

impl<'a, T: Real> Pieces<'a, T> {
    /// Point values of an open record with this `noise`, cut at the `edges` that [`analyse`] has found in them.
    pub(super) fn of_points(values: &'a [T], edges: &'a [Edge<T>], noise: T) -> Self {
        Self { record: Record { values, periodic: false }, edges, averages: false, noise, bounds: Bounds::of(values) }
    }

    /// The position of edge `index`, which may be one before the first or one past the last of a periodic record.
    fn position(&self, index: isize) -> Option<T> {
        let period = T::of_usize(self.record.values.len());
        match self.edges.get(index as usize) {
            Some(edge) => Some(edge.position),
            None if !self.record.periodic => None,
            None if index < 0 => self.edges.last().map(|edge| edge.position - period),
            None => self.edges.get(index as usize - self.edges.len()).map(|edge| edge.position + period),
        }
    }

    /// The piece that ends at edge `index`, without the cells that the jumps lie in.
    fn before(&self, index: isize) -> Piece<'a, T> {
        let beyond = if self.record.periodic { FAR } else { 0 };
        let start = self.position(index - 1);
        let end = self.position(index);
        let cell = |position: T| round(if self.averages { position } else { position - T::of(0.5) }) as isize;
        let first = start.map_or(-beyond, |position| cell(position) + 1);
        let last = end.map_or(self.record.values.len() as isize - 1 + beyond, |position| {
            cell(position) - isize::from(self.averages)
        });
        Piece { record: self.record, first: first.min(last), last, averages: self.averages, noise: self.noise }
    }

    /// The value at `cell` + `offset`. Next to an unresolved edge, it is held between the two nearest samples.
    pub(super) fn value(&self, cell: usize, offset: T) -> T {
        let index = self.edges.partition_point(|edge| edge.position - T::of_usize(cell) <= offset) as isize;
        let cell = cell as isize;
        let piece = self.before(index);
        let value = piece.at(cell, offset).value;
        let is_before_piece = offset <= T::of_i32((piece.first - cell) as i32);
        let is_after_piece = offset >= T::of_i32((piece.last - cell) as i32);
        if (is_before_piece && self.is_unresolved(index - 1)) || (is_after_piece && self.is_unresolved(index)) {
            self.samples_round(cell, offset).hold(value)
        } else {
            self.bounds.clamp(value)
        }
    }

    /// Whether there is an edge `index` whose sides are not two polynomials, so that they cannot be continued up to it.
    fn is_unresolved(&self, index: isize) -> bool {
        if self.position(index).is_none() {
            return false;
        }
        let wrapped = index.checked_rem_euclid(self.edges.len() as isize);
        wrapped.is_some_and(|index| self.refined(index as usize).is_none())
    }

    /// The range of the two samples round `cell` + `offset`, or the one that lies there.
    fn samples_round(&self, cell: isize, offset: T) -> Bounds<T> {
        let other = cell + isize::from(offset > T::ZERO) - isize::from(offset < T::ZERO);
        Bounds::of(&[self.record.at(cell), self.record.at(other)])
    }

    pub(super) fn render(&self, grid: Grid, output: &mut [T]) {
        for (value, (cell, offset)) in output.iter_mut().zip(grid.places()) {
            *value = self.value(cell, offset);
        }
    }

    /// The pieces on either side of edge `index`, without the samples `first..=last`.
    fn sides(&self, index: isize, first: isize, last: isize) -> [Piece<'a, T>; 2] {
        let mut left = self.before(index);
        let mut right = self.before(index + 1);
        left.last = first - 1;
        right.first = last + 1;
        left.first = left.first.min(left.last);
        right.last = right.last.max(right.first);
        [left, right]
    }

    /// Where in the cells `first..=last` the pieces on either side of edge `index` must meet for those cells to have
    /// their averages (Harten's subcell resolution), as an offset from `first`; and the height there.
    fn meet(&self, index: isize, first: isize, last: isize) -> (T, T) {
        let [left, right] = self.sides(index, first, last);
        let low = T::of(-0.5);
        let high = T::of_i32((last - first) as i32) + T::of(0.5);
        let total: T = (first..last + 1).map(|cell| self.record.at(cell)).sum();
        let wanted = total + left.at(first, low).integral - right.at(first, high).integral;
        let mut offset = (low + high) * T::of(0.5);
        let mut height = T::ZERO;
        for _ in 0..NEWTON_STEPS {
            let before = left.at(first, offset);
            let after = right.at(first, offset);
            height = after.value - before.value;
            offset = low.max(high.min(offset + (before.integral - after.integral - wanted) / height));
        }
        (offset, height)
    }

    /// Edge `index`, made as exact as the data allows; or `None` if two polynomials do not explain it.
    fn refined(&self, index: usize) -> Option<Edge<T>> {
        let rough = *self.edges.get(index)?;
        let index = index as isize;
        let gap = round(rough.position - T::of(0.5)) as isize;
        let (position, height, sides) = if self.averages {
            // The jump is in one of the two cells round its steepest gap. Leaving out both shows which.
            let cell = gap + isize::from(self.meet(index, gap, gap + 1).0 > T::of(0.5));
            let (offset, height) = self.meet(index, cell, cell);
            let sides = self.sides(index, cell, cell).map(|side| side.at(cell, offset));
            (T::of_i32(cell as i32) + offset * T::of(1.0 - 1e-12), height, sides)
        } else {
            let [left, right] = [index, index + 1].map(|index| self.before(index).at(gap, T::of(0.5)));
            (rough.position, right.value - left.value, [left, right])
        };
        // A slow, settling or ringing rise is not two polynomials, and its run of differences says more.
        let is_abrupt = rough.position_uncertainty < if self.averages { T::of(0.6) } else { T::of(0.3) };
        let heights_agree = (height - rough.height).abs() <= rough.height.abs() * T::of(0.3);
        let are_smooth = sides.iter().all(|side| side.roughness <= T::of(MOST_ROUGHNESS) * rough.height.abs());
        if !(is_abrupt && heights_agree && are_smooth) {
            return None;
        }
        let height_uncertainty = self.noise * T::of(3.0);
        let position_uncertainty =
            if self.averages { height_uncertainty / height.abs() } else { rough.position_uncertainty };
        Some(Edge { position, height, position_uncertainty, height_uncertainty })
    }
}

/// Lists the jumps and the shifts of a `record`. Returns the deviation of its noise, at least `floor`.
fn detect<T: Real>(record: Record<'_, T>, floor: T, scratch: &mut [T], list: &mut EdgeList<'_, T>) -> T {
    let len = record.values.len();
    let deviation = difference_noise(record.values, floor, scratch);
    let noise = Noise { deviation, floor }.at_least(quantum(record.values) * T::of(QUANTISATION));
    let has_outliers = outliers::remove(record, deviation, scratch) >= MANY_OUTLIERS;
    let without_outliers = Record { values: clipped(scratch, 0, len), ..record };
    let searched = if has_outliers { without_outliers } else { record };
    for gap in 0..len as isize {
        if let Some(edge) = abrupt::jump_at(searched, gap, deviation) {
            list.add(edge, Treatment::Left);
        }
    }
    survey(searched, without_outliers, noise, ALL_PASSES, list);
    deviation
}

/// As [`detect`], for point values that come `times` times each, with the second run from index `second`.
fn detect_held<T: Real>(
    record: Record<'_, T>,
    (times, second): (usize, usize),
    floor: T,
    mut scratch: &mut [T],
    list: &mut EdgeList<'_, T>,
) -> T {
    // The last sample of each run.
    let once = take(&mut scratch, record.values.len().checked_div(times).unwrap_or(0));
    for (run, value) in once.iter_mut().enumerate() {
        *value = at(record.values, second - 1 + run * times);
    }
    let noise = detect(Record { values: once, ..record }, floor, scratch, list);
    let times = T::of_usize(times);
    for edge in list.edges_mut() {
        edge.position = (edge.position - T::of(0.5)) * times + T::of_usize(second) - T::of(0.5);
        edge.position_uncertainty *= times;
    }
    noise
}

/// Brings the `edges` within a period of `len` samples, and into order.
fn arrange<T: Real>(edges: &mut [Edge<T>], len: usize) {
    for edge in edges.iter_mut() {
        edge.position = within_period(edge.position, len);
    }
    sort_by_position(edges);
}

/// Finds the jumps of `samples`, and makes the `list` of them.
pub(super) fn analyse<'a, T: Real>(
    samples: &'a [T],
    options: &Options<'_, T>,
    scratch: &mut [T],
    list: &'a mut EdgeList<'_, T>,
) -> Result<(Summary<T>, Pieces<'a, T>), Error> {
    let floor = arithmetic_noise(check_values(samples)?, samples.len());
    let record = Record { values: samples, periodic: options.ends == Ends::Periodic };
    let averages = options.data == Data::CellAverages;
    list.clear();
    let noise = match outliers::hold(samples).filter(|_| !averages) {
        Some(hold) => detect_held(record, hold, floor, scratch, list),
        None => detect(record, floor, scratch, list),
    };
    let mut summary =
        Summary { misfit: noise, noise, floor: floor.max(quantum(samples) * T::of(QUANTISATION)), ..Summary::NONE };
    let bounds = Bounds::of(samples);
    let edges = list.edges_mut();
    arrange(edges, samples.len());
    for index in 0..edges.len() {
        let pieces = Pieces { record, edges, averages, noise, bounds };
        if let Some((start, end)) = pieces.position(index as isize).zip(pieces.position(index as isize + 1)) {
            summary.warnings.too_close |= averages && end - start < T::of(2.0);
        }
        if let Some(edge) = pieces.refined(index) {
            set_if_inside(edges, index, edge);
        }
    }
    arrange(edges, samples.len());
    if averages {
        summary.converted = true;
        for index in 0..list.len() {
            if !(Pieces { record, edges: list.edges(), averages, noise, bounds }).is_unresolved(index as isize) {
                list.set_treatment(index, Treatment::Sharpened);
                summary.corrected = true;
            }
        }
    }
    Ok((summary, Pieces { record, edges: list.edges(), averages, noise, bounds }))
}
