//! The public face of the sawtooth method.

use core::fmt;

use super::fit::Fit;
use super::tooth::Tooth;
use super::{SawtoothOptions, locate};
use crate::edge::fit::band::{Band, Cache};
use crate::edge::sort_by_position;
use crate::filter::{Filter, filter_packed};
use crate::reconstruct::wrap;
use crate::slices::{MAX_LEN, check_len, finite, part_mut, take};
use crate::storage::sealed::Buffer;
use crate::storage::{Fixed, Rows, Storage};
use crate::transform::{FftIn, FourierSeriesIn, Plan, packed};
use crate::{Edge, Error, Real};

/// The least length that has two modes above the lowest.
const MIN_LEN: usize = 8;
/// The capacity is one edge in this many samples, which is more than the band can tell apart.
const SAMPLES_PER_EDGE: usize = 4;
/// The band's tables, the remainder, and two rows for its envelope or one for the teeth.
const ROWS: usize = 4;
/// Each gains more than a digit in the slopes of point values.
const SLOPE_PASSES: usize = 4;

/// A periodic function as a sawtooth at each jump plus a filtered Fourier series, for `N` ≥ 8 samples (Cai, Gottlieb
/// and Shu 1989, eqs. 2.10 to 2.16).
///
/// The error is second order beside a jump and, with a filter, spectral away from it. [`Dering`](crate::dering) is far
/// more accurate and needs no count of the jumps; this is the method as published.
///
/// ```
/// use core::f64::consts::TAU;
/// use ungibbs::filter::Exponential;
/// use ungibbs::reconstruct::{Sawtooth, SawtoothOptions};
/// use ungibbs::{Complex, Data, Edge, transform::FourierSeries};
///
/// // A ramp that falls by 1 over a period of 32 samples, and jumps back up at 10.25.
/// let mut series = FourierSeries::<f64, 32>::new();
/// for k in 1..16 {
///     let (sin, cos) = (TAU * k as f64 * 10.25 / 32.0).sin_cos();
///     series.set_mode(k, Complex::new(-sin, -cos) / (TAU * k as f64))?;
/// }
///
/// let (mut sawtooth, options) = (Sawtooth::<f64, 32>::new(), SawtoothOptions::new(Data::BandLimited));
/// let (mut slots, mut values) = ([Edge::default(); 1], [0.0; 32]);
/// let edges = sawtooth.locate(&series, &options, &mut slots)?;
/// assert!((edges[0].position - 10.25).abs() < 1e-12);
///
/// let curve = sawtooth.reconstruct(&series, edges, &Exponential::new(8), &options, &mut values)?;
/// assert!((curve.evaluate(10.251)? - curve.evaluate(10.249)? - 1.0).abs() < 1e-4);
/// assert!((values[11] - (0.5 - 0.75 / 32.0)).abs() < 1e-12);
/// # Ok::<(), ungibbs::Error>(())
/// ```
pub type Sawtooth<T, const N: usize> = SawtoothIn<T, Fixed<N>>;

/// [`Sawtooth`] in any storage.
pub struct SawtoothIn<T: Real, S: Storage> {
    fft: FftIn<T, S>,
    rows: Rows<S, T, ROWS>,
    teeth: Rows<S, Tooth<T>, 1>,
    cache: Cache<T>,
}

impl<T: Real, const N: usize> Sawtooth<T, N> {
    /// Memory for the method: 10`N` reals.
    pub const fn new() -> Self {
        const { assert!(N >= MIN_LEN && N <= MAX_LEN, "N must be from 8 to 2^24") };
        Self {
            fft: FftIn::<T, Fixed<N>>::new(),
            rows: [[T::ZERO; N]; ROWS],
            teeth: [[Tooth::ZERO; N]],
            cache: Cache::new(),
        }
    }
}

impl<T: Real, const N: usize> Default for Sawtooth<T, N> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T: Real, S: Storage> SawtoothIn<T, S> {
    #[cfg(any(feature = "std", feature = "capi"))]
    pub(crate) fn build<R: crate::storage::Source<Storage = S>>(source: &mut R, len: usize) -> Result<Self, Error> {
        crate::slices::check_range(len, MIN_LEN, MAX_LEN)?;
        let (rows, teeth) =
            (source.rows::<T, ROWS>(len, T::ZERO)?, source.rows::<_, 1>(len / SAMPLES_PER_EDGE, Tooth::ZERO)?);
        Ok(Self { fft: FftIn::build(source, len)?, rows, teeth, cache: Cache::new() })
    }

