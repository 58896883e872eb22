//! The Gegenbauer coefficients of a long series in O(N), by integrating through the complex plane.
//!
//! A Fourier or Chebyshev series is the real part of a power series in some ζ, with |ζ| < 1 above the piece. So the
//! integral may follow the arc z = tanh(s + iα), on which nothing oscillates and the weight is sech^(2λ + 1)(s + iα). The
//! trapezoidal rule in s then converges exponentially, at a rate that does not depend on N.

use super::pieces::Family;
use crate::real::cis;
use crate::slices::{at, tail};
use crate::transform::{Basis, Series, packed};
use crate::{Complex, Real};

/// Beyond this λ the rounding errors of the weight's logarithm would show.
const MOST_LAMBDA: f64 = 32.0;
/// The integrand grows by up to this many e-folds within α of the arc, which the step must make up for.
const GROWTH: f64 = 12.0;
/// A node on the arc costs about as much as this many on the piece.
const NODE_COST: f64 = 2.0;

/// The arc and the rule on it, for one λ and degree.
pub(super) struct Contour<T> {
    lambda: T,
    alpha: T,
    step: T,
    /// The nodes to each side of the middle one.
    reach: i32,
}

fn exp<T: Real>(z: Complex<T>) -> Complex<T> {
    cis(z.im / T::TAU) * z.re.exp()
}

fn ln<T: Real>(z: Complex<T>) -> Complex<T> {
    Complex::new(T::of(0.5) * z.norm_sqr().max(T::MIN_POSITIVE).ln(), z.im.atan2(z.re))
}

impl<T: Real> Contour<T> {
    /// None unless the `series` has a power series, and the arc is cheaper than so many `nodes` on the piece. `growth`
    /// is the top polynomial's value at the piece's ends.
    pub(super) fn new(series: &Series<'_, T>, (lambda, degree): (T, usize), growth: T, nodes: usize) -> Option<Self> {
        let digits = -T::EPSILON.ln();
        // The weight and the polynomials grow off the real axis, and with them the rounding errors.
        let alpha = T::ONE / (lambda.sqrt() + T::of(0.5) * T::of_usize(degree) + T::of(2.0));
        let step = T::TAU * alpha / (digits + T::of(GROWTH));
        let reach = ((digits + growth.ln()) / (lambda + lambda + T::ONE) + T::ONE) / step;
        let suits = series.basis != Some(Basis::Legendre) && !series.domain.is_mapped() && lambda <= T::of(MOST_LAMBDA);
        (suits && T::of(2.0 * NODE_COST) * reach < T::of_usize(nodes)).then(|| Self {
            lambda,
            alpha,
            step,
            reach: reach.to_i32(),
        })
    }

    /// Sets `weights` to the first coefficients of the `series` on a piece.
    pub(super) fn project(&self, series: &Series<'_, T>, [start, end]: [T; 2], weights: &mut [T]) {
        let (family, one) = (Family::new(self.lambda, weights.len().saturating_sub(1)), Complex::from(T::ONE));
        let (power, mut total) = (self.lambda + self.lambda + T::ONE, T::ZERO);
        weights.fill(T::ZERO);
        for node in -self.reach..self.reach + 1 {
            // The left half is the mirror image of the right.
            let t = Complex::new(T::of_i32(node.wrapping_abs()) * self.step, self.alpha);
            let decay = exp(-(t + t));
            let (z, density) = ((one - decay) / (one + decay), exp((-t - ln((one + decay) * T::of(0.5))) * power));
            let (z, density) = if node < 0 { (-z.conj(), density.conj()) } else { (z, density) };
            let term = density * continued(series, (z + one) * (T::of(0.5) * (end - start)) + start);
            weights.iter_mut().zip(family.complex_values(z)).for_each(|(weight, value)| *weight += (term * value).re);
            total += density.re;
        }
        weights.iter_mut().for_each(|weight| *weight /= total);
    }
}

