//! Calculus on a packed spectrum: the real parts of modes 0..=n/2, then the imaginary parts of modes 1..=(n-1)/2.
//!
//! The functions that return a `Result` check their input, and leave it alone on an error. The others check nothing.

use super::{Phases, Plan};
use crate::linalg::dot;
use crate::real::{cis, root_of_unity};
use crate::simd::vectorized;
use crate::slices::{
    at, at_or_zero, check_finite, check_len, check_range, clipped, clipped_mut, set, set_if_inside, take_up_to,
};
use crate::{Complex, Error, Real};

/// No sum inside a transform or an evaluation exceeds this many times n times the largest input.
const HEADROOM: f64 = 16.0;
/// 2^30. Positions are reduced to one period in 32-bit integers.
const FARTHEST: f64 = 1_073_741_824.0;
/// Whether the passes round a transform are unrolled by hand, as they are for an Arm microcontroller with a float unit.
/// A build for size unrolls nothing, and counting would be half of their work.
const IN_BLOCKS: bool = cfg!(target_abi = "eabihf");
const BLOCK: usize = 16;

/// Refuses NaN, infinity, and values that could overflow in a transform; otherwise gives the largest absolute value.
pub(crate) fn check_headroom<T: Real>(values: &[T]) -> Result<T, Error> {
    let largest = check_finite(values)?;
    check_growth(largest, T::of(HEADROOM) * T::of_usize(values.len()))?;
    Ok(largest)
}

/// Refuses a `largest` value that overflows when multiplied by `gain`.
pub(crate) fn check_growth<T: Real>(largest: T, gain: T) -> Result<(), Error> {
    crate::slices::finite(largest * gain).map(drop)
}

/// Calls `visit` with each index of a block, without a loop.
#[cfg_attr(optimised, inline(always))]
fn each_in_block(mut visit: impl FnMut(usize)) {
    macro_rules! visit {
        ($($index:literal)*) => { $(visit($index);)* };
    }
    visit!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15);
}

/// [`check_headroom`], where the largest value is not wanted.
#[cfg_attr(optimised, inline(always))]
pub(crate) fn check_transformable<T: Real>(values: &[T]) -> Result<(), Error> {
    // That float unit sums squares in a third of the instructions that a maximum takes. Values whose squares are finite
    // leave far more than the headroom.
    if IN_BLOCKS {
        let blocks = values.chunks_exact(BLOCK);
        let mut power = dot(blocks.remainder(), blocks.remainder());
        for block in blocks {
            each_in_block(|j| power += at(block, j) * at(block, j));
        }
        if power.is_finite() {
            return Ok(());
        }
    }
    check_headroom(values).map(drop)
}

/// Writes what `change` makes of each of `from` over `to`, which is as long.
pub(crate) fn map_into<T: Real>(mut from: &[T], change: impl Fn(T) -> T, mut to: &mut [T]) {
    if IN_BLOCKS {
        let (mut sources, mut targets) = (from.chunks_exact(BLOCK), to.chunks_exact_mut(BLOCK));
        for (from, to) in sources.by_ref().zip(targets.by_ref()) {
            each_in_block(|j| set(to, j, change(at(from, j))));
        }
        (from, to) = (sources.remainder(), targets.into_remainder());
    }
    vectorized(
        #[cfg_attr(optimised, inline(always))]
        || to.iter_mut().zip(from).for_each(|(to, &from)| *to = change(from)),
    );
}

/// Samples to the modes c_k = (1/n) Σ u_j exp(-2πi jk/n).
pub(crate) fn forward<T: Real>(plan: &mut Plan<'_, T>, values: &[T], modes: &mut [T]) -> Result<(), Error> {
    check_len(values.len(), plan.scratch().len())?;
    check_len(modes.len(), values.len())?;
    check_transformable(values)?;
    let scale = T::ONE / T::of_usize(values.len());
    map_into(values, |value| value * scale, modes);
    plan.forward(modes);
    Ok(())
}

