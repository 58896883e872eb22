//! Removes the ringing from the slices of an image file. Without a file, it shows how on a phantom.

mod demo;
mod file;
#[path = "../support/memory.rs"]
mod memory;
#[path = "../support/output.rs"]
mod output;
mod phantom;
mod picture;
#[path = "../support/progress.rs"]
mod progress;
mod treat;

use std::fs::File;
use std::io::Write;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, Result, bail, ensure};
use clap::Parser;
use file::{Format, Volume};
use output::Outputs;
use same_file::Handle;

/// Removes Gibbs ringing from an image or a series of slices. A research tool, not for diagnosis.
#[derive(Parser)]
#[command(name = "dering_image", version)]
struct Arguments {
    /// The two axes of a slice, from 0 [default: what a NIfTI header says, or the first two that are longer than 1]
    #[arg(long, value_name = "A,B", value_parser = pair, requires = "input")]
    axes: Option<[usize; 2]>,
    /// The acquisition matrix on those axes; the image is then treated whatever it shows
    #[arg(long, value_name = "M,N", value_parser = pair, requires = "input")]
    band: Option<[usize; 2]>,
    /// The values are absolute values [default: if they are real and none is negative]
    #[arg(long, requires = "input")]
    magnitude: bool,
    /// The values are not absolute values, though none is negative
    #[arg(long, requires = "input", conflicts_with = "magnitude")]
    signed: bool,
    /// Draws the middle slice before, after, and the difference
    #[arg(long, value_name = "FILE.png")]
    picture: Option<PathBuf>,
    /// The number of threads [default: one for each core]
    #[arg(long, value_name = "N", requires = "input")]
    threads: Option<NonZeroUsize>,
    /// A .nii, .nii.gz, .npy or .png file of at most 2^30 values
    #[arg(value_name = "IN", requires = "output")]
    input: Option<PathBuf>,
    /// Another such file
    #[arg(value_name = "OUT")]
    output: Option<PathBuf>,
}

fn pair(text: &str) -> Result<[usize; 2]> {
    let numbers: Vec<&str> = text.split(',').map(str::trim).collect();
    let [first, second] = numbers[..] else { bail!("two numbers are needed, one for each axis of a slice") };
    Ok([first.parse()?, second.parse()?])
}

/// Gives a summary of what it did.
fn treat_file(arguments: &Arguments, input: &Path, output: &Path) -> Result<String> {
    let (from, to) = (Format::of(input)?, Format::of(output)?);
    let unreadable = || format!("cannot read {}", input.display());
    let file = File::open(input).with_context(unreadable)?;
    let mut outputs = Outputs::beside(Handle::from_file(file.try_clone()?)?);
    let mut result = outputs.create(output)?;
    let mut picture = arguments.picture.as_deref().map(|path| outputs.create(path)).transpose()?;

    let admit = |volume: &Volume| treat::axis_order(volume, arguments).map(drop);
    let mut volume = progress::during("reading", true, || Volume::read(file, from, &admit)).with_context(unreadable)?;
    volume.check_fits(to).with_context(|| format!("cannot write {}", output.display()))?;
    let (summary, comparison) = treat::run(&mut volume, arguments, to).with_context(|| input.display().to_string())?;
    progress::during("writing", true, || volume.write(to, &mut result))?;
    if let (Some(picture), Some(comparison)) = (&mut picture, comparison) {
        comparison.draw()?.write(Format::Png, picture)?;
    }
    output::commit([result].into_iter().chain(picture))?;
    Ok(summary)
}

fn treat_phantom(path: &Path) -> Result<String> {
    let ((summary, comparison), mut picture) = (demo::run()?, Vec::new());
    comparison.draw()?.write(Format::Png, &mut picture)?;
    output::write(path, picture)?;
    Ok(format!("{summary}\nbefore, after and the difference are in {}", path.display()))
}

fn run() -> Result<()> {
    let arguments = Arguments::parse();
    let picture = arguments.picture.as_deref().unwrap_or(Path::new("dering_image.png"));
    ensure!(Format::of(picture).is_ok_and(|format| format == Format::Png), "--picture must name a .png file");
    let summary = match arguments.input.as_deref().zip(arguments.output.as_deref()) {
        Some((input, output)) => treat_file(&arguments, input, output)?,
        None => treat_phantom(picture)?,
    };
    Ok(writeln!(std::io::stdout(), "{summary}")?)
}

fn main() -> ExitCode {
    output::exit_code(run())
}
