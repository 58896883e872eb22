//! Removes the ringing from a signal in a file, and lists its jumps. Without a file, it shows how on one of its own.

mod demo;
mod front_end;
mod kind;
mod layout;
mod long;
#[path = "../support/memory.rs"]
mod memory;
#[path = "../support/output.rs"]
mod output;
#[path = "../support/plot.rs"]
mod plot;
mod quick;
#[path = "../support/results.rs"]
mod results;
mod series;
mod sink;
mod source;
#[path = "../support/text.rs"]
mod text;
mod treat;

use std::fs::File;
use std::io::{IsTerminal, Read, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, Result, bail, ensure};
use clap::Parser;
use front_end::{FrontEnd, Language};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use kind::Kind;
use output::Outputs;
use results::{Paths, Results};
use same_file::Handle;
use ungibbs::Real;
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
    /// The column by name or by number from 1, or the channel of a WAV file; name=2 is the one called 2
    #[arg(long, value_name = "NAME|NUMBER", requires = "file")]
    column: Option<String>,
    #[command(flatten)]
    front_end: front_end::Flags,
    /// Run the small local fit of firmware, and damp the ringing that it does not explain
    #[arg(long, requires = "file", conflicts_with_all = ["known", "len", "band", "source"])]
    quick: bool,
    /// Leave the ringing that no model explains, where it would be smoothed
    #[arg(long, requires = "file")]
    strict: bool,
    /// Run the real-time tracker, with --taps, --poles or --calibration
    #[arg(long, requires = "known", requires = "file", conflicts_with_all = ["periodic", "len", "band"])]
    track: bool,
    /// Only print the step response, of --taps, --poles, --calibration or the file, as source code
    #[arg(long, value_enum, value_name = "LANGUAGE", conflicts_with_all = ["values", "edges", "plot", "track", "len"])]
    source: Option<Language>,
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

/// A warning that cannot be shown does not stop the run.
fn warn(text: &str) {
    let _ = writeln!(std::io::stderr(), "warning: {text}");
}

/// What the input is called in messages.
fn name_of(path: &Path) -> String {
    if path == Path::new("-") { "standard input".into() } else { path.display().to_string() }
}

/// Prints the response that is `told`, or else the one that is learnt from the file.
fn print_source<T: Real>(arguments: &Arguments, told: Option<FrontEnd<T>>, language: Language) -> Result<()> {
    let front_end = match (told, &arguments.file) {
        (Some(told), None) => told,
        (None, Some(path)) => open(path)
            .and_then(|(bytes, _)| source::open(bytes, arguments.column.as_deref(), 1))
            .and_then(|source| FrontEnd::learn(source.values.map(treat::narrowed)))
            .with_context(|| name_of(path))?,
        _ => bail!("--source needs one of --taps, --poles, --calibration and a file"),
    };
    Ok(std::io::stdout().write_all(front_end.source(language).as_bytes())?)
}

fn run<T: Real>(mut arguments: Arguments) -> Result<()> {
    if let Some(known) = arguments.front_end.path() {
        ensure!(
            arguments.data == Kind::BandLimited,
            "--taps, --poles and --calibration go only with band-limited data"
        );
        ensure!(arguments.band.is_none(), "--band does not go with --taps, --poles or --calibration, which say more");
        ensure!(arguments.file.is_some() || arguments.source.is_some(), "there is no file to treat");
        let Paths { values, edges, plot } = &arguments.paths;
        let is_known = |path: &PathBuf| same_file::is_same_file(path, known).unwrap_or(false);
        ensure!(![values, edges, plot].into_iter().flatten().any(is_known), "{} is an input", known.display());
    }
    let told = arguments.front_end.load::<T>(arguments.column.as_deref())?;
    if let Some(language) = arguments.source {
        return print_source(&arguments, told, language);
    }
    let Some(path) = arguments.file.clone() else {
        let plot = arguments.paths.plot.get_or_insert_with(|| "dering.svg".into()).clone();
        return demo::run::<T>(Results::create(&arguments.paths, Outputs::default())?, &plot);
    };
    ensure!(arguments.len.is_none_or(|len| (2..=MAX_LEN).contains(&len)), "--len must be from 2 to {MAX_LEN}");
    ensure!(!arguments.quick || arguments.data == Kind::BandLimited, "--quick goes only with band-limited data");
    let polynomial = arguments.data.is_on_interval();
    ensure!(!(polynomial && arguments.periodic), "--periodic does not go with a series on an interval");
    ensure!(
        arguments.band.is_none() || matches!(arguments.data, Kind::BandLimited | Kind::Fourier),
        "--band goes only with band-limited or Fourier data"
    );

    let name = name_of(&path);
    let (bytes, outputs) = open(&path).with_context(|| format!("cannot read {name}"))?;
    let results = Results::create(&arguments.paths, outputs)?;
    let source = source::open(bytes, arguments.column.as_deref(), arguments.data).context(name.clone())?;
    let title = path.file_name().map_or(name.clone(), |name| name.to_string_lossy().into_owned());
    treat::run(&arguments, source, told.as_ref().map(FrontEnd::response), results, &title).context(name)
}

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    output::exit_code(if arguments.f32 { run::<f32>(arguments) } else { run::<f64>(arguments) })
}