/// Modes to samples.
pub(crate) fn inverse<T: Real>(plan: &mut Plan<'_, T>, modes: &[T], values: &mut [T]) -> Result<(), Error> {
    check_len(modes.len(), plan.scratch().len())?;
    check_len(values.len(), modes.len())?;
    check_transformable(modes)?;
    // Adding zero keeps this from becoming `memcpy`, which some processors run slowly between buffers that an
    // allocator has placed whole pages apart.
    map_into(modes, |mode| if IN_BLOCKS { mode } else { mode + T::ZERO }, values);
    plan.inverse(values);
    Ok(())
}

/// c_k, or 0 above n/2.
#[inline]
pub(crate) fn mode<T: Real>(modes: &[T], k: usize) -> Complex<T> {
    let half = modes.len() / 2;
    match k {
        0 => Complex::new(at(modes, 0), T::ZERO),
        _ if k <= half => Complex::new(at(modes, k), at_or_zero(modes, half + k)),
        _ => Complex::new(T::ZERO, T::ZERO),
    }
}

/// Sets c_k if k ≤ n/2. The mean and the Nyquist mode keep only the real part.
pub(crate) fn set_mode<T: Real>(modes: &mut [T], k: usize, value: Complex<T>) {
    let half = modes.len() / 2;
    if k <= half {
        set(modes, k, value.re);
        if k > 0 {
            set_if_inside(modes, half + k, value.im);
        }
    }
}

/// The real and the imaginary parts of the modes between the mean and the Nyquist mode.
pub(crate) fn halves<T>(modes: &[T]) -> (&[T], &[T]) {
    (clipped(modes, 1, modes.len().div_ceil(2)), clipped(modes, modes.len() / 2 + 1, modes.len()))
}

/// [`halves`], to write.
pub(crate) fn halves_mut<T>(mut modes: &mut [T]) -> (&mut [T], &mut [T]) {
    let n = modes.len();
    (clipped_mut(take_up_to(&mut modes, n / 2 + 1), 1, n.div_ceil(2)), modes)
}

/// Multiplies each c_k, k ≤ n/2, by `factor(k)`.
pub(crate) fn scale<T: Real>(modes: &mut [T], mut factor: impl FnMut(usize) -> T) {
    let n = modes.len();
    modes.first_mut().into_iter().for_each(|mean| *mean *= factor(0));
    let (real, imaginary) = halves_mut(modes);
    for (below, (re, im)) in real.iter_mut().zip(imaginary).enumerate() {
        let factor = factor(below + 1);
        (*re, *im) = (*re * factor, *im * factor);
    }
    modes.get_mut(n / 2).filter(|_| n % 2 == 0).into_iter().for_each(|nyquist| *nyquist *= factor(n / 2));
}

/// Refuses a position at which a series cannot be evaluated.
pub(crate) fn check_position<T: Real>(position: T) -> Result<(), Error> {
    Error::require(position.abs() <= T::of(FARTHEST), "position", "at most 2^30 in size")
}

/// The series at `position`, in samples.
pub(crate) fn evaluate<T: Real>(modes: &[T], position: T) -> Result<T, Error> {
    check_position(position)?;
    check_headroom(modes)?;
    Ok(value_at(modes, position))
}

/// The series at `position`, in samples, with the Nyquist mode as a cosine. O(n).
pub(crate) fn value_at<T: Real>(modes: &[T], position: T) -> T {
    let n = modes.len();
    let (mut phases, (real, imaginary)) = (Phases::new(position, n).skip(1), halves(modes));
    let pairs = real.iter().zip(imaginary);
    let sum: T = pairs.zip(&mut phases).map(|((&re, &im), phase)| re * phase.re - im * phase.im).sum();
    let nyquist = phases.next().filter(|_| n % 2 == 0).map_or(T::ZERO, |phase| at(modes, n / 2) * phase.re);
    at(modes, 0) + (sum + sum + nyquist)
}

