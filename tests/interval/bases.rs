//! Quadrature, transforms and derivatives.

use std::f64::consts::PI;

use ungibbs::transform::{Basis, Chebyshev, Domain, Legendre};
use ungibbs::{Error, Real, heap};

use crate::BASES;

/// A rule of `len` nodes integrates T_m, whose integrals are known, up to its degree and not beyond.
fn check_rules<T: Real>(len: usize) {
    let (mut nodes, mut weights) = (vec![T::ZERO; len], vec![T::ZERO; len]);
    for (basis, lobatto) in BASES.into_iter().flat_map(|basis| [(basis, false), (basis, true)]) {
        if lobatto { basis.lobatto(&mut nodes, &mut weights) } else { basis.gauss(&mut nodes, &mut weights) }.unwrap();
        assert!(nodes.is_sorted());
        let error = |m: usize| {
            let sum: f64 =
                nodes.iter().zip(&weights).map(|(x, w)| w.to_f64() * (m as f64 * x.to_f64().acos()).cos()).sum();
            let exact = if basis == Basis::Chebyshev {
                PI * f64::from(m == 0)
            } else if m % 2 == 0 {
                2.0 / (1.0 - (m * m) as f64)
            } else {
                0.0
            };
            (sum - exact).abs()
        };
        let degree = 2 * len - if lobatto { 3 } else { 1 };
        // A node is rounded, and T_m has slopes of m and more.
        let rounding = 6.0 * len as f64 * T::EPSILON.to_f64();
        assert!((0..=degree).all(|m| error(m) < rounding), "{basis:?} {lobatto} {len}");
        assert!(error(degree + 1) > 0.5);
    }
}

#[test]
fn quadrature_is_exact_up_to_its_degree() {
    (2..20).chain([64, 127, 128]).for_each(check_rules::<f32>);
    (2..20).chain([128, 511, 512]).for_each(check_rules::<f64>);
}

/// A transform in any of its forms.
type Transform<'a, T> = &'a mut dyn FnMut(usize, &[T], &mut [T]) -> Result<(), Error>;

/// Modes against the direct sum, the round trip, and the derivative of x^(N-1), in which a rounded
/// node moves a value by Nε, and differentiation multiplies that by N².
fn check_transform<T: Real>(basis: Basis, nodes: &[T], run: Transform<'_, T>) {
    let (len, epsilon) = (nodes.len(), T::EPSILON.to_f64());
    let (n, modes) = (len as f64, (0..len).map(|k| T::of((k as f64 * 1.7).sin() / (k + 1) as f64)).collect::<Vec<T>>());
    let wide: Vec<f64> = modes.iter().map(|mode| mode.to_f64()).collect();
    let (mut values, mut back) = (vec![T::ZERO; len], vec![T::ZERO; len]);
    run(0, &modes, &mut values).unwrap();
    assert!(
        nodes
            .iter()
            .zip(&values)
            .all(|(x, value)| (basis.evaluate(&wide, x.to_f64()).unwrap() - value.to_f64()).abs() < 4.0 * n * epsilon)
    );
    run(1, &values, &mut back).unwrap();
    assert!(
        back.iter().zip(&wide).all(|(back, mode)| (back.to_f64() - mode).abs() < 4.0 * n * epsilon),
        "{basis:?} {len}"
    );
    let power: Vec<T> = nodes.iter().map(|x| T::of(x.to_f64().powi(len as i32 - 1))).collect();
    run(2, &power, &mut back).unwrap();
    let exact = |x: &T| (n - 1.0) * x.to_f64().powi(len as i32 - 2);
    assert!(
        nodes.iter().zip(&back).all(|(x, slope)| (slope.to_f64() - exact(x)).abs() < (8.0 + n) * n * n * epsilon),
        "{basis:?} {len}"
    );
}

fn check_transforms<T: Real>(len: usize) {
    macro_rules! check {
        ($basis:expr, $transform:expr) => {{
            let mut transform = $transform;
            let nodes: Vec<T> = transform.nodes().collect();
            check_transform($basis, &nodes, &mut |job, from, to| match job {
                0 => transform.inverse(from, to),
                1 => transform.forward(from, to),
                _ => transform.differentiate(from, &Domain::STANDARD, to),
            });
        }};
    }
    check!(Basis::Chebyshev, heap::Chebyshev::new(len).unwrap());
    check!(Basis::Legendre, heap::Legendre::new(len).unwrap());
    check!(Basis::Legendre, heap::Legendre::new(len).unwrap().on_gauss_nodes());
}

#[test]
fn transforms_and_derivatives_are_right_to_their_conditioning() {
    (2..20).chain([33, 128]).for_each(check_transforms::<f32>);
    (2..20).chain([98, 257, 512]).for_each(check_transforms::<f64>);
}

#[test]
fn clenshaw_sums_the_known_polynomials() {
    let x = 0.3_f64;
    assert!(
        (Basis::Legendre.evaluate(&[0.0, 0.0, 0.0, 0.0, 1.0], x).unwrap()
            - (35.0 * x.powi(4) - 30.0 * x * x + 3.0) / 8.0)
            .abs()
            < 1e-15
    );
    assert!(
        (Basis::Chebyshev.evaluate(&[2.0, 0.0, 0.0, 0.0, 0.0, 1.0], x).unwrap() - 2.0 - (5.0 * x.acos()).cos()).abs()
            < 1e-15
    );
}

#[test]
fn derivatives_follow_a_mapped_interval() {
    let (mut chebyshev, domain, mut slopes) =
        (Chebyshev::<f64, 129>::new(), Domain::new(1.0, 4.0).mapped(0.9), [0.0; 129]);
    let places: Vec<f64> = chebyshev.nodes().map(|xi| domain.position(xi).unwrap()).collect();
    assert!((places[40] - 2.5 - 1.5 * (-0.9 * (PI * 40.0 / 128.0).cos()).asin() / 0.9_f64.asin()).abs() < 1e-14);
    chebyshev.differentiate(&places.iter().map(|x| (3.0 * x).sin()).collect::<Vec<_>>(), &domain, &mut slopes).unwrap();
    assert!(places.iter().zip(slopes).all(|(x, slope)| (slope - 3.0 * (3.0 * x).cos()).abs() < 1e-11));
}

#[test]
fn bad_input_is_refused_and_the_output_is_untouched() {
    let (mut legendre, mut output) = (Legendre::<f32, 4>::new(), [7.0; 4]);
    assert!(matches!(
        legendre.forward(&[0.0, f32::NAN, 0.0, 0.0], &mut output),
        Err(Error::NotANumber { index: 1, .. })
    ));
    assert!(matches!(legendre.inverse(&[0.0; 3], &mut output), Err(Error::WrongLength { .. })));
    assert_eq!(legendre.forward(&[f32::MAX; 4], &mut output), Err(Error::Overflow));
    for domain in [Domain::new(1.0, 1.0), Domain::new(0.0, f32::NAN), Domain::STANDARD.mapped(1.0)] {
        assert!(matches!(legendre.differentiate(&[0.0; 4], &domain, &mut output), Err(Error::Parameter { .. })));
    }
    assert_eq!(output, [7.0; 4]);
}
