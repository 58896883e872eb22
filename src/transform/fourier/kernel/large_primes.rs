//! Passes for large primes in O(p log p), by Rader's algorithm. Only the heap has the memory for them.
//!
//! The powers of a primitive root g run through 1..p. In that order the Hartley transform, with cas = cos + sin, is a
//! cyclic convolution of length p − 1: H(g^−q) = x(0) + Σ_m x(g^m) cas(2π g^(m−q) / p). Two FFTs compute it.

use core::fmt;
use std::boxed::Box;
use std::sync::{Mutex, MutexGuard};
use std::vec::Vec;

use super::pass::Pass;
use super::schedule::is_direct;
use super::{Direction, Schedule, Tables, mixed_radix};
use crate::real::root_of_unity;
use crate::simd::vectorized;
use crate::slices::{MAX_LEN, set};
use crate::storage::reserve;
use crate::{Error, Real};

/// Up to this prime, direct sums cost little more, and give the same bits as without the heap.
const LARGEST_DIRECT: usize = 61;

/// Each large prime factor of a length, and its plan. The mutex lends that to a pass, and is never contended.
pub(crate) struct LargePrimes<T>(Box<[(usize, Mutex<Rader<T>>)]>);

impl<T: Real> LargePrimes<T> {
    /// The plans, if `len` needs them.
    pub(crate) fn new(len: usize) -> Result<Option<Self>, Error> {
        if len > MAX_LEN {
            return Ok(None);
        }
        let schedule = Schedule::new(len, !T::SINGLE);
        let primes = || schedule.radices().filter(|&radix| radix > LARGEST_DIRECT);
        let mut plans = reserve(primes().count())?;
        for prime in primes() {
            plans.push((prime, Mutex::new(Rader::new(prime)?)));
        }
        Ok((!plans.is_empty()).then(|| Self(plans.into_boxed_slice())))
    }

    /// The plan for this `prime`, if there is one.
    pub(super) fn find(&self, prime: usize) -> Option<MutexGuard<'_, Rader<T>>> {
        self.0.iter().find(|plan| plan.0 == prime)?.1.lock().ok()
    }
}

impl<T: Real> Pass<'_, T> {
    /// Runs the pass by the `plan` for its prime.
    #[inline(never)]
    pub(super) fn join_by_rader(mut self, plan: &mut Rader<T>) -> Option<()> {
        let prime = plan.powers.len() + 1;
        let (half, columns) = (self.len / 2, self.columns);
        self.apply_twiddles(prime)?;
        for j in 0..columns {
            // The input of k = 0 is real, and is all that a first pass has.
            let total = plan.convolve(self.from.get(j..)?, columns)?;
            let (re, im) = self.to.get_mut(j..)?.split_at_mut_checked(prime * self.len / 2 * columns + 1)?;
            let step = self.len * columns;
            *re.first_mut()? = total;
            for (q, places) in (1..).zip(&plan.places) {
                let (cosine, sine) = sums(&plan.data, places)?;
                *re.get_mut(q * step)? = cosine;
                *im.get_mut(q * step - 1)? = -sine;
            }
            for k in 1..=half {
                let im_total = plan.convolve(self.from.get((half + k) * prime * columns + j..)?, columns)?;
                core::mem::swap(&mut plan.data, &mut plan.spare);
                let re_total = plan.convolve(self.from.get(k * prime * columns + j..)?, columns)?;
                self.store_sums::<T>(prime, [k, 0, j], (re_total, T::ZERO), (im_total, T::ZERO))?;
                for (q, places) in (1..).zip(&plan.places) {
                    self.store_sums::<T>(prime, [k, q, j], sums(&plan.data, places)?, sums(&plan.spare, places)?)?;
                }
            }
        }
        Some(())
    }
}

impl<T> fmt::Debug for LargePrimes<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("LargePrimes").finish_non_exhaustive()
    }
}

/// Σ x_t cos(2π tq/p) and Σ x_t sin(2π tq/p), from half of a Hartley transform that has q and p − q at these `places`.
#[cfg_attr(optimised, inline(always))]
fn sums<T: Real>(halves: &[T], places: &[u32; 2]) -> Option<(T, T)> {
    let here = *halves.get(places[0] as usize)?;
    let mirrored = *halves.get(places[1] as usize)?;
    Some((here + mirrored, here - mirrored))
}

/// The Hartley transform of one prime length p.
pub(super) struct Rader<T> {
    /// g^m for m in 0..p − 1.
    powers: Vec<u32>,
    /// Where the convolution has H(q) and H(p − q), for q from 1 to p/2.
    places: Vec<[u32; 2]>,
    /// The packed spectrum of the convolution's kernel, divided by twice its length.
    kernel: Vec<T>,
    data: Vec<T>,
    /// Holds one result while `data` takes the next.
    spare: Vec<T>,
    scratch: Vec<T>,
    schedule: Schedule,
    roots: Vec<T>,
}

