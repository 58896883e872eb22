//! The files and the summary that both programs write.

use std::io::Write;
use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use ungibbs::dering::Report;
use ungibbs::{Edge, Real};

use crate::output::{Output, Outputs, commit};

/// How many edges are listed on the terminal and marked in the plot.
const LISTED: usize = 40;

#[derive(Args)]
pub struct Paths {
    /// Write the columns position,value here; - is standard output
    #[arg(long, value_name = "OUT.csv")]
    pub values: Option<PathBuf>,
    /// Write the columns position,height and their uncertainties here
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
}

impl<T: Real> From<Report<'_, T>> for Warnings {
    fn from(report: Report<'_, T>) -> Self {
        Self {
            too_close: report.too_close(),
            too_many: report.too_many(),
            cut_short: report.cut_short(),
            unexplained: report.unexplained(),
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
}

impl Results {
    pub fn create(paths: &Paths, mut outputs: Outputs) -> Result<Self> {
        let mut start = |path: &Option<PathBuf>, header: &str| -> Result<Option<Output>> {
            let Some(path) = path else { return Ok(None) };
            let mut output = outputs.create(path)?;
            output.write_all(header.as_bytes())?;
            Ok(Some(output))
        };
        let values = start(&paths.values, "position,value\n")?;
        let edges = start(&paths.edges, "position,height,position_uncertainty,height_uncertainty\n")?;
        let plot = start(&paths.plot, "")?;
        let summary: Box<dyn Write> =
            if outputs.stdout_taken() { Box::new(std::io::stderr()) } else { Box::new(std::io::stdout()) };
        Ok(Self { values, edges, plot, summary, marks: Vec::new(), lines: Vec::new(), count: 0 })
    }

    pub fn value(&mut self, position: f64, value: impl Real) -> Result<()> {
        self.values.as_mut().map_or(Ok(()), |file| Ok(writeln!(file, "{position},{value:?}")?))
    }

    /// Notes an edge at `position`, whose own position is in a `unit` of the output's.
    pub fn edge(&mut self, position: f64, unit: f64, edge: &Edge<impl Real>) -> Result<()> {
        let (spread, Edge { height, height_uncertainty, .. }) = (edge.position_uncertainty.to_f64() * unit, edge);
        self.count += 1;
        if self.count <= LISTED {
            self.marks.push(position);
            let (height, doubt) = (height.to_f64(), height_uncertainty.to_f64());
            self.lines.push(format!("  at {position:14.6} ± {spread:<9.1e} height {height:+.6e} ± {doubt:.1e}"));
        }
        self.edges
            .as_mut()
            .map_or(Ok(()), |file| Ok(writeln!(file, "{position:?},{height:?},{spread:?},{height_uncertainty:?}")?))
    }

    /// Adds a line to the summary, after the edges.
    pub fn note(&mut self, line: String) {
        self.lines.push(line);
    }

    pub fn warn(&mut self, warnings: Warnings) {
        let texts = [
            (warnings.too_close, "some edges are too close to tell apart, and were merged or left as they were"),
            (warnings.too_many, "there were more edges than room for them; the strongest were kept"),
            (warnings.cut_short, "the search for edges ran into its work limit; some may be missing"),
            (warnings.unexplained, "some edges ring in a way that no model explains, and were left as they were"),
        ];
        for (_, text) in texts.into_iter().filter(|(raised, _)| *raised) {
            self.note(format!("warning: {text}"));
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
        Ok(self.lines.iter().try_for_each(|line| writeln!(self.summary, "{line}"))?)
    }
}
