//! The samples round the edges that a response is learnt from, cut out of their records and laid end to end.

use crate::edge::Record;
use crate::instrument::fit::Window;
use crate::instrument::response::shape::{FLAT, Shape, Step};
use crate::instrument::tuning::{CORRECTED, FIRST_SPAN, MARGIN, SLOPED};
use crate::slices::{clipped, clipped_mut, copy_what_fits, set_if_inside};
use crate::{Edge, Real};

/// An excerpt ends where the signal strays from an edge's level by this share of its height. No ringing goes so far.
const STRAY: f64 = 0.7;

/// An edge in the pool.
#[derive(Clone, Copy)]
pub(super) struct Member<T> {
    pub step: Step<T>,
    /// The bounds of its excerpt, which it may share with others.
    first: i32,
    end: i32,
    /// The deviation of its misfit, as a share of its height.
    pub misfit: T,
}

impl<T: Real> Member<T> {
    pub(super) const NONE: Self = Self { step: Step::NONE, first: 0, end: 0, misfit: T::ZERO };
}

/// How much of a pool is in use.
#[derive(Clone, Copy)]
pub(super) struct Fill<T> {
    pub samples: usize,
    pub members: usize,
    pub full: bool,
    /// The deviation of the noise: a mean over the members.
    pub noise: T,
}

impl<T: Real> Fill<T> {
    pub(super) const EMPTY: Self = Self { samples: 0, members: 0, full: false, noise: T::ZERO };
}

pub(super) struct Pool<'a, T> {
    pub samples: &'a mut [T],
    pub members: &'a mut [Member<T>],
    pub fill: &'a mut Fill<T>,
}

/// The end of the samples that `edge` has to itself in this `direction`, at most `reach` from it.
fn extent<T: Real>(values: &[T], edge: &Edge<T>, direction: i32, reach: i32) -> i32 {
    let record = Record { values, periodic: false };
    let cell = edge.position.to_i32();
    let middle = (-3..5).map(|lag| record.at((cell + lag) as isize) * T::of(0.125)).sum::<T>();
    let level = middle + edge.height * T::of_i32(direction) * T::of(0.5);
    let strays =
        |lag: &i32| (record.at((cell + direction * lag) as isize) - level).abs() > edge.height.abs() * T::of(STRAY);
    let reach = (3..reach).find(strays).unwrap_or(reach);
    (cell + 1 + direction * reach).min(values.len() as i32).max(0)
}

