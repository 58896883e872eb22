//! Edge detection and deringing on an interval.

use ungibbs::dering::{Data, IntervalDering, IntervalOptions};
use ungibbs::edge::{Concentration, ConcentrationOptions, Factor};
use ungibbs::transform::{Basis, Domain, Series};
use ungibbs::{Edge, heap};

use crate::{BASES, JUMPS, broken, broken_modes, error};

#[track_caller]
fn assert_edges(edges: &[Edge<f64>], position: f64, height: f64) {
    let right = |(edge, jump): (&Edge<f64>, f64)| {
        (edge.position - jump).abs() < position
            && (edge.height - broken(jump + 1e-13) + broken(jump - 1e-13)).abs() < height
    };
    assert!(edges.len() == 2 && edges.iter().zip(JUMPS).all(right), "{edges:?}");
}

#[test]
fn concentration_places_edges_between_the_nodes() {
    let (usual, mut slots) = (ConcentrationOptions::new(), [Edge::default(); 8]);
    for basis in BASES {
        let modes = broken_modes(basis, 129);
        for options in [usual, usual.nonlinear(500.0, 4), usual.factor(Factor::Trigonometric).nonlinear(500.0, 4)] {
            // A cell is 0.02 wide.
            assert_edges(
                Concentration::<f64, 129>::new()
                    .detect(&Series::polynomial(basis, &modes), &options, &mut slots)
                    .unwrap()
                    .edges(),
                2e-3,
                0.08,
            );
        }
    }
}

fn modes_of<T: ungibbs::Real>(basis: Basis) -> IntervalOptions<T> {
    IntervalOptions::new(Data::BandLimited, basis)
}

#[test]
fn deringing_follows_a_mapped_domain() {
    let outward = |xi: f64| 5.0 + 3.0 * (0.9 * xi).asin() / 0.9_f64.asin();
    let (mut dering, domain) = (IntervalDering::<f64, 129>::new(), Domain::new(2.0, 8.0).mapped(0.9));
    for basis in BASES {
        let curve = dering.process_modes(&broken_modes(basis, 129), &modes_of(basis).domain(domain)).unwrap();
        let edges = curve.report().edges();
        assert!(
            edges.len() == 2 && edges.iter().zip(JUMPS).all(|(edge, xi)| (edge.position - outward(xi)).abs() < 1e-7)
        );
        assert!(error(|xi| curve.evaluate(outward(xi).clamp(2.0, 8.0)).unwrap()) < 1e-7);
        assert!(curve.evaluate(0.0).is_err());
    }
}

#[test]
fn deringing_keeps_to_a_work_limit() {
    let (mut dering, modes) = (IntervalDering::<f64, 129>::new(), broken_modes(Basis::Chebyshev, 129));
    let options = modes_of(Basis::Chebyshev);
    assert!(!dering.process_modes(&modes, &options).unwrap().report().cut_short());
    assert!(dering.process_modes(&modes, &options.work_limit(1)).unwrap().report().cut_short());
}

#[test]
fn deringing_restores_modes_in_both_bases_and_float_types() {
    let (mut wide, mut narrow) = (IntervalDering::<f64, 129>::new(), IntervalDering::<f32, 129>::new());
    for basis in BASES {
        let modes = broken_modes(basis, 129);
        let curve = wide.process_modes(&modes, &modes_of(basis)).unwrap();
        assert_edges(curve.report().edges(), 1e-8, 1e-7);
        assert!(error(|x| curve.evaluate(x).unwrap()) < 1e-7);

        let curve =
            narrow.process_modes(&modes.iter().map(|&mode| mode as f32).collect::<Vec<_>>(), &modes_of(basis)).unwrap();
        assert!(
            curve.report().edges().len() == 2 && error(|x| curve.evaluate(x as f32).unwrap().into()) < 1e-3,
            "{basis:?}"
        );
    }
}

#[test]
fn deringing_takes_values_at_the_nodes() {
    let (mut dering, mut nodes) = (heap::IntervalDering::new(129).unwrap(), [0.0; 129]);
    for basis in BASES {
        basis.lobatto(&mut nodes, &mut [0.0; 129]).unwrap();
        let modes = broken_modes(basis, 129);
        let curve =
            dering.process_values(&nodes.map(|x| basis.evaluate(&modes, x).unwrap()), &modes_of(basis)).unwrap();
        assert!(error(|x| curve.evaluate(x).unwrap()) < 1e-7);

        let curve = dering.process_values(&nodes.map(broken), &IntervalOptions::new(Data::Points, basis)).unwrap();
        assert_edges(curve.report().edges(), 0.012, 0.03);
        let clear = |x: f64| JUMPS.iter().all(|jump| (x - jump).abs() > 0.025);
        assert!(error(|x| if clear(x) { curve.evaluate(x).unwrap() } else { broken(x) }) < 1e-5);
    }
}

#[test]
fn a_smooth_series_is_left_alone() {
    let (modes, mut dering) =
        (core::array::from_fn::<f64, 40, _>(|k| (-0.6_f64).powi(k as i32)), IntervalDering::<f64, 40>::new());
    for basis in BASES {
        let curve = dering.process_modes(&modes, &modes_of(basis)).unwrap();
        assert!(
            curve.report().edges().is_empty()
                && curve.evaluate(0.4) == basis.evaluate(&modes, 0.4)
                && curve.evaluate(1.1).is_err()
        );
    }
    assert!(dering.process_values(&modes, &IntervalOptions::new(Data::CellAverages, Basis::Legendre)).is_err());
    assert!(dering.process_modes(&modes, &IntervalOptions::new(Data::Points, Basis::Legendre)).is_err());
    assert!(dering.process_modes(&modes, &modes_of(Basis::Legendre).domain(Domain::new(1.0, 1.0))).is_err());
}
