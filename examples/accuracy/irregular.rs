//! Edges that no model fits: uneven ramps, and steps in texture.
//!
//! Each signal is made on a fine grid and cut to the band of its samples. A value is right if it lies between the signal at
//! its sample and the signal's mean over that sample, so neither a sharp edge nor a mean counts as an error.

use rand::Rng;
use realfft::RealFftPlanner;
use ungibbs::dering::{Data, Ends, Options};
use ungibbs::filter::{Filter, RaisedCosine};
use ungibbs::{Error, heap};

use crate::kellner::Kellner;
use crate::plot::{self, Ink, Panel};
use crate::signals::{Random, noisy, seeded, spaced};
use crate::{CASES, table};

const LEN: usize = 256;
/// Points of the fine grid for each sample.
const FINE: usize = 16;

/// The name, the longest rise in samples, and the deviation of the texture's steps from one sample to the next.
const FAMILIES: [(&str, f64, f64); 3] =
    [("uneven ramps", 1.5, 0.0), ("steps in texture", 0.0, 0.01), ("both", 1.5, 0.01)];

type Method = fn(&mut [f64]) -> Result<(), Error>;

const METHODS: [(&str, Method); 5] = [
    ("window (raised cosine)", window),
    ("sub-sample shift (Kellner)", |samples| {
        Kellner::new(LEN).unring(samples);
        Ok(())
    }),
    ("`Quick`", |samples| heap::Quick::new(LEN)?.process(samples).map(drop)),
    ("`Dering`", |samples| heap::Dering::new(LEN)?.process(samples).map(drop)),
    ("`Dering` with its fallback", |samples| {
        let options = Options::new(Data::BandLimited, Ends::Periodic).fallback();
        heap::Dering::new(LEN)?.process_with(samples, &options).map(drop)
    }),
];

fn window(samples: &mut [f64]) -> Result<(), Error> {
    let mut fft = heap::Fft::new(LEN)?;
    let mut series = heap::FourierSeries::new(LEN)?;
    fft.forward(samples, &mut series)?;
    RaisedCosine.apply_fourier(&mut series)?;
    fft.inverse(&series, samples)
}

/// One period on the fine grid. It has six edges, each of three uneven parts within `rise` samples, on a random walk.
fn draw(random: &mut Random, rise: f64, texture: f64) -> Vec<f64> {
    let mut slopes: Vec<f64> = noisy(random, &[0.0; LEN * FINE], texture / (FINE as f64).sqrt());
    for (index, start) in spaced(random, LEN, 6, 16.0).into_iter().enumerate() {
        let height = random.random_range(0.5..1.0) * if index % 2 == 0 { 1.0 } else { -1.0 };
        for share in [0.5, 0.3, 0.2] {
            let place = (start + rise * random.random_range(0.0..1.0)) * FINE as f64;
            slopes[place as usize % (LEN * FINE)] += share * height;
        }
    }
    let drift = slopes.iter().sum::<f64>() / slopes.len() as f64;
    let mut level = 0.0;
    for slope in &mut slopes {
        level += *slope - drift;
        *slope = level;
    }
    slopes
}

/// The samples of a `fine` signal behind an ideal filter.
fn cut(fine: &[f64]) -> Vec<f64> {
    let mut planner = RealFftPlanner::new();
    let forward = planner.plan_fft_forward(LEN * FINE);
    let mut modes = forward.make_output_vec();
    forward.process(&mut fine.to_vec(), &mut modes).expect("the lengths match");
    modes[LEN / 2] = 0.0.into();
    let mut samples = vec![0.0; LEN];
    planner.plan_fft_inverse(LEN).process(&mut modes[..=LEN / 2], &mut samples).expect("the lengths match");
    samples.iter().map(|sample| sample / fine.len() as f64).collect()
}

/// How far sample `index` is from being right for a `fine` signal.
fn miss(fine: &[f64], index: usize, sample: f64) -> f64 {
    let at = |lag: usize| fine[(index * FINE + fine.len() - FINE / 2 + lag) % fine.len()];
    let mean = (0..FINE).map(|lag| at(lag) + at(lag + 1)).sum::<f64>() / (2 * FINE) as f64;
    let point = at(FINE / 2);
    sample - sample.clamp(mean.min(point), mean.max(point))
}

/// The RMS of that over all the `samples`.
fn error(fine: &[f64], samples: &[f64]) -> f64 {
    let squares = samples.iter().enumerate().map(|(index, &sample)| miss(fine, index, sample).powi(2));
    (squares.sum::<f64>() / LEN as f64).sqrt()
}

pub fn print() -> Result<(), Error> {
    let mut random = seeded(4);
    let mut rows = METHODS.map(|(name, _)| (name, Vec::new()));
    for (_, rise, texture) in FAMILIES {
        let signals: Vec<Vec<f64>> = (0..CASES).map(|_| draw(&mut random, rise, texture)).collect();
        for ((_, method), (_, cells)) in METHODS.into_iter().zip(&mut rows) {
            let mut shares = Vec::new();
            for fine in &signals {
                let mut samples = cut(fine);
                let before = error(fine, &samples);
                method(&mut samples)?;
                shares.push(error(fine, &samples) / before);
            }
            let [median, worst] = table::median_and_largest(shares);
            cells.push(format!("{median:.2} ({worst:.2})"));
        }
    }
    table::print("Share of the error left", &FAMILIES.map(|(name, ..)| name), rows);
    Ok(())
}

/// The samples round the edge that rings most among the signals with uneven ramps, after each method.
pub fn picture() -> anyhow::Result<String> {
    let (_, rise, texture) = FAMILIES[0];
    let mut random = seeded(4);
    let signals = (0..CASES).map(|_| draw(&mut random, rise, texture));
    let fine = signals.max_by(|a, b| error(a, &cut(a)).total_cmp(&error(b, &cut(b)))).unwrap_or_default();
    let given = cut(&fine);
    let ringing = |index: usize| miss(&fine, index, given[index]).abs();
    let start = (0..LEN).max_by(|&a, &b| ringing(a).total_cmp(&ringing(b))).unwrap_or(0) as f64 - 9.0;
    let panel = |title: &str, ink: Ink, samples: &[f64]| {
        let truth = fine.iter().zip(0..).map(|(&value, index)| (f64::from(index) / FINE as f64, value));
        let points = samples.iter().zip(0..).map(|(&value, index)| (f64::from(index), value));
        let panel = Panel::new(title.replace('`', "")).axes("sample", "").x_range(start..start + 18.0);
        panel.line("before the filter", Ink::Grey, truth).line_and_points("samples", ink, points)
    };
    let mut panels = vec![panel("as given", Ink::Orange, &given)];
    let misses = |samples: &[f64]| -> Vec<_> { (0..LEN).map(|j| (j as f64, miss(&fine, j, samples[j]))).collect() };
    let mut errors = Panel::new("error").axes("sample", "").x_range(start..start + 18.0);
    errors = errors.line("", Ink::Orange, misses(&given));
    for ((name, method), ink) in METHODS.into_iter().zip([Ink::Purple, Ink::Green, Ink::Sky, Ink::Black, Ink::Blue]) {
        let mut samples = given.clone();
        method(&mut samples)?;
        if samples != given {
            panels.push(panel(name, ink, &samples));
            errors = errors.line("", ink, misses(&samples));
        }
    }
    panels.push(errors);
    plot::svg(&panels, 3)
}
