//! Sweeps: a finite response on a sound time axis, the measured harmonics kept, and the same bits from a used struct.
#![no_main]

use std::f64::consts::TAU;

use arbitrary::Arbitrary;
use ungibbs::sweep::Sweep;
use ungibbs::{Complex, Error, Real, heap};
use ungibbs_fuzz::{Number, Signal, assert_edges, bits, finite_or_untouched, in_both_types};

#[derive(Arbitrary, Debug)]
struct Input {
    points: u8,
    outputs: u8,
    /// The length beyond what the sweep needs, and the capacity for echoes.
    spare: (u8, u8),
    /// In sixteenths of a step, or else as a frequency.
    start: Result<u8, Number>,
    step: Option<Number>,
    /// The delay as a share of the period, the height, and the loss.
    echoes: [Option<(u16, i8, u8)>; 4],
    /// Real and imaginary parts in turn, which are added to the reflections.
    added: Signal,
}
in_both_types!(Input, check);

fn check<T: Real>(input: &Input) -> Result<(), Error> {
    let step = input.step.map_or(T::ONE, Number::get);
    let start = input.start.map_or_else(Number::get, |sixteenths| step * T::of(f64::from(sixteenths) / 16.0));
    let (first, added) =
        (f64::from(input.start.unwrap_or(0)) / 16.0, input.added.samples::<T>(2 * usize::from(input.points % 48)));
    let reflection = |(added, j): (&[T], i32)| {
        let echo = |&(delay, height, loss): &(u16, i8, u8)| {
            let frequency = first + f64::from(j);
            let size = f64::from(height) / 128.0 * (-f64::from(loss) / 512.0 * frequency.sqrt()).exp();
            let (sin, cos) = (-TAU * frequency * f64::from(delay) / 65536.0).sin_cos();
            Complex::new(T::of(size * cos), T::of(size * sin))
        };
        input.echoes.iter().flatten().map(echo).sum::<Complex<T>>() + Complex::new(added[0], added[1])
    };
    let reflections: Vec<Complex<T>> = added.chunks_exact(2).zip(0..).map(reflection).collect();
    let (sweep, capacity) = (Sweep::new(start, step, &reflections), usize::from(input.spare.1 % 10));
    let needed = sweep.record_len();
    assert!(needed.iter().all(|&len| len <= 2 * reflections.len() + 20));
    let mut tdr = heap::Tdr::with_capacity(needed.unwrap_or(64) + usize::from(input.spare.0 % 32), capacity)?;

    let mut respond = |sweep: &Sweep<'_, T>| {
        let mut output = vec![T::ONE; input.outputs.into()];
        let trace = finite_or_untouched(&mut output, |output| tdr.process(sweep, output))?;
        let (report, harmonics) = (trace.report(), trace.harmonics().collect::<Vec<_>>());
        assert!(report.edges().len() <= capacity && report.noise().is_finite() && report.misfit().is_finite());
        assert_edges(report.edges(), 0.0, output.len() as f64);
        assert!(harmonics.iter().all(|harmonic| harmonic.re.is_finite() && harmonic.im.is_finite()));
        let times = [trace.time(T::ZERO), trace.interval(), trace.time(T::of_usize(output.len()))];
        assert!(times.iter().all(|time| time.is_finite()), "{times:?}");
        assert!(times[0] <= T::ZERO && times[1] > T::ZERO && times[2] >= T::ZERO, "{times:?}");
        Ok((bits(&output), report.edges().to_vec(), harmonics, trace.unsettled()))
    };
    let new = respond(&sweep)?;
    assert_eq!(needed, Ok(2 * new.2.len()));
    if input.step.is_none() && input.start.is_ok_and(|sixteenths| sixteenths % 16 == 0) {
        // The harmonic at 0 Hz is real, whatever was measured.
        assert_eq!(new.2[first as usize + 1..], reflections[1..]);
    }
    let _ = respond(&Sweep::new(T::ZERO, T::ONE, &reflections[1..]));
    assert_eq!(respond(&sweep), Ok::<_, Error>(new));
    Ok(())
}
