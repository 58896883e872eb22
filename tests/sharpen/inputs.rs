//! The sharpener on data that no solver would give.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use ungibbs::reconstruct::{Grid, Sharpener};
use ungibbs::transform::{Basis, Domain};
use ungibbs::{Error, heap};

const GRIDS: [Grid<f32>; 4] = [
    Grid::periodic(),
    Grid::lobatto(Basis::Chebyshev),
    Grid::lobatto(Basis::Legendre).domain(Domain::new(2.0, 5.0)),
    Grid::lobatto(Basis::Chebyshev).domain(Domain::new(0.0, 1.0).mapped(0.99)),
];

#[test]
fn any_steps_in_any_noise_stay_near_their_range() {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    for case in 0..600 {
        let (len, rate) = (random.random_range(4..100), random.random_range(0.0..0.15));
        let (noise, scale, mut level) = ([0.0, 0.01, 0.5][case % 3], [1.0, 1e-30, 1e25, 1.0, 1.0][case % 5], 0.0);
        let mut next = || {
            level = if random.random_bool(rate) { random.random_range(-1.0..1.0) } else { level };
            scale * (level + noise * random.random_range(-1.0..1.0_f32))
        };
        let (values, mut sharpener): (Vec<f32>, _) =
            ((0..len).map(|_| next()).collect(), heap::Sharpener::new(len).unwrap());
        let sharp = sharpener.sharpen(&values, &GRIDS[case % 4]).unwrap();
        assert!(sharp.values().iter().all(|value| value.abs() <= 1.5 * scale * (1.0 + noise)), "case {case}");
        assert!(sharp.edges().is_sorted_by(|a, b| a.position < b.position), "case {case}");
    }
}

#[test]
fn more_edges_than_room_are_reported() {
    let values: [f32; 128] = std::array::from_fn(|j| (j / 32 % 2) as f32);
    assert!(Sharpener::<f32, 128, 3>::new().sharpen(&values, &Grid::periodic()).unwrap().too_many());
    let mut roomy = Sharpener::<f32, 128, 4>::new();
    let sharp = roomy.sharpen(&values, &Grid::periodic()).unwrap();
    assert!(!sharp.too_many() && sharp.edges().len() == 4);
}

#[test]
fn bad_input_is_named() {
    let (mut sharpener, mut values) = (Sharpener::<f32, 16>::new(), [0.0; 16]);
    assert!(matches!(
        sharpener.sharpen(&values[1..], &GRIDS[0]),
        Err(Error::WrongLength { len: 15, expected: 16, .. })
    ));
    for grid in [GRIDS[0].domain(Domain::new(0.0, 1.0)), GRIDS[1].domain(Domain::new(1.0, 1.0))] {
        assert!(matches!(sharpener.sharpen(&values, &grid), Err(Error::Parameter { .. })));
    }
    let sharp = sharpener.sharpen(&values, &GRIDS[2]).unwrap();
    assert!(sharp.evaluate(5.0) == Ok(0.0) && sharp.evaluate(1.9).is_err() && sharp.evaluate(f32::NAN).is_err());
    values[3] = f32::NAN;
    assert!(matches!(sharpener.sharpen(&values, &GRIDS[0]), Err(Error::NotANumber { index: 3, .. })));
    values[3] = f32::MAX;
    assert!(matches!(sharpener.sharpen(&values, &GRIDS[1]), Err(Error::Overflow)));
    assert!(heap::Sharpener::<f32>::new(3).is_err() && heap::Sharpener::<f32>::new(4097).is_err());
}
