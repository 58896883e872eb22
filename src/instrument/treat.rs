//! Treats a whole record with a step response, and compares the result with another.

use super::confine::confine;
use super::fit::{Fit, blend};
use super::known::Search;
use super::profile::Profile;
use super::report::Summary;
use super::response::StepResponse;
use super::sums::{Sums, sums_len};
use super::survey::survey;
use super::tuning::CORRECTED;
use crate::dering::Warnings;
use crate::edge::Record;
use crate::edge::gaps::shifts::Found;
use crate::linalg::dot;
use crate::slices::{clipped, clipped_mut, copy_what_fits};
use crate::{Edge, Real};

/// The samples on each side of an edge that show how well it has been corrected.
const COMPARED: isize = 14;
/// The samples that a value between them is interpolated from.
const STENCIL: isize = 6;

/// The memory for treating a record. The two rows are as long as it is.
pub(super) struct Treatment<'a, T> {
    pub output: &'a mut [T],
    pub scratch: &'a mut [T],
    pub fits: &'a mut [Fit<T>],
    pub edges: &'a mut [Edge<T>],
}

impl<T: Real> Treatment<'_, T> {
    /// Writes the `record` without its ringing to the output, and lists its edges. The noise is at least `floor`.
    ///
    /// With `blended`, a sample that is too close to an edge to know its side is put between the two.
    pub(super) fn run(
        &mut self,
        record: Record<'_, T>,
        response: StepResponse<'_, T>,
        floor: T,
        blended: bool,
    ) -> Summary<T> {
        let (len, profile, seam) = (record.values.len(), Profile::new(response), self.seam(record, floor));
        turn(record.values, seam, self.output);
        let raw = |index: i32| record.at(index as isize + seam as isize);
        let mut search = Search {
            profile,
            raw: &raw,
            clean: self.output,
            fits: self.fits,
            count: 0,
            noise: floor,
            too_many: false,
            refused: 0,
        };
        search.run(floor, self.scratch);
        let Search { count, noise, too_many, refused, .. } = search;

        // Starting again leaves every sample that no edge reaches as it came.
        turn(record.values, seam, self.scratch);
        let (fits, mut found) = (clipped(self.fits, 0, count), Found { edges: self.edges, count: 0, too_many });
        let wrapped = fits.partition_point(|fit| (fit.step.cell.max(0) as usize) + seam < len);
        let mut squares = T::ZERO;
        for (index, fit) in fits.iter().enumerate().skip(wrapped).chain(fits.iter().enumerate().take(wrapped)) {
            profile.shape.correct(fit.step, self.scratch);
            let mut edge = fit.edge(&profile, noise);
            let (doubtful, change) = blend(fit.step.cell, &edge);
            self.scratch.get_mut(doubtful as usize).filter(|_| blended).into_iter().for_each(|value| *value += change);
            edge.position += T::of_i32(fit.step.cell + seam as i32 - if index < wrapped { 0 } else { len as i32 });
            found.add(edge);
            squares += fit.variance() * (edge.height / noise) * (edge.height / noise);
        }
        confine(&profile.shape, fits, noise, &raw, self.scratch);
        turn(self.scratch, len - seam, self.output);

        let strong = |found: &Found<'_, T>| {
            found.list().iter().filter(|edge| edge.height.abs() > noise * T::of(1.5 * CORRECTED)).count()
        };
        let explained = strong(&found);
        survey(Record { values: self.output, ..record }, floor.max(noise), self.scratch, &mut found);
        Summary {
            count: found.count,
            noise,
            misfit: if count > 0 { noise * (squares / T::of_usize(count)).sqrt() } else { noise },
            warnings: Warnings {
                too_many: found.too_many,
                unexplained: strong(&found) > explained || refused > count,
                ..Warnings::NONE
            },
            ..Summary::NONE
        }
    }

    /// Where to cut a period open: in the middle of its longest stretch without an edge.
    fn seam(&mut self, record: Record<'_, T>, floor: T) -> usize {
        if !record.periodic {
            return 0;
        }
        let (mut found, len) = (Found { edges: self.edges, count: 0, too_many: false }, record.values.len());
        survey(record, floor, self.scratch, &mut found);
        let cells = || found.list().iter().map(|edge| edge.position.to_index());
        let stretches = cells().zip(cells().skip(1).chain(cells().take(1).map(|first| first + len)));
        stretches
            .max_by_key(|&(start, end)| end.saturating_sub(start))
            .and_then(|(start, end)| ((start + end) / 2).checked_rem(len))
            .unwrap_or(0)
    }
}

