//! What the Galerkin and the DG solver share: a solution, an auxiliary beside it, and their moments.

use super::Weight;
use super::space::Space;
use crate::slices::{at, finite, part_mut, tail, tail_mut};
use crate::solve::Solver;
use crate::{Error, Real};

pub(super) mod sealed {
    use super::{Real, Space};

    pub(crate) trait Sealed<T: Real> {
        /// Unknowns after the auxiliary's modes.
        const EXTRA: usize;
        fn space(&self) -> impl Space<T> + Copy + 'static;
    }
}

/// The moments of a solution u_N with `K` components.
///
/// The solver's [`values`](Solver::values) are the modes of each component; once there is an auxiliary g_N, its modes
/// follow. An automatic step is stable but not exact: for moments to rounding, bound it with
/// [`Stepping::max_step`](crate::solve::Stepping::max_step). See [`Galerkin`](super::Galerkin) for an example.
pub trait Moments<T: Real, const K: usize>: Solver<T> + sealed::Sealed<T> {
    /// Sets u_N to the projection of the `initial` fields. Set the medium first, as it has the period.
    ///
    /// # Errors
    /// A bad field, as for [`Field::modes`](super::Field::modes).
    fn set_initial(&mut self, initial: &[super::Field<'_, T>; K]) -> Result<(), Error> {
        let (space, len) = (self.space(), self.values().len());
        self.split().0.resize_with(len, |values| project(&space, initial, part_mut(values, 0, K * space.len())))
    }

    /// Sets g_N to the projection of v(x, 0). From then on it is advanced beside u_N, which doubles the work.
    ///
    /// # Errors
    /// Those of [`Auxiliary::read`](super::Auxiliary::read), and a period that is not the solver's.
    fn set_auxiliary(&mut self, start: &impl Weight<T, K>) -> Result<(), Error> {
        let space = self.space();
        let half = K * space.len();
        self.split().0.resize_with(2 * half + Self::EXTRA, |values| project(&space, start, tail_mut(values, half)))
    }

    /// ⟨u_N, `weight`⟩. Where the medium jumps, its error falls only as 1/N.
    ///
    /// # Errors
    /// As for [`set_auxiliary`](Self::set_auxiliary).
    fn smooth_moment(&self, weight: &[super::Field<'_, T>; K]) -> Result<T, Error> {
        use super::field::sealed::Sealed as _;
        let (space, mut sum) = (self.space(), T::ZERO);
        weight.integrate(&space, &mut |component, x, mass| {
            sum += mass * space.value(tail(self.values(), component * space.len()), x);
        })?;
        finite(sum)
    }

    /// ⟨u_N, g_N⟩, which is spectrally accurate if the initial data are smooth and there is no source.
    ///
    /// # Errors
    /// No auxiliary has been set; [`Error::Overflow`].
    fn oscillatory_moment(&self) -> Result<T, Error> {
        let (space, values) = (self.space(), self.values());
        let half = K * space.len();
        Error::require(values.len() > half, "the auxiliary", "set")?;
        finite(
            (0..half).map(|index| at(values, index) * at(values, half + index) * space.norm(index % space.len())).sum(),
        )
    }

    /// u_N at `x`. O(N).
    ///
    /// # Errors
    /// An `x` outside the period; [`Error::Overflow`].
    fn evaluate(&self, x: T) -> Result<[T; K], Error> {
        evaluate(&self.space(), self.values(), x)
    }

    /// g_N at `x`, which tends to the reading's weight as the time reaches the reading's.
    ///
    /// # Errors
    /// As for [`evaluate`](Self::evaluate), and no auxiliary.
    fn evaluate_auxiliary(&self, x: T) -> Result<[T; K], Error> {
        let modes = tail(self.values(), K * self.space().len());
        Error::require(!modes.is_empty(), "the auxiliary", "set")?;
        evaluate(&self.space(), modes, x)
    }
}

fn project<T: Real, const K: usize>(
    space: &impl Space<T>,
    weight: &impl Weight<T, K>,
    modes: &mut [T],
) -> Result<(), Error> {
    let len = space.len();
    modes.fill(T::ZERO);
    weight.integrate(space, &mut |component, x, mass| space.deposit(x, mass, tail_mut(modes, component * len)))?;
    modes.chunks_mut(len.max(1)).take(K).for_each(|sums| space.normalise(sums));
    Ok(())
}

fn evaluate<T: Real, const K: usize>(space: &impl Space<T>, modes: &[T], x: T) -> Result<[T; K], Error> {
    Error::require(x >= T::ZERO && x <= space.period(), "x", "inside the period")?;
    let values = core::array::from_fn(|component| space.value(tail(modes, component * space.len()), x));
    finite(T::largest_magnitude(&values)).map(|_| values)
}
