//! A test signal on an interval.

/// Writes the Chebyshev modes of unit steps at x = −1/2 and 0, but for their mean: 2 (sin(2πk/3) + sin(πk/2))/(πk).
pub fn step_modes(modes: &mut [f32]) {
    for (k, mode) in modes.iter_mut().enumerate().skip(1) {
        *mode = ([0.0, 0.866_025_4, -0.866_025_4][k % 3] + [0.0, 1.0, 0.0, -1.0][k % 4]) * core::f32::consts::FRAC_2_PI
            / k as f32;
    }
}
