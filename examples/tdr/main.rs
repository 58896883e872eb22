//! Turns a network analyser's sweep into a step response without ringing.

#[path = "../support/output.rs"]
mod output;
#[path = "../support/plot.rs"]
mod plot;
#[path = "../support/results.rs"]
mod results;
mod step;
#[path = "../support/text.rs"]
mod text;
mod touchstone;

use std::fs::File;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, Result};
use clap::Parser;
use output::Outputs;
use plot::{Ink, Panel};
use results::{Paths, Results};
use same_file::Handle;
use step::{Response, Sweep};

/// Turns S11 of a Touchstone sweep into a step response. Positions are round-trip times in ns.
#[derive(Parser)]
#[command(name = "tdr", version)]
struct Arguments {
    /// Use rows D, 2D, 3D, ...
    #[arg(long, value_name = "D", default_value = "1")]
    every: NonZeroUsize,
    /// Use this many rows; the default is all
    #[arg(long, value_name = "B")]
    bins: Option<usize>,
    #[command(flatten)]
    paths: Paths,
    /// FILE.s1p or FILE.s2p
    file: PathBuf,
}

/// The number of ports in a name such as `line.S2P`.
fn ports(path: &Path) -> Option<usize> {
    path.extension()?.to_str()?.to_lowercase().strip_prefix('s')?.strip_suffix('p')?.parse().ok()
}

fn draw(title: &str, response: &Response, marks: &[f64]) -> Result<String> {
    // The plot ends a little after the last time at which the response still moves.
    let (values, len) = (&response.deringed, response.deringed.len());
    let (settled, swing) =
        (values[len * 7 / 8], values.iter().fold(0.0_f64, |most, value| most.max((value - values[0]).abs())));
    let active = values[..len * 7 / 8].iter().rposition(|value| (value - settled).abs() > 0.05 * swing).unwrap_or(len);
    let curve = |values: &[f64]| {
        values
            .iter()
            .take(2 * active + 128)
            .enumerate()
            .map(|(index, &value)| (index as f64 * response.step, value))
            .collect::<Vec<_>>()
    };
    let shown = marks.iter().copied().filter(|mark| *mark < (2 * active + 128) as f64 * response.step);
    let panel = Panel::new(title).axes("round trip (ns)", "reflection").marks("edges", Ink::Green, shown);
    plot::svg(
        &[panel.line("plain sum", Ink::Orange, curve(&response.plain)).line("deringed", Ink::Blue, curve(values))],
        1,
    )
}

fn run() -> Result<()> {
    let Arguments { every, bins, paths, file: path } = Arguments::parse();
    let name = path.display().to_string();
    let file = File::open(&path).with_context(|| format!("cannot read {name}"))?;
    let mut results = Results::create(&paths, Outputs::beside(Handle::from_file(file.try_clone()?)?))?;
    let sweep = touchstone::read(file, ports(&path))
        .and_then(|rows| Sweep::new(&rows, every.get(), bins))
        .context(name.clone())?;
    let response = Response::new(&sweep).context(name)?;

    response
        .deringed
        .iter()
        .enumerate()
        .try_for_each(|(index, &value)| results.value(index as f64 * response.step, value))?;
    response.edges.iter().try_for_each(|edge| results.edge(edge.position * response.step, response.step, edge))?;
    let (bins, megahertz) = (sweep.bins.len(), sweep.hertz / 1e6);
    results.note(format!("{bins} bins of {megahertz:.6} MHz resolve {:.4} ns", 500.0 / megahertz / bins as f64));
    results.warn(response.warnings);
    results.finish(|marks| draw(&path.file_name().unwrap_or_default().to_string_lossy(), &response, marks))
}

fn main() -> ExitCode {
    output::exit_code(run())
}
