//! Step responses of filters that are known: from taps, from poles and zeros, and from a measured step.

use super::shape::{PAD, trim};
use super::{LARGEST_VALUE, MAX_TABLE, StepResponse};
use crate::instrument::tuning::{LARGEST_UNCERTAINTY, LEAST_TAIL, SETTLED, SPLINE_ERROR};
use crate::real::cis;
use crate::slices::{MAX_LEN, check_finite, check_range, clipped_mut};
use crate::{Complex, Error, Real};

/// The shortest buffer for a table.
const MIN_BUFFER: usize = 2 * LEAST_TAIL + 20;
/// The highest frequency that a table is made from, in cycles a sample. The splines keep under 2% of what lies above.
const TOP: f64 = 1.5;
/// A phasor is turned step by step for this many steps, each of which adds a rounding error.
const RUN: usize = 128;

/// A filter whose `gain` at a frequency in cycles a sample is 1 at 0, has no delay there, and is zero above `top`.
struct Filter<'a, T> {
    gain: &'a dyn Fn(T) -> Complex<T>,
    top: T,
}

fn sinc<T: Real>(x: T) -> T {
    cis(x * T::of(0.5)).im / (T::PI * x)
}

/// One of the waves that add up to the coefficients of a table, less a half.
struct Wave<T> {
    /// Its turns from one coefficient to the next, and exp(2πi `turns`).
    turns: T,
    step: Complex<T>,
    size: Complex<T>,
}

impl<T: Real> Wave<T> {
    /// Adds it to `sums`, which start `first` coefficients after the edge.
    fn add_to(&self, sums: &mut [T], first: i32) {
        for (index, run) in sums.chunks_mut(RUN).enumerate() {
            let mut value = self.size * cis(self.turns * T::of_i32(first + (index * RUN) as i32));
            let twice = self.step * self.step;
            let mut pairs = run.chunks_exact_mut(2);
            // One product of phasors serves two coefficients.
            for pair in &mut pairs {
                if let [even, odd] = pair {
                    *even += value.im;
                    *odd += (value * self.step).im;
                }
                value *= twice;
            }
            if let [last] = pairs.into_remainder() {
                *last += value.im;
            }
        }
    }
}

/// What a table would be like at its two ends.
struct Ends<T> {
    /// The largest error over four samples round its start; and there or round its end.
    start: T,
    cut: T,
    /// No coefficient is further from a half.
    bound: T,
}

impl<T: Real> Filter<'_, T> {
    /// The waves of the splines that are nearest to the step response, for a table of `len` coefficients. The step is a square
    /// wave that stays at each level for twice as long as the table is.
    fn waves(&self, len: usize) -> impl Iterator<Item = Wave<T>> {
        let period = T::of_usize(len);
        (0..(self.top.min(T::of(TOP)) * period + T::of(0.5)).to_index()).map(move |mode| {
            let order = T::of_usize(mode) + T::of(0.5);
            let turns = order / period * T::of(0.5);
            let half_step = cis(turns * T::of(0.5));
            let step = half_step * half_step;
            // The transform of a spline is sinc⁴. That of the splines' overlaps is this cubic in the cosine, over 630.
            let sinc = half_step.im / (T::PI * turns);
            let overlaps = ((step.re + T::of(60.0)) * step.re + T::of(297.0)) * step.re + T::of(272.0);
            let weight = (sinc * sinc) * (sinc * sinc) * T::of(630.0) / (overlaps * T::PI * order);
            Wave { turns, step, size: (self.gain)(turns + turns) * weight }
        })
    }

    /// The ends of a table of `len` coefficients that starts `lead_in` of them before the edge.
    fn ends(&self, len: usize, lead_in: i32) -> Ends<T> {
        let mut before = [T::of(0.5); 2 * PAD];
        let mut after = [T::of(-0.5); 2 * PAD];
        let mut bound = T::ZERO;
        for wave in self.waves(len) {
            wave.add_to(&mut before, -lead_in - PAD as i32 / 2);
            wave.add_to(&mut after, len as i32 - lead_in - PAD as i32);
            bound += wave.size.re.abs() + wave.size.im.abs();
        }
        let start = T::largest_magnitude(&before);
        Ends { start, cut: start.max(T::largest_magnitude(&after)), bound }
    }

    /// Whether no coefficient of that table is too large.
    fn is_modest(&self, len: usize, lead_in: i32) -> bool {
        (-lead_in..len as i32 - lead_in).step_by(RUN).all(|first| {
            let mut sums = [T::of(0.5); RUN];
            self.waves(len).for_each(|wave| wave.add_to(&mut sums, first));
            T::largest_magnitude(&sums) <= T::of(LARGEST_VALUE)
        })
    }

    fn tabulate<'a>(&self, buffer: &'a mut [T]) -> Result<StepResponse<'a, T>, Error> {
        check_range(buffer.len(), MIN_BUFFER, usize::MAX)?;
        let buffer = clipped_mut(buffer, 0, MAX_TABLE);
        let len = buffer.len();
        let longest = (len / 2).min(len - 2 * LEAST_TAIL) as i32;
        let mut lead_in = longest.min(16);
        let mut ends = self.ends(len, lead_in);
        while lead_in < longest && ends.start > T::of(SETTLED) {
            lead_in = longest.min(2 * lead_in);
            ends = self.ends(len, lead_in);
        }
        let settles = ends.cut < T::of(LARGEST_UNCERTAINTY);
        Error::require(settles, "the buffer for a step response", "long enough for it to settle")?;
        // The bound spares nearly every filter a look at each coefficient.
        let is_modest = ends.bound + T::of(0.5) < T::of(LARGEST_VALUE) || self.is_modest(len, lead_in);
        Error::require(is_modest, "the filter's step response", "within 4 times the step")?;

        buffer.fill(T::of(0.5));
        for wave in self.waves(len) {
            wave.add_to(buffer, -lead_in);
        }
        let kept = trim(buffer, T::of(SETTLED));
        let uncertainty = ends.cut.max(T::of(SPLINE_ERROR));
        let response = StepResponse::new(clipped_mut(buffer, kept.start, kept.end), uncertainty);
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
    let delay = taps.clone().zip(0..).map(|(tap, index)| tap * T::of_i32(index)).sum::<T>() / sum;
    let gain = |frequency: T| {
        let turns = frequency / rate;
        let step = cis(-turns);
        let mut phasor = step;
        let mut gain = Complex::<T>::default();
        for (index, tap) in taps.clone().enumerate() {
            if index % RUN == 0 {
                phasor = cis(turns * (delay - T::of_usize(index)));
            }
            gain += phasor * tap;
            phasor *= step;
        }
        gain /= sum;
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
