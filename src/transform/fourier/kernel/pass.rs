//! One pass of the FFT, for a radix that has a butterfly.

use super::butterfly::{Split, butterfly, real_butterfly};
use crate::simd::Lanes;

/// Joins p packed spectra of length l into one of length pl, for each of `columns` outputs:
/// Y_{k+ql} = Σ_t X_{t,k} exp(-2πi tk/pl) exp(-2πi tq/p).
///
/// Output column j takes X_t from input column j + t `columns`. Only k ≤ l/2 is visited; an output above pl/2 is
/// stored as its conjugate, at pl - k - ql.
pub(super) struct Pass<'a, T> {
    pub(super) from: &'a mut [T],
    pub(super) to: &'a mut [T],
    pub(super) twiddles: &'a [T],
    /// l.
    pub(super) len: usize,
    pub(super) columns: usize,
}

impl<T: crate::Real> Pass<'_, T> {
    /// Runs the pass with lanes across the columns or, in the last pass, across k.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn join<V: Lanes<Float = T>, const P: usize>(self) -> Option<()> {
        if V::WIDTH == 1 || self.columns >= V::WIDTH {
            V::compiled(
                #[cfg_attr(optimised, inline(always))]
                move || self.across_columns::<V, P>(),
            )
        } else if self.columns == 1 && self.len > 2 * V::WIDTH {
            V::compiled(
                #[cfg_attr(optimised, inline(always))]
                move || Self { columns: 1, ..self }.across_modes::<V, P>(),
            )
        } else {
            T::compiled(
                #[cfg_attr(optimised, inline(always))]
                move || self.across_columns::<T, P>(),
            )
        }
    }

    /// Runs the pass on `C` interleaved lines. The last pass of a batch has one vector for each twiddle, and is much
    /// faster for knowing so.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn join_lines<V: Lanes<Float = T>, const P: usize, const C: usize>(self) -> Option<()> {
        if C > 1 && V::WIDTH > 1 && self.columns == C {
            return V::compiled(
                #[cfg_attr(optimised, inline(always))]
                move || Self { columns: C, ..self }.across_columns::<V, P>(),
            );
        }
        self.join::<V, P>()
    }

    #[cfg_attr(optimised, inline(always))]
    fn across_columns<V: Lanes<Float = T>, const P: usize>(mut self) -> Option<()> {
        self.real_modes::<V, P>()?;
        let (half, columns) = (self.len / 2, self.columns);
        for k in 1..self.len.div_ceil(2) {
            let twiddles = self.broadcast_twiddles::<V, P>(k)?;
            V::cover(
                0..columns,
                #[cfg_attr(optimised, inline(always))]
                |j| {
                    let x = twiddled(self.row(k, j)?, self.row(half + k, j)?, &twiddles);
                    self.store_below(&x, k, j)?;
                    self.store_mirrored(&x, k, j, false)
                },
            )?;
        }
        Some(())
    }

    #[cfg_attr(optimised, inline(always))]
    fn across_modes<V: Lanes<Float = T>, const P: usize>(mut self) -> Option<()> {
        self.real_modes::<T, P>()?;
        let half = self.len / 2;
        V::cover(
            1..self.len.div_ceil(2),
            #[cfg_attr(optimised, inline(always))]
            |k| {
                let (re, im) = (V::columns::<P>(self.from, k * P)?, V::columns(self.from, (half + k) * P)?);
                let x = twiddled(re, im, &self.twiddles(k)?);
                self.store_below(&x, k, 0)?;
                self.store_mirrored(&x, k + (V::WIDTH - 1), 0, true)
            },
        )
    }

    /// The butterflies of k = 0 and k = l/2, whose inputs are real and whose outputs are each other's mirror images.
    #[cfg_attr(optimised, inline(always))]
    fn real_modes<V: Lanes<Float = T>, const P: usize>(&mut self) -> Option<()> {
        let (half, step) = (self.len / 2, self.len * self.columns);
        let imaginary = P * self.len / 2 * self.columns;
        V::cover(
            0..self.columns,
            #[cfg_attr(optimised, inline(always))]
            |j| {
                let mut x = zip(self.row::<V, P>(0, j)?, [V::zero(); P]);
                real_butterfly(&mut x);
                let (re, im) = unzip(&x);
                V::store(re.get(..=P / 2)?, j, step, self.to)?;
                if P > 2 { V::store(im.get(1..P.div_ceil(2))?, imaginary + step + j, step, self.to) } else { Some(()) }
            },
        )?;
        if self.len % 2 == 1 {
            return Some(());
        }
        let twiddles = self.broadcast_twiddles::<V, P>(half)?;
        V::cover(
            0..self.columns,
            #[cfg_attr(optimised, inline(always))]
            |j| {
                let mut x = zip(self.row::<V, P>(half, j)?, [V::zero(); P]);
                for t in 1..P {
                    x[t] = Split(x[t].0 * twiddles[t].0, x[t].0 * twiddles[t].1);
                }
                butterfly(&mut x);
                let ((re, im), start) = (unzip(&x), half * self.columns + j);
                V::store(re.get(..P.div_ceil(2))?, start, step, self.to)?;
                V::store(im.get(..P / 2)?, imaginary + start, step, self.to)
            },
        )
    }

    /// One part of X_{t,k} for every t.
    #[cfg_attr(optimised, inline(always))]
    fn row<V: Lanes<Float = T>, const P: usize>(&self, row: usize, j: usize) -> Option<[V; P]> {
        let mut parts = [V::zero(); P];
        V::load(self.from, row * P * self.columns + j, self.columns, &mut parts)?;
        Some(parts)
    }

    /// exp(-2πi tk/pl) for every t but 0, with k rising across the lanes.
    #[cfg_attr(optimised, inline(always))]
    fn twiddles<V: Lanes<Float = T>, const P: usize>(&self, k: usize) -> Option<[Split<V>; P]> {
        let (mut re, mut im, half) = ([V::zero(); P], [V::zero(); P], self.len / 2);
        V::load(self.twiddles, k - 1, 2 * half, re.get_mut(1..)?)?;
        V::load(self.twiddles, half + k - 1, 2 * half, im.get_mut(1..)?)?;
        Some(zip(re, im))
    }

    #[cfg_attr(optimised, inline(always))]
    fn broadcast_twiddles<V: Lanes<Float = T>, const P: usize>(&self, k: usize) -> Option<[Split<V>; P]> {
        let mut wide = [Split(V::zero(), V::zero()); P];
        for (wide, narrow) in wide.iter_mut().zip(&self.twiddles::<T, P>(k)?) {
            *wide = Split(V::splat(narrow.0), V::splat(narrow.1));
        }
        Some(wide)
    }

    /// Stores the outputs that lie below pl/2.
    #[cfg_attr(optimised, inline(always))]
    fn store_below<V: Lanes<Float = T>, const P: usize>(
        &mut self,
        x: &[Split<V>; P],
        k: usize,
        j: usize,
    ) -> Option<()> {
        self.store(x, P.div_ceil(2), k, j)
    }

    /// Stores the conjugates of the other outputs, with the lanes in reverse if they run across modes that end at `k`.
    #[cfg_attr(optimised, inline(always))]
    fn store_mirrored<V: Lanes<Float = T>, const P: usize>(
        &mut self,
        x: &[Split<V>; P],
        k: usize,
        j: usize,
        reverse: bool,
    ) -> Option<()> {
        let mut mirrored = *x;
        for (mirrored, &Split(re, im)) in mirrored.iter_mut().zip(x.iter().rev()) {
            *mirrored = if reverse { Split(re.reversed(), -im.reversed()) } else { Split(re, -im) };
        }
        self.store(&mirrored, P / 2, self.len - k, j)
    }

    /// Stores the first `count` of `x` as the modes `first`, `first` + l and so on.
    #[cfg_attr(optimised, inline(always))]
    fn store<V: Lanes<Float = T>, const P: usize>(
        &mut self,
        x: &[Split<V>; P],
        count: usize,
        first: usize,
        j: usize,
    ) -> Option<()> {
        let ((re, im), step) = (unzip(x), self.len * self.columns);
        V::store(re.get(..count)?, first * self.columns + j, step, self.to)?;
        V::store(im.get(..count)?, (P * self.len / 2 + first) * self.columns + j, step, self.to)
    }
}

/// The butterfly of `re` + i `im` times `twiddles`.
#[cfg_attr(optimised, inline(always))]
fn twiddled<V: Lanes, const P: usize>(re: [V; P], im: [V; P], twiddles: &[Split<V>; P]) -> [Split<V>; P] {
    let mut x = zip(re, im);
    // Indices, because a loop over `skip` is not unrolled.
    for t in 1..P {
        x[t] = x[t] * twiddles[t];
    }
    butterfly(&mut x);
    x
}

#[cfg_attr(optimised, inline(always))]
fn zip<V: Lanes, const P: usize>(re: [V; P], im: [V; P]) -> [Split<V>; P] {
    let mut x = [Split(V::zero(), V::zero()); P];
    for ((x, re), im) in x.iter_mut().zip(&re).zip(&im) {
        *x = Split(*re, *im);
    }
    x
}

#[cfg_attr(optimised, inline(always))]
fn unzip<V: Lanes, const P: usize>(x: &[Split<V>; P]) -> ([V; P], [V; P]) {
    let (mut re, mut im) = ([V::zero(); P], [V::zero(); P]);
    for ((x, re), im) in x.iter().zip(&mut re).zip(&mut im) {
        (*re, *im) = (x.0, x.1);
    }
    (re, im)
}