/// Copies a period to `output`, from sample `first` on.
fn turn<T: Real>(period: &[T], first: usize, output: &mut [T]) {
    copy_what_fits(clipped(period, first, usize::MAX), output);
    copy_what_fits(period, clipped_mut(output, period.len().saturating_sub(first), period.len()));
}

/// The sum of the squares, in this `unit`, that a parabola leaves of each side of each of the `edges`.
pub(super) fn roughness<T: Real>(record: Record<'_, T>, edges: &[Edge<T>], unit: T) -> T {
    let cell = |index: usize| edges.get(index).map(|edge| edge.position.to_index() as isize);
    let side = |start: isize, end: isize| {
        let (start, end) =
            if record.periodic { (start, end) } else { (start.max(0), end.min(record.values.len() as isize)) };
        let row = |index: isize| {
            let time = T::of_i32((2 * index - start - end) as i32) / T::of_i32(COMPARED as i32);
            let (value, zero) = ((record.at(index) - record.at(start)) / unit, T::ZERO);
            [value, T::ONE, time, time * time, zero, zero, zero, zero]
        };
        let mut sums = Sums::<T, { sums_len(3) }>::ZERO;
        (start..end).map(row).for_each(|row| sums.add(row));
        // The misfit of exact data is far below the rounding errors of the sums, so it is taken from the rows.
        let solution = sums.eliminate(3).solution();
        (start..end).map(|index| dot(&row(index), &solution)).map(|rest| rest * rest).sum::<T>()
    };
    // The sample on each side of an edge may rightly have the other side's value.
    let both = |(index, here): (usize, isize)| {
        let start = cell(index.wrapping_sub(1)).map_or(isize::MIN, |last| last + 2).max(here - COMPARED);
        side(start, here) + side(here + 2, cell(index + 1).unwrap_or(isize::MAX).min(here + 2 + COMPARED))
    };
    (0..edges.len()).filter_map(|index| Some((index, cell(index)?))).map(both).sum()
}

/// The value at `cell` + `offset` of a `record` that jumps at the `edges`, and is smooth between them.
pub(super) fn interpolate<T: Real>(record: Record<'_, T>, edges: &[Edge<T>], cell: isize, offset: T) -> T {
    let len = record.values.len() as isize;
    let first = cell + 1 - STENCIL / 2;
    let first = if record.periodic { first } else { first.min(len - STENCIL).max(0) };
    let time = T::of_i32((cell - first) as i32) + offset;
    let mut values: [T; STENCIL as usize] = core::array::from_fn(|node| record.at(first + node as isize));
    for start in [first - len, first, first + len].map(|start| T::of_i32(start as i32)) {
        let near = clipped(edges, edges.partition_point(|edge| edge.position < start), usize::MAX);
        for edge in near.iter().take_while(|edge| edge.position < start + T::of_i32(STENCIL as i32)) {
            let side = |time: T| if time > edge.position - start { edge.height } else { T::ZERO };
            values.iter_mut().zip(0..).for_each(|(value, node)| *value += side(time) - side(T::of_i32(node)));
        }
    }
    let weight = |node: i32| {
        let others = (0..STENCIL as i32).filter(|&other| other != node);
        others.fold(T::ONE, |weight, other| weight * (time - T::of_i32(other)) / T::of_i32(node - other))
    };
    values.into_iter().zip(0..).map(|(value, node)| value * weight(node)).sum()
}
