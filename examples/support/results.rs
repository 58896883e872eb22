//! The files and the summary that both programs write.

// Each program uses a part of this.
#![allow(dead_code)]

use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use ungibbs::dering::{Report, Treatment};
use ungibbs::{Edge, Real};

use crate::output::{Output, Outputs, commit};

/// How many edges are listed on the terminal and marked in the plot.
const LISTED: usize = 40;
/// No response corrects ringing with a longer period than this many samples.
const SLOW_PERIOD: f64 = 30.0;

#[derive(Args)]
pub struct Paths {
    /// Write the columns position,value here; - is standard output
    #[arg(long, value_name = "OUT.csv")]
    pub values: Option<PathBuf>,
    /// Write the columns position,height, their uncertainties, and what was done to each edge here
    #[arg(long, value_name = "OUT.csv")]
    pub edges: Option<PathBuf>,
    /// Draw the signal before and after
    #[arg(long, value_name = "OUT.svg")]
    pub plot: Option<PathBuf>,
}

/// The flags of a [`Report`] or of a stream.
#[derive(Clone, Copy, Default)]
pub struct Warnings {
    pub too_close: bool,
    pub too_many: bool,
    pub cut_short: bool,
    pub unexplained: bool,
    /// No warning, but worth a note.
    pub smoothed: bool,
    /// The share of an edge by which the output overshoots, if that was measured, and the period of that ringing.
    pub overshoot: Option<f64>,
    pub period: Option<f64>,
    pub has_unlisted: bool,
}

impl Warnings {
    /// The flags of either.
    pub fn or(self, other: Self) -> Self {
        Self {
            too_close: self.too_close | other.too_close,
            too_many: self.too_many | other.too_many,
            cut_short: self.cut_short | other.cut_short,
            unexplained: self.unexplained | other.unexplained,
            smoothed: self.smoothed | other.smoothed,
            ..self
        }
    }
}

impl<T: Real> From<Report<'_, T>> for Warnings {
    fn from(report: Report<'_, T>) -> Self {
        Self {
            too_close: report.too_close(),
            too_many: report.too_many(),
            cut_short: report.cut_short(),
            unexplained: report.unexplained(),
            smoothed: report.smoothed(),
            ..Self::default()
        }
    }
}

/// The results of a run, on their way out.
pub struct Results {
    values: Option<Output>,
    edges: Option<Output>,
    plot: Option<Output>,
    summary: Box<dyn Write>,
    /// The positions of the first edges.
    pub marks: Vec<f64>,
    lines: Vec<String>,
    count: usize,
    /// How many of them were made sharp, and how many only smoothed.
    sharpened: usize,
    smoothed: usize,
}

impl Results {
    pub fn create(paths: &Paths, outputs: Outputs) -> Result<Self> {
        Self::with_columns(paths, outputs, &[], &[])
    }

    /// With more columns in the file of `values` and in that of `edges`.
    pub fn with_columns(paths: &Paths, mut outputs: Outputs, values: &[&str], edges: &[&str]) -> Result<Self> {
        let header = |usual: &str, more: &[&str]| [&[usual], more].concat().join(",") + "\n";
        let mut start = |path: &Option<PathBuf>, header: &str| -> Result<Option<Output>> {
            let Some(path) = path else { return Ok(None) };
            let mut output = outputs.create(path)?;
            output.write_all(header.as_bytes())?;
            Ok(Some(output))
        };
        let values = start(&paths.values, &header("position,value", values))?;
        let more = [edges, &["sharpened", "smoothed"]].concat();
        let edges = start(&paths.edges, &header("position,height,position_uncertainty,height_uncertainty", &more))?;
        let plot = start(&paths.plot, "")?;
        let summary: Box<dyn Write> =
            if outputs.stdout_taken() { Box::new(std::io::stderr()) } else { Box::new(std::io::stdout()) };
        Ok(Self {
            values,
            edges,
            plot,
            summary,
            marks: Vec::new(),
            lines: Vec::new(),
            count: 0,
            sharpened: 0,
            smoothed: 0,
        })
    }

    /// Whether the values are written anywhere.
    pub fn wants_values(&self) -> bool {
        self.values.is_some()
    }

    /// Whether a plot is drawn.
    pub fn wants_plot(&self) -> bool {
        self.plot.is_some()
    }

    pub fn value(&mut self, position: f64, value: impl Real) -> Result<()> {
        self.value_with(position, value, &[])
    }

    /// A value, and its entries in `more` columns.
    pub fn value_with(&mut self, position: f64, value: impl Real, more: &[f64]) -> Result<()> {
        write_row(&mut self.values, format_args!("{position},{value:?}"), more)?;
        self.check_wanted()
    }

    /// Ends the run, as a broken pipe, once every output is a pipe that its reader has closed.
    fn check_wanted(&self) -> Result<()> {
        let mut outputs = [&self.values, &self.edges, &self.plot].into_iter().flatten().peekable();
        if outputs.peek().is_some() && outputs.all(Output::is_closed) {
            return Err(io::Error::from(io::ErrorKind::BrokenPipe).into());
        }
        Ok(())
    }

    /// Notes an edge at `position`, whose own position is in a `unit` of the output's.
    pub fn edge(&mut self, position: f64, unit: f64, edge: &Edge<impl Real>, treatment: Treatment) -> Result<()> {
        self.edge_with(position, unit, edge, treatment, &[], "")
    }

