//! The stream.

use rand::Rng;
use ungibbs::dering::{Stream, StreamEdge};
use ungibbs::{Error, heap};

use crate::properties::for_seeds;
use crate::signals::{Signal, noisy, seeded, spaced};
use crate::{open, periodic};

/// Streams the input in chunks of these sizes, round and round.
fn run(input: &[f32], sizes: &[usize]) -> (Vec<f32>, Vec<StreamEdge<f32>>) {
    let (mut stream, mut output, mut edges) = (Stream::<f32, 256>::new(), vec![0.0; input.len() + 256], Vec::new());
    let (mut read, mut written) = (0, 0);
    for &size in sizes.iter().cycle() {
        let chunk = &input[read..input.len().min(read + size)];
        written += stream.push(chunk, &open(), &mut output[written..], |edge| edges.push(edge)).unwrap();
        read += chunk.len();
        assert_eq!(written, read.saturating_sub(stream.latency()));
        if read == input.len() {
            break;
        }
    }
    written += stream.flush(&open(), &mut output[written..], |edge| edges.push(edge)).unwrap();
    output.truncate(written);
    (output, edges)
}

fn busy(seed: u64) -> (Signal, Vec<f32>) {
    let mut random = seeded(seed);
    let starts = spaced(&mut random, 3000, 30, 30.0);
    let signal = Signal::curved(&mut random, 3000, &starts, 30.0);
    let samples = noisy(&mut random, &signal.band_limited(), 1e-4);
    (signal, samples)
}

/// Checks the values, and that each edge came once. Within 20 samples of an end, an edge may stay as it came.
fn assert_clean(signal: &Signal, input: &[f32]) {
    let (output, edges) = run(input, &[100]);
    assert_eq!(output.len(), input.len());
    let inside = |position: &f64| (20.0..input.len() as f64 - 20.0).contains(position);
    let (found, truth): (Vec<f64>, Vec<f64>) = (
        edges.iter().map(StreamEdge::position).filter(inside).collect(),
        signal.positions().into_iter().filter(inside).collect(),
    );
    assert!(
        found.len() == truth.len() && found.iter().zip(&truth).all(|(a, b)| (a - b).abs() < 0.01),
        "{found:?} for {truth:?}"
    );
    for (j, (&after, &before)) in output.iter().zip(input).enumerate() {
        let time = j as f64;
        let error = |value: f32| (f64::from(value) - signal.at(time)).abs();
        let allowed = 4e-3 + if inside(&time) { 0.0 } else { error(before) };
        assert!(error(after) < allowed || signal.distance(time) < 0.25, "{after} at {j} of {}", input.len());
    }
}

#[test]
fn records_of_any_length_come_out_clean() {
    let (signal, samples) = busy(1);
    for len in [0, 5, 16, 100, 255, 256, 257, 448, 449, 1000, 3000] {
        assert_clean(&signal, &samples[..len]);
    }
}

#[test]
fn an_edge_on_a_block_boundary_is_reported_once_and_leaves_no_seam() {
    // Blocks of 256 hand over at 224, 416, 608, ...
    for offset in [-1.5, -1.2, -0.5, -1e-4, 0.0, 1e-4, 0.5] {
        let signal = Signal::stairs(1000, (0..4).map(|i| (224.0 + 192.0 * f64::from(i) + offset, f64::from(i % 2))));
        assert_clean(&signal, &noisy(&mut seeded(2), &signal.band_limited(), 1e-4));
    }
}

#[test]
fn a_refused_chunk_leaves_the_stream_as_it_was() {
    let (samples, mut stream, mut output) = (busy(3).1, heap::Stream::with_capacity(256, 8).unwrap(), vec![0.0; 3300]);
    let mut written = stream.push(&samples[..700], &open(), &mut output, drop).unwrap();
    assert!(matches!(
        stream.push(&[1.0, f32::NAN], &open(), &mut output, drop),
        Err(Error::NotANumber { index: 1, .. })
    ));
    assert!(matches!(stream.push(&[1.0; 5], &open(), &mut [0.0; 4], drop), Err(Error::TooShort { .. })));
    assert!(matches!(stream.push(&[1.0], &periodic(), &mut output, drop), Err(Error::Parameter { .. })));
    assert!(matches!(stream.flush(&open(), &mut [0.0; 9], drop), Err(Error::TooShort { .. })));
    written += stream.push(&samples[700..], &open(), &mut output[written..], drop).unwrap();
    assert_eq!(output[..written], run(&samples, &[3000]).0[..written]);

    stream.reset();
    let written = stream.push(&samples, &open(), &mut output, drop).unwrap();
    assert_eq!(output[..written], run(&samples, &[3000]).0[..written]);
}

#[test]
fn any_chunking_gives_the_same_bits() {
    for_seeds(24, |seed, draw| {
        let mut sizes: Vec<usize> = (0..draw.random_range(0..6)).map(|_| draw.random_range(0..700)).collect();
        let last = draw.random_range(1..50);
        sizes.push(last);
        let samples = busy(seed).1;
        assert_eq!(run(&samples, &sizes), run(&samples, &[3000]));
    });
}
