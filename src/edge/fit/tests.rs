//! Each part against closed forms and direct sums.

use core::f64::consts::{PI, TAU};
use std::vec;
use std::vec::Vec;

use super::band::{Band, Cache, ORDERS, mode, update};
use super::model::{Model, Scratch};
use super::search::Outcome;
use super::select::{Search, is_worth};
use super::singularity::{CORNER, JUMP, Kind, Singularity, WIDTH, orders};
use super::tones::Tone;
use super::work::Work;
use super::{cutoff, propose, seeds, sweep};
use crate::Complex;
use crate::transform::{PLAN_ROWS, Plan, Planner};

const LEN: usize = 256;

fn turn(angle: f64) -> Complex<f64> {
    Complex::new(angle.cos(), angle.sin())
}

/// The modes up to `top` of jumps, each a position, a height and the deviation of a Gaussian rounding.
fn spectrum(jumps: &[(f64, f64, f64)], top: usize) -> Vec<f64> {
    let mut modes = vec![0.0; LEN];
    update(&mut modes, 1..top + 1, &mut |k, _| {
        let omega = TAU * k as f64 / LEN as f64;
        let term = |&(x, height, rounding): &(f64, f64, f64)| {
            turn(-omega * x) * height * (-0.5 * (rounding * omega).powi(2)).exp()
        };
        jumps.iter().map(term).sum::<Complex<f64>>() / Complex::new(0.0, omega * LEN as f64)
    });
    modes
}

/// Runs `test` on a model without singularities of these `modes`, with a plan and a row that holds their samples.
fn with_model(mut modes: Vec<f64>, test: impl FnOnce(&mut Model<'_, f64>, &mut Plan<'_, f64>, &mut [f64])) {
    let (mut tables, mut row, mut memory) = (vec![0.0; LEN], vec![0.0; LEN], vec![0.0; PLAN_ROWS * LEN]);
    let (mut cache, mut scratch, mut planner, mut listed) =
        (Cache::new(), Scratch::new(), Planner::new(), [Singularity::EMPTY; 8]);
    let (band, mut plan) = (Band::new(LEN, 127, None, &mut tables, &mut cache), planner.plan(LEN, &mut memory));
    seeds::samples_of_band(&band, &modes, None, &mut plan, &mut row);
    test(
        &mut Model::new(band, &mut modes, &mut listed, &mut scratch, 1e-13, Work::new(None, 8, LEN)),
        &mut plan,
        &mut row,
    );
}

/// Lists a jump of size zero.
fn plant(model: &mut Model<'_, f64>, position: f64, active: u16) {
    let singularity = model.singularities.push().unwrap();
    singularity.plant(Kind::Jump, 0, position, LEN);
    singularity.keep(!(1 << CORNER));
    singularity.active |= active;
}

#[track_caller]
fn assert_jumps(model: &Model<'_, f64>, truth: &[(f64, f64, f64)], tolerance: f64) {
    let mut singularities = model.singularities.all().to_vec();
    singularities.sort_by(|a, b| a.position().total_cmp(&b.position()));
    assert_eq!(singularities.len(), truth.len());
    for (singularity, &(x, height, rounding)) in singularities.iter().zip(truth) {
        let errors = [
            singularity.position() - x,
            singularity.size() * model.band.unit() - height,
            singularity.rounding(&model.band).powi(2) - rounding.powi(2),
        ];
        assert!(errors.iter().all(|error| error.abs() < tolerance), "{errors:?}");
    }
}

#[test]
fn a_response_multiplies_the_weights() {
    let (mut tables, mut caches, gain) = ([[0.0; LEN]; 2], [Cache::new(), Cache::new()], |k: usize| 1.0 / k as f64);
    let ([first, second], [cache, other]) = (&mut tables, &mut caches);
    let (plain, weak) = (Band::new(LEN, 127, None, first, cache), Band::new(LEN, 127, Some(&gain), second, other));
    assert!(plain.modes().all(|k| (weak.weight(k) * k as f64 - plain.weight(k)).abs() < 1e-15));
    let squares: f64 = plain.modes().map(|k| plain.weight(k).powi(2)).sum();
    assert!((plain.freedom / (2.0 * squares) - 1.0).abs() < 0.01);
}

