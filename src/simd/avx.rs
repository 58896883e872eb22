//! Lanes in 256-bit registers.
//!
//! SAFETY, for every intrinsic here: [`Avx`] is named only by [`widest`](super::widest), which has seen that the
//! processor supports AVX2. `Real` is sealed, so a `T` that is not `f32` is `f64`.
#![allow(unsafe_code)]

use core::arch::x86_64::*;
use core::marker::PhantomData;
use core::ops::{Add, Div, Mul, Neg, Sub};

use super::Lanes;
use crate::Real;

/// Eight `f32` or four `f64`.
#[derive(Clone, Copy)]
pub(crate) struct Avx<T>(__m256, PhantomData<T>);

impl<T: Real> Avx<T> {
    #[cfg_attr(optimised, inline(always))]
    fn of_singles(lanes: __m256) -> Self {
        Self(lanes, PhantomData)
    }

    #[cfg_attr(optimised, inline(always))]
    fn of_doubles(lanes: __m256d) -> Self {
        Self::of_singles(unsafe { _mm256_castpd_ps(lanes) })
    }

    #[cfg_attr(optimised, inline(always))]
    fn doubles(self) -> __m256d {
        unsafe { _mm256_castps_pd(self.0) }
    }

    /// `Some` if `count` vectors, `stride` apart from `start` on, lie within `len` elements.
    #[cfg_attr(optimised, inline(always))]
    fn within(start: usize, stride: usize, count: usize, len: usize) -> Option<()> {
        let span = stride.checked_mul(count.saturating_sub(1))?.checked_add(Self::WIDTH)?;
        (start <= len.checked_sub(span)?).then_some(())
    }

    /// Half a vector at `low` and half a vector at `high`, both of which must be readable.
    #[cfg_attr(optimised, inline(always))]
    unsafe fn halves(low: *const T, high: *const T) -> Self {
        Self::of_singles(unsafe { _mm256_loadu2_m128(high.cast(), low.cast()) })
    }

    /// Transposes `WIDTH` rows of `WIDTH / 2` readable elements, `stride` apart, into `WIDTH / 2` columns.
    #[cfg_attr(optimised, inline(always))]
    unsafe fn transpose(first: *const T, stride: usize, columns: &mut [Self]) {
        let lower = Self::WIDTH / 2 * stride;
        let mut rows = [Self::zero(); 4];
        for (i, row) in rows.iter_mut().enumerate().take(Self::WIDTH / 2) {
            *row = unsafe { Self::halves(first.add(i * stride), first.add(i * stride + lower)) };
        }
        let [a, b, c, d] = rows;
        match columns {
            [w, x, y, z] => unsafe {
                let (ab_low, ab_high) = (_mm256_unpacklo_ps(a.0, b.0), _mm256_unpackhi_ps(a.0, b.0));
                let (cd_low, cd_high) = (_mm256_unpacklo_ps(c.0, d.0), _mm256_unpackhi_ps(c.0, d.0));
                *w = Self::of_singles(_mm256_shuffle_ps::<0x44>(ab_low, cd_low));
                *x = Self::of_singles(_mm256_shuffle_ps::<0xee>(ab_low, cd_low));
                *y = Self::of_singles(_mm256_shuffle_ps::<0x44>(ab_high, cd_high));
                *z = Self::of_singles(_mm256_shuffle_ps::<0xee>(ab_high, cd_high));
            },
            [x, y] => unsafe {
                *x = Self::of_doubles(_mm256_unpacklo_pd(a.doubles(), b.doubles()));
                *y = Self::of_doubles(_mm256_unpackhi_pd(a.doubles(), b.doubles()));
            },
            _ => {}
        }
    }
}

macro_rules! operator {
    ($trait:ident, $name:ident, $singles:ident, $doubles:ident) => {
        impl<T: Real> $trait for Avx<T> {
            type Output = Self;

            #[cfg_attr(optimised, inline(always))]
            fn $name(self, other: Self) -> Self {
                if T::SINGLE {
                    Self::of_singles(unsafe { $singles(self.0, other.0) })
                } else {
                    Self::of_doubles(unsafe { $doubles(self.doubles(), other.doubles()) })
                }
            }
        }
    };
}

operator!(Add, add, _mm256_add_ps, _mm256_add_pd);
operator!(Sub, sub, _mm256_sub_ps, _mm256_sub_pd);
operator!(Mul, mul, _mm256_mul_ps, _mm256_mul_pd);
operator!(Div, div, _mm256_div_ps, _mm256_div_pd);

