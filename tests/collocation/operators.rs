//! The viscosity operators against their definitions.

use std::f64::consts::TAU;

use ungibbs::transform::FourierSeries;
use ungibbs::viscosity::{Form, FourierViscosity, LegendreViscosity, Profile};
use ungibbs::{Complex, Error};

const THRESHOLD: f64 = 2.5;
const PROFILES: [Profile; 5] = [Profile::Smooth, Profile::Linear, Profile::Quadratic, Profile::Quartic, Profile::Step];

fn coefficient(profile: Profile, k: usize, top: usize) -> f64 {
    let (k, top, m) = (k as f64, top as f64, THRESHOLD);
    match profile {
        _ if k <= m => 0.0,
        Profile::Smooth => (-((k - top) / (k - m)).powi(2)).exp(),
        Profile::Linear => (k - m) / (top - m),
        Profile::Quadratic => 1.0 - (m / k).powi(2),
        Profile::Quartic => 1.0 - (m / k).powi(4),
        _ => 1.0,
    }
}

/// (L_k′, L_l′) by eq. 2.17, or (Q L_k′, L_l′) from L_k′ = Σ (2j + 1) L_j.
fn entry(form: Form, q: impl Fn(usize) -> f64, k: usize, l: usize) -> f64 {
    let low = k.min(l);
    match form {
        _ if (k + l) % 2 == 1 => 0.0,
        Form::Solution => q(k) * q(l) * (low * (low + 1)) as f64,
        _ => (0..low).filter(|j| (j + k) % 2 == 1).map(|j| q(j) * (4 * j + 2) as f64).sum(),
    }
}

#[test]
fn legendre_viscosity_is_the_dense_matrix() {
    for (len, form) in [1, 2, 5, 40, 41].into_iter().flat_map(|len| [(len, Form::Solution), (len, Form::Derivative)]) {
        for profile in PROFILES {
            let modes: Vec<f64> = (0..len).map(|k| ((k * k + 1) as f64).sin()).collect();
            let narrow: Vec<f32> = modes.iter().map(|&mode| mode as f32).collect();
            let (mut rate, mut narrow_rate) = (vec![f64::NAN; len], vec![f32::NAN; len]);
            let viscosity = LegendreViscosity::new().form(form).profile(profile).threshold(THRESHOLD);
            viscosity.amplitude(0.25).apply(&modes, &mut rate).unwrap();
            let viscosity = LegendreViscosity::new().form(form).profile(profile).threshold(THRESHOLD as f32);
            viscosity.amplitude(0.25).apply(&narrow, &mut narrow_rate).unwrap();
            for k in 0..len {
                let gamma = if k + 1 == len { k as f64 / 2.0 } else { k as f64 + 0.5 };
                let q = |j| coefficient(profile, j, len - 1);
                let expected = -0.25 * gamma * (0..len).map(|l| entry(form, q, k, l) * modes[l]).sum::<f64>();
                let size = (len as f64).powi(3);
                assert!((rate[k] - expected).abs() <= 2.0 * f64::EPSILON * size, "{form:?} {profile:?} {len} {k}");
                assert!((f64::from(narrow_rate[k]) - expected).abs() <= 2.0 * f64::from(f32::EPSILON) * size);
            }
        }
    }
}

#[test]
fn legendre_defaults_are_the_papers() {
    let (modes, mut default, mut explicit) = ([1.0; 17], [0.0; 17], [0.0; 17]);
    LegendreViscosity::new().apply(&modes, &mut default).unwrap();
    LegendreViscosity::new().amplitude(1.0 / 16.0).threshold(2.0).apply(&modes, &mut explicit).unwrap();
    assert_eq!(default, explicit);
}

#[test]
fn fourier_viscosity_multiplies_each_mode() {
    fn check<const N: usize>() {
        let (mut series, mut rate) = (FourierSeries::<f64, N>::new(), FourierSeries::<f64, N>::new());
        series.set_modes(&vec![Complex::new(1.0, -2.0); N / 2 + 1]).unwrap();
        for (profile, order) in PROFILES.into_iter().zip([1, 1, 2, 3, 8]) {
            let viscosity = FourierViscosity::hyper(order).profile(profile).threshold(THRESHOLD).amplitude(0.1);
            viscosity.apply(&series, 3.0, &mut rate).unwrap();
            for k in 0..=N / 2 {
                let beyond_second = (k as f64 / (N / 2).max(1) as f64).powi(2 * order as i32 - 2);
                let decay = 0.1 * (TAU * k as f64 / 3.0).powi(2) * beyond_second * coefficient(profile, k, N / 2);
                assert!((rate.mode(k) + series.mode(k) * decay).l1_norm() < 1e-13);
            }
        }
    }
    check::<1>();
    check::<15>();
    check::<16>();
}

#[test]
fn refusals_leave_the_output_alone() {
    let (viscosity, mut rate) = (LegendreViscosity::new(), [7.0_f32; 3]);
    assert_eq!(viscosity.apply(&[], &mut []), Err(Error::Empty));
    assert!(matches!(viscosity.apply(&[0.0; 4], &mut rate), Err(Error::WrongLength { .. })));
    assert!(matches!(viscosity.apply(&[0.0, f32::NAN, 0.0], &mut rate), Err(Error::NotANumber { index: 1, .. })));
    assert_eq!(viscosity.apply(&[f32::MAX; 3], &mut rate), Err(Error::Overflow));
    assert_eq!(viscosity.amplitude(f32::MAX).apply(&[1.0; 3], &mut rate), Err(Error::Overflow));
    for bad in [viscosity.amplitude(-1.0), viscosity.amplitude(f32::NAN), viscosity.threshold(f32::INFINITY)] {
        assert!(matches!(bad.apply(&[1.0; 3], &mut rate), Err(Error::Parameter { .. })));
    }
    assert_eq!(rate, [7.0; 3]);

    let (series, mut rate) = (FourierSeries::<f32, 8>::new(), FourierSeries::<f32, 8>::new());
    rate.set_mode(1, Complex::new(7.0, 7.0)).unwrap();
    let before = rate.clone();
    assert!(matches!(FourierViscosity::hyper(0).apply(&series, 1.0, &mut rate), Err(Error::Parameter { .. })));
    assert!(matches!(FourierViscosity::new().apply(&series, 0.0, &mut rate), Err(Error::Parameter { .. })));
    assert_eq!(FourierViscosity::new().amplitude(f32::MAX).apply(&series, 1.0, &mut rate), Err(Error::Overflow));
    assert!(FourierViscosity::new().apply(&FourierSeries::<f32, 9>::new(), 1.0, &mut rate).is_err());
    assert_eq!(rate, before);
}
