//! Ten edges behind each kind of front end, in noise.

use ungibbs::dering::{Data, Ends};
use ungibbs::instrument::{RestorerOptions, StepResponse};
use ungibbs::{Error, heap};

use crate::filters::{median, total_variation};
use crate::front_ends::{KINDS, MARGIN, RATE, curved, overshoot};
use crate::signals::{noisy, seeded};
use crate::table;

const CASES: usize = 21;
const LEN: usize = 1024;
const NOISE: f64 = 1e-3;
const OPEN: RestorerOptions<'static, f64> = RestorerOptions::new(Data::BandLimited, Ends::Open);
const MEDIANS: [fn(&mut [f64]); 8] =
    [median::<3>, median::<5>, median::<7>, median::<9>, median::<13>, median::<17>, median::<25>, median::<33>];

/// A name, the number of its settings, and the method. Each record gets the setting that is best for it.
type Method = (&'static str, usize, fn(&mut [f64], usize, StepResponse<'_, f64>) -> Result<(), Error>);

const METHODS: [Method; 7] = [
    ("untreated", 1, |_, _, _| Ok(())),
    ("running median, best width", MEDIANS.len(), |values, setting, _| {
        MEDIANS[setting](values);
        Ok(())
    }),
    ("total variation, best weight", 24, |values, setting, _| {
        total_variation(values, 1e-3 * 1.5_f64.powi(setting as i32));
        Ok(())
    }),
    ("`Dering`", 1, |values, _, _| {
        heap::Dering::new(LEN)?
            .process_with(values, &ungibbs::dering::Options::new(Data::BandLimited, Ends::Open))
            .map(drop)
    }),
    ("`Restorer`, told nothing", 1, |values, _, _| heap::Restorer::new(LEN)?.process(values).map(drop)),
    ("`Restorer`, told the taps", 1, |values, _, response| {
        heap::Restorer::new(LEN)?.process_with(values, &OPEN.step_response(response)).map(drop)
    }),
    ("`Tracker`, told the taps", 1, |values, _, response| {
        let mut tracker = heap::Tracker::new(response)?;
        tracker.process(values, drop)?;
        values.rotate_left(tracker.latency());
        tracker.flush(&mut values[LEN - tracker.latency()..], drop).map(drop)
    }),
];

pub fn print() -> Result<(), Error> {
    let (mut random, mut rows, mut delays) = (seeded(2), METHODS.map(|(name, ..)| (name, Vec::new())), Vec::new());
    for (_, draw) in KINDS {
        let (mut errors, mut latencies) = (METHODS.map(|_| Vec::new()), Vec::new());
        for _ in 0..CASES {
            let (front_end, signal) = (draw(&mut random), curved(&mut random, LEN, 10));
            let (record, rise) = (noisy::<f64>(&mut random, &front_end.record(&signal), NOISE), front_end.rise());
            let mut buffer = [0.0; 160];
            let response = StepResponse::from_taps(&front_end.taps, RATE, &mut buffer)?;
            for ((_, settings, method), errors) in METHODS.into_iter().zip(&mut errors) {
                errors.push((0..settings).try_fold(f64::INFINITY, |best, setting| {
                    let mut values = record.clone();
                    method(&mut values, setting, response)?;
                    Ok(best.min(overshoot(&signal, &values, MARGIN..LEN - MARGIN, rise.clone())))
                })?);
            }
            latencies.push(heap::Tracker::new(response)?.latency() as f64);
        }
        rows.iter_mut().zip(errors).for_each(|((_, cells), errors)| cells.push(table::median_and_worst(errors)));
        let [median, worst] = table::median_and_largest(latencies);
        delays.push(format!("{median} ({worst})"));
    }
    table::print("Overshoot", &KINDS.map(|(name, _)| name), rows);
    table::print("Latency", &KINDS.map(|(name, _)| name), [("samples", delays)]);
    Ok(())
}
