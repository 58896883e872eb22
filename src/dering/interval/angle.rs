//! The fit of a series on an interval, in the angle θ, where x = cos θ. There a Chebyshev series is an even Fourier series.

use super::curve::Mirrored;
use crate::dering::memory::Workspace;
use crate::dering::report::Summary;
use crate::dering::spectral::{Frame, Restored, Seams};
use crate::edge::fit::singularity::{Kind, Singularity};
use crate::slices::{at, copy, part, part_mut, set};
use crate::transform::{Basis, Panels};
use crate::{Complex, Error, Real};

/// The most fits of a Legendre series. Each gains two or three digits.
const PASSES: usize = 7;
/// A jump with less width than this, in nepers at the top frequency, is an ideal one.
const IDEAL_WIDTH: f64 = 0.05;

/// What a fit in the angle has found.
#[derive(Clone, Copy)]
pub(super) struct Found<T> {
    pub summary: Summary<T>,
    /// How many singularities there are.
    pub count: usize,
    pub top_frequency: T,
    pub scale: T,
}

/// Fits the Chebyshev `modes`, and keeps only the singularities with θ in (0, π). Writes to `remainder` the modes of what the
/// closed forms of those that are corrected leave.
pub(super) fn fit<T: Real>(
    workspace: &mut Workspace<'_, T>,
    modes: &[T],
    seams: Seams,
    work_limit: Option<u32>,
    remainder: &mut [T],
) -> Result<Found<T>, Error> {
    let mut halves =
        modes.iter().enumerate().map(|(k, &mode)| Complex::from(if k == 0 { mode } else { mode * T::of(0.5) }));
    let len = modes.len();
    let frame = Frame { seams, work_limit, ..workspace.load_modes(&mut halves)? };
    let (corrected, restored) = workspace.restore_loaded(&frame, None)?;
    let Restored { count, top_frequency, .. } = restored;
    let mut found = Found { summary: corrected.summary, count, top_frequency, scale: frame.scale };
    workspace.with_samples(restored, &frame, 2 * len, &mut |workspace, values| {
        if !corrected.is_complete {
            found.summary = workspace.list_in_series(values, corrected);
        }
        let singularities = part_mut(workspace.singularities, 0, count);
        for singularity in singularities
            .iter_mut()
            .filter(|singularity| !(singularity.position() > T::ZERO && singularity.position() < T::of_usize(len)))
        {
            singularity.is_accepted = false;
            singularity.kind = Kind::End;
        }
        if !singularities.iter().any(|singularity| singularity.is_accepted) {
            return copy(modes, remainder);
        }
        let closed = &mut *workspace.spectrum;
        closed.fill(T::ZERO);
        Mirrored::new(singularities, len, top_frequency, T::ONE).singular.add(T::ZERO, T::ONE, frame.scale, closed);
        for index in 0..len + 1 {
            let mirror = if index == 0 { 0 } else { 2 * len - index };
            let value = (at(values, index) - at(closed, index) - at(closed, mirror)) / T::of_usize(2 * len);
            set(values, index, value);
            set(values, mirror, value);
        }
        workspace.plan.forward(values);
        for (k, (mode, &half)) in remainder.iter_mut().zip(values.iter()).enumerate() {
            *mode = if k == 0 { half } else { half + half };
        }
    });
    Ok(found)
}

/// Sets `modes` to those of `function` of θ and x, which is smooth but at the singularities, in a `basis`.
fn project<T: Real>(basis: Basis, singular: &Mirrored<'_, T>, function: &dyn Fn(T, T) -> T, modes: &mut [T]) {
    let panels = Panels::new();
    let rate = T::of_usize(2 * modes.len() + 8);
    let mut start = T::ZERO;
    modes.fill(T::ZERO);
    for _ in 0..=singular.singular.singularities.len() {
        let end = singular.angles().filter(|&angle| angle > start).fold(T::PI, T::min);
        for (angle, turn, weight) in panels.angles(basis, start, end, rate).take_while(|_| end > start) {
            let term = weight * function(angle, turn.re);
            modes.iter_mut().zip(basis.values(turn.re)).for_each(|(mode, value)| *mode += term * value);
        }
        start = end;
    }
    modes.iter_mut().enumerate().for_each(|(k, mode)| *mode *= basis.scale::<T>(k));
}

/// As [`fit`], for Legendre `modes`. `angular` is scratch.
///
/// A Legendre series is not cut off sharply in the angle, which blurs the first fit. So the tail that the fitted edges
/// imply is put back, and the fit is repeated. Only ideal edges are corrected.
pub(super) fn fit_legendre<T: Real>(
    workspace: &mut Workspace<'_, T>,
    modes: &[T],
    work_limit: Option<u32>,
    angular: &mut [T],
    remainder: &mut [T],
) -> Result<Found<T>, Error> {
    let mut found = Found { summary: Summary::NONE, count: 0, top_frequency: T::ONE, scale: T::ONE };
    let mut last = false;
    for pass in 0..=PASSES {
        let singularities = part_mut(workspace.singularities, 0, found.count);
        singularities
            .iter_mut()
            .for_each(|singularity| singularity.is_accepted &= singularity.place.width.abs() < T::of(IDEAL_WIDTH));
        let mut singular = Mirrored::new(singularities, modes.len(), found.top_frequency, found.scale);
        singular.singular.provisional = !last;
        remainder.fill(T::ZERO);
        if singular.angles().next().is_some() {
            project(Basis::Legendre, &singular, &|angle, _| singular.at(angle), remainder);
        }
        remainder.iter_mut().zip(modes).for_each(|(rest, &mode)| *rest = mode - *rest);
        if last {
            break;
        }
        project(
            Basis::Chebyshev,
            &singular,
            &|angle, x| singular.at(angle) + Basis::Legendre.sum(remainder, x),
            angular,
        );
        let before = found.summary.misfit;
        found = fit(workspace, angular, Seams::Poles, work_limit, remainder)?;
        let any = part(workspace.singularities, 0, found.count).iter().any(Singularity::is_singular);
        last = !any || pass + 1 == PASSES || (pass > 1 && found.summary.misfit > before * T::of(0.5));
    }
    Ok(found)
}
