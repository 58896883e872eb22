//! The Legendre viscosity matrix, applied and inverted in O(N).
//!
//! Mode j of the derivative of Σ v_l L_l is (2j + 1) t_{j+1}, with the tails t_k = v_k + v_{k+2} + ..., so both forms are
//!
//! V_k = γ_k p_k s_k,   s_k = s_{k−2} + d_k t_k,   t_k = t_{k+2} + p_k û_k.
//!
//! Eq. 2.16 of Guo, Ma and Tadmor (2001) has p_k = q_k and d_k = 4k − 2; eq. 3.10 has p_k = 1 and d_k = (4k − 2) q_{k−1}.

use core::mem::swap;

use super::Form;
use crate::Real;

/// γ_k = 1/‖L_k‖² in the Gauss-Lobatto inner product on `len` points.
pub(crate) fn inverse_norm<T: Real>(k: usize, len: usize) -> T {
    T::of(0.5) * T::of_usize(if k + 1 == len { k } else { 2 * k + 1 })
}

/// The matrix V for the coefficients q_k = `factor(k)`.
pub(crate) struct Stiffness<Q> {
    pub(super) form: Form,
    pub(super) factor: Q,
}

impl<T: Real, Q: Fn(usize) -> T> Stiffness<Q> {
    /// (p_k, d_k).
    fn terms(&self, k: usize) -> (T, T) {
        let Some(below) = k.checked_sub(1) else { return (T::ZERO, T::ZERO) };
        let increment = T::of_usize(4 * below + 2);
        match self.form {
            Form::Solution => ((self.factor)(k), increment),
            Form::Derivative => (T::ONE, increment * (self.factor)(below)),
        }
    }

    /// Replaces `modes` by `scale` V `modes`.
    pub(crate) fn multiply(&self, scale: T, modes: &mut [T]) {
        // Each pair holds the running sums of the two parities, and is swapped at every mode.
        let (mut tail, mut other) = (T::ZERO, T::ZERO);
        for (k, mode) in modes.iter_mut().enumerate().rev() {
            tail += self.terms(k).0 * *mode;
            *mode = tail;
            swap(&mut tail, &mut other);
        }
        let (len, mut sum, mut other) = (modes.len(), T::ZERO, T::ZERO);
        for (k, mode) in modes.iter_mut().enumerate() {
            let (p, d) = self.terms(k);
            sum += d * *mode;
            *mode = scale * (inverse_norm::<T>(k, len) * p * sum);
            swap(&mut sum, &mut other);
        }
    }

    /// Replaces `modes` by hV (1 + hV)⁻¹ `modes`, for h ≥ 0: the part that an implicit Euler step of length h removes.
    ///
    /// A sweep down finds a_k and b_k in t_k = a_k − b_k s_{k−2}, and a sweep up the s_k. No divisor is below 1.
    pub(crate) fn keep_stiff_part(&self, h: T, modes: &mut [T], scratch: &mut [T]) {
        let len = modes.len();
        let (mut line, mut other) = ((T::ZERO, T::ZERO), (T::ZERO, T::ZERO));
        for (k, (mode, slope)) in modes.iter_mut().zip(&mut *scratch).enumerate().rev() {
            let (p, d) = self.terms(k);
            let (a, b) = (line.0 + p * *mode, line.1 + h * inverse_norm(k, len) * p * p);
            let shrink = T::ONE / (T::ONE + b * d);
            line = (a * shrink, b * shrink);
            (*mode, *slope) = line;
            swap(&mut line, &mut other);
        }
        let (mut sum, mut other) = (T::ZERO, T::ZERO);
        for (k, (mode, &slope)) in modes.iter_mut().zip(&*scratch).enumerate() {
            let (p, d) = self.terms(k);
            sum += d * (*mode - slope * sum);
            *mode = h * inverse_norm(k, len) * p * sum;
            swap(&mut sum, &mut other);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_stiff_part_is_what_an_implicit_step_removes() {
        for form in [Form::Solution, Form::Derivative] {
            let matrix = Stiffness { form, factor: |k| if k > 2 { k as f64 / 20.0 } else { 0.0 } };
            let before: [f64; 21] = core::array::from_fn(|k| libm::sin((k * k) as f64));
            let mut removed = before;
            matrix.keep_stiff_part(0.01, &mut removed, &mut [f64::NAN; 21]);
            let mut after: [f64; 21] = core::array::from_fn(|k| before[k] - removed[k]);
            matrix.multiply(0.01, &mut after);
            assert!(after.iter().zip(removed).all(|(a, b)| (a - b).abs() < 1e-13));
        }
    }
}