    /// The number of samples.
    #[allow(clippy::len_without_is_empty)]
    pub fn len(&self) -> usize {
        self.fft.len()
    }

    /// Finds as many jumps as `edges` holds, and gives them in ascending order in [0, N). There are fewer only
    /// if nothing is left in the upper modes; one too many comes out with a height near zero.
    ///
    /// One jump comes from the top two modes by the paper's eq. 2.14, second order in N. Several, or one with
    /// [`slope_jumps`](SawtoothOptions::slope_jumps), are fitted to the top three quarters of the modes; they should be six
    /// samples apart or more. J jumps of like sizes cost O(J N + N log N).
    ///
    /// # Errors
    /// A wrong length; cell averages; more edges than N/4; [`Error::Overflow`].
    pub fn locate<'a>(
        &mut self,
        series: &FourierSeriesIn<T, impl Storage>,
        options: &SawtoothOptions,
        edges: &'a mut [Edge<T>],
    ) -> Result<&'a [Edge<T>], Error> {
        self.locate_packed(series.packed(), *options, edges)
    }

    /// Subtracts a sawtooth at each of `edges`, filters what remains, adds the sawteeth back, and writes the result at
    /// the N samples. The edges may come from anywhere, in any order; `|_| 1.0` is no filter. O(J N + N log N).
    ///
    /// # Errors
    /// A wrong length; cell averages; more edges than N/4; a position outside [-1, N] or a height that is not finite; what the filter
    /// refuses; [`Error::Overflow`].
    pub fn reconstruct(
        &mut self,
        series: &FourierSeriesIn<T, impl Storage>,
        edges: &[Edge<T>],
        filter: &impl Filter<T>,
        options: &SawtoothOptions,
        values: &mut [T],
    ) -> Result<SawtoothCurve<'_, T>, Error> {
        self.reconstruct_packed(series.packed(), edges, filter, *options, values)
    }

    pub(crate) fn locate_packed<'a>(
        &mut self,
        modes: &[T],
        options: SawtoothOptions,
        edges: &'a mut [Edge<T>],
    ) -> Result<&'a [Edge<T>], Error> {
        let n = self.check(modes, edges.len(), options)?;
        let (mut memory, teeth) = (self.rows.flat_mut(), part_mut(self.teeth.flat_mut(), 0, edges.len()));
        let count = match teeth {
            [only] if !options.slope_jumps => {
                locate::from_two_modes(modes, options).map(|tooth| *only = tooth).map_or(0, |()| 1)
            }
            _ => {
                let (band, residual) = (band(take(&mut memory, n), &mut self.cache), take(&mut memory, n));
                packed::map_into(modes, |mode| mode, residual);
                locate::from_band(&mut Fit::new(&band, options, residual), options, &mut self.fft.plan(), memory, teeth)
            }
        };
        let (teeth, edges) = (part_mut(teeth, 0, count), part_mut(edges, 0, count));
        teeth.iter().try_for_each(|tooth| finite(tooth.height + tooth.position).map(drop))?;
        for (edge, tooth) in edges.iter_mut().zip(teeth) {
            *edge = Edge::new(wrap(tooth.position, T::of_usize(n)), tooth.height);
        }
        sort_by_position(edges);
        Ok(edges)
    }

    pub(crate) fn reconstruct_packed(
        &mut self,
        modes: &[T],
        edges: &[Edge<T>],
        filter: &dyn Filter<T>,
        options: SawtoothOptions,
        values: &mut [T],
    ) -> Result<SawtoothCurve<'_, T>, Error> {
        let n = self.check(modes, edges.len(), options)?;
        check_len(values.len(), n)?;
        let (mut memory, teeth) = (self.rows.flat_mut(), part_mut(self.teeth.flat_mut(), 0, edges.len()));
        for (index, (tooth, edge)) in teeth.iter_mut().zip(edges).enumerate() {
            if !(edge.position >= -T::ONE && edge.position <= T::of_usize(n)) {
                return Err(Error::EdgeOutside { index });
            }
            Error::require(edge.height.is_finite(), "an edge's height", "finite")?;
            *tooth = Tooth { position: edge.position, height: edge.height, slope: T::ZERO };
        }
        let [tables, remainder, sharp] = [(); 3].map(|()| take(&mut memory, n));
        let mut plan = self.fft.plan();
        // What the fit takes a sampled corner for is slightly off, and each pass corrects what the one before has left.
        let passes = if options.collocation() { SLOPE_PASSES } else { 1 };
        for _ in 0..if options.slope_jumps { passes } else { 0 } {
            separate(modes, teeth, options, &mut plan, sharp, remainder)?;
            Fit::new(&band(tables, &mut self.cache), options, remainder).slopes(teeth);
        }
        separate(modes, teeth, options, &mut plan, sharp, remainder)?;
        filter_packed(filter, remainder)?;
        packed::inverse(&mut plan, remainder, values)?;
        teeth.iter().for_each(|tooth| tooth.add_to(values));
        Ok(SawtoothCurve { remainder, teeth })
    }

    /// Gives the length.
    fn check(&self, modes: &[T], edges: usize, options: SawtoothOptions) -> Result<usize, Error> {
        options.data.is_points()?;
        let capacity = self.len() / SAMPLES_PER_EDGE;
        check_len(modes.len(), self.len())?;
        packed::check_transformable(modes)?;
        if edges > capacity { Err(Error::TooManyEdges { room: capacity }) } else { Ok(self.len()) }
    }
}

