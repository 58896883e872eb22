//! The coefficients of an interpolant give back the nodes and the values that it was made from.

use ungibbs::transform::Basis;

use crate::interpolant::{Warp, recover};
use crate::source::Nodes;

const LEN: usize = 60;

fn function(x: f64) -> f64 {
    (5.0 * x).sin() + if x > 0.3 { 0.5 } else { 0.0 }
}

/// By the rule's own quadrature, under which the polynomials are orthogonal.
fn modes(Nodes { basis, gauss }: Nodes) -> Vec<f64> {
    let (mut nodes, mut weights) = ([0.0; LEN], [0.0; LEN]);
    if gauss { basis.gauss(&mut nodes, &mut weights) } else { basis.lobatto(&mut nodes, &mut weights) }.unwrap();
    let integral =
        |term: &dyn Fn(f64) -> f64| nodes.iter().zip(weights).map(|(&x, weight)| term(x) * weight).sum::<f64>();
    let mode = |k: usize| {
        let polynomial = |x: f64| basis.evaluate(&[vec![0.0; k], vec![1.0]].concat(), x).unwrap();
        integral(&|x| function(x) * polynomial(x)) / integral(&|x| polynomial(x).powi(2))
    };
    (0..LEN).map(mode).collect()
}

#[test]
fn the_nodes_of_an_interpolant_are_recognised() {
    for (basis, gauss) in
        [Basis::Chebyshev, Basis::Legendre].into_iter().flat_map(|basis| [(basis, false), (basis, true)])
    {
        let (nodes, values) = recover(basis, &modes(Nodes { basis, gauss })).unwrap();
        assert_eq!(nodes.gauss, gauss);
        assert!(
            nodes.positions(LEN).unwrap().into_iter().zip(values).all(|(x, value)| (value - function(x)).abs() < 1e-11)
        );
    }
}

#[test]
fn the_warp_takes_lobatto_nodes_to_gauss_nodes_and_extends_to_the_ends() {
    for basis in [Basis::Chebyshev, Basis::Legendre] {
        let warp = Warp::new(Nodes { basis, gauss: true }, LEN).unwrap();
        let lobatto = Nodes { basis: Basis::Chebyshev, gauss: false }.positions(LEN).unwrap();
        let gauss = Nodes { basis, gauss: true }.positions(LEN).unwrap();
        assert!(lobatto.into_iter().zip(gauss).all(|(from, to)| (warp.back(from) - to).abs() < 1e-12));
        for x in [-1.0, -0.9999, -0.4, 0.77, 1.0] {
            assert!((warp.evaluate(x, |warped| Ok(3.0 * warp.back(warped))).unwrap() - 3.0 * x).abs() < 1e-9);
        }
    }
}
