//! Step responses of filters that are known: from taps, from poles and zeros, and from a measured step.

use super::shape::{PAD, trim};
use super::{LARGEST_VALUE, MAX_TABLE, StepResponse};
use crate::instrument::tuning::{LARGEST_UNCERTAINTY, LEAST_TAIL, SETTLED, SPLINE_ERROR};
use crate::real::cis;
use crate::slices::{MAX_LEN, check_finite, check_range, clipped_mut};
use crate::{Complex, Error, Real};

/// The shortest buffer for a table.
const MIN_BUFFER: usize = 2 * LEAST_TAIL + 20;
/// The highest frequency that a table is made from, in cycles a sample. Splines pass 0.03% of what lies there.
const TOP: f64 = 1.75;

/// A filter whose `gain` at a frequency in cycles a sample is 1 at 0, has no delay there, and is zero above `top`.
struct Filter<'a, T> {
    gain: &'a dyn Fn(T) -> Complex<T>,
    top: T,
}

fn sinc<T: Real>(x: T) -> T {
    cis(x * T::of(0.5)).im / (T::PI * x)
}

impl<T: Real> Filter<'_, T> {
    /// The waves that add up to the coefficients of the splines nearest to the step response, less a half: the turns
    /// of each in half a sample, and its size. The step is a square wave that stays at each level for `period` samples.
    fn waves(&self, period: T) -> impl Iterator<Item = (T, Complex<T>)> {
        (0..(self.top.min(T::of(TOP)) * period + T::of(0.5)).to_index()).map(move |mode| {
            let order = T::of_usize(mode) + T::of(0.5);
            let half = order / period * T::of(0.5);
            let wave = |turns: T| cis(turns).re;
            // The transform of a spline, over that of the splines' overlaps.
            let overlaps = [1191, 120, 1].into_iter().zip(1..).map(|(c, k)| T::of_i32(c) * wave(half * T::of_i32(k)));
            let spline = sinc(half) * sinc(half);
            let overlaps = T::of(2416.0) + T::of(2.0) * overlaps.sum::<T>();
            (half, (self.gain)(half + half) * (spline * spline * T::of(5040.0) / (overlaps * T::PI * order)))
        })
    }

    /// Adds those waves to `sums`, which start `first` half samples after the edge.
    fn add_waves(&self, first: i32, period: T, sums: &mut [T]) {
        for (half, size) in self.waves(period) {
            sums.iter_mut().zip(first..).for_each(|(sum, index)| *sum += (size * cis(half * T::of_i32(index))).im);
        }
    }

    fn tabulate<'a>(&self, buffer: &'a mut [T]) -> Result<StepResponse<'a, T>, Error> {
        check_range(buffer.len(), MIN_BUFFER, usize::MAX)?;
        let buffer = clipped_mut(buffer, 0, MAX_TABLE);
        let len = buffer.len();
        let period = T::of_usize(2 * buffer.len());
        // The largest of a sample's worth of errors at each of some distances from the edge.
        let unsettled = |first: i32, level: T| {
            let mut sums = [T::of(0.5) - level; 8];
            self.add_waves(first, period, &mut sums);
            T::largest_magnitude(&sums)
        };
        let longest = (len / 2).min(len - 2 * LEAST_TAIL) as i32;
        let mut lead_in = longest.min(16);
        while lead_in < longest && unsettled(-lead_in, T::ZERO) > T::of(SETTLED) {
            lead_in = longest.min(lead_in + lead_in / 2);
        }
        let cut =
            unsettled(-lead_in - 8 + PAD as i32, T::ZERO).max(unsettled(len as i32 - lead_in - PAD as i32, T::ONE));
        Error::require(
            cut < T::of(LARGEST_UNCERTAINTY),
            "the buffer for a step response",
            "long enough for it to settle",
        )?;
        // The sizes of the waves bound the coefficients, which spares nearly every filter a look at each of them.
        let bound = self.waves(period).map(|(_, size)| size.norm_sqr().sqrt()).sum::<T>();
        let most = T::of(LARGEST_VALUE);
        let modest = bound + T::of(0.5) < most
            || (0..len.div_ceil(8) as i32).all(|chunk| unsettled(8 * chunk - lead_in, T::ZERO) <= most);
        Error::require(modest, "the filter's step response", "within 4 times the step")?;

        buffer.fill(T::of(0.5));
        self.add_waves(-lead_in, period, buffer);
        let kept = trim(buffer, T::of(SETTLED));
        let response = StepResponse::new(clipped_mut(buffer, kept.start, kept.end), cut.max(T::of(SPLINE_ERROR)));
        response.check().map(|()| response)
    }
}

/// The response of `taps` that are `1 / rate` samples apart, each a mean over that time if `boxed`.
fn sampled<'a, T: Real>(
    taps: impl Iterator<Item = T> + Clone,
    rate: T,
    boxed: bool,
    buffer: &'a mut [T],
) -> Result<StepResponse<'a, T>, Error> {
    let (sum, size) = taps.clone().fold((T::ZERO, T::ZERO), |(sum, size), tap| (sum + tap, size + tap.abs()));
    Error::require(sum.abs() > size * T::of(1e-3), "the filter", "a low-pass, which passes a constant")?;
    let timed = || taps.clone().zip(0..).map(|(tap, index)| (tap / sum, T::of_i32(index)));
    let delay: T = timed().map(|(tap, time)| tap * time).sum();
    let gain = |frequency: T| {
        let turns = frequency / rate;
        let gain: Complex<T> = timed().map(|(tap, time)| cis(turns * (delay - time)) * tap).sum();
        if boxed { gain / sinc(turns) } else { gain }
    };
    Filter { gain: &gain, top: rate * T::of(0.5) }.tabulate(buffer)
}

