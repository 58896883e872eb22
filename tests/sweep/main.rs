//! Sweeps of networks whose step responses are known in closed form.
#![cfg(feature = "std")]

use std::f64::consts::{PI, TAU};

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rand_distr::StandardNormal;
use ungibbs::sweep::{Sweep, Tdr};
use ungibbs::{Complex, Error, Real, heap};

/// Where sweeps start, in steps: at 0 Hz, as cheap analysers do by default, on a harmonic, and between or beyond them.
const STARTS: [f64; 7] = [0.0, 0.0056, 0.083, 0.5, 1.0, 2.3, 7.7];

/// A delay, with the step for unit of frequency and the period for unit of time.
fn delay(frequency: f64, time: f64) -> Complex<f64> {
    Complex::new((TAU * frequency * time).cos(), -(TAU * frequency * time).sin())
}

fn echoes(list: &[(f64, f64)]) -> impl Fn(f64) -> Complex<f64> {
    move |frequency| list.iter().map(|&(time, height)| delay(frequency, time) * height).sum()
}

fn staircase(list: &[(f64, f64)]) -> impl Fn(f64) -> f64 {
    move |now| list.iter().filter(|echo| echo.0 < now).map(|echo| echo.1).sum()
}

/// A capacitor at the port, with this time constant.
fn capacitor(constant: f64) -> impl Fn(f64) -> Complex<f64> {
    move |frequency| Complex::new(1.0, -TAU * frequency * constant) / Complex::new(1.0, TAU * frequency * constant)
}

/// An open at `time`, behind a line whose skin effect takes `loss` nepers at one step.
fn lossy(time: f64, loss: f64) -> impl Fn(f64) -> Complex<f64> {
    move |frequency| {
        delay(frequency, time) * delay(loss * frequency.sqrt(), 1.0 / TAU) * (-loss * frequency.sqrt()).exp()
    }
}

struct Response {
    values: Vec<(f64, f64)>,
    edges: Vec<(f64, f64)>,
    unsettled: bool,
}

impl Response {
    fn of<T: Real>(start: f64, points: u32, mut network: impl FnMut(f64) -> Complex<f64>) -> Self {
        let reflections = (0..points).map(|j| network(start + f64::from(j)));
        let reflections: Vec<_> = reflections.map(|point| Complex::new(T::of(point.re), T::of(point.im))).collect();
        let (sweep, mut output) =
            (Sweep::new(T::of(start), T::ONE, &reflections), vec![T::ZERO; 4 * points as usize + 3]);
        let mut tdr = heap::Tdr::with_capacity(sweep.record_len().unwrap(), 16).unwrap();
        let trace = tdr.process(&sweep, &mut output).unwrap();
        let point = |position: T, value: T| (trace.time(position).to_f64(), value.to_f64());
        Self {
            values: output.iter().enumerate().map(|(index, &value)| point(T::of_usize(index), value)).collect(),
            edges: trace.report().edges().iter().map(|edge| point(edge.position, edge.height)).collect(),
            unsettled: trace.unsettled(),
        }
    }

    /// The largest error, bar a `margin` round the `jumps`.
    fn error(&self, exact: impl Fn(f64) -> f64, jumps: &[(f64, f64)], margin: f64) -> f64 {
        let clear = self.values.iter().filter(|(time, _)| jumps.iter().all(|jump| (time - jump.0).abs() > margin));
        clear.fold(0.0, |most, &(time, value)| (value - exact(time)).abs().max(most))
    }

    /// Asserts that it is the staircase of these echoes, with no other edge above the tolerance.
    #[track_caller]
    fn is(&self, list: &[(f64, f64)], tolerance: f64, start: f64) {
        let error = self.error(staircase(list), list, 1e-4);
        assert!(error < tolerance && !self.unsettled, "{error:e} from {start} for {list:?}");
        let found: Vec<_> = self.edges.iter().filter(|edge| edge.1.abs() > tolerance).collect();
        let near = |(a, b): (&&(f64, f64), &(f64, f64))| (a.0 - b.0).abs().max((a.1 - b.1).abs()) < tolerance;
        assert!(found.len() == list.len() && found.iter().zip(list).all(near), "{found:?} from {start}");
    }
}

