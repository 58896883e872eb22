//! Plots for the examples: a grid of panels, as SVG text.
//!
//! ```ignore
//! let panel = Panel::new("Burgers at t = 1")
//!     .axes("x", "u")
//!     .line("exact", Ink::Grey, exact)
//!     .points("computed", Ink::Blue, computed)
//!     .marks("shock", Ink::Green, [0.5]);
//! output::write(path, plot::svg(&[panel], 1)?)?;
//! ```
//!
//! Any numbers and any text can be plotted. A point that is not finite, or not positive on a logarithmic axis, leaves
//! a gap, and a long series is thinned to its envelope.

// Each example uses a part of this.
#![allow(dead_code)]

#[path = "plot/axis.rs"]
mod axis;
#[path = "plot/draw.rs"]
mod draw;
#[path = "plot/envelope.rs"]
mod envelope;

use std::ops::Range;

use axis::AxisSettings;
pub use draw::svg;
pub use envelope::Envelope;

/// A point (x, y).
pub type Point = (f64, f64);

/// Colours that stay apart under colour blindness, after Okabe and Ito.
#[derive(Clone, Copy, Debug)]
pub enum Ink {
    Blue,
    Orange,
    Green,
    Red,
    Purple,
    Sky,
    Grey,
    Black,
}

impl Ink {
    /// A colour for the series at `index`, where none has a meaning.
    pub fn nth(index: usize) -> Self {
        let all = [Self::Blue, Self::Orange, Self::Green, Self::Red, Self::Purple, Self::Sky, Self::Grey, Self::Black];
        all[index % all.len()]
    }
}

#[derive(Clone, Copy, Debug)]
enum Stroke {
    Line,
    Points,
    LineAndPoints,
    Marks,
}

#[derive(Clone, Debug)]
struct Series {
    label: String,
    ink: Ink,
    stroke: Stroke,
    points: Vec<Point>,
}

/// One pair of axes. Later series are drawn over earlier ones; one with an empty label stays out of the legend.
#[derive(Clone, Debug, Default)]
pub struct Panel {
    title: String,
    x: AxisSettings,
    y: AxisSettings,
    series: Vec<Series>,
}

impl Panel {
    /// An empty panel whose axes follow its data.
    pub fn new(title: impl Into<String>) -> Self {
        Self { title: title.into(), ..Self::default() }
    }

    /// Names the axes.
    pub fn axes(mut self, x: impl Into<String>, y: impl Into<String>) -> Self {
        (self.x.label, self.y.label) = (x.into(), y.into());
        self
    }

    /// Makes the x axis logarithmic.
    pub fn log_x(mut self) -> Self {
        self.x.logarithmic = true;
        self
    }

    /// Makes the y axis logarithmic.
    pub fn log_y(mut self) -> Self {
        self.y.logarithmic = true;
        self
    }

    /// Shows only this part of the x axis. The y axis follows what is shown.
    pub fn x_range(mut self, range: Range<f64>) -> Self {
        self.x.range = Some(range);
        self
    }

    /// Shows only this part of the y axis.
    pub fn y_range(mut self, range: Range<f64>) -> Self {
        self.y.range = Some(range);
        self
    }

    /// Adds a line through the points.
    pub fn line(self, label: &str, ink: Ink, points: impl IntoIterator<Item = Point>) -> Self {
        self.with(label, ink, Stroke::Line, points)
    }

    /// Adds a dot at each point.
    pub fn points(self, label: &str, ink: Ink, points: impl IntoIterator<Item = Point>) -> Self {
        self.with(label, ink, Stroke::Points, points)
    }

    /// Adds a line, with a dot at each point unless the dots would touch.
    pub fn line_and_points(self, label: &str, ink: Ink, points: impl IntoIterator<Item = Point>) -> Self {
        self.with(label, ink, Stroke::LineAndPoints, points)
    }

    /// Adds a dashed vertical line at each x.
    pub fn marks(self, label: &str, ink: Ink, positions: impl IntoIterator<Item = f64>) -> Self {
        self.with(label, ink, Stroke::Marks, positions.into_iter().map(|x| (x, f64::NAN)))
    }

    fn with(mut self, label: &str, ink: Ink, stroke: Stroke, points: impl IntoIterator<Item = Point>) -> Self {
        self.series.push(Series { label: label.to_owned(), ink, stroke, points: points.into_iter().collect() });
        self
    }
}
