//! Finds lasting shifts of level, whatever their shape: weak, slow or ringing.
//!
//! At each of several widths, the record is averaged over eight blocks. A shift is a rise between the middle two that
//! stands out from the six rises beside it, and from what such rises are elsewhere in the record. Averaging lowers the
//! noise, and cancels ringing.

use super::{Record, median, sides};
use crate::edge::insert_sorted;
use crate::edge::level::quantile;
use crate::slices::{clipped, clipped_mut, set_if_inside};
use crate::{Edge, Real};

/// The blocks' widths. The last finds steps of under three times the noise.
const WIDTHS: [isize; 5] = [2, 4, 8, 16, 32];
/// A shift is this many deviations of its estimate high: one false alarm in about 10^9 samples of white noise.
const SIGNIFICANT: f64 = 6.0;
/// The rises beside a shift stay within this share of it. Those beside a sine's steepest part reach 0.75 or more.
const FLANK_SHARE: f64 = 0.3;
/// The places at which the usual size of a rise is measured.
const PROBES: usize = 128;
/// Jumps of one sign with no more than this many samples between them are one transition.
const ONE_TRANSITION: f64 = 2.2;
/// An edge whose height is less certain than this share of it gives way to a better measure from wider blocks.
const VAGUE: f64 = 0.08;

/// A record, seen in blocks of one width.
#[derive(Clone, Copy)]
struct Blocks<'a, T> {
    record: Record<'a, T>,
    width: isize,
}

impl<T: Real> Blocks<'_, T> {
    /// The mean of the block that starts at `start`, less the mean of the one before; `None` past an open end.
    fn rise(&self, start: isize) -> Option<T> {
        let Self { record, width } = *self;
        let sum: T = match record.values.get((start - width) as usize..(start + width) as usize) {
            Some(both) => both.iter().zip(clipped(both, width as usize, usize::MAX)).map(|(&a, &b)| b - a).sum(),
            None if record.periodic => (start..start + width).map(|i| record.at(i) - record.at(i - width)).sum(),
            None => return None,
        };
        Some(sum / T::of_i32(width as i32))
    }

    /// The seven rises centred on `start`, less the median of the outer six. Past an open end they are mirrored.
    fn excess(&self, start: isize) -> Option<[T; 7]> {
        let mut rises = [T::ZERO; 7];
        for (rise, lag) in rises.iter_mut().zip(-3_isize..) {
            let mirrored = || self.rise(start - lag * self.width).filter(|_| lag.abs() > 1);
            *rise = self.rise(start + lag * self.width).or_else(mirrored)?;
        }
        let [a, b, c, _, d, e, f] = rises;
        let slope = median([a, b, c, d, e, f]);
        Some(rises.map(|rise| rise - slope))
    }

    /// The deviation of the middle excess away from edges, if it is well above that of `white` noise.
    fn usual(&self, white: T) -> T {
        let (len, mut probes, mut count) = (self.record.values.len(), [T::ZERO; PROBES], 0);
        let stride = (len / PROBES + 1).max(self.width as usize / 2);
        for probe in (0..PROBES).map(|index| index * stride).take_while(|&probe| probe < len) {
            if let Some(excess) = self.excess(probe as isize) {
                set_if_inside(&mut probes, count, excess[3]);
                count += 1;
            }
        }
        // 40% of a Gaussian lies within 0.524 deviations. Edges raise the estimate, which the 0.85 allows for.
        let probes = clipped(&probes, 0, count);
        let measured = quantile(probes, T::of(0.4), white * T::of(0.5), T::largest_magnitude(probes));
        white.max(measured * T::of(0.85 / 0.524))
    }

    /// The height of the shift at `start`, if there is one above `least`.
    fn shift(&self, start: isize, least: T, white: T) -> Option<T> {
        let rise = self.rise(start)?;
        let stands_out = |lag: isize| {
            self.rise(start + lag * self.width).is_none_or(|other| (rise - other).abs() > least * T::of(0.4))
        };
        let excess = (stands_out(-2) && stands_out(2)).then(|| self.excess(start))??;
        let (peak, [a, b, c, _, d, e, f]) = (excess[3].abs(), excess.map(|rise| rise / excess[3]));
        let slack = T::of(FLANK_SHARE) + T::of(2.5) * white / peak;
        let level = [a, b, c, d, e, f].iter().all(|flank| flank.abs() < slack);
        (peak > least && level && c + d > T::of(-0.5)).then_some(excess[3])
    }
}

/// The list that shifts are added to.
pub(crate) struct Found<'a, T> {
    pub edges: &'a mut [Edge<T>],
    pub count: usize,
    pub too_many: bool,
}

