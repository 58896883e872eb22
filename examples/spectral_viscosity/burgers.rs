//! The test problem of Guo, Ma and Tadmor (2001): Burgers' equation on the period [−1, 1], up to t = 1.

use std::f64::consts::PI;

/// Midpoints on each side of the shock: about 30 to a wave of the ringing at degree 160.
const MIDPOINTS: u32 = 2000;
/// Errors are measured this far from the shock and beyond.
const MARGIN: f64 = 0.2;

pub fn initial(x: f64) -> f64 {
    1.0 + 0.5 * (PI * x).sin()
}

/// The entropy solution at t = 1, which jumps from 1.5 to 0.5 at x = 0.
pub fn exact(x: f64) -> f64 {
    // In the frame of the mean flow, the characteristic from s has reached s + ½ sin πs, which rises up to s = 0.7.
    let y = if x < 0.0 { x + 1.0 } else { x - 1.0 };
    let (foot, _) = (0..f64::MANTISSA_DIGITS).fold((0.0, 0.7), |(low, high), _| {
        let s = 0.5 * (low + high);
        if s + 0.5 * (PI * s).sin() < y.abs() { (s, high) } else { (low, s) }
    });
    initial(foot.copysign(y))
}

/// The points at which [`error`] wants values, from left to right.
pub fn away_from_the_shock() -> Vec<f64> {
    let right = (0..MIDPOINTS).map(|i| MARGIN + (1.0 - MARGIN) * (f64::from(i) + 0.5) / f64::from(MIDPOINTS));
    right.clone().rev().map(|x| -x).chain(right).collect()
}

/// The measure of Table 4.1: the integral of |error| over |x| ≥ 0.2.
pub fn error(values: &[f64]) -> f64 {
    let sum: f64 = away_from_the_shock().into_iter().zip(values).map(|(x, value)| (value - exact(x)).abs()).sum();
    sum * (1.0 - MARGIN) / f64::from(MIDPOINTS)
}