/// [`value_at`] at four `positions` within a period or two, by Horner's rule. Its error is that of rounding them.
pub(crate) fn four_values<T: Real>(modes: &[T], positions: [T; 4]) -> [T; 4] {
    let n = modes.len();
    let [p, q, r, s] = positions.map(|position| cis(position / T::of_usize(n)));
    let nyquist = Complex::from(if n % 2 == 0 { T::of(0.5) * at(modes, n / 2) } else { T::ZERO });
    let (mut a, mut b, mut c, mut d) = (nyquist, nyquist, nyquist, nyquist);
    let (real, imaginary) = halves(modes);
    for (&re, &im) in real.iter().zip(imaginary).rev() {
        let mode = Complex::new(re, im);
        (a, b, c, d) = (a * p + mode, b * q + mode, c * r + mode, d * s + mode);
    }
    [a * p, b * q, c * r, d * s].map(|sum| at(modes, 0) + (sum.re + sum.re))
}

/// The derivative along a coordinate in which one period is `period` long.
pub(crate) fn differentiate<T: Real>(modes: &mut [T], period: T) -> Result<(), Error> {
    let wavenumber = T::TAU / period;
    Error::require(period > T::ZERO && period.is_finite() && wavenumber.is_finite(), "period", "positive and finite")?;
    check_growth(check_finite(modes)?, wavenumber * T::of_usize(modes.len() / 2))?;
    multiply_by_ik(modes, wavenumber);
    Ok(())
}

/// Multiplies c_k by ik `wavenumber`. The Nyquist mode goes: its derivative is zero at every sample.
pub(crate) fn multiply_by_ik<T: Real>(modes: &mut [T], wavenumber: T) {
    for k in 0..=modes.len() / 2 {
        let (c, factor) = (mode(modes, k), wavenumber * T::of_usize(k));
        set_mode(modes, k, Complex::new(-c.im * factor, c.re * factor));
    }
}

/// The same series for another number of samples, less the modes that those cannot hold.
pub(crate) fn resample<T: Real>(modes: &[T], resampled: &mut [T]) -> Result<(), Error> {
    check_headroom(modes)?;
    // A Nyquist mode stands for k and -k together, where any other stands for k alone.
    let share = |k: usize, n: usize| if 2 * k == n { T::of(2.0) } else { T::ONE };
    for k in 0..=resampled.len() / 2 {
        set_mode(resampled, k, mode(modes, k) * (share(k, resampled.len()) / share(k, modes.len())));
    }
    Ok(())
}

/// σ_k = sin(πk/n)/(πk/n), by which averaging over a cell multiplies mode k (Cai, Gottlieb and Shu 1989, eq. 3.7).
pub(crate) fn cell_factor<T: Real>(k: usize, n: usize) -> T {
    if k == 0 { T::ONE } else { root_of_unity::<T>(k, 2 * n).im * T::of_usize(n) / (T::PI * T::of_usize(k)) }
}

/// The modes of point values to those of the averages over cells centred on the same points.
pub(crate) fn average_over_cells<T: Real>(modes: &mut [T]) -> Result<(), Error> {
    check_headroom(modes)?;
    let n = modes.len();
    scale(modes, |k| cell_factor(k, n));
    Ok(())
}

/// The inverse of [`average_over_cells`].
pub(crate) fn recover_point_values<T: Real>(modes: &mut [T]) -> Result<(), Error> {
    check_headroom(modes)?;
    let n = modes.len();
    scale(modes, |k| T::ONE / cell_factor(k, n));
    Ok(())
}

/// Packs c_0, c_1, .. and zeros after them.
pub(crate) fn pack<T: Real>(coefficients: &[Complex<T>], modes: &mut [T]) -> Result<(), Error> {
    check_range(coefficients.len(), 1, modes.len() / 2 + 1)?;
    coefficients.iter().enumerate().try_for_each(|(k, &c)| check_mode(k, c))?;
    modes.fill(T::ZERO);
    coefficients.iter().enumerate().for_each(|(k, &c)| set_mode(modes, k, c));
    Ok(())
}

/// Refuses a mode that is NaN or infinite, and names it as `index`.
pub(crate) fn check_mode<T: Real>(index: usize, mode: Complex<T>) -> Result<(), Error> {
    match check_finite(&[mode.re, mode.im]) {
        Ok(_) => Ok(()),
        Err(Error::Infinite { .. }) => Err(Error::Infinite { index }),
        Err(_) => Err(Error::NotANumber { index }),
    }
}
