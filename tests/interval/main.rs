//! Polynomial bases, and reconstruction on an interval.

#![cfg(feature = "std")]

#[path = "../../examples/support/signals.rs"]
mod signals;

mod bases;
mod edges;
mod pieces;

use std::f64::consts::PI;

use ungibbs::transform::Basis;

const BASES: [Basis; 2] = [Basis::Chebyshev, Basis::Legendre];
const JUMPS: [f64; 2] = [-0.37, 0.52];

/// Analytic between the `JUMPS`.
fn broken(x: f64) -> f64 {
    if x < JUMPS[0] {
        (2.0 * x).cos() + 1.0
    } else if x < JUMPS[1] {
        (3.0 * x).sin() * 0.5
    } else {
        -x.exp() * 0.4
    }
}

/// The first modes of [`broken`], by Boole's rule in the angle.
fn broken_modes(basis: Basis, len: usize) -> Vec<f64> {
    const STEPS: usize = 4096;
    let (mut modes, angles) = (vec![0.0; len], [0.0, JUMPS[1].acos(), JUMPS[0].acos(), PI]);
    for pair in angles.windows(2) {
        let width = (pair[1] - pair[0]) / STEPS as f64;
        for step in 0..=STEPS {
            let (angle, boole) = (
                pair[0] + width * step as f64,
                if step % STEPS == 0 { 7.0 } else { [14.0, 32.0, 12.0, 32.0][step % 4] },
            );
            let inside = angle.clamp(pair[0] + 1e-14, pair[1] - 1e-14).cos();
            let (weight, mut before, mut now) = (broken(inside) * boole * width * 2.0 / 45.0, 0.0, 1.0);
            for (k, mode) in (0..).map(f64::from).zip(&mut modes) {
                *mode += weight
                    * if basis == Basis::Legendre {
                        now * angle.sin() * (k + 0.5)
                    } else {
                        (k * angle).cos() * (1.0 + k.min(1.0)) / PI
                    };
                (before, now) = (now, ((2.0 * k + 1.0) * angle.cos() * now - k * before) / (k + 1.0));
            }
        }
    }
    modes
}

/// The largest error against [`broken`] on a fine grid, up to the ends and to 0.001 from the jumps.
fn error(function: impl Fn(f64) -> f64) -> f64 {
    let grid =
        (0..=200).map(|i| f64::from(i) / 100.0 - 1.0).filter(|x| JUMPS.iter().all(|jump| (x - jump).abs() > 1e-3));
    grid.chain(JUMPS.iter().flat_map(|jump| [jump - 1e-3, jump + 1e-3]))
        .map(|x| (function(x) - broken(x)).abs())
        .fold(0.0, |a, b| if b <= a { a } else { b })
}