/// The function whose real part on the axis is the `series`, at a `position` above it.
fn continued<T: Real>(series: &Series<'_, T>, position: Complex<T>) -> Complex<T> {
    let (modes, one, i) = (series.modes, Complex::from(T::ONE), Complex::new(T::ZERO, T::ONE));
    let sum = match series.period() {
        Some(period) => {
            let (zeta, (real, imaginary)) =
                (cis(position.re / period) * (-T::TAU * position.im / period).exp(), packed::halves(modes));
            let nyquist = Complex::from(T::of(0.5) * packed::mode(modes, modes.len().div_ceil(2)).re);
            let pairs = real.iter().zip(imaginary).rev();
            pairs.fold(nyquist, |sum, (&re, &im)| sum * zeta + Complex::new(re, im)) * (zeta + zeta)
        }
        None => {
            let xi = (position - series.ends()[0]) / series.domain.half() - one;
            // Rounding may carry a node past an end, onto the root's cut.
            let xi = Complex::new(xi.re.max(-T::ONE).min(T::ONE), xi.im);
            let zeta = xi - i * exp(ln((one - xi) * (one + xi)) * T::of(0.5));
            tail(modes, 1).iter().rev().fold(Complex::from(T::ZERO), |sum, &mode| (sum + mode) * zeta)
        }
    };
    sum + at(modes, 0)
}

#[cfg(test)]
mod tests {
    use super::super::projection::{Samples, growth};
    use super::*;
    use crate::transform::Domain;

    /// The largest difference from the rule on the piece in `f64`, in rounding errors, for the modes of a few jumps.
    fn error<T: Real>(periodic: bool, span: [f64; 2], lambda: f64, degree: usize) -> f64 {
        fn series<T: Real>(periodic: bool, modes: &[T]) -> Series<'_, T> {
            let interval = Series::polynomial(Basis::Chebyshev, modes).domain(Domain::new(T::ZERO, T::of(200.0)));
            if periodic { Series::packed(modes) } else { interval }
        }
        let wide: [f64; 200] = core::array::from_fn(|k| libm::cos(0.7 * k as f64) / (k % 101 + 1) as f64);
        let (narrow, mut memory, mut expected) = (wide.map(T::of), [0.0; 600], [0.0; 33]);
        // A large degree buys more nodes, and an even power of the sine makes the rule exact.
        Samples::new(&series(periodic, &wide), span, (lambda, 200), &mut memory)
            .project(lambda, &mut expected[..=degree]);
        let (series, choice, mut weights) = (series(periodic, &narrow), (T::of(lambda), degree), [T::ZERO; 33]);
        let contour = Contour::new(&series, choice, growth(choice.0, degree).unwrap(), usize::MAX).unwrap();
        contour.project(&series, span.map(T::of), &mut weights[..=degree]);
        let errors = weights.iter().zip(expected).map(|(weight, expected)| (weight.to_f64() - expected).abs());
        errors.fold(0.0, f64::max) / T::EPSILON.to_f64()
    }

    #[test]
    fn the_arc_gives_the_integral_along_the_piece() {
        for (periodic, span) in
            [(true, [150.0, 290.0]), (true, [0.0, 200.0]), (false, [0.0, 120.0]), (false, [40.0, 200.0])]
        {
            for (lambda, degree) in [(1.0, 0), (1.0, 12), (4.0, 4), (8.0, 6), (32.0, 3)] {
                let errors =
                    [error::<f32>(periodic, span, lambda, degree), error::<f64>(periodic, span, lambda, degree)];
                assert!(errors.iter().all(|&error| error < 30.0), "{periodic} {span:?} {lambda} {degree}: {errors:?}");
            }
            assert!(error::<f64>(periodic, span, 2.0, 32) < 30.0 && error::<f64>(periodic, span, 16.0, 16) < 30.0);
        }
    }
}
