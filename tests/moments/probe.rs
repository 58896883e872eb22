//! The probe, against characteristics in closed form.

use std::f64::consts::TAU;

use rand::{Rng, SeedableRng};
use ungibbs::solve::moments::{Auxiliary, Field, Medium, Probe, Reading};
use ungibbs::transform::{Fft, FourierSeries};
use ungibbs::{Complex, heap};

use crate::problems::{ADVECTION, ANALYTIC, INTERFACE, LAYERS, REFLECTING};

fn gaussian(x: f64) -> f64 {
    (-0.5 * ((x - 2.3) / 0.1).powi(2)).exp() / (0.1 * TAU.sqrt())
}

/// ∫ u(x, 1) gaussian dx for u(x, 0) = exp(ikx) in the medium of section 5.1, by Boole's rule.
fn response(k: usize) -> Complex<f64> {
    // From, to, and the foot as slope × x + intercept. The density is multiplied by that slope.
    let stretches = [
        (1.3, INTERFACE, 1.0, -1.0),
        (INTERFACE, INTERFACE + 0.5, 2.0, -1.0 - INTERFACE),
        (INTERFACE + 0.5, 3.3, 1.0, -0.5),
    ];
    let terms = stretches.into_iter().flat_map(|(from, to, slope, intercept)| {
        (0..=4096).map(move |step| {
            let width = (to - from) / 4096.0;
            let boole = if step % 4096 == 0 { 7.0 } else { [14.0, 32.0, 12.0, 32.0][step % 4] };
            let x = from + width * step as f64;
            let (sin, cos) = (k as f64 * (slope * x + intercept)).sin_cos();
            Complex::new(cos, sin) * slope * gaussian(x) * boole * width * 2.0 / 45.0
        })
    });
    terms.sum()
}

#[test]
fn a_thousand_random_initial_conditions_are_read_to_rounding() {
    let (mut probe, mut initial) = (Probe::<f64, 65, 1>::new(), FourierSeries::<f64, 65>::new());
    probe
        .set(&Auxiliary::new(&ADVECTION.medium, &Reading::integral([Field::smooth(&gaussian)], 1.0)).unwrap())
        .unwrap();
    let (responses, mut random) =
        ((0..=32).map(response).collect::<Vec<_>>(), rand_chacha::ChaCha8Rng::seed_from_u64(1));
    for _ in 0..1000 {
        (0..=32).for_each(|k| {
            initial.set_mode(k, Complex::new(random.random_range(-1.0..1.0), random.random_range(-1.0..1.0))).unwrap()
        });
        let exact = initial.modes().zip(&responses).map(|(c, r)| 2.0 * (c * r).re).sum::<f64>()
            - initial.mode(0).re * responses[0].re;
        assert!((probe.read([&initial]).unwrap() - exact).abs() < 1e-12);
    }
}

#[test]
fn a_point_value_beside_an_interface() {
    let (mut probe, mut initial) = (heap::Probe::new(97).unwrap(), heap::FourierSeries::new(97).unwrap());
    probe.set(&Auxiliary::new(&ANALYTIC.medium, &Reading::point(INTERFACE + 0.001, [1.0], 1.0)).unwrap()).unwrap();
    ANALYTIC.initial[0].modes(TAU, &mut initial).unwrap();
    assert!((probe.read([&initial]).unwrap() - 7.8541511948204).abs() < 1e-12);
}

#[test]
fn a_point_on_an_interface_reads_the_right_side_whichever_way_the_flow_goes() {
    let read = |levels: &[f64], x: f64| {
        let medium = Medium::advection(Field::steps(&[2.0], levels));
        Auxiliary::new(&medium, &Reading::point(x, [1.0], 1.0)).unwrap().read(&[Field::smooth(&f64::cos)]).unwrap()
    };
    assert!((read(&[1.0, 0.5], 2.0) - 2.0 * 1.0_f64.cos()).abs() < 1e-13);
    assert!((read(&[-1.0, -0.5], 2.0) - 2.5_f64.cos()).abs() < 1e-13);
    assert!((read(&[1.0, 0.5], TAU) - 0.5 * 0.5_f64.cos()).abs() < 1e-13);
}