#[test]
fn the_end_of_a_band_is_found_but_not_a_gap_between_harmonics() {
    let last = |modes: &[f64]| cutoff::last_mode(modes, &mut [0.0; LEN], 127, false, 1e-13);
    assert_eq!(last(&spectrum(&[(40.3, 1.0, 0.0), (131.9, -0.6, 0.0)], 70)), 70);
    let square: Vec<_> = (0..8).map(|i| (3.3 + 32.0 * f64::from(i), f64::from(1 - i % 2 * 2), 0.0)).collect();
    assert_eq!(last(&spectrum(&square, 127)), 127);
}

#[test]
fn sweeps_match_direct_sums() {
    with_model(spectrum(&[(100.2, 1.0, 0.3)], 127), |model, _, _| {
        let (band, mut singularity, mut sums) = (&model.band, Singularity::EMPTY, [0.0; 2 * ORDERS]);
        singularity.plant(Kind::Jump, 101, 0.4, LEN);
        (singularity.place.width, singularity.terms) = (0.7, core::array::from_fn(|order| 0.5_f64.powi(order as i32)));
        let shape = |k: usize, order: usize| {
            let share = k as f64 / 127.5;
            turn(-TAU * k as f64 * 101.4 / 256.0 + PI / 2.0 * (1.0 - order as f64))
                * (-0.7 * share * share).exp()
                * share.powi(1 - order as i32)
                * band.weight(k)
        };
        sweep::measure(band, Some(model.residual), &singularity.place, ORDERS - 1, &mut sums);
        for (order, sum) in sums.into_iter().enumerate().take(ORDERS) {
            let direct: f64 = band.modes().map(|k| (mode(model.residual, k) * shape(k, order).conj()).re).sum();
            assert!((sum - direct).abs() < 1e-10, "order {order}");
        }
        let mut added = [0.0; LEN];
        sweep::add_singularity(band, &mut added, &singularity, 1.0);
        let direct =
            |k: usize| (0..ORDERS).map(|order| shape(k, order) * singularity.terms[order]).sum::<Complex<f64>>();
        assert!(band.modes().all(|k| (mode(&added, k) - direct(k)).norm_sqr() < 1e-20));
    });
}

#[test]
fn a_singularity_that_moves_is_expanded_about_its_new_place() {
    with_model(vec![0.0; LEN], |model, _, _| {
        // The right side less the left is 1 + 2φ + 6φ²/2, in the phase φ.
        let mut singularity = Singularity::EMPTY;
        singularity.plant(Kind::Jump, 255, 0.4, LEN);
        singularity.active = orders(WIDTH, CORNER + 1);
        singularity.terms[JUMP..JUMP + 3].copy_from_slice(&[1.0, 2.0, 6.0]);
        singularity.recentre(0.5, 0.0, &model.band);
        assert_eq!((singularity.place.cell, &singularity.terms[..5]), (0, &[0.0, 0.0, 2.75, 5.0, 6.0][..]));
    });
}

#[test]
fn steps_converge_on_lone_close_and_rounded_jumps() {
    for (truth, active) in [
        (&[(80.3, 1.0, 0.0)][..], 1 << CORNER),
        (&[(80.3, 1.0, 0.0), (82.6, -0.4, 0.0)], 0),
        (&[(80.3, -2.0, 0.6)], 1 << WIDTH),
    ] {
        with_model(spectrum(truth, 127), |model, _, _| {
            truth.iter().for_each(|jump| plant(model, jump.0 + 0.2, active));
            for _ in 0..8 {
                model.system.step(&model.band, model.residual, model.singularities.all_mut(), 0.0);
            }
            assert_jumps(model, truth, 1e-11);
        });
    }
}

#[test]
fn the_noise_is_measured_beside_a_misfit() {
    let (mut modes, mut state) = (spectrum(&[(60.5, 1.0, 0.0)], 127), 1_u64);
    // Modes of one size and random phases have the variance of noise of 1e-3 in a sample.
    update(&mut modes, 1..128, &mut |_, mode| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        mode + turn((state >> 40) as f64) * 1e-3 / 16.0
    });
    with_model(modes, |model, plan, row| {
        plant(model, 60.5, 0);
        model.look(plan, row);
        assert!((model.band.deviation(model.noise) / 1e-3 - 1.0).abs() < 0.3);
        assert!(model.singularities.all()[0].misfit > 0.98 * model.energy);
    });
}

