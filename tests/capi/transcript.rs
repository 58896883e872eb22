//! The lines that `exercise.c` prints.

use ungibbs::dering::Report;
use ungibbs::{Edge, Error, Real};

use crate::polynomials::LONGEST_QUADRATIC;
use crate::replay::replay;

const FNV_START: u32 = 2_166_136_261;
const FNV_PRIME: u32 = 16_777_619;
/// The heap forms take a larger prime factor by Rader's algorithm, which rounds differently.
const LARGEST_DIRECT_PRIME: usize = 61;

/// A line for each result: its name, and a hash of the numbers noted since the last line.
pub struct Transcript {
    lines: Vec<String>,
    hash: u32,
}

impl Transcript {
    pub fn note<T: Real>(&mut self, values: &[T]) {
        for value in values.iter().map(|value| value.to_f64()) {
            let bytes =
                if size_of::<T>() == 4 { (value as f32).to_ne_bytes().to_vec() } else { value.to_ne_bytes().to_vec() };
            self.hash = bytes.iter().fold(self.hash, |hash, &byte| (hash ^ u32::from(byte)).wrapping_mul(FNV_PRIME));
        }
    }

    pub fn note_edges<T: Real>(&mut self, edges: &[Edge<T>]) {
        for edge in edges {
            self.note(&[edge.position, edge.height, edge.position_uncertainty, edge.height_uncertainty]);
        }
    }

    pub fn line<T: Real>(&mut self, name: &str, outcome: Result<(), Error>, values: &[T]) {
        self.note(values);
        self.lines.push(if outcome.is_ok() { format!("{name} {:08x}", self.hash) } else { format!("{name} refused") });
        self.hash = FNV_START;
    }

    pub fn report_line<T: Real>(&mut self, name: &str, report: Result<Report<'_, T>, Error>, values: &[T]) {
        if let Ok(report) = report {
            self.note_edges(report.edges());
            self.note(&[
                report.misfit(),
                report.noise(),
                flags(report.too_close(), report.too_many(), report.cut_short(), report.unexplained()),
            ]);
        }
        self.line(name, report.map(drop), values);
    }
}

/// The header's `UNGIBBS_FLAG_` bits, as a number.
pub fn flags<T: Real>(too_close: bool, too_many: bool, cut_short: bool, unexplained: bool) -> T {
    T::of(f64::from(u8::from(too_close) + 2 * u8::from(too_many) + 4 * u8::from(cut_short) + 8 * u8::from(unexplained)))
}

fn has_large_prime(mut len: usize) -> bool {
    for factor in 2..=LARGEST_DIRECT_PRIME {
        while len.is_multiple_of(factor) {
            len /= factor;
        }
    }
    len > 1
}

/// Replays each of the `records`, and gives the number of results that were compared.
pub fn compare<T: Real>(records: &str) -> usize {
    let mut compared = 0;
    for record in records.strip_suffix("end\n").expect("the program finished").split("input ").skip(1) {
        let mut lines = record.lines();
        let input: Vec<T> = lines.next().unwrap().split(' ').map(|word| T::of(word.parse().unwrap())).collect();
        // The Chebyshev transform is an FFT of twice the degree.
        let degree = if (2..=LONGEST_QUADRATIC).contains(&input.len()) { input.len() - 1 } else { 1 };
        if has_large_prime(input.len()) || has_large_prime(degree) {
            continue;
        }
        let mut rust = Transcript { lines: Vec::new(), hash: FNV_START };
        replay(&input, &mut rust).unwrap();
        let c: Vec<&str> = lines.collect();
        c.iter().zip(&rust.lines).for_each(|(c, rust)| assert_eq!(c, rust, "at length {}", input.len()));
        assert_eq!(c.len(), rust.lines.len(), "at length {}", input.len());
        compared += c.len();
    }
    compared
}
