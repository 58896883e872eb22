//! The figures of Guo, Ma and Tadmor (2001) and of Sarra (2003).

use crate::figure::assert_met;
use crate::slabs::{HEATED_WALL, PULSED};
use crate::{burgers, table};

#[test]
fn the_exact_solutions_have_their_independently_computed_values() {
    assert!((burgers::exact(-0.5) - 1.29730582).abs() < 1e-8);
    let cases =
        [(HEATED_WALL, 0.0, 1.446491), (HEATED_WALL, 0.25, 0.986730), (PULSED, 0.0, 0.400655), (PULSED, 0.5, 3.223227)];
    for (slab, x, temperature) in cases {
        assert!((slab.exact(x) - temperature).abs() < 1e-6);
    }
}

#[test]
fn table_4_1_a_by_the_scheme_as_printed() {
    assert_met(table::column_a(), 6);
}

#[test]
fn table_4_1_b_by_the_linear_profile_and_least_squares() {
    assert_met(table::column_b::<f64>(), 6);
    assert_met(table::column_b::<f32>(), 6);
}

#[test]
fn the_heated_wall() {
    assert_met(HEATED_WALL.figures(), 8);
}

#[test]
fn the_pulse() {
    assert_met(PULSED.figures(), 9);
}