#[test]
fn an_echo_anywhere_in_the_period_has_its_level() {
    // The first two lie before time 0.
    for time in [-0.01, -0.0005, 0.0, 0.111, 0.5, 0.75, 0.9, 0.97] {
        for start in STARTS {
            Response::of::<f64>(start, 101, echoes(&[(time, 1.0)])).is(&[(time, 1.0)], 1e-4, start);
            Response::of::<f32>(start, 101, echoes(&[(time, -0.5)])).is(&[(time, -0.5)], 5e-3, start);
        }
    }
}

#[test]
fn five_echoes_have_their_levels_at_any_length() {
    let list = [(0.002, 0.1), (0.13, 0.3), (0.281, -0.4), (0.55, 0.2), (0.8, 0.5)];
    for start in STARTS {
        for points in [101, 401] {
            Response::of::<f64>(start, points, echoes(&list)).is(&list, 1e-4, start);
            Response::of::<f32>(start, points, echoes(&list)).is(&list, 5e-3, start);
        }
    }
    for start in [0.0, 0.3, 1.0, 2.3] {
        Response::of::<f64>(start, 21, echoes(&list[1..3])).is(&list[1..3], 1e-4, start);
    }
}

/// The figures of docs/programs.md, which `--nocapture` shows.
#[test]
fn random_echoes_from_random_starts() {
    let (mut random, mut errors) = (ChaCha8Rng::seed_from_u64(1), [Vec::new(), Vec::new()]);
    for _ in 0..150 {
        let count = random.random_range(1..4);
        let mut echo = |place: i32| {
            let time = (f64::from(place) + random.random_range(0.0..0.8)) / f64::from(count);
            (time, random.random_range(0.1..0.5) * if random.random() { 1.0 } else { -1.0 })
        };
        let list: Vec<_> = (0..count).map(&mut echo).collect();
        let (start, points) = (random.random_range(0.0..2.0_f64).powi(2), [101, 201, 401][random.random_range(0..3)]);
        let both =
            [Response::of::<f64>(start, points, echoes(&list)), Response::of::<f32>(start, points, echoes(&list))];
        for ((response, tolerance), errors) in both.iter().zip([2e-4, 5e-3]).zip(&mut errors) {
            response.is(&list, tolerance, start);
            errors.push(response.error(staircase(&list), &list, 1e-4));
        }
    }
    for (name, mut errors) in ["f64", "f32"].into_iter().zip(errors) {
        errors.sort_by(f64::total_cmp);
        println!("{name}: median {:.1e}, worst {:.1e}", errors[75], errors[149]);
    }
}

#[test]
fn noise_is_not_amplified_or_taken_for_a_tail() {
    let (list, noise, mut random) = ([(0.002, 0.1), (0.37, 0.8)], 3e-3, ChaCha8Rng::seed_from_u64(15));
    for start in STARTS.repeat(8) {
        let mut draw = || noise * random.sample::<f64, _>(StandardNormal);
        let response =
            Response::of::<f64>(start, 101, |frequency| echoes(&list)(frequency) + Complex::new(draw(), draw()));
        let error = response.error(staircase(&list), &list, 1e-3);
        assert!(error < 6.0 * noise && !response.unsettled, "{error} from {start}");
    }
}

#[test]
fn a_slow_tail_that_settles_has_its_levels() {
    for start in [0.0, 0.0056, 0.5, 1.0] {
        let response = Response::of::<f64>(start, 101, capacitor(0.08));
        let error =
            response.error(|time| if time < 0.0 { 0.0 } else { 1.0 - 2.0 * (-time / 0.08).exp() }, &[(0.0, 0.0)], 0.02);
        assert!(error < 0.01 && !response.unsettled, "{error} from {start}");
    }
}

