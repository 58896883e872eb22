//! Any layered medium gives a finite reading or a named error; the probe agrees with it, and mass is kept.
#![no_main]

use arbitrary::Arbitrary;
use ungibbs::solve::Stepping;
use ungibbs::solve::moments::{Auxiliary, Field, Medium, Moments, Probe, Reading};
use ungibbs::transform::FourierSeries;
use ungibbs::{Error, Real, heap};
use ungibbs_fuzz::{Number, assert_finite, in_both_types};

#[derive(Arbitrary, Debug)]
struct Input {
    waves: bool,
    jumps: [Number; 2],
    /// Speeds in 32nds, of one sign; then one of any value.
    speeds: [[u8; 3]; 2],
    leftward: bool,
    odd_speed: Option<Number>,
    reaction_and_source: Option<[Number; 2]>,
    point: Option<Number>,
    time: u8,
}
in_both_types!(Input, check);

fn solve<T: Real, const K: usize>(
    mut solver: impl Moments<T, K>,
    auxiliary: &Auxiliary<'_, T, K>,
    time: T,
) -> Result<(), Error> {
    solver.set_initial(&[Field::constant(T::ONE); K])?;
    solver.set_auxiliary(auxiliary)?;
    solver.set_stepping(Stepping::new().max_steps(16))?;
    let _ = solver.advance_to(time);
    assert!(solver.values().iter().all(|value| value.is_finite()));
    assert_finite(solver.oscillatory_moment());
    Ok(())
}

fn read<'a, T: Real, const K: usize>(
    input: &Input,
    medium: Medium<'a, T, K>,
) -> Result<(Medium<'a, T, K>, Auxiliary<'a, T, K>), Error> {
    let (ones, time) = ([Field::constant(T::ONE); K], T::of(f64::from(input.time) / 64.0));
    let medium = input.reaction_and_source.iter().fold(medium, |medium, [reaction, source]| {
        medium.reaction(Field::constant(reaction.get::<T>() / T::of(16.0))).source([Field::constant(source.get()); K])
    });
    let reading = input.point.map_or(Reading::integral(ones, time), |x| Reading::point(x.get(), [T::ONE; K], time));
    let auxiliary = Auxiliary::new(&medium, &reading.reflections(8))?;
    let (exact, mut probe, mut series) =
        (auxiliary.read(&ones)?.to_f64(), Probe::<T, 5, K>::new(), FourierSeries::<T, 5>::new());
    series.set_mode(0, T::ONE.into())?;
    probe.set(&auxiliary)?;
    assert!(exact.is_finite());
    if input.point.is_none() && input.reaction_and_source.is_none() && input.odd_speed.is_none() {
        let (mass, tolerance) = (K as f64 * std::f64::consts::TAU, 1e5 * T::EPSILON.to_f64());
        assert!(
            (exact - mass).abs() < tolerance && (probe.read([&series; K])?.to_f64() - mass).abs() < tolerance,
            "{exact}"
        );
    }
    let mut galerkin = heap::Galerkin::new(8)?;
    galerkin.set_medium(&medium)?;
    solve(galerkin, &auxiliary, time).map(|()| (medium, auxiliary))
}

fn check<T: Real>(input: &Input) -> Result<(), Error> {
    let (jumps, sign) = (input.jumps.map(Number::get::<T>), if input.leftward { -1.0 } else { 1.0 });
    let [mut a, b] = input.speeds.map(|levels| levels.map(|level| T::of(sign * f64::from(level) / 32.0)));
    a[1] = input.odd_speed.map_or(a[1], Number::get);
    if input.waves {
        return read(input, Medium::waves(Field::steps(&jumps, &a), Field::steps(&jumps, &b))).map(drop);
    }
    let ((medium, auxiliary), mut dg) =
        (read(input, Medium::advection(Field::steps(&jumps, &a)))?, heap::Dg::new(3, 3)?);
    dg.set_medium(&medium)?;
    solve(dg, &auxiliary, T::of(0.1))
}