#[test]
fn the_seeds_are_the_jumps_and_not_their_ringing() {
    let truth = [(0.2, 1.0, 0.0), (90.5, -0.3, 0.0), (93.9, 0.3, 0.0), (200.7, -1.0, 0.0)];
    with_model(spectrum(&truth, 127), |model, _, row| {
        seeds::from_steep_gaps(&model.band, row, 1e-15, &mut model.singularities, &mut model.work);
        assert_jumps(model, &truth, 0.15);
    });
}

#[test]
fn a_newcomer_is_of_the_right_kind() {
    for (kind, order) in [(Kind::Spike, 0), (Kind::Jump, 1), (Kind::Corner, 2)] {
        let mut modes = vec![0.0; LEN];
        update(&mut modes, 1..128, &mut |k, _| {
            turn(-TAU * k as f64 * 50.3 / 256.0 - PI / 2.0 * f64::from(order)) / (k as f64).powi(order)
        });
        with_model(modes, |model, _, _| {
            assert!(propose::best_new_singularity(model, 50, 0.0, None, 0.0) > 0.99 * model.energy);
            assert!(
                model.cluster.singularities[0].kind == kind
                    && (model.cluster.singularities[0].position() - 50.3).abs() < 0.05
            );
        });
    }
}

#[test]
fn a_tone_between_two_modes_is_taken_out() {
    let mut modes = vec![0.0; LEN];
    update(&mut modes, 0..129, &mut |k, _| {
        (0..256).map(f64::from).map(|j| turn(-TAU * j * k as f64 / 256.0) * (1.9 * j).cos() / 256.0).sum()
    });
    with_model(modes, |model, plan, row| {
        assert_eq!(Tone::find(&model.band, model.residual, 0.0).unwrap().mode, 77);
        Search::new(model, plan).run(row);
        let error = model.tones[0].mode as f64 + model.tones[0].offset - 1.9 * 256.0 / TAU;
        assert!(error.abs() < 1e-9, "{error}");
    });
}

#[test]
fn the_rule_asks_more_beside_a_misfit_but_excuses_no_removal_by_it() {
    with_model(spectrum(&[(60.5, 1.0, 0.0)], 127), |model, _, _| {
        model.noise = 1e-12;
        assert!(is_worth(model, 31e-12, 30.0, 0.0) && !is_worth(model, 29e-12, 30.0, 0.0));
        assert!(!is_worth(model, 31e-12, 30.0, 1e-10));
        assert!(is_worth(model, -29e-12, -30.0, 0.0) && !is_worth(model, -31e-12, -30.0, 1.0));
    });
}

#[test]
fn a_move_that_is_undone_leaves_no_trace() {
    with_model(spectrum(&[(60.5, 1.0, 0.0)], 127), |model, plan, _| {
        plant(model, 60.5, 0);
        Search::new(model, plan).relax();
        let before = (model.residual.to_vec(), model.energy);
        model.gather(60.5, 0, 0);
        assert!(!Search::new(model, plan).attempt(&mut |model| propose::Move::Drop.apply(model), 0.0));
        assert_eq!((model.residual.to_vec(), model.energy), before);
        assert_jumps(model, &[(60.5, 1.0, 0.0)], 1e-12);
    });
}

#[test]
fn the_search_needs_no_guess_and_names_its_end() {
    let truth = [(30.3, 1.0, 0.0), (33.4, 0.2, 0.0), (120.8, -0.7, 0.5), (200.1, 1e-4, 0.0)];
    for (limit, outcome) in [(None, Outcome::Settled), (Some(20), Outcome::OutOfWork)] {
        with_model(spectrum(&truth, 127), |model, plan, row| {
            model.work = Work::new(limit, 8, LEN);
            assert_eq!(Search::new(model, plan).run(row), outcome);
            if limit.is_none() {
                assert_jumps(model, &truth, 1e-7);
            }
        });
    }
}

#[test]
fn a_broad_peak_and_a_faint_one_are_no_tones() {
    for (width, floor, is_tone) in [(0.1, 1e-6, true), (3.0, 1e-6, false), (0.1, 0.3, false)] {
        let mut modes = std::vec![0.0; LEN];
        for (k, mode) in modes.iter_mut().enumerate().take(LEN / 2).skip(1) {
            *mode = floor + (-((k as f64 - 0.3 * LEN as f64).round() / width).powi(2)).exp();
        }
        with_model(modes, |model, _, _| {
            assert_eq!(Tone::find(&model.band, model.residual, 0.0).is_some(), is_tone, "{width}, {floor}");
        });
    }
}
