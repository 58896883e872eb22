//! What a filter is, and how it meets each basis.

use crate::slices::{MAX_LEN, check_finite, check_range};
use crate::storage::Storage;
use crate::transform::{FourierSeriesIn, packed};
use crate::{Error, Real};

/// A factor σ(η) for each mode, where η runs from 0 at the mean to 1 at the top of the band.
///
/// Any function or closure of η is a filter.
///
/// ```
/// use ungibbs::filter::{Fejer, Filter};
///
/// let mut modes = [4.0_f32; 5]; // Chebyshev or Legendre coefficients
/// Fejer.apply(&mut modes)?;
/// assert_eq!(modes, [4.0, 3.0, 2.0, 1.0, 0.0]);
///
/// let two_thirds = |eta: f32| if eta <= 2.0 / 3.0 { 1.0 } else { 0.0 };
/// two_thirds.apply(&mut modes)?;
/// assert_eq!(modes, [4.0, 3.0, 2.0, 0.0, 0.0]);
/// # Ok::<(), ungibbs::Error>(())
/// ```
pub trait Filter<T: Real> {
    /// σ(η), for η in [0, 1].
    fn factor(&self, eta: T) -> T;

    /// Checks the filter's parameters, and gives a bound on |σ| if it knows one. Without a bound, the factors are
    /// computed twice: once to check them, and once to apply them.
    ///
    /// # Errors
    /// A parameter outside its range.
    fn bound(&self) -> Result<Option<T>, Error> {
        Ok(None)
    }

    /// Filters the coefficients of a Chebyshev, Legendre or other polynomial series, with η = k / degree.
    ///
    /// Applied to ones, it makes a table of the factors, which is cheaper to use at every time step.
    ///
    /// # Errors
    /// No modes; NaN or infinity among the modes or the factors; a bad parameter; [`Error::Overflow`].
    fn apply(&self, modes: &mut [T]) -> Result<(), Error> {
        check_range(modes.len(), 1, MAX_LEN)?;
        let degree = T::of_usize((modes.len() - 1).max(1));
        let eta = |k| T::of_usize(k) / degree;
        check(self, modes, (0..modes.len()).map(eta))?;
        modes.iter_mut().enumerate().for_each(|(k, mode)| *mode *= self.factor(eta(k)));
        Ok(())
    }

    /// Filters a Fourier series of N samples, with η = 2k/N.
    ///
    /// # Errors
    /// NaN or infinity among the factors; a bad parameter; [`Error::Overflow`].
    fn apply_fourier<S: Storage>(&self, series: &mut FourierSeriesIn<T, S>) -> Result<(), Error>
    where
        Self: Sized,
    {
        filter_packed(self, series.packed_mut())
    }
}

impl<T: Real, F: Fn(T) -> T> Filter<T> for F {
    fn factor(&self, eta: T) -> T {
        self(eta)
    }
}

/// A filter chosen at run time.
impl<T: Real> Filter<T> for &dyn Filter<T> {
    fn factor(&self, eta: T) -> T {
        (**self).factor(eta)
    }

    fn bound(&self) -> Result<Option<T>, Error> {
        (**self).bound()
    }
}

/// [`Filter::apply_fourier`] on a packed spectrum.
pub(crate) fn filter_packed<T: Real>(filter: &(impl Filter<T> + ?Sized), modes: &mut [T]) -> Result<(), Error> {
    check_range(modes.len(), 1, MAX_LEN)?;
    let n = modes.len();
    let eta = |k| T::of_usize(2 * k) / T::of_usize(n);
    check(filter, modes, (0..n / 2 + 1).map(eta))?;
    packed::scale(modes, |k| filter.factor(eta(k)));
    Ok(())
}

/// Refuses what would leave a mode that is not finite.
fn check<T: Real>(filter: &(impl Filter<T> + ?Sized), modes: &[T], etas: impl Iterator<Item = T>) -> Result<(), Error> {
    // The quicker check is enough for a filter that amplifies nothing.
    if filter.bound() == Ok(Some(T::ONE)) && packed::check_transformable(modes).is_ok() {
        return Ok(());
    }
    let largest = check_finite(modes)?;
    if let Some(bound) = filter.bound()? {
        return packed::check_growth(largest, bound);
    }
    etas.map(|eta| filter.factor(eta)).try_for_each(|factor| {
        Error::require(factor.is_finite(), "a filter's factor", "finite")?;
        packed::check_growth(largest, factor)
    })
}