impl<'a, T: Real> StepResponse<'a, T> {
    /// The response of a FIR filter that runs at `decimation` times the rate of the samples. The scale of the `taps`
    /// does not matter.
    ///
    /// The table is written to `buffer`, which needs two values for each sample that the response lasts, and at least
    /// 80. The response borrows only the part that it needs. One that outlasts the buffer is cut, and its
    /// [`uncertainty`](Self::uncertainty) says by how much.
    ///
    /// ```
    /// use ungibbs::instrument::StepResponse;
    ///
    /// // A mean over four samples rises from 10% to 90% in 3.2.
    /// let mut buffer = [0.0; 128];
    /// let response = StepResponse::from_taps(&[1.0_f64; 64], 16, &mut buffer)?;
    /// assert!((response.rise_time() - 3.2).abs() < 0.05);
    /// # Ok::<(), ungibbs::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// No taps, one that is not finite, taps that sum to nothing, a decimation of 0, a response above 4
    /// times the step, or a buffer that is too short.
    pub fn from_taps(taps: &[T], decimation: usize, buffer: &'a mut [T]) -> Result<Self, Error> {
        check_range(taps.len(), 1, MAX_LEN)?;
        check_finite(taps)?;
        Error::require(decimation > 0, "the decimation", "at least 1")?;
        sampled(taps.iter().copied(), T::of_usize(decimation), false, buffer)
    }

    /// The response from samples of it: `values` from before a step until it has settled, `per_sample` of them for each
    /// sample. Their offset, scale and delay do not matter. The `buffer` is as for [`from_taps`](Self::from_taps).
    ///
    /// # Errors
    ///
    /// Fewer than two values, one that is not finite, ends that are level, fewer than one value a sample, a
    /// response above 4 times the step, or a buffer that is too short.
    pub fn from_samples(values: &[T], per_sample: T, buffer: &'a mut [T]) -> Result<Self, Error> {
        check_range(values.len(), 2, MAX_LEN)?;
        check_finite(values)?;
        Error::require(per_sample >= T::ONE && per_sample.is_finite(), "the values for each sample", "at least 1")?;
        sampled(values.iter().zip(values.iter().skip(1)).map(|(&a, &b)| b - a), per_sample, true, buffer)
    }

    /// The response of an analogue filter with these `poles` and `zeros`, in radians a sample: those of the s-plane
    /// over the sampling rate. Both of a conjugate pair are listed. The `buffer` is as for
    /// [`from_taps`](Self::from_taps).
    ///
    /// ```
    /// use ungibbs::{Complex, instrument::StepResponse};
    ///
    /// // A resonance overshoots by exp(π re / im).
    /// let (poles, mut buffer) = ([Complex::new(-0.3, 0.8), Complex::new(-0.3, -0.8_f32)], [0.0; 128]);
    /// let response = StepResponse::from_poles(&poles, &[], &mut buffer)?;
    /// assert!((response.overshoot() - 0.308).abs() < 2e-3);
    /// # Ok::<(), ungibbs::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// No more poles than zeros, a pole that is not in the left half plane, a zero at 0, a root without its conjugate,
    /// a response above 4 times the step, or a buffer that is too short.
    pub fn from_poles(poles: &[Complex<T>], zeros: &[Complex<T>], buffer: &'a mut [T]) -> Result<Self, Error> {
        Error::require(poles.len() > zeros.len(), "the poles", "more than the zeros")?;
        let usable = |root: &Complex<T>| root.norm_sqr().is_finite() && root.norm_sqr() > T::ZERO;
        Error::require(poles.iter().all(|pole| usable(pole) && pole.re < T::ZERO), "a pole", "in the left half plane")?;
        Error::require(zeros.iter().all(usable), "a zero", "finite and not 0")?;
        let paired = |roots: &[Complex<T>]| {
            let near = |root: Complex<T>| {
                roots.iter().filter(|other| (root - *other).norm_sqr() <= root.norm_sqr() * T::of(1e-8)).count()
            };
            roots.iter().all(|&root| near(root) == near(root.conj()))
        };
        Error::require(paired(poles) && paired(zeros), "complex poles and zeros", "in conjugate pairs")?;

        let lag = |roots: &[Complex<T>]| roots.iter().map(|root| -root.inv().re).sum::<T>();
        let delay = lag(poles) - lag(zeros);
        let gain = |frequency: T| {
            let factor = |root: &Complex<T>| Complex::from(T::ONE) - Complex::new(T::ZERO, T::TAU * frequency) / root;
            let gain = poles.iter().fold(cis(frequency * delay), |gain, pole| gain * factor(pole).inv());
            zeros.iter().fold(gain, |gain, zero| gain * factor(zero))
        };
        Filter { gain: &gain, top: T::of(TOP) }.tabulate(buffer)
    }
}
