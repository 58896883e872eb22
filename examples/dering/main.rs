//! Removes the ringing from a signal in a file, and lists its jumps. Without a file, it shows how on one of its own.

mod demo;
mod kind;
mod layout;
#[path = "../support/output.rs"]
mod output;
#[path = "../support/plot.rs"]
mod plot;
#[path = "../support/results.rs"]
mod results;
mod series;
mod sink;
mod source;
#[path = "../support/text.rs"]
mod text;
mod treat;

use std::fs::File;
use std::io::{IsTerminal, Read};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, Result, ensure};
use clap::Parser;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use kind::Kind;
use output::Outputs;
use results::{Paths, Results};
use same_file::Handle;
use ungibbs::dering::MAX_LEN;

/// Files longer than this many bytes get a progress bar.
const LONG_FILE: u64 = 1 << 20;

/// Removes the ringing from a signal, and lists its jumps.
#[derive(Parser)]
#[command(name = "dering", version)]
struct Arguments {
    /// What the numbers are
    #[arg(long, value_enum, default_value = "band-limited", requires = "file")]
    data: Kind,
    /// The samples are one period; otherwise their ends do not meet
    #[arg(long, requires = "file")]
    periodic: bool,
    /// Compute in single precision
    #[arg(long)]
    f32: bool,
    /// The flat part of the front end's band, as a fraction of Nyquist
    #[arg(long, value_name = "FRACTION", requires = "file")]
    band: Option<f64>,
    /// The number of output points
    #[arg(long, value_name = "N", requires = "file")]
    len: Option<usize>,
    /// The column by name or by number from 1, or the channel of a WAV file
    #[arg(long, value_name = "NAME|NUMBER", requires = "file")]
    column: Option<String>,
    #[command(flatten)]
    paths: Paths,
    /// CSV, TSV, plain columns or WAV; - is standard input
    file: Option<PathBuf>,
}

/// The input's bytes, and its identity for the outputs to keep clear of.
fn open(path: &Path) -> Result<(Box<dyn Read>, Outputs)> {
    if path == Path::new("-") {
        return Ok((Box::new(std::io::stdin().lock()), Handle::stdin().map(Outputs::beside).unwrap_or_default()));
    }
    ensure!(!path.is_dir(), "it is a folder");
    let file = File::open(path)?;
    let (size, outputs) = (file.metadata()?.len(), Outputs::beside(Handle::from_file(file.try_clone()?)?));
    let bar = if size > LONG_FILE && std::io::stderr().is_terminal() {
        ProgressBar::new(size)
    } else {
        ProgressBar::hidden()
    };
    let bar = bar.with_style(ProgressStyle::with_template("{wide_bar} {bytes}/{total_bytes}, {eta} left")?);
    Ok((Box::new(bar.with_finish(ProgressFinish::AndClear).wrap_read(file)), outputs))
}

fn run() -> Result<()> {
    let mut arguments = Arguments::parse();
    let Some(path) = arguments.file.clone() else {
        let plot = arguments.paths.plot.get_or_insert_with(|| "dering.svg".into()).clone();
        let results = Results::create(&arguments.paths, Outputs::default())?;
        return if arguments.f32 { demo::run::<f32>(results, &plot) } else { demo::run::<f64>(results, &plot) };
    };
    ensure!(arguments.len.is_none_or(|len| (2..=MAX_LEN).contains(&len)), "--len must be from 2 to {MAX_LEN}");
    let polynomial = arguments.data.is_on_interval();
    ensure!(!(polynomial && arguments.periodic), "--periodic does not go with a series on an interval");
    ensure!(
        arguments.band.is_none() || matches!(arguments.data, Kind::BandLimited | Kind::Fourier),
        "--band goes only with band-limited or Fourier data"
    );

    let name = if path == Path::new("-") { "standard input".into() } else { path.display().to_string() };
    let (bytes, outputs) = open(&path).with_context(|| format!("cannot read {name}"))?;
    let results = Results::create(&arguments.paths, outputs)?;
    let count = if arguments.data == Kind::Fourier { 2 } else { 1 };
    let source = source::open(bytes, arguments.column.as_deref(), count).context(name.clone())?;
    let title = path.file_name().map_or(name.clone(), |name| name.to_string_lossy().into_owned());
    if arguments.f32 {
        treat::run::<f32>(&arguments, source, results, &title)
    } else {
        treat::run::<f64>(&arguments, source, results, &title)
    }
    .context(name)
}

fn main() -> ExitCode {
    output::exit_code(run())
}
