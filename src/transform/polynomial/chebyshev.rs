//! The Chebyshev transform, as the FFT of the even extension in the angle.

use core::fmt;

use super::basis::check_pair;
use super::{Basis, Domain};
use crate::real::root_of_unity;
use crate::simd::vectorized;
use crate::slices::{MAX_LEN, copy, copy_what_fits, part, part_mut, take};
use crate::storage::sealed::Buffer;
use crate::storage::{Fixed, Rows, Storage};
use crate::transform::{PLAN_ROWS, Plan, Planner};
use crate::{Error, Real};

/// The extension and its transform, each twice as long as the series.
const ROWS: usize = 2 * (1 + PLAN_ROWS);

/// A transform of n + 1 points that is ready to run. Nothing is checked.
pub(crate) struct ChebyshevPlan<'a, T> {
    /// Of length 2n, as is the row.
    pub plan: Plan<'a, T>,
    pub row: &'a mut [T],
}

impl<T: Real> ChebyshevPlan<'_, T> {
    /// Σ of the even extension of the first n + 1 entries of the row times cos(πjk/n), in those entries.
    fn cosine_sums(&mut self) {
        let (half, mut rest) = (self.row.len() / 2, &mut *self.row);
        let known = take(&mut rest, half + 1);
        vectorized(
            #[cfg_attr(optimised, inline(always))]
            || rest.iter_mut().zip(part(known, 0, half).iter().rev()).for_each(|(to, &from)| *to = from),
        );
        self.plan.forward(self.row);
    }

    /// Values at the ascending Lobatto nodes to modes.
    pub(crate) fn forward(&mut self, values: &[T], modes: &mut [T]) {
        let (scale, row) = (T::of(2.0) / T::of_usize(self.row.len()), &mut *self.row);
        vectorized(
            #[cfg_attr(optimised, inline(always))]
            || row.iter_mut().zip(values.iter().rev()).for_each(|(to, &from)| *to = from * scale),
        );
        self.cosine_sums();
        copy_what_fits(self.row, modes);
        if let [first, .., last] = modes {
            (*first, *last) = (*first * T::of(0.5), *last * T::of(0.5));
        }
    }

    /// Modes to values, in place.
    pub(crate) fn inverse(&mut self, data: &mut [T]) {
        copy(data, self.row);
        part_mut(self.row, 1, data.len().saturating_sub(1)).iter_mut().for_each(|mode| *mode *= T::of(0.5));
        self.cosine_sums();
        data.iter_mut().rev().zip(self.row.iter()).for_each(|(to, &from)| *to = from);
    }

    /// The derivative along ξ at the nodes.
    pub(crate) fn derivative(&mut self, values: &[T], slopes: &mut [T]) {
        self.forward(values, slopes);
        Basis::Chebyshev.derive(slopes);
        self.inverse(slopes);
    }
}

/// Transforms between values at the `N` Chebyshev-Lobatto nodes and the modes of degree 0 to N - 1.
///
/// It costs a real FFT of 2(N - 1), so N - 1 is best a power of two.
///
/// ```
/// use ungibbs::transform::{Chebyshev, Domain};
///
/// let (mut chebyshev, domain) = (Chebyshev::<f64, 17>::new(), Domain::new(0.0, 2.0));
/// let (mut values, mut slopes) = ([0.0; 17], [0.0; 17]);
/// for (value, xi) in values.iter_mut().zip(chebyshev.nodes()) {
///     *value = domain.position(xi)?.exp();
/// }
/// chebyshev.differentiate(&values, &domain, &mut slopes)?;
/// assert!(slopes.iter().zip(values).all(|(slope, value)| (slope - value).abs() < 1e-12));
/// # Ok::<(), ungibbs::Error>(())
/// ```
pub type Chebyshev<T, const N: usize> = ChebyshevIn<T, Fixed<N>>;

/// [`Chebyshev`] in any storage.
pub struct ChebyshevIn<T: Real, S: Storage> {
    planner: Planner<T>,
    rows: Rows<S, T, ROWS>,
}

impl<T: Real, const N: usize> Chebyshev<T, N> {
    /// All zero bytes. `N` must be at least 2.
    pub const fn new() -> Self {
        const { assert!(N >= 2 && N <= MAX_LEN / 2, "N must be from 2 to 2^23") };
        Self { planner: Planner::new(), rows: [[T::ZERO; N]; ROWS] }
    }
}

impl<T: Real, const N: usize> Default for Chebyshev<T, N> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T: Real, S: Storage> ChebyshevIn<T, S> {
    #[cfg(any(feature = "std", feature = "capi"))]
    pub(crate) fn build<R: crate::storage::Source<Storage = S>>(source: &mut R, len: usize) -> Result<Self, Error> {
        crate::slices::check_range(len, 2, MAX_LEN / 2)?;
        Ok(Self { rows: source.rows::<T, ROWS>(len, T::ZERO)?, planner: Planner::for_source::<R>(2 * (len - 1))? })
    }

    /// The number of nodes, and of modes.
    #[allow(clippy::len_without_is_empty)]
    pub fn len(&self) -> usize {
        self.rows.flat().len() / ROWS
    }

    /// The nodes -cos(πj/(N - 1)), from -1 up to 1.
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = T> + use<T, S> {
        let len = self.len();
        (0..len).map(move |j| -root_of_unity::<T>(j, 2 * len.saturating_sub(1)).re)
    }

    /// From values at the nodes to modes.
    ///
    /// # Errors
    ///
    /// A wrong length, or values that are not finite or could overflow.
    pub fn forward(&mut self, values: &[T], modes: &mut [T]) -> Result<(), Error> {
        check_pair(self.len(), values, modes)?;
        self.plan().forward(values, modes);
        Ok(())
    }

    /// From modes to values at the nodes. Errors as for [`forward`](Self::forward).
    pub fn inverse(&mut self, modes: &[T], values: &mut [T]) -> Result<(), Error> {
        check_pair(self.len(), modes, values)?;
        copy(modes, values);
        self.plan().inverse(values);
        Ok(())
    }

    /// The derivative along the `domain` at the nodes. Errors as for [`forward`](Self::forward), and a bad domain.
    pub fn differentiate(&mut self, values: &[T], domain: &Domain<T>, slopes: &mut [T]) -> Result<(), Error> {
        check_pair(self.len(), values, slopes)?;
        domain.check_derivative(values)?;
        self.plan().derivative(values, slopes);
        slopes.iter_mut().zip(self.nodes()).for_each(|(slope, xi)| *slope *= domain.pace(xi));
        Ok(())
    }

    pub(crate) fn plan(&mut self) -> ChebyshevPlan<'_, T> {
        let (len, mut rows) = (2 * self.len().saturating_sub(1), self.rows.flat_mut());
        let row = take(&mut rows, len);
        ChebyshevPlan { plan: self.planner.plan(len, rows), row }
    }
}

impl<T: Real, S: Storage> fmt::Debug for ChebyshevIn<T, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Chebyshev").field("len", &self.len()).finish_non_exhaustive()
    }
}
