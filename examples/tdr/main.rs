//! Turns a network analyser's sweep into a step response without ringing.

mod chart;
mod grid;
mod line;
#[path = "../support/memory.rs"]
mod memory;
#[path = "../support/output.rs"]
mod output;
#[path = "../support/plot.rs"]
mod plot;
#[path = "../support/progress.rs"]
mod progress;
#[path = "../support/results.rs"]
mod results;
#[path = "../support/text.rs"]
mod text;
mod touchstone;

use std::fs::File;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, Result, ensure};
use clap::Parser;
use grid::{Grid, hertz};
use line::Line;
use output::Outputs;
use results::{Paths, Results};
use same_file::Handle;
use ungibbs::heap;
use ungibbs::sweep::Trace;

/// Output points for each bin: 16 in the time that the band resolves.
const POINTS_PER_BIN: usize = 32;
/// The most edges that are looked for.
const CAPACITY: usize = 32;
/// A passive network reflects at most 1, and the errors of a calibration add a few percent.
const LARGEST_PASSIVE: f64 = 1.2;
/// A sweep of more bins than this takes long enough for a clock.
const SLOW_BINS: usize = 2000;

/// Turns the reflections of a Touchstone sweep into a step response. Positions are round-trip times in ns.
#[derive(Parser)]
#[command(name = "tdr", version)]
struct Arguments {
    /// The port to look into, with all others matched
    #[arg(long, value_name = "P", default_value = "1")]
    port: NonZeroUsize,
    /// The line's velocity factor, such as 0.66, which adds distances in metres
    #[arg(long, value_name = "FACTOR")]
    velocity: Option<f64>,
    /// Use rows D, 2D, 3D, ... [default: 1, or more for a sweep that starts too many steps up]
    #[arg(long, value_name = "D")]
    every: Option<NonZeroUsize>,
    /// Use this many rows; the default is all
    #[arg(long, value_name = "B")]
    bins: Option<usize>,
    /// Leave the ringing that no ideal step explains, where it would be smoothed
    #[arg(long)]
    strict: bool,
    #[command(flatten)]
    paths: Paths,
    /// FILE.s1p, FILE.s2p, ... or FILE.ts
    file: PathBuf,
}

/// The number of ports in a name such as `line.S2P` or `load.z1p`.
fn ports(path: &Path) -> Option<usize> {
    let extension = path.extension()?.to_str()?.to_lowercase();
    extension.strip_prefix(['s', 'z', 'y', 'h', 'g'])?.strip_suffix('p')?.parse().ok()
}

/// What the user should know before trusting the response.
fn cautions(grid: &Grid, trace: &Trace<'_, f64>) -> impl Iterator<Item = String> {
    let largest = grid.reflections.iter().fold(0.0_f64, |most, point| most.max(point.re.hypot(point.im)));
    let (period, resolution) = (1e9 / grid.step, 0.5e9 / grid.top());
    let early = trace.report().edges().first().map(|edge| trace.time(edge.position)).filter(|&time| time < -resolution);
    let warnings = [
        (largest > LARGEST_PASSIVE).then(|| {
            format!("the reflection reaches {largest:.3}, far above 1: check the calibration and the option line")
        }),
        (largest == 0.0).then(|| "the reflection is 0 at every frequency: this port may not have been measured".into()),
        trace.unsettled().then(|| {
            format!(
                "the response has not settled within the period of {period:.4} ns, so its levels may be wrong: sweep in \
                 smaller steps, from as low as the analyser goes"
            )
        }),
        early.map(|time| format!("the edge at {time:.4} ns, before time 0, may be a late one at {:.4} ns", time + period)),
    ];
    grid.warnings.clone().into_iter().chain(warnings.into_iter().flatten()).map(|text| format!("warning: {text}"))
}

fn run() -> Result<()> {
    let Arguments { port, velocity, every, bins, strict, paths, file: path } = Arguments::parse();
    let in_range = |factor: f64| factor > 0.0 && factor <= 1.0;
    ensure!(velocity.is_none_or(in_range), "--velocity is a share of the speed of light: above 0, and at most 1");
    let name = path.display().to_string();
    let file = File::open(&path).with_context(|| format!("cannot read {name}"))?;
    let (outputs, metres) = (Outputs::beside(Handle::from_file(file.try_clone()?)?), velocity.map(|_| "metres"));
    let mut results =
        Results::with_columns(&paths, outputs, &[&["ohms"], metres.as_slice()].concat(), metres.as_slice())?;
    let port = touchstone::read(file, ports(&path), port.get() - 1).context(name.clone())?;
    let grid = Grid::new(&port.rows, every.map(NonZeroUsize::get), bins).context(name.clone())?;

    let (sweep, line) = (grid.sweep(), Line { reference: port.ohms, velocity });
    let len = sweep.record_len()?;
    let bins = len / 2 - 1;
    let mut tdr = heap::Tdr::with_capacity(len, CAPACITY)?;
    let mut values = memory::filled(0.0, (POINTS_PER_BIN * bins).min(ungibbs::dering::MAX_LEN))?;
    let trace = progress::during("finding the echoes", bins > SLOW_BINS, || {
        if strict { tdr.process_strict(&sweep, &mut values) } else { tdr.process(&sweep, &mut values) }
    });
    let trace = trace.context(name)?;

    for (index, &value) in values.iter().enumerate() {
        let time = trace.time(index as f64);
        results.value_with(time, value, &[&[line.ohms(value)], line.metres(time).as_slice()].concat())?;
    }
    for (edge, &treatment) in trace.report().edges().iter().zip(trace.report().treatments()) {
        let time = trace.time(edge.position);
        let remark = line.metres(time).map_or(String::new(), |metres| format!(", {metres:.4} m away"));
        results.edge_with(time, trace.interval(), edge, treatment, line.metres(time).as_slice(), &remark)?;
    }
    results.note(format!("{bins} bins of {} resolve {:.4} ns", hertz(grid.step), 0.5e9 / grid.step / bins as f64));
    if port.is_from_comments {
        results.note(format!("the reference is {} ohms, the port impedance in the comments", port.ohms));
    }
    results.warn(trace.report().into());
    cautions(&grid, &trace).for_each(|caution| results.note(caution));
    let title = path.file_name().unwrap_or_default().to_string_lossy();
    results.finish(|marks| chart::draw(&title, &trace, &values, line, marks))
}

fn main() -> ExitCode {
    output::exit_code(run())
}
