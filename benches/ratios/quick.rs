//! `Quick` beside one `realfft` transform, a running median of 9 and Kellner's method, in `f32`.

#![allow(clippy::duplicate_mod)]

#[path = "../../examples/accuracy/filters.rs"]
mod filters;
#[path = "../../examples/support/kellner.rs"]
mod kellner;

use std::hint::black_box;

use filters::RunningMedian;
use kellner::Kellner;
use ungibbs::dering::{Ends, Quick, QuickOptions};

use crate::dering::kinds::{KINDS, Maker, typical};
use crate::dering::ratio;
use crate::dering::signals::seeded;

/// The records of each mean have this many samples in all, so that they fit the cache at every length.
const SAMPLES: usize = 1 << 16;

fn records(len: usize, make: Maker) -> Vec<Vec<f32>> {
    let mut random = seeded(1);
    (0..(SAMPLES / len).clamp(2, 128)).map(|_| make(&mut random, len)).collect()
}

pub fn run() {
    let mut quick = Quick::<f32>::new();
    for len in [256, 1024, 4096, 16_384, 65_536] {
        let usual = records(len, |random, len| typical(random, len, 1e-3, |_| 1.0));
        let ours = ratio(&usual, |samples| _ = black_box(quick.process(samples).expect("the samples are finite")));
        println!("quick-{len}/realfft {ours:.2}");

        let mut median = RunningMedian::<f32, 9>::new(0.0);
        let running = ratio(&usual, |samples| samples.iter_mut().for_each(|sample| *sample = median.push(*sample)));
        println!("median-9-{len}/realfft {running:.1}");
        let mut kellner = Kellner::new(len);
        println!("kellner-{len}/realfft {:.0}", ratio(&usual, |samples| kellner.unring(samples)));

        for (name, open, make) in KINDS {
            let options = QuickOptions::new(if open { Ends::Open } else { Ends::Periodic });
            let ours = ratio(&records(len, make), |samples| _ = black_box(quick.process_with(samples, &options)));
            println!("quick-{len}-{name}/realfft {ours:.2}");
        }
    }
}
