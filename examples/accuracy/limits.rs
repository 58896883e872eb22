//! Where `Dering` stops finding edges, and where `Restorer` stops learning a front end.

use std::f64::consts::PI;

use rand::Rng;
use ungibbs::dering::{Data, Ends, Options};
use ungibbs::{Error, heap};

use crate::front_ends::{FrontEnd, butterworth};
use crate::signals::{Random, Signal, noisy, seeded, spaced};
use crate::table;

const LEN: usize = 256;
const NOISE: f64 = 1e-3;
/// An edge counts as found if one is listed within this many samples of it.
const NEAR: f64 = 0.5;
/// A record counts as restored if its overshoot is under this.
const RESTORED: f64 = 10.0 * NOISE;

/// What is varied, its values, and a random case for one of them.
type Row<Case> = (&'static str, [f64; 4], fn(&mut Random, f64) -> Case);

/// A signal whose first [`LEN`] samples are the record, and the deviation of a Gaussian that rounds it.
const FINDING: [Row<(Signal, f64)>; 7] = [
    ("Height of the edges, over the noise", [10.0, 15.0, 20.0, 30.0], |random, ratio| {
        (Signal::stairs(LEN, spaced(random, LEN, 2, 32.0).into_iter().zip([ratio * NOISE, 0.0])), 0.0)
    }),
    ("Samples between two equal steps", [1.5, 2.0, 2.5, 3.0], |random, gap| (pair(random, gap, 1.0), 0.0)),
    ("Width of a pulse, in samples", [1.0, 1.5, 1.75, 2.0], |random, gap| (pair(random, gap, -1.0), 0.0)),
    ("Samples from a step to one a tenth as high", [2.0, 3.0, 4.0, 5.0], |random, gap| (pair(random, gap, 0.1), 0.0)),
    ("Samples from an open end", [1.0, 2.0, 3.0, 5.0], |random, gap| {
        let starts = [gap + random.random_range(0.0..1.0), random.random_range(100.0..200.0), 600.5];
        (Signal::curved(random, 4 * LEN, &starts, 12.0), 0.0)
    }),
    ("Deviation of a Gaussian rise, in samples", [1.0, 1.5, 2.0, 3.0], |random, width| (curved(random, 3.0), width)),
    ("Top frequency of the pieces, in % of Nyquist", [5.0, 10.0, 20.0, 40.0], |random, percent| {
        (curved(random, percent / 200.0 * LEN as f64), 0.0)
    }),
];

/// A signal, and the corner of its front end in cycles a sample.
const LEARNING: [Row<(Signal, f64)>; 3] = [
    ("Edges in the record", [2.0, 3.0, 4.0, 6.0], |random, count| (train(random, count as usize, 64.0), 0.25)),
    ("Least samples between ten edges", [12.0, 16.0, 24.0, 32.0], |random, gap| (train(random, 10, gap), 0.25)),
    ("Corner of the filter, in % of Nyquist", [7.0, 10.0, 15.0, 20.0], |random, percent| {
        (train(random, 10, 112.0), percent / 200.0)
    }),
];

/// `count` edges between curved pieces, from one to one and a quarter `gap`s apart, with 64 samples to each end.
fn train(random: &mut Random, count: usize, gap: f64) -> Signal {
    let starts: Vec<f64> =
        (0..count).map(|k| 64.0 + gap * (1.125 * k as f64 + random.random_range(0.0..0.125))).collect();
    let len = starts[count - 1] as usize + 64;
    Signal::curved(random, len, &starts, len as f64 / 512.0)
}

/// A step of 1, and one of this `height` a `gap` later.
fn pair(random: &mut Random, gap: f64, height: f64) -> Signal {
    let start = random.random_range(50.0..150.0);
    Signal::stairs(LEN, [(start, 1.0), (start + gap, 1.0 + height), (200.4, -0.5), (230.7, 0.0)])
}

fn curved(random: &mut Random, cycles: f64) -> Signal {
    let starts = spaced(random, LEN, 4, 32.0);
    Signal::curved(random, LEN, &starts, cycles)
}

/// Whether the edges that are listed are exactly those in the record.
fn all_found(random: &mut Random, (signal, width): (Signal, f64)) -> Result<bool, Error> {
    let clean = signal.filtered(|share| (-0.5 * (width * PI * share).powi(2)).exp().into());
    let options = Options::new(Data::BandLimited, if signal.len > LEN { Ends::Open } else { Ends::Periodic });
    let (mut dering, mut samples) = (heap::Dering::<f64>::new(LEN)?, noisy(random, &clean[..LEN], NOISE));
    let edges = dering.process_with(&mut samples, &options)?.edges();
    let expected = signal.positions().into_iter().filter(|&position| position < LEN as f64).count();
    Ok(edges.len() == expected && edges.iter().all(|edge| signal.distance(edge.position) < NEAR))
}

/// Whether the ringing of a Butterworth filter is removed, with nothing told.
fn restored(random: &mut Random, (signal, corner): (Signal, f64)) -> Result<bool, Error> {
    let front_end = FrontEnd::analogue(&butterworth(6, corner));
    let mut samples: Vec<f64> = noisy(random, &front_end.record(&signal), NOISE);
    heap::Restorer::new(signal.len)?.process(&mut samples)?;
    Ok(front_end.error(&signal, &samples) < RESTORED)
}

/// Prints the share of so many `cases` that `pass`.
fn print_shares<Case>(
    title: &str,
    rows: &[Row<Case>],
    cases: usize,
    pass: fn(&mut Random, Case) -> Result<bool, Error>,
) -> Result<(), Error> {
    let (mut random, mut lines) = (seeded(3), Vec::new());
    for &(name, values, draw) in rows {
        let mut cells = Vec::new();
        for value in values {
            let mut passed = 0;
            for _ in 0..cases {
                let case = draw(&mut random, value);
                passed += usize::from(pass(&mut random, case)?);
            }
            cells.push(format!("{value}: **{}%**", 100 * passed / cases));
        }
        lines.push((name, cells));
    }
    table::print(title, &["least", "less", "more", "most"], lines);
    Ok(())
}

pub fn print() -> Result<(), Error> {
    print_shares("Records with every edge found", &FINDING, 100, all_found)?;
    print_shares("Records restored", &LEARNING, 10, restored)
}