#[test]
fn a_response_is_right_or_flagged_as_unsettled() {
    for start in STARTS {
        for constant in [0.02, 0.08, 0.2, 0.5] {
            let response = Response::of::<f64>(start, 101, capacitor(constant));
            let exact = |time: f64| if time < 0.0 { 0.0 } else { 1.0 - 2.0 * (-time / constant).exp() };
            let error = response.error(exact, &[(0.0, 0.0)], 0.02);
            assert!(error < 0.05 || response.unsettled, "{error} from {start} for {constant}");
        }
        for (time, loss) in [(0.3, 0.02), (0.3, 0.2), (0.7, 0.05), (0.909, 0.1)] {
            let response = Response::of::<f64>(start, 101, lossy(time, loss));
            let exact = |now: f64| if now <= time { 0.0 } else { libm::erfc(loss / (4.0 * PI * (now - time)).sqrt()) };
            let error = response.error(exact, &[(time, 0.0)], 0.02);
            assert!(error < 0.05 || response.unsettled, "{error} from {start} for {time}, {loss}");
        }
    }
}

#[test]
fn a_longer_struct_and_a_used_one_give_the_same_response() {
    let list = [(0.2, 0.3), (0.6, -0.5)];
    let points: Vec<_> = (0..50).map(|j| echoes(&list)(0.4 + f64::from(j))).collect();
    let (mut tdr, mut first, mut again) = (Tdr::<f64, 256>::new(), [0.0; 77], [0.0; 77]);
    let sweep = Sweep::new(0.8e6, 2e6, &points);
    let trace = tdr.process(&sweep, &mut first).unwrap();
    for (value, index) in first.iter().zip(0..) {
        assert!((value - staircase(&list)(trace.time(f64::from(index)) * 2e6)).abs() < 1e-6);
    }
    assert_eq!(trace.harmonics().len(), 50);
    assert!(trace.harmonics().zip(0..).all(|(found, k)| (found - echoes(&list)(f64::from(k))).norm_sqr() < 1e-10));
    tdr.process(&Sweep::new(3.0, 1.0, &[Complex::new(0.0, 0.0); 101]), &mut [0.0; 101]).unwrap();
    tdr.process(&sweep, &mut again).unwrap();
    assert_eq!(first, again);
}

#[test]
fn a_bad_sweep_is_refused_and_nothing_is_written() {
    let (mut tdr, mut output, mut points) = (Tdr::<f32, 128>::new(), [7.0; 64], [Complex::new(0.5, 0.0); 64]);
    let mut refusal = |start: f32, step: f32, points: &[Complex<f32>], len: usize| {
        let error = tdr.process(&Sweep::new(start, step, points), &mut output[..len]).unwrap_err();
        assert_eq!(output, [7.0; 64]);
        error
    };
    let cases =
        [(-1.0, 1.0), (10.5, 1.0), (f32::NAN, 1.0), (f32::INFINITY, 1.0), (1.0, 0.0), (1.0, -1.0), (0.0, f32::NAN)];
    for (start, step) in cases {
        assert!(matches!(refusal(start, step, &points[..50], 64), Error::Parameter { .. }), "{start} {step}");
    }
    assert!(matches!(refusal(6.0, 1.0, &points[..20], 64), Error::Parameter { .. }));
    assert!(matches!(refusal(0.5, 1.0, &points[..7], 64), Error::TooShort { min: 8, .. }));
    assert!(matches!(refusal(1.0, 1.0, &points, 64), Error::TooLong { max: 63, .. }));
    assert!(matches!(refusal(0.0, 1.0, &points, 63), Error::TooShort { min: 64, .. }));
    points[5].im = 1e30;
    assert_eq!(refusal(0.0, 1.0, &points, 64), Error::Overflow);
    points[9].re = f32::NAN;
    assert!(matches!(refusal(0.0, 1.0, &points, 64), Error::NotANumber { index: 9, .. }));
}

#[test]
fn the_period_starts_before_time_0_even_if_a_tail_falls_across_it() {
    for (start, time) in STARTS.into_iter().take(5).flat_map(|start| [(start, 0.56), (start, 0.8)]) {
        let values = Response::of::<f64>(start, 27, lossy(time, 0.2)).values;
        assert!(values.iter().any(|&(time, _)| time == 0.0), "it starts at {} from {start}", values[0].0);
    }
}
