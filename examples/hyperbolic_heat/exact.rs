//! The exact temperatures of Sarra's two examples, before any reflection from x = 1.
//!
//! Both come from the telegraph equation's Green function. Each piece between two fronts has an analytic formula that
//! goes on past them, so a reconstruction whose edge is slightly off can be held to its own side.

/// The width d of example 2's pulse.
pub const PULSE: f64 = 0.05;
/// Terms of the Bessel series. For |r| ≤ 1 the next is below 1e-24.
const TERMS: u32 = 12;
/// Simpson panels. The integrands vary on a scale of 1, which leaves an error of 1e-11.
const PANELS: u32 = 64;

/// I₀(r) for `order` 0, and 2 I₁(r)/r for `order` 1, from r², which may be negative.
fn bessel(order: u32, square: f64) -> f64 {
    (1..=TERMS).rev().fold(1.0, |tail, k| 1.0 + tail * square / f64::from(4 * k * (k + order)))
}

fn integral(from: f64, to: f64, f: impl Fn(f64) -> f64) -> f64 {
    let width = (to - from) / f64::from(PANELS);
    let panel = |left: f64| f(left) + 4.0 * f(left + width / 2.0) + f(left + width);
    (0..PANELS).map(|i| panel(from + width * f64::from(i))).sum::<f64>() * width / 6.0
}

/// Example 1, a heat flux of 1 into x = 0. Piece 0 lies behind the front at x = t, and piece 1 ahead of it.
pub fn heated_wall(piece: usize, x: f64, t: f64) -> f64 {
    let wave = |s: f64| (-s).exp() * bessel(0, s * s - x * x);
    if piece == 0 { wave(t) + 2.0 * integral(x, t, wave) } else { 0.0 }
}

/// Example 2, a pulse released in x ≤ d, for t > d. Pieces 0, 1 and 2 are divided by the fronts at t − d and t + d.
pub fn pulse(piece: usize, x: f64, t: f64) -> f64 {
    let wake = |y: f64| bessel(0, t * t - y * y) + t / 2.0 * bessel(1, t * t - y * y);
    let sum = match piece {
        0 => integral(x - PULSE, x + PULSE, wake),
        1 => 1.0 + integral(x - PULSE, t, wake),
        _ => 0.0,
    };
    (-t).exp() / (4.0 * PULSE) * sum
}
