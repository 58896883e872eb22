//! The closed forms and the kernels of the local fit, against quadrature and against their formulas.

use core::f64::consts::PI;

use super::ideal::{ORDERS, Ringing};
use super::scan::Scan;
use crate::edge::Bounds;
use crate::edge::level::Noise;

/// Sₖ(t) less the unfiltered tᵏ/k!, for k = `order`. Simpson's rule gives Si, and integration by parts the rest.
fn ringing(order: usize, t: f64) -> f64 {
    const STEPS: usize = 4000;
    let sinc = |x: f64| if x == 0.0 { 1.0 } else { libm::sin(PI * x) / (PI * x) };
    let step = t / STEPS as f64;
    let simpson = |i: usize| sinc(i as f64 * step) + 4.0 * sinc((i as f64 + 0.5) * step) + sinc((i + 1) as f64 * step);
    let of_height = 0.5 + (0..STEPS).map(simpson).sum::<f64>() * step / 6.0 - f64::from(t > 0.0);
    let of_slope = t * of_height + libm::cos(PI * t) / (PI * PI);
    let of_curvature = (t * of_slope + libm::sin(PI * t) / (PI * PI * PI)) / 2.0;
    let of_third = (t * of_curvature - libm::cos(PI * t) / (PI * PI * PI * PI)) / 3.0;
    [of_height, of_slope, of_curvature, of_third][order]
}

#[test]
fn the_envelopes_give_the_ringing_of_each_derivative() {
    for order in 0..ORDERS {
        for nearest_time in [-0.5, -0.31, -0.02, 0.13, 0.44] {
            let model = Ringing::new(core::array::from_fn(|k| f64::from(k == order)), nearest_time);
            for j in -20..=20_i32 {
                let t = nearest_time + f64::from(j);
                let sign = if j % 2 == 0 { 1.0 } else { -1.0 };
                let value = sign * model.envelope.at(t) + if j == 0 { model.nearest } else { 0.0 };
                assert!((value - ringing(order, t)).abs() < 2e-4, "order {order} at {t}");
            }
        }
    }
}

#[test]
fn the_scan_places_an_ideal_jump() {
    for position in [20.0, 20.2, 20.5, 20.9] {
        let step = |t: f64| ringing(0, t) + f64::from(t > 0.0);
        let samples: [f64; 64] = core::array::from_fn(|j| step(j as f64 - position));
        let found = Scan::new(&samples, 0).next(1.0).unwrap();
        let error = f64::from(found.gap) + found.offset - position;
        assert!(error.abs() < 0.05 && (found.height - 1.0).abs() < 0.05, "{position}: {error}, {}", found.height);
    }
}

#[test]
fn the_scan_is_blind_to_a_parabola_and_to_a_zigzag_that_grows_evenly() {
    let samples: [f64; 64] = core::array::from_fn(|j| (j * j) as f64 + if j % 2 == 0 { j as f64 } else { -(j as f64) });
    assert!(Scan::new(&samples, 0).next(1e-9).is_none());
}

#[test]
fn the_noise_is_measured_under_ringing() {
    let mut state = 1_u32;
    let mut uniform = || {
        state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        f64::from(state >> 8) / f64::from(1 << 24) - 0.5
    };
    // Twelve uniform deviates add up to one of variance 1.
    let samples: [f64; 1024] = core::array::from_fn(|j| {
        let t = j as f64 - 500.3;
        libm::cos(PI * t) / (PI * PI * t) + f64::from(t > 0.0) + 1e-4 * (0..12).map(|_| uniform()).sum::<f64>()
    });
    let deviation = Noise::of(&samples, Bounds::of(&samples)).deviation;
    assert!((0.75e-4..1.3e-4).contains(&deviation), "{deviation}");
}