#[test]
fn reflecting_waves_are_read_from_modes_or_from_samples() {
    let (mut probe, mut series) = (Probe::<f64, 96, 2>::new(), [FourierSeries::<f64, 96>::new(), FourierSeries::new()]);
    probe.set(&REFLECTING.auxiliary().unwrap()).unwrap();
    REFLECTING.initial.iter().zip(&mut series).for_each(|(field, series)| field.modes(TAU, series).unwrap());
    assert!((probe.read(series.each_ref()).unwrap() - 0.030706305840965).abs() < 1e-13);

    series[1].set_mode(48, 0.3.into()).unwrap();
    let (mut fft, mut weights, mut samples) = (Fft::<f64, 96>::new(), [0.0; 192], [0.0; 192]);
    probe.sample_weights(&mut fft, &mut weights).unwrap();
    series.iter().zip(samples.chunks_mut(96)).for_each(|(series, row)| fft.inverse(series, row).unwrap());
    let sum: f64 = weights.iter().zip(samples).map(|(weight, sample)| weight * sample).sum();
    assert!((sum - probe.read(series.each_ref()).unwrap()).abs() < 1e-14);
}

/// The integral of each component changes only by the source and the reaction, however often the waves reflect.
#[test]
fn many_reflections_and_laps_keep_the_balance() {
    let (one, source) = (Field::constant(1.0), [Field::steps(&[1.0, 4.0], &[0.0, 2.0, 0.0]), Field::constant(0.0)]);
    let medium = Medium::waves(LAYERS, Field::steps(&[0.7, 5.0], &[1.0, 3.0, 0.4]))
        .reaction(Field::constant(0.1))
        .source(source);
    let auxiliary = Auxiliary::new(&medium, &Reading::integral([one, Field::constant(0.0)], 6.0)).unwrap();
    let balance = TAU * (-0.6_f64).exp() + 60.0 * (1.0 - (-0.6_f64).exp());
    assert!(
        (auxiliary.read(&[Field::smooth(&|x: f64| 1.0 + x.sin()), Field::smooth(&f64::cos)]).unwrap() - balance).abs()
            < 1e-11
    );

    let auxiliary = Auxiliary::new(&Medium::advection(LAYERS), &Reading::integral([one], 200.0)).unwrap();
    assert!((auxiliary.read(&[crate::BOX]).unwrap() - 1.5).abs() < 1e-11);
}

#[test]
fn single_precision_on_another_period() {
    let medium =
        Medium::advection(Field::steps(&[100.0_f32], &[-30.0, -15.0])).period(300.0).source([Field::constant(0.25)]);
    let (mut probe, mut initial) = (Probe::<f32, 32, 1>::new(), FourierSeries::<f32, 32>::new());
    probe.set(&Auxiliary::new(&medium, &Reading::point(70.0, [1.0], 3.0)).unwrap()).unwrap();
    initial.set_mode(1, 0.5.into()).unwrap();
    // From x = 130, for 2 seconds in the slow layer and 1 in the fast.
    assert!((probe.read([&initial]).unwrap() - 0.5 * ((TAU * 130.0 / 300.0).cos() as f32 + 0.5) - 0.25).abs() < 1e-5);
}

#[test]
fn jumps_that_differ_only_by_rounding_reflect_once() {
    let jumps = [INTERFACE * (1.0 + f64::EPSILON)];
    let medium = Medium::waves(LAYERS, Field::steps(&jumps, &[1.0, 1.0]));
    let auxiliary = Auxiliary::new(&medium, &Reading::integral(REFLECTING.weight, 0.6)).unwrap();
    assert!((auxiliary.read(&REFLECTING.initial).unwrap() - 0.030706305840965).abs() < 1e-13);
}

#[test]
fn a_slow_lossy_layer_does_not_multiply_the_work_in_the_others() {
    // Reaction and source balance at 1, so the total stays 2π. The slow layer has 6000 e-folds, and rays in the fast
    // one cross it in a few panels of 16 points.
    let calls = std::cell::Cell::new(0_u32);
    let counted = |_: f64| {
        calls.set(calls.get() + 1);
        1.0
    };
    let one = Field::constant(1.0);
    let medium = Medium::advection(Field::steps(&[3.0], &[5e-4, 2.0])).reaction(one).source([Field::smooth(&counted)]);
    let total = Auxiliary::new(&medium, &Reading::integral([one], 8.0)).unwrap().read(&[one]).unwrap();
    assert!((total - TAU).abs() < 1e-10, "{total}");
    assert!(calls.get() < 1000 * 17 * 16 * 8, "{}", calls.get());
}

#[test]
fn a_fierce_reaction_is_read_over_a_short_time_or_at_a_point() {
    let one = Field::constant(1.0);
    let medium = Medium::advection(one).reaction(Field::constant(5e4));
    let read = |reading| Auxiliary::new(&medium, &reading).unwrap().read(&[one]).unwrap();
    assert!((read(Reading::integral([one], 1e-4)) / (TAU * (-5.0_f64).exp()) - 1.0).abs() < 1e-9);
    assert!((read(Reading::point(1.0, [1.0], 1e-3)) / (-50.0_f64).exp() - 1.0).abs() < 1e-9);
}