fn zeros<T: Real>(len: usize) -> Result<Vec<T>, Error> {
    let mut values = reserve(len)?;
    values.resize(len, T::ZERO);
    Ok(values)
}

/// The powers of the least primitive root of a `prime`: the first number whose powers do not come back to 1 early.
fn primitive_powers(prime: usize) -> Result<Vec<u32>, Error> {
    let mut powers: Vec<u32> = reserve(prime - 1)?;
    for root in 2..prime as u64 {
        powers.clear();
        let next = |&power: &u32| Some((u64::from(power) * root % prime as u64) as u32).filter(|&next| next != 1);
        powers.extend(core::iter::successors(Some(1), next));
        if powers.len() == prime - 1 {
            break;
        }
    }
    Ok(powers)
}

/// The length of the FFTs for a cyclic convolution of this `period`: itself if that is fast, or else a padded one.
fn convolution_len(period: usize) -> usize {
    let is_fast = |len: &usize| len % 16 == 0 && Schedule::new(*len, false).radices().all(|radix| !is_direct(radix));
    let padded = (2 * period - 1).next_multiple_of(64);
    if is_fast(&period) { period } else { (padded..).step_by(64).find(is_fast).unwrap_or(padded) }
}

impl<T: Real> Rader<T> {
    fn new(prime: usize) -> Result<Self, Error> {
        let period = prime - 1;
        let len = convolution_len(period);
        let mut plan = Self {
            powers: primitive_powers(prime)?,
            kernel: zeros(len)?,
            places: reserve(prime / 2)?,
            spare: zeros(len)?,
            data: zeros(len)?,
            scratch: zeros(len)?,
            schedule: Schedule::EMPTY,
            roots: zeros(2 * len)?,
        };
        plan.schedule.prepare(len, &mut plan.roots);
        plan.places.resize(prime / 2, [0; 2]);
        // The kernel at i is cas(2π g^−i / p), for i on both sides of 0.
        for (m, &power) in plan.powers.iter().enumerate() {
            let root = root_of_unity::<T>(power as usize, prime);
            let cas = (root.re + root.im) / T::of_usize(2 * len);
            set(&mut plan.data, (period - m) % period, cas);
            set(&mut plan.data, (len - m) % len, cas);
            let q = (power as usize).min(prime - power as usize);
            if let Some([here, mirrored]) = plan.places.get_mut(q - 1) {
                *(if q == power as usize { here } else { mirrored }) = ((period - m) % period) as u32;
            }
        }
        plan.fft(Direction::Forward);
        core::mem::swap(&mut plan.kernel, &mut plan.data);
        Ok(plan)
    }

    fn fft(&mut self, direction: Direction) -> Option<()> {
        let tables = Tables::new(&self.schedule, &self.roots);
        mixed_radix()(direction, &mut self.data, &mut self.scratch, &tables)
    }

    /// Transforms the values of `x` that lie `stride` apart, and gives their sum. It leaves H(g^−q) / 2 at q of `data`.
    fn convolve(&mut self, x: &[T], stride: usize) -> Option<T> {
        let (ordered, padding) = self.data.split_at_mut_checked(self.powers.len())?;
        for (value, &power) in ordered.iter_mut().zip(&self.powers) {
            *value = *x.get(power as usize * stride)?;
        }
        padding.fill(T::ZERO);
        self.fft(Direction::Forward)?;
        let first = *x.first()?;
        let sum = first + *self.data.first()?;
        vectorized(
            #[cfg_attr(optimised, inline(always))]
            || multiply_spectra(&mut self.data, &self.kernel),
        )?;
        // Mode 0 adds x(0) to every value.
        *self.data.first_mut()? += T::of(0.5) * first;
        self.fft(Direction::Inverse)?;
        Some(sum)
    }
}

/// Multiplies the packed `spectrum` of an even length by another.
#[cfg_attr(optimised, inline(always))]
fn multiply_spectra<T: Real>(spectrum: &mut [T], other: &[T]) -> Option<()> {
    let half = spectrum.len() / 2;
    let (re, im) = spectrum.split_at_mut_checked(half)?;
    let (other_re, other_im) = other.split_at_checked(half)?;
    // The modes 0 and n/2 are real, and lead the two halves.
    let ends = [*re.first()? * *other_re.first()?, *im.first()? * *other_im.first()?];
    for ((re, im), (&a, &b)) in re.iter_mut().zip(&mut *im).zip(other_re.iter().zip(other_im)) {
        (*re, *im) = (*re * a - *im * b, *re * b + *im * a);
    }
    [*re.first_mut()?, *im.first_mut()?] = ends;
    Some(())
}
