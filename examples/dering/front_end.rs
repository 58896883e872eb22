//! The front end's step response: from the flags, in words, as a plot and as source code.

use std::fmt::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, ensure};
use clap::{Args, ValueEnum};
use ungibbs::instrument::StepResponse;
use ungibbs::{Complex, Real, heap};

use crate::output::Outputs;
use crate::plot::{Ink, Panel};
use crate::treat::narrowed;

/// Memory for the response of a filter that rings for 1024 samples.
const LONGEST_TABLE: usize = 2048;
/// The most taps, and the most poles.
const MOST_NUMBERS: usize = 1 << 16;
const MOST_POLES: usize = 64;
/// A calibration record is read in chunks of this many samples, until the learner has all it can hold.
const CHUNK: usize = 1 << 16;
/// A response has settled when it stays this close to its end.
const SETTLED: f64 = 0.01;

#[derive(Args)]
pub struct Flags {
    /// The front end's FIR filter, one tap a row
    #[arg(long, value_name = "FILE", group = "known")]
    taps: Option<PathBuf>,
    /// The filter runs at this many times the rate of the samples [default: 1]
    #[arg(long, value_name = "R", requires = "taps")]
    decimation: Option<usize>,
    /// The front end's poles, as re,im in radians a sample, one a row; the conjugate of each may be left out
    #[arg(long, value_name = "FILE", group = "known")]
    poles: Option<PathBuf>,
    /// A record of a few steps through the same front end
    #[arg(long, value_name = "FILE", group = "known")]
    calibration: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Language {
    Rust,
    C,
}

/// A response that owns its table.
pub struct FrontEnd<T> {
    table: Vec<T>,
    uncertainty: T,
}

/// The poles whose real and imaginary `parts` these are. If all lie on one side of the real axis, each gains its conjugate.
fn with_conjugates<T: Real>(parts: &[T]) -> Result<Vec<Complex<T>>> {
    ensure!(parts.len() <= 2 * MOST_POLES, "more than {MOST_POLES} poles");
    let mut poles: Vec<Complex<T>> = parts.chunks_exact(2).map(|pair| Complex::new(pair[0], pair[1])).collect();
    if poles.iter().all(|pole| pole.im >= T::ZERO) || poles.iter().all(|pole| pole.im <= T::ZERO) {
        poles.extend(poles.clone().into_iter().filter(|pole| pole.im != T::ZERO).map(|pole| pole.conj()));
    }
    Ok(poles)
}

impl Flags {
    /// The file that the response comes from.
    pub fn path(&self) -> Option<&Path> {
        self.taps.as_deref().or(self.poles.as_deref()).or(self.calibration.as_deref())
    }

    /// The response that the flags give. A calibration record with several columns is read from the one `wanted`.
    pub fn load<T: Real>(&self, wanted: Option<&str>) -> Result<Option<FrontEnd<T>>> {
        let Some(path) = self.path() else { return Ok(None) };
        let values = |wanted: Option<&str>, width: usize| -> Result<_> {
            let (bytes, _): (_, Outputs) = crate::open(path)?;
            Ok(crate::source::open(bytes, wanted, width)?.values.map(narrowed::<T>))
        };
        let load = || {
            if self.calibration.is_some() {
                return FrontEnd::learn(values(wanted, 1).or_else(|error| values(None, 1).map_err(|_| error))?);
            }
            let width = if self.poles.is_some() { 2 } else { 1 };
            let numbers: Vec<T> = values(None, width)?.take(MOST_NUMBERS + 1).collect::<Result<_>>()?;
            ensure!(numbers.len() <= MOST_NUMBERS, "more than {MOST_NUMBERS} numbers: this is not a filter");
            let mut buffer = vec![T::ZERO; LONGEST_TABLE];
            let response = match self.poles {
                Some(_) => StepResponse::from_poles(&with_conjugates(&numbers)?, &[], &mut buffer)?,
                None => StepResponse::from_taps(&numbers, self.decimation.unwrap_or(1), &mut buffer)?,
            };
            Ok(response.into())
        };
        load().map(Some).with_context(|| path.display().to_string())
    }
}

impl<T: Real> From<StepResponse<'_, T>> for FrontEnd<T> {
    fn from(response: StepResponse<'_, T>) -> Self {
        Self { table: response.table().to_vec(), uncertainty: response.uncertainty() }
    }
}

impl<T: Real> FrontEnd<T> {
    /// Learns from the first edges among the `values`.
    pub fn learn(mut values: impl Iterator<Item = Result<T>>) -> Result<Self> {
        let mut learner = heap::Learner::new()?;
        while !learner.is_full() {
            let chunk: Vec<T> = values.by_ref().take(CHUNK).collect::<Result<_>>()?;
            if chunk.is_empty() {
                break;
            }
            learner.observe(&chunk)?;
        }
        Ok(learner.learn().map_err(|cause| anyhow!("no response can be learnt: {cause}"))?.into())
    }

    pub fn response(&self) -> StepResponse<'_, T> {
        StepResponse::new(&self.table, self.uncertainty)
    }

    pub fn describe(&self) -> String {
        let response = self.response();
        format!(
            "the front end rises in {:.1} samples, overshoots by {:.0}% and settles in {:.0} samples",
            response.rise_time(),
            100.0 * response.overshoot().to_f64(),
            response.settling_time(T::of(SETTLED))
        )
    }

    pub fn panel(&self) -> Panel {
        let curve = self.response().curve().map(|(time, value)| (time.to_f64(), value.to_f64()));
        Panel::new("The front end's step response").axes("samples after the edge", "response").line(
            "",
            Ink::Blue,
            curve,
        )
    }

    /// A constant for firmware.
    pub fn source(&self, language: Language) -> String {
        let (single, uncertainty) = (size_of::<T>() == 4, self.uncertainty);
        let suffix = if matches!(language, Language::C) && single { "f" } else { "" };
        let mut rows = String::new();
        for row in self.table.chunks(8) {
            let numbers: Vec<String> = row.iter().map(|value| format!("{value:.6}{suffix},")).collect();
            writeln!(rows, "    {}", numbers.join(" ")).expect("a string grows");
        }
        let (name, float) = if single { ("f32", "float") } else { ("f64", "double") };
        let (about, len) = (self.describe().replacen('t', "T", 1), self.table.len());
        match language {
            Language::Rust => format!(
                "/// {about}.\npub const FRONT_END: ungibbs::instrument::StepResponse<'static, {name}> =\n    \
                 ungibbs::instrument::StepResponse::new(&FRONT_END_TABLE, {uncertainty:.6});\n\n\
                 #[allow(clippy::approx_constant, clippy::excessive_precision)]\n\
                 const FRONT_END_TABLE: [{name}; {len}] = [\n{rows}];\n"
            ),
            Language::C => format!(
                "#include \"ungibbs.h\"\n\nstatic const {float} front_end_table[{len}] = {{\n{rows}}};\n\n/* {about}. */\n\
                 static const ungibbs_response_{name} front_end = {{front_end_table, {len}, {uncertainty:.6}{suffix}}};\n"
            ),
        }
    }
}