    /// Notes some `edges`, whose positions are those of the output.
    pub fn edges<T: Real>(&mut self, edges: &[Edge<T>], treatments: &[Treatment]) -> Result<()> {
        edges
            .iter()
            .zip(treatments)
            .try_for_each(|(edge, &treatment)| self.edge(edge.position.to_f64(), 1.0, edge, treatment))
    }

    /// An edge, its entries in `more` columns, and a `remark` for its line of the summary.
    pub fn edge_with(
        &mut self,
        position: f64,
        unit: f64,
        edge: &Edge<impl Real>,
        treatment: Treatment,
        more: &[f64],
        remark: &str,
    ) -> Result<()> {
        let (spread, Edge { height, height_uncertainty, .. }) = (edge.position_uncertainty.to_f64() * unit, edge);
        let is_sharpened = treatment == Treatment::Sharpened;
        let is_smoothed = treatment == Treatment::Smoothed;
        self.count += 1;
        self.sharpened += usize::from(is_sharpened);
        self.smoothed += usize::from(is_smoothed);
        if self.count <= LISTED {
            self.marks.push(position);
            let (height, doubt) = (height.to_f64(), height_uncertainty.to_f64());
            let done = match treatment {
                Treatment::Sharpened => "made sharp",
                Treatment::Smoothed => "smoothed",
                _ => "left",
            };
            self.lines.push(format!(
                "  at {position:14.6} ± {spread:<9.1e} height {height:+.6e} ± {doubt:.1e}{remark}: {done}"
            ));
        }
        let more = [more, &[f64::from(is_sharpened), f64::from(is_smoothed)]].concat();
        write_row(&mut self.edges, format_args!("{position:?},{height:?},{spread:?},{height_uncertainty:?}"), &more)?;
        self.check_wanted()
    }

    /// Adds a line to the summary, after the edges.
    pub fn note(&mut self, line: String) {
        self.lines.push(line);
    }

    pub fn warn(&mut self, warnings: Warnings) {
        if warnings.smoothed {
            self.note(
                "ringing that no model explains was smoothed, which leaves its edges a sample wide; --strict keeps it"
                    .into(),
            );
        }
        let texts = [
            (warnings.too_close, "some edges are too close to tell apart, and were merged or left as they were"),
            (warnings.too_many, "the edges exceeded the capacity; the strongest were kept"),
            (warnings.cut_short, "the search for edges ran into its work limit; some may be missing"),
            (warnings.has_unlisted, "some large edges are not listed: they are too slow, or show no settled levels"),
        ];
        for (_, text) in texts.into_iter().filter(|(raised, _)| *raised) {
            self.note(format!("warning: {text}"));
        }
        match warnings.overshoot {
            Some(overshoot) if overshoot > 0.0 => self.note(ringing(overshoot, warnings.period)),
            Some(_) if warnings.unexplained && !warnings.smoothed => {
                self.note(
                    "warning: the model does not explain some sharp features, which were left as they came".into(),
                );
            }
            None if warnings.unexplained => {
                self.note(
                    "warning: some edges ring in a way that no model explains, and ringing is left round them".into(),
                );
            }
            _ => {}
        }
    }

    /// Gives the files their names, and prints the summary.
    pub fn finish(mut self, draw: impl FnOnce(&[f64]) -> Result<String>) -> Result<()> {
        if let Some(file) = &mut self.plot {
            file.write_all(draw(&self.marks)?.as_bytes())?;
        }
        commit([self.values, self.edges, self.plot].into_iter().flatten())?;
        let shown = if self.count > LISTED { format!(", of which the first {LISTED}") } else { String::new() };
        writeln!(self.summary, "{} edge{}{shown}", self.count, if self.count == 1 { "" } else { "s" })?;
        if self.count > 0 {
            let Self { count, sharpened, smoothed, .. } = self;
            let left = count - sharpened - smoothed;
            let totals = format!("{sharpened} made sharp, {smoothed} only smoothed, {left} left as they came");
            self.lines.insert(0, format!("  {totals}"));
        }
        Ok(self.lines.iter().try_for_each(|line| writeln!(self.summary, "{line}"))?)
    }
}

/// The warning for an output with this `overshoot`, which rings with this `period` in samples.
fn ringing(overshoot: f64, period: Option<f64>) -> String {
    let pace = period.map_or(String::new(), |period| format!(", with a period of {period:.1} samples"));
    let remedy = if period.is_some_and(|period| period > SLOW_PERIOD) {
        "Ringing so slow is mostly the circuit's own. To remove it, decimate to about 10 samples a period, and give --poles or \
         --calibration"
    } else {
        "To remove it, describe the front end with --calibration, --taps or --poles"
    };
    format!("warning: ringing stays, and overshoots by {:.0}%{pace}. {remedy}", 100.0 * overshoot)
}

fn write_row(file: &mut Option<Output>, usual: std::fmt::Arguments<'_>, more: &[f64]) -> io::Result<()> {
    let Some(file) = file else { return Ok(()) };
    file.write_fmt(usual)?;
    more.iter().try_for_each(|number| write!(file, ",{number:?}"))?;
    file.write_all(b"\n")
}
