//! Periodic indexing and differences.

use crate::Real;

/// The fewest cells: no stencil reaches further than this, so an index wraps at most once.
pub(super) const MIN_CELLS: usize = 8;

/// One period, seen from one of its elements.
#[derive(Clone, Copy)]
pub(super) struct Ring<'a, X> {
    period: &'a [X],
    origin: usize,
}

impl<'a, X: Copy + Default> Ring<'a, X> {
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn new(period: &'a [X], origin: usize) -> Self {
        Self { period, origin }
    }

    /// Where the element at `offset` is in the slice.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn index(self, offset: isize) -> usize {
        let (index, len) = (self.origin.wrapping_add_signed(offset), self.period.len());
        match (index < len, offset < 0) {
            (true, _) => index,
            (false, true) => index.wrapping_add(len),
            (false, false) => index.wrapping_sub(len),
        }
    }

    #[cfg_attr(optimised, inline(always))]
    pub(super) fn at(self, offset: isize) -> X {
        self.period.get(self.index(offset)).copied().unwrap_or_default()
    }

    /// The same period, seen from the element at `offset`.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn shifted(self, offset: isize) -> Self {
        Self::new(self.period, self.index(offset))
    }
}

impl<T: Real> Ring<'_, T> {
    /// The difference across the face to the right of `offset`.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn difference(self, offset: isize) -> T {
        self.at(offset + 1) - self.at(offset)
    }

    /// The third difference across the face to the right of `offset`.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn third_difference(self, offset: isize) -> T {
        third_difference([self.at(offset - 1), self.at(offset), self.at(offset + 1), self.at(offset + 2)])
    }
}

#[cfg_attr(optimised, inline(always))]
pub(super) fn third_difference<T: Real>([a, b, c, d]: [T; 4]) -> T {
    (d - a) - T::of(3.0) * (c - b)
}

/// Calls `visit` with each face's slot and the four cells around that face.
#[cfg_attr(optimised, inline(always))]
pub(super) fn each_face<T: Real>(values: &[T], faces: &mut [T], mut visit: impl FnMut(&mut T, [T; 4])) {
    let ([a, b, c, ..], [.., x, y, z], [first, inner @ .., penultimate, last]) = (values, values, faces) else {
        return;
    };
    visit(first, [*z, *a, *b, *c]);
    for (face, cells) in inner.iter_mut().zip(values.windows(4)) {
        visit(face, [cells[0], cells[1], cells[2], cells[3]]);
    }
    visit(penultimate, [*x, *y, *z, *a]);
    visit(last, [*y, *z, *a, *b]);
}

/// The least and the greatest value.
pub(super) fn range<T: Real>(values: &[T]) -> (T, T) {
    values.iter().fold((T::MAX, -T::MAX), |(low, high), &value| (low.min(value), high.max(value)))
}
