//! What the fuzz targets share: structured inputs, and checks that several of them make.

mod capture;
mod front_end;
mod piecewise;
mod signal;

pub use capture::{Capture, Told, assert_response};
pub use front_end::{Filter, FrontEnd, Record, Steps};
pub use piecewise::Cut;
pub use signal::{Number, Signal};

use arbitrary::Arbitrary;
use ungibbs::dering::{Data, Ends, Options, StreamEdge};
use ungibbs::transform::Basis;
use ungibbs::{Complex, Edge, Error, Real};

/// A target that calls `check::<f32>` or `check::<f64>` on a structured input.
#[macro_export]
macro_rules! in_both_types {
    ($input:ty, $check:ident) => {
        libfuzzer_sys::fuzz_target!(|case: (bool, $input)| {
            let _ = if case.0 { $check::<f32>(&case.1) } else { $check::<f64>(&case.1) };
        });
    };
}

/// What a caller can say about a record.
#[derive(Arbitrary, Debug)]
pub struct Facts {
    pub data: u8,
    pub open: bool,
    pub flat_band: Option<Number>,
    /// The front end is one pole, with this time constant.
    pub response: Option<Number>,
    pub work_limit: Option<u8>,
    pub fallback: bool,
}

impl Facts {
    pub fn gains<T: Real>(&self, len: usize) -> Vec<Complex<T>> {
        let gain = |time: T, k: usize| Complex::new(T::ONE, time * T::of_usize(k) / T::of_usize(len)).inv();
        self.response.iter().flat_map(|time| (0..=len / 2).map(move |k| gain(time.get(), k))).collect()
    }

    pub fn kind(&self) -> Data {
        [Data::BandLimited, Data::BandLimited, Data::CellAverages, Data::Points][usize::from(self.data % 4)]
    }

    pub fn options<'a, T: Real>(&self, gains: &'a [Complex<T>]) -> Options<'a, T> {
        let options = Options::new(self.kind(), ends(!self.open));
        let options =
            self.flat_band.iter().fold(options, |options, band| options.flat_band(band.get::<T>() / T::of(8.0)));
        let options = self.work_limit.iter().fold(options, |options, &limit| options.work_limit(limit.into()));
        let options = if self.fallback { options.fallback() } else { options };
        if gains.is_empty() { options } else { options.response(gains) }
    }
}

pub fn basis(legendre: bool) -> Basis {
    if legendre { Basis::Legendre } else { Basis::Chebyshev }
}

pub fn ends(periodic: bool) -> Ends {
    if periodic { Ends::Periodic } else { Ends::Open }
}

pub fn bits<T: Real>(values: &[T]) -> Vec<u64> {
    values.iter().map(|value| value.to_f64().to_bits()).collect()
}

pub fn largest<T: Real>(values: &[T]) -> f64 {
    values.iter().fold(0.0, |most, value| value.to_f64().abs().max(most))
}

/// The least and the greatest value.
fn range<T: Real>(values: &[T]) -> [f64; 2] {
    values.iter().fold([f64::MAX, f64::MIN], |[low, high], value| [low.min(value.to_f64()), high.max(value.to_f64())])
}

/// What rounding may leave in values of this `size`, subnormal ones included.
pub fn rounding<T: Real>(size: f64) -> f64 {
    T::EPSILON.to_f64() * size + if size_of::<T>() == 4 { f32::MIN_POSITIVE.into() } else { f64::MIN_POSITIVE }
}

/// Runs `work` on the `buffer`, which must come out finite, or untouched on an error.
#[track_caller]
pub fn finite_or_untouched<T: Real, R>(
    buffer: &mut [T],
    work: impl FnOnce(&mut [T]) -> Result<R, Error>,
) -> Result<R, Error> {
    let before = bits(buffer);
    let result = work(buffer);
    assert!(if result.is_ok() { buffer.iter().all(|value| value.is_finite()) } else { bits(buffer) == before });
    result
}

#[track_caller]
pub fn assert_finite<T: Real>(value: Result<T, Error>) {
    assert!(value.ok().is_none_or(T::is_finite));
}

/// The `edges` are finite, in order, and from `low` to `high`.
#[track_caller]
pub fn assert_edges<T: Real>(edges: &[Edge<T>], low: f64, high: f64) {
    let sound = |edge: &Edge<T>| {
        let doubts = [edge.position_uncertainty, edge.height_uncertainty];
        (low..=high).contains(&edge.position.to_f64())
            && edge.height.is_finite()
            && doubts.iter().all(|doubt| doubt.is_finite() && *doubt >= T::ZERO)
    };
    assert!(edges.iter().all(sound) && edges.is_sorted_by_key(|edge| edge.position), "{edges:?}");
}

/// The `edges` of a stream are finite, in order, and among its `len` samples.
#[track_caller]
pub fn assert_stream_edges<T: Real>(edges: &[StreamEdge<T>], len: usize) {
    edges.iter().for_each(|edge| assert_edges(&[edge.edge()], 0.0, 1.0));
    let inside = edges.iter().all(|edge| edge.sample() < len as u64);
    assert!(inside && edges.is_sorted_by_key(StreamEdge::position), "{edges:?}");
}

/// The `output` goes past the least and the greatest `input` by no more than the range between those.
#[track_caller]
pub fn assert_in_range<T: Real>(input: &[T], output: &[T]) {
    assert_beyond_by_at_most(1.0, input, output);
}

/// The `output` goes past the least and the greatest `input` by no more than this `share` of the range between those.
#[track_caller]
pub fn assert_beyond_by_at_most<T: Real>(share: f64, input: &[T], output: &[T]) {
    let [low, high] = range(input);
    let slack = share * (high - low) + 64.0 * rounding::<T>(largest(input));
    let beyond = output.iter().find(|value| !(low - slack..=high + slack).contains(&value.to_f64()));
    assert!(beyond.is_none(), "{beyond:?} from {low} to {high}");
}

/// The `output` does not go past the least or the greatest `input` at all.
#[track_caller]
pub fn assert_within<T: Real>(input: &[T], output: &[T]) {
    let [low, high] = range(input);
    let beyond = output.iter().find(|value| !(low..=high).contains(&value.to_f64()));
    assert!(beyond.is_none(), "{beyond:?} from {low} to {high}");
}

/// The two kinds of data that a series can come from.
pub fn data(points: bool) -> ungibbs::Data {
    if points { ungibbs::Data::Points } else { ungibbs::Data::BandLimited }
}
