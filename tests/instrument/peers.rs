//! The filters that the accuracy example compares with are what they claim to be.

use crate::filters::{median, total_variation};
use crate::signals::{noisy, seeded};

#[test]
fn the_running_median_is_the_middle_of_a_sorted_window() {
    let before: Vec<f64> = noisy(&mut seeded(1), &[0.0; 200], 1.0);
    let mut after = before.clone();
    median::<9>(&mut after);
    for (window, &middle) in before.windows(9).zip(&after[4..]) {
        assert_eq!(window.iter().filter(|&&value| value < middle).count(), 4);
    }
}

#[test]
fn the_total_variation_filter_meets_the_conditions_for_a_minimum() {
    let before: Vec<f64> = noisy(&mut seeded(2), &[0.0; 200], 1.0);
    let (mut after, mut sum) = (before.clone(), 0.0);
    total_variation(&mut after, 0.8);
    for j in 0..199 {
        sum += after[j] - before[j];
        let step = after[j + 1] - after[j];
        assert!(sum.abs() < 0.8 + 1e-9 && (step == 0.0 || (sum - 0.8 * step.signum()).abs() < 1e-9));
    }
    assert!((sum + after[199] - before[199]).abs() < 1e-9);
}