/// The modes below Nyquist, with `tables` in a row as long as the series.
fn band<'a, T: Real>(tables: &'a mut [T], cache: &'a mut Cache<T>) -> Band<'a, T> {
    Band::new(tables.len(), tables.len().saturating_sub(1) / 2, None, tables, cache)
}

/// Writes the `modes` less those of the `teeth` over `remainder`. `sharp` is scratch.
fn separate<T: Real>(
    modes: &[T],
    teeth: &[Tooth<T>],
    options: SawtoothOptions,
    plan: &mut Plan<'_, T>,
    sharp: &mut [T],
    remainder: &mut [T],
) -> Result<(), Error> {
    let period = T::of_usize(modes.len());
    packed::check_growth(teeth.iter().map(|tooth| tooth.height.abs() + tooth.slope.abs() * period).sum(), period)?;
    if options.collocation() {
        sharp.fill(T::ZERO);
        teeth.iter().for_each(|tooth| tooth.add_to(sharp));
        packed::forward(plan, sharp, remainder).map_err(|_| Error::Overflow)?;
        remainder.iter_mut().zip(modes).for_each(|(remainder, &mode)| *remainder = mode - *remainder);
    } else {
        packed::map_into(modes, |mode| mode, remainder);
        packed::set_mode(remainder, modes.len().div_ceil(2), T::ZERO.into());
        teeth.iter().for_each(|tooth| tooth.subtract_from(remainder));
    }
    packed::check_transformable(remainder).map_err(|_| Error::Overflow)
}

fn sum<T: Real>(teeth: &[Tooth<T>], position: T, n: usize) -> T {
    teeth.iter().map(|tooth| tooth.value(position, n)).sum()
}

impl<T: Real, S: Storage> fmt::Debug for SawtoothIn<T, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Sawtooth").field("len", &self.len()).finish_non_exhaustive()
    }
}

/// The function that a [`Sawtooth`] has reconstructed.
#[derive(Clone, Copy, Debug)]
pub struct SawtoothCurve<'a, T> {
    remainder: &'a [T],
    teeth: &'a [Tooth<T>],
}

impl<T: Real> SawtoothCurve<'_, T> {
    /// The value at `position`, in samples and in any period; on an edge, the right limit. O(N).
    ///
    /// # Errors
    /// A position that is NaN or above 2^30 in size, or [`Error::Overflow`].
    pub fn evaluate(&self, position: T) -> Result<T, Error> {
        let value = packed::evaluate(self.remainder, position)? + sum(self.teeth, position, self.remainder.len());
        crate::slices::finite(value)
    }

    /// The jump of the slope, per sample, at each edge in the order given; zeros unless the options ask for them.
    pub fn slope_jumps(&self) -> impl ExactSizeIterator<Item = T> {
        self.teeth.iter().map(|tooth| tooth.slope)
    }
}
