//! The cost of a stream in blocks of 512, with an edge in every hundred samples, in noise.
#![no_std]
#![no_main]

use firmware::cases::STREAMS;
use firmware::gauge::Counter;
use ungibbs::dering::{Data, Ends, Options, Stream};

/// Times round the record, once the stream is full.
const PASSES: u32 = 12;

#[cortex_m_rt::entry]
fn main() -> ! {
    static mut STREAM: Stream<f32, 512, 16> = Stream::new();
    let (record, options, mut output) = (STREAMS[0].samples, Options::new(Data::BandLimited, Ends::Open), [0.0; 256]);
    let mut pass =
        || record.chunks(256).for_each(|chunk| _ = defmt::unwrap!(STREAM.push(chunk, &options, &mut output, drop)));
    pass();
    let total = Counter::new().count(&mut || (0..PASSES).for_each(|_| pass()));
    defmt::println!("stream-512/instructions-per-sample {}", total / (PASSES * record.len() as u32));
    firmware::finish()
}
