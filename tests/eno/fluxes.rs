//! Two-point fluxes against their definitions.

use ungibbs::solve::{Advection, Burgers, Flux, NumericalFlux};

/// f = ρ(1 − ρ), which is concave.
pub struct Traffic;

impl Flux<f64> for Traffic {
    fn value(&self, density: f64) -> f64 {
        density * (1.0 - density)
    }
    fn speed(&self, density: f64) -> f64 {
        1.0 - 2.0 * density
    }
}

/// f = u³/3 − cu, which has an inflection, and two sonic points if c > 0.
pub struct Cubic(pub f64);

impl Flux<f64> for Cubic {
    fn value(&self, u: f64) -> f64 {
        u * u * u / 3.0 - self.0 * u
    }
    fn speed(&self, u: f64) -> f64 {
        u * u - self.0
    }
}

fn pairs() -> impl Iterator<Item = (f64, f64)> {
    let states = || (-7..=7).map(|i| 0.23 * f64::from(i));
    states().flat_map(move |left| states().map(move |right| (left, right)))
}

const FLUXES: [&dyn Flux<f64>; 5] = [&Burgers, &Advection::new(1.5), &Advection::new(-1.5), &Traffic, &Cubic(0.5)];

#[test]
fn godunov_is_the_extremum_between_the_states() {
    for flux in FLUXES {
        for (left, right) in pairs() {
            let samples = (0..=4000).map(|i| flux.value(left + (right - left) * f64::from(i) / 4000.0));
            let extremum = samples.reduce(if left <= right { f64::min } else { f64::max }).unwrap();
            // The samples miss an extremum by up to f″ (half their spacing)² / 2.
            assert!((flux.godunov(left, right) - extremum).abs() < 1.7e-7, "{left} {right}");
        }
    }
}

#[test]
fn lax_friedrichs_dissipates_at_least_as_much_as_godunov() {
    for flux in FLUXES {
        for (left, right) in pairs() {
            let surplus = flux.godunov(left, right) - NumericalFlux::LaxFriedrichs.evaluate(flux, left, right);
            assert!(surplus * (right - left) >= -1e-14, "{left} {right}");
        }
    }
}

#[test]
fn each_rule_has_its_value_at_a_transonic_rarefaction() {
    use NumericalFlux::{Central, Godunov, LaxFriedrichs, Upwind};
    let rules = [Godunov, LaxFriedrichs, Central, Upwind];
    assert_eq!(rules.map(|rule| rule.evaluate(&Burgers, -1.0, 2.0)), [0.0, -1.75, 1.25, 0.5]);
    assert_eq!(rules.map(|rule| rule.evaluate(&Burgers, -3.0, -3.0)), [4.5; 4]);
}