impl<T: Real> Found<'_, T> {
    /// The edges, in order.
    pub(crate) fn list(&self) -> &[Edge<T>] {
        clipped(self.edges, 0, self.count)
    }

    /// Adds an `edge` in its place. If the list is full, the weakest edge is left out.
    pub(crate) fn add(&mut self, edge: Edge<T>) {
        if self.count >= self.edges.len() {
            self.too_many = true;
            let heights = self.list().iter().map(|other| other.height.abs()).enumerate();
            match heights.reduce(|a, b| if b.1 < a.1 { b } else { a }) {
                Some((weakest, height)) if height < edge.height.abs() => self.remove(weakest, weakest + 1),
                _ => return,
            }
        }
        if self.list().last().is_none_or(|last| last.position <= edge.position) {
            set_if_inside(self.edges, self.count, edge);
            self.count += 1;
        } else {
            self.count = insert_sorted(self.edges, self.count, edge);
        }
    }

    fn remove(&mut self, start: usize, end: usize) {
        for index in end..self.count {
            if let Some(&edge) = self.edges.get(index) {
                set_if_inside(self.edges, index - (end - start), edge);
            }
        }
        self.count -= end - start;
    }

    /// Takes in a shift that blocks of this `width` have shown, unless the list already accounts for it.
    fn merge(&mut self, shift: Edge<T>, width: T, period: Option<T>, known: Known) {
        let (reach, list) = (width * T::of(1.5), self.list());
        let wrapped = |other: &Edge<T>| period.is_some_and(|len| len - (other.position - shift.position).abs() < reach);
        if list.first().is_some_and(wrapped) || list.last().is_some_and(wrapped) {
            return;
        }
        let start = list.partition_point(|other| other.position < shift.position - reach);
        let end = list.partition_point(|other| other.position <= shift.position + reach).max(start);
        let near = clipped_mut(self.edges, start, end);
        let share = near.iter().map(|other| other.height).sum::<T>() / shift.height;
        let pieces = near.iter().all(|other| other.height / shift.height > T::ZERO)
            && near.iter().zip(near.iter().skip(1)).all(|(a, b)| b.position - a.position < T::of(ONE_TRANSITION));
        let is_vague = |edge: &Edge<T>| edge.height_uncertainty > edge.height.abs() * T::of(VAGUE);
        match near {
            [] => self.add(shift),
            [only] if is_vague(only) && shift.height_uncertainty < only.height_uncertainty && share > T::ZERO => {
                let placed = if only.position_uncertainty < shift.position_uncertainty { *only } else { shift };
                *only = Edge { position: placed.position, position_uncertainty: placed.position_uncertainty, ..shift };
            }
            _ if known == Known::Fitted => {}
            [only] if known == Known::Shifts => {
                let agrees = (only.height - shift.height).abs() < only.height_uncertainty * T::of(3.0);
                if agrees && shift.height_uncertainty < only.height_uncertainty {
                    (only.height, only.height_uncertainty) = (shift.height, shift.height_uncertainty);
                }
            }
            [_, rest @ ..]
                if known == Known::Jumps
                    && pieces
                    && (!rest.is_empty() || (!is_vague(&shift) && share < T::of(0.7))) =>
            {
                self.remove(start, end);
                self.add(shift);
            }
            _ => {}
        }
    }
}

/// What the edges that are already in the list are.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Known {
    /// Shifts, of which a wider block may give a better height.
    Shifts,
    /// Runs of differences, which may be only pieces of a slow transition.
    Jumps,
    /// Results of a fit, which stay.
    Fitted,
}

/// Adds the shifts of a `record` that is free of outliers, and has this deviation of `noise`.
pub(crate) fn find<T: Real>(record: Record<'_, T>, noise: T, found: &mut Found<'_, T>, known: Known) {
    let len = record.values.len() as isize;
    let period = record.periodic.then_some(T::of_usize(record.values.len()));
    for width in WIDTHS.into_iter().take_while(|width| 8 * width <= len) {
        let (blocks, size) = (Blocks { record, width }, T::of_i32(width as i32));
        let (white, stride) = (noise * (T::of(2.3) / size).sqrt(), (width / 4).max(1));
        let (mut start, mut least) = (0, None);
        while start < len {
            // Most records have no shift above white noise, and need no measure of what is usual.
            let mut test = |start: isize| {
                let height = blocks.shift(start, least.unwrap_or(white * T::of(SIGNIFICANT)), white)?;
                let least = *least.get_or_insert_with(|| blocks.usual(white) * T::of(SIGNIFICANT));
                Some((start, height)).filter(|_| height.abs() > least)
            };
            if let Some(first) = test(start) {
                let later = (1..4).filter_map(|lag| test(start + lag * stride));
                let (best, height) = later.fold(first, |a, b| if b.1 / a.1 > T::ONE { b } else { a });
                if let Some(mut shift) = sides::measure(record, best, width, height, noise) {
                    let turns = period.map_or(T::ZERO, |len| (shift.position / len).floor() * len);
                    shift.position -= turns;
                    found.merge(shift, size, period, known);
                }
                start = best + width;
            }
            start += stride;
        }
    }
}
