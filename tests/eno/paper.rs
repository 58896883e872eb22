//! The figures of Cai, Gottlieb and Shu (1989).

use ungibbs::solve::EnoOptions;

use crate::figure::assert_met;
use crate::figures;

#[test]
fn tables_1_and_2() {
    assert_met(crate::sawtooth::tables(false), 20);
    assert_met(crate::sawtooth::tables(true), 20);
}

#[test]
fn table_3() {
    assert_met(figures::table_3(), 12);
}

#[test]
fn table_4() {
    assert_met(figures::table_4(), 8);
}

#[test]
fn table_5_is_first_order() {
    assert_met(figures::table_5(), 10);
}

#[test]
fn mass_variation_and_errors_at_the_shock() {
    assert_met(figures::at_the_shock(EnoOptions::new()), 4);
}

#[test]
fn a_filter_alone_keeps_only_the_mass() {
    let figures = figures::at_the_shock(EnoOptions::new().sawtooth(false)).unwrap();
    assert!(figures[0].ours < 1e-14 && figures[1].ours > 0.1 && figures[2..].iter().all(|figure| figure.ours > 5e-5));
}

#[test]
fn example_4() {
    assert_met(crate::steady::figures(), 4);
}

#[test]
fn the_stand_in_for_example_2() {
    assert_met(crate::spiral::Arm::solve().and_then(|arm| arm.figures()), 5);
}