impl<T: Real> Neg for Avx<T> {
    type Output = Self;

    #[cfg_attr(optimised, inline(always))]
    fn neg(self) -> Self {
        Self::splat(-T::ZERO) - self
    }
}

impl<T: Real> Lanes for Avx<T> {
    type Float = T;
    const WIDTH: usize = size_of::<__m256>() / size_of::<T>();

    #[cfg_attr(optimised, inline(always))]
    fn compiled<R>(work: impl FnOnce() -> R) -> R {
        #[target_feature(enable = "avx2")]
        unsafe fn with_avx2<R>(work: impl FnOnce() -> R) -> R {
            work()
        }
        unsafe { with_avx2(work) }
    }

    #[cfg_attr(optimised, inline(always))]
    fn splat(value: T) -> Self {
        // SAFETY: the array holds at least a vector.
        Self::of_singles(unsafe { _mm256_loadu_ps([value; 8].as_ptr().cast()) })
    }

    #[cfg_attr(optimised, inline(always))]
    fn larger(self, other: Self) -> Self {
        if T::SINGLE {
            Self::of_singles(unsafe { _mm256_max_ps(other.0, self.0) })
        } else {
            Self::of_doubles(unsafe { _mm256_max_pd(other.doubles(), self.doubles()) })
        }
    }

    #[cfg_attr(optimised, inline(always))]
    fn reduce(mut self, join: impl Fn(Self, Self) -> Self) -> T {
        self = join(self, Self::of_singles(unsafe { _mm256_permute2f128_ps::<1>(self.0, self.0) }));
        self = join(self, Self::of_singles(unsafe { _mm256_permute_ps::<0b01_00_11_10>(self.0) }));
        if T::SINGLE {
            self = join(self, Self::of_singles(unsafe { _mm256_permute_ps::<1>(self.0) }));
        }
        // SAFETY: a vector holds at least one number.
        unsafe { (&raw const self.0).cast::<T>().read() }
    }

    #[cfg_attr(optimised, inline(always))]
    fn reversed(self) -> Self {
        if T::SINGLE {
            Self::of_singles(unsafe { _mm256_permutevar8x32_ps(self.0, _mm256_setr_epi32(7, 6, 5, 4, 3, 2, 1, 0)) })
        } else {
            Self::of_doubles(unsafe { _mm256_permute4x64_pd::<0b00_01_10_11>(self.doubles()) })
        }
    }

    #[cfg_attr(optimised, inline(always))]
    fn load(from: &[T], start: usize, stride: usize, rows: &mut [Self]) -> Option<()> {
        Self::within(start, stride, rows.len(), from.len())?;
        for (i, row) in rows.iter_mut().enumerate() {
            // SAFETY: `within` has checked the last row.
            *row = Self::of_singles(unsafe { _mm256_loadu_ps(from.as_ptr().add(start + i * stride).cast()) });
        }
        Some(())
    }

    #[cfg_attr(optimised, inline(always))]
    fn store(rows: &[Self], start: usize, stride: usize, to: &mut [T]) -> Option<()> {
        Self::within(start, stride, rows.len(), to.len())?;
        for (i, row) in rows.iter().enumerate() {
            // SAFETY: `within` has checked the last row.
            unsafe { _mm256_storeu_ps(to.as_mut_ptr().add(start + i * stride).cast(), row.0) };
        }
        Some(())
    }

    #[cfg_attr(optimised, inline(always))]
    fn columns<const P: usize>(from: &[T], start: usize) -> Option<[Self; P]> {
        let groups = from.get(start..)?.get(..P * Self::WIDTH)?;
        let (mut columns, half) = ([Self::zero(); P], Self::WIDTH / 2);
        for (block, columns) in columns.chunks_mut(half).enumerate() {
            if columns.len() == half {
                // SAFETY: these columns are among the P that each of the `WIDTH` groups has.
                unsafe { Self::transpose(groups.as_ptr().add(block * half), P, columns) };
                continue;
            }
            for (i, column) in columns.iter_mut().enumerate() {
                let mut lanes = [T::ZERO; 8];
                for (group, lane) in lanes.iter_mut().enumerate().take(Self::WIDTH) {
                    *lane = *groups.get(group * P + block * half + i)?;
                }
                *column = Self::read(&lanes, 0)?;
            }
        }
        Some(columns)
    }
}
