//! The two orthogonal bases on a period: waves, and Legendre polynomials on equal elements.

use crate::Real;
use crate::slices::at;
use crate::transform::{Basis, Panels, Phases};

/// Where the functions under an integral break, and how fast they vary.
pub trait Mesh<T> {
    fn period(&self) -> T;
    /// The widest panel that resolves them.
    fn width(&self) -> T;
    /// The first break past `x` on the way to `end`, or `end`.
    fn next_cut(&self, x: T, end: T) -> T;
}

/// An orthogonal basis.
pub trait Space<T: Real>: Mesh<T> {
    /// The number of modes.
    fn len(&self) -> usize;
    /// Visits the index and the value of the basis functions at `x`.
    fn visit(&self, x: T, visit: impl FnMut(usize, T));
    /// The integral of a basis function's square.
    fn norm(&self, index: usize) -> T;

    /// Adds `mass` times each basis function at `x`.
    fn deposit(&self, x: T, mass: T, sums: &mut [T]) {
        self.visit(x, |index, value| sums.get_mut(index).into_iter().for_each(|sum| *sum += mass * value));
    }

    /// Turns such sums into modes.
    fn normalise(&self, sums: &mut [T]) {
        sums.iter_mut().enumerate().for_each(|(index, sum)| *sum /= self.norm(index));
    }

    fn value(&self, modes: &[T], x: T) -> T {
        let mut sum = T::ZERO;
        self.visit(x, |index, value| sum += at(modes, index) * value);
        sum
    }
}

/// The basis of a packed spectrum.
#[derive(Clone, Copy, Debug)]
pub struct Fourier<T> {
    len: usize,
    period: T,
    /// The highest wavenumber.
    pub(super) top: usize,
}

impl<T: Real> Fourier<T> {
    pub(super) const fn new(len: usize, period: T) -> Self {
        Self { len, period, top: len / 2 }
    }

    /// Leaves a Nyquist mode at zero, as it cannot travel.
    pub(super) const fn travelling(len: usize, period: T) -> Self {
        Self { len, period, top: len.saturating_sub(1) / 2 }
    }
}

impl<T: Real> Mesh<T> for Fourier<T> {
    fn period(&self) -> T {
        self.period
    }
    fn width(&self) -> T {
        T::of(Panels::<T>::TURN) / T::TAU * self.period / T::of_usize(self.top.max(1))
    }
    fn next_cut(&self, _: T, end: T) -> T {
        end
    }
}

impl<T: Real> Space<T> for Fourier<T> {
    fn len(&self) -> usize {
        self.len
    }
    fn visit(&self, x: T, mut visit: impl FnMut(usize, T)) {
        for (k, phase) in (0..=self.top).zip(Phases::new(x / self.period, 1)) {
            if k == 0 || 2 * k == self.len {
                visit(k, phase.re);
            } else {
                visit(k, phase.re + phase.re);
                visit(self.len / 2 + k, -(phase.im + phase.im));
            }
        }
    }
    fn norm(&self, index: usize) -> T {
        let share = if 2 * index == self.len { 0.5 } else { 2.0 };
        self.period * if index == 0 { T::ONE } else { T::of(share) }
    }
}

/// The Legendre polynomials of degree below `modes` on each of `count` elements.
#[derive(Clone, Copy, Debug)]
pub struct Elements<T> {
    pub(super) modes: usize,
    pub(super) count: usize,
    pub(super) period: T,
}

impl<T: Real> Elements<T> {
    /// The width of an element.
    pub(super) fn size(&self) -> T {
        self.period / T::of_usize(self.count)
    }

    /// The left end of an element.
    pub(super) fn face(&self, element: usize) -> T {
        self.period * (T::of_usize(element) / T::of_usize(self.count))
    }

    fn element(&self, x: T) -> usize {
        (x / self.size()).to_index().min(self.count.saturating_sub(1))
    }
}

impl<T: Real> Mesh<T> for Elements<T> {
    fn period(&self) -> T {
        self.period
    }
    /// Near its ends a polynomial of degree n is like a wave of n² radians an element.
    fn width(&self) -> T {
        self.size() / T::of_usize(1 + self.modes * self.modes / 128)
    }
    fn next_cut(&self, x: T, end: T) -> T {
        let near = self.element(x);
        let faces = (near.saturating_sub(1)..near + 3).map(|element| self.face(element));
        faces.fold(end, |end, face| if (x < face && face < end) || (end < face && face < x) { face } else { end })
    }
}

impl<T: Real> Space<T> for Elements<T> {
    fn len(&self) -> usize {
        self.modes * self.count
    }
    fn visit(&self, x: T, mut visit: impl FnMut(usize, T)) {
        let element = self.element(x);
        let values = Basis::Legendre.values((x - self.face(element)) / self.size() * T::of(2.0) - T::ONE);
        (element * self.modes..).zip(values).take(self.modes).for_each(|(index, value)| visit(index, value));
    }
    fn norm(&self, index: usize) -> T {
        self.size() / T::of_usize(2 * (index % self.modes.max(1)) + 1)
    }
}