impl<T: Real> Pool<'_, T> {
    /// Takes in the `edges` of `values` that are high enough to ring, for a table of up to `span` samples.
    pub(super) fn add(&mut self, values: &[T], edges: &[Edge<T>], noise: T, span: usize) {
        let lead_in = (span / 2) as i32 + MARGIN;
        let tail = span.saturating_sub(FIRST_SPAN.0).max(span / 2) as i32 + MARGIN;
        // The end of the last excerpt in the record, and the first of its members.
        let mut open: Option<(i32, usize)> = None;
        for edge in edges.iter().filter(|edge| edge.height.abs() > noise * T::of(CORRECTED)) {
            let start = extent(values, edge, -1, lead_in);
            let end = extent(values, edge, 1, tail);
            let cell = edge.position.to_i32();
            let joined = open.filter(|&(last, _)| start <= last);
            if (joined.is_none() && cell - start < SLOPED) || end - cell < SLOPED {
                open = None;
                continue;
            }
            let Fill { samples: used, members: count, .. } = *self.fill;
            let (from, eldest) = joined.unwrap_or((start, count));
            let fresh = clipped(values, from as usize, end.max(from) as usize);
            if count >= self.members.len() || used + fresh.len() > self.samples.len() {
                self.fill.full = true;
                return;
            }
            copy_what_fits(fresh, clipped_mut(self.samples, used, usize::MAX));
            let step = Step::new(used as i32 + cell - from, edge.position - T::of_i32(cell), edge.height);
            let first = self.members.get(eldest).filter(|_| eldest < count).map_or(used as i32, |eldest| eldest.first);
            set_if_inside(self.members, count, Member { step, first, ..Member::NONE });
            for member in clipped_mut(self.members, eldest, count + 1) {
                member.end = (used + fresh.len()) as i32;
            }
            let noise = self.fill.noise + (noise - self.fill.noise) / T::of_usize(count + 1);
            *self.fill = Fill { samples: used + fresh.len(), members: count + 1, full: false, noise };
            open = Some((end.max(from), eldest));
        }
    }

    pub(super) fn members(&self) -> &[Member<T>] {
        clipped(self.members, 0, self.fill.members)
    }

    /// The members that share an excerpt with member `index`, itself included.
    pub(super) fn companions(&self, index: usize) -> &[Member<T>] {
        let all = self.members();
        let first = self.members.get(index).map_or(0, |member| member.first);
        clipped(
            all,
            all.partition_point(|other| other.first < first),
            all.partition_point(|other| other.first <= first),
        )
    }

    /// The samples that belong to member `index`: up to `before` and `after` it, and nearer to it than to its
    /// neighbours. Filters ring for longer after an edge, so it gets more of the gap that follows.
    pub(super) fn window(&self, index: usize, (before, after): (i32, i32)) -> Window<'_, T> {
        let member = self.members.get(index).copied().unwrap_or(Member::NONE);
        let neighbour = |index: usize| self.members().get(index).filter(|other| other.first == member.first);
        let border = |left: &Member<T>, right: &Member<T>| (2 * left.step.cell + 3 * right.step.cell) / 5;
        let start = neighbour(index.wrapping_sub(1)).map_or(member.first, |left| border(left, &member));
        let end = neighbour(index + 1).map_or(member.end, |right| border(&member, right));
        let start = start.max(member.step.cell + 1 - before).max(member.first);
        let end = end.min(member.step.cell + 1 + after).min(member.end).max(start);
        Window { values: self.samples, mask: FLAT, start, end }
    }

    /// Takes the ringing of `new` off the excerpt of member `index`, in place of that of `old`.
    pub(super) fn replace(&mut self, index: usize, shape: &Shape<'_, T>, old: Step<T>, new: Step<T>) {
        if let Some(&Member { first, end, .. }) = self.members.get(index) {
            let [old, new] = [old, new].map(|step| Step { cell: step.cell - first, ..step });
            shape.replace(&old, &new, clipped_mut(self.samples, first as usize, end as usize), FLAT);
        }
    }

    /// Takes the ringing of all members off, or puts it back.
    pub(super) fn set_ringing(&mut self, shape: &Shape<'_, T>, off: bool) {
        for index in 0..self.fill.members {
            let Some(&Member { step, .. }) = self.members.get(index) else { break };
            let (old, new) = if off { (step.cancelled(), step) } else { (step, step.cancelled()) };
            self.replace(index, shape, old, new);
        }
    }

    /// Moves all members later by this many samples.
    pub(super) fn shift(&mut self, by: T) {
        clipped_mut(self.members, 0, self.fill.members)
            .iter_mut()
            .for_each(|member| member.step = member.step.moved(by));
    }

    /// The median over the members of some size.
    pub(super) fn median(&self, size: impl Fn(&Member<T>) -> T) -> T {
        let below = |limit: T| self.members().iter().filter(|member| size(member) <= limit).count();
        self.members().iter().map(&size).filter(|&limit| 2 * below(limit) > self.fill.members).fold(T::MAX, T::min)
    }

    /// A first guess of the rise time: the height over the largest difference.
    pub(super) fn rise(&self) -> T {
        let record = Record { values: self.samples, periodic: false };
        self.median(|&Member { step, .. }| {
            let differences = (step.cell as isize - 1..step.cell as isize + 2).map(|i| record.at(i + 1) - record.at(i));
            step.height.abs() / T::largest_of(differences)
        })
    }
}
