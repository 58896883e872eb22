//! Lays panels out and draws them.

use anyhow::Result;
use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::axis::Axis;
use super::{Envelope, Ink, Panel, Point, Series, Stroke};

/// Drawing units to a pixel. plotters rounds to whole units, which would make curves ragged at 1.
const UNITS: f64 = 8.0;
/// The figure's least width, a panel's least width and a panel's height, in pixels like every length below.
const FIGURE_WIDTH: f64 = 960.0;
const PANEL_WIDTH: f64 = 400.0;
const PANEL_HEIGHT: f64 = 330.0;
const FONT_SIZE: f64 = 12.0;
/// The width of a letter as a share of the font size. The viewer picks the font, so this errs on the wide side.
const LETTER: f64 = 0.6;
const TEXT: RGBColor = RGBColor(0x30, 0x34, 0x3a);
const GRID: RGBColor = RGBColor(0xe6, 0xe8, 0xeb);

/// The panels, row by row in `columns` columns, as an SVG document.
pub fn svg(panels: &[Panel], columns: usize) -> Result<String> {
    let columns = columns.clamp(1, panels.len().max(1));
    let rows = panels.len().div_ceil(columns).max(1);
    let (width, height) = (FIGURE_WIDTH.max(PANEL_WIDTH * columns as f64), PANEL_HEIGHT * rows as f64);
    let size = ((width * UNITS) as u32, (height * UNITS) as u32);
    let mut document = String::new();
    {
        let figure = SVGBackend::with_string(&mut document, size).into_drawing_area();
        figure.fill(&WHITE)?;
        for (panel, area) in panels.iter().zip(figure.split_evenly((rows, columns))) {
            Canvas { area }.panel(panel, width / columns as f64)?;
        }
        figure.present()?;
    }
    let in_units = format!(r#"width="{}" height="{}""#, size.0, size.1);
    Ok(document.replacen(&in_units, &format!(r#"width="{width}" height="{height}" stroke-linejoin="round""#), 1))
}

/// The rectangle that holds a panel's data.
struct Frame {
    left: f64,
    right: f64,
    top: f64,
    bottom: f64,
}

impl Frame {
    /// The pixel at these shares of the two axes.
    fn at(&self, (x, y): Point) -> Point {
        (self.left + x * (self.right - self.left), self.bottom + y * (self.top - self.bottom))
    }
}

struct Canvas<'a> {
    area: DrawingArea<SVGBackend<'a>, Shift>,
}

impl Canvas<'_> {
    fn panel(&self, panel: &Panel, width: f64) -> Result<()> {
        let all = || panel.series.iter().flat_map(|series| &series.points);
        let x = Axis::new(&panel.x, all().map(|point| point.0), 0.015);
        let y = Axis::new(&panel.y, all().filter(|point| inside(x.share(point.0))).map(|point| point.1), 0.06);
        let y_ticks = y.ticks(5);
        let left = y_ticks.iter().map(|(_, label)| 34.0 + text_width(label)).fold(76.0, f64::max);
        let right = width - 24.0;

        let title = shortened(&panel.title, (right - left) / 1.15);
        self.text(&title, (left, 20.0), HPos::Left, font(1.1).style(FontStyle::Bold))?;
        let top = self.legend(panel, left, right)?;
        let frame = Frame { left, right, top, bottom: PANEL_HEIGHT - 48.0 };

        for (share, label) in x.ticks((width / 130.0) as u32 + 2) {
            self.path([frame.at((share, 0.0)), frame.at((share, 1.0))], GRID, 1.0)?;
            self.text(&label, (frame.at((share, 0.0)).0, frame.bottom + 13.0), HPos::Center, font(0.95))?;
        }
        for (share, label) in y_ticks {
            self.path([frame.at((0.0, share)), frame.at((1.0, share))], GRID, 1.0)?;
            self.text(&label, (left - 7.0, frame.at((0.0, share)).1), HPos::Right, font(0.95))?;
        }
        self.path([(0.0, 1.0), (0.0, 0.0), (1.0, 0.0)].map(|corner| frame.at(corner)), colour(Ink::Grey), 1.0)?;
        let middle = frame.at((0.5, 0.5));
        self.text(&shortened(&panel.x.label, right - left), (middle.0, frame.bottom + 32.0), HPos::Center, font(1.0))?;
        let upright = font(1.0).transform(FontTransform::Rotate270);
        self.text(&shortened(&panel.y.label, frame.bottom - top), (16.0, middle.1), HPos::Center, upright)?;

        panel.series.iter().try_for_each(|series| self.series(series, &x, &y, &frame))
    }

    /// Draws the legend above the data, where it hides nothing, and returns where the data can start.
    fn legend(&self, panel: &Panel, left: f64, right: f64) -> Result<f64> {
        let (mut x, mut y) = (left, 40.0);
        for series in panel.series.iter().filter(|series| !series.label.is_empty()) {
            let label = shortened(&series.label, right - left - 24.0);
            if x > left && x + 24.0 + text_width(&label) > right {
                (x, y) = (left, y + 16.0);
            }
            if matches!(series.stroke, Stroke::Line | Stroke::LineAndPoints) {
                self.path([(x, y), (x + 18.0, y)], colour(series.ink), 2.0)?;
            }
            match series.stroke {
                Stroke::Points | Stroke::LineAndPoints => self.dot((x + 9.0, y), series.ink, 2.8)?,
                Stroke::Marks => self.dashes(x + 12.0, y - 6.0, y + 6.0, series.ink)?,
                Stroke::Line => {}
            }
            self.text(&label, (x + 24.0, y), HPos::Left, font(1.0))?;
            x += 36.0 + text_width(&label);
        }
        Ok(if x > left { y + 16.0 } else { y })
    }

    fn series(&self, series: &Series, x: &Axis, y: &Axis, frame: &Frame) -> Result<()> {
        let shares = series.points.iter().map(|point| (x.share(point.0), y.share(point.1)));
        if let Stroke::Marks = series.stroke {
            let mut pixels: Vec<f64> = shares.filter(|at| inside(at.0)).map(|at| frame.at(at).0).collect();
            pixels.sort_by(f64::total_cmp);
            pixels.dedup_by(|next, kept| *next - *kept < 2.0);
            // A crowd of marks would hide the data, so it becomes a rug along the axis.
            let top = if pixels.len() > 40 { frame.bottom - 5.0 } else { frame.top };
            return pixels.into_iter().try_for_each(|pixel| self.dashes(pixel, top, frame.bottom, series.ink));
        }
        let dots: Envelope = shares.clone().filter(|at| inside(at.0) && inside(at.1)).collect();
        let spacing = (frame.right - frame.left) / dots.points().count() as f64;
        if !matches!(series.stroke, Stroke::Points) {
            for piece in visible_pieces(shares) {
                let width = if spacing < 1.0 { 1.2 } else { 1.6 };
                self.path(piece.points().map(|at| frame.at(at)), colour(series.ink), width)?;
            }
        }
        if matches!(series.stroke, Stroke::Points) || matches!(series.stroke, Stroke::LineAndPoints if spacing > 5.0) {
            dots.points().try_for_each(|at| self.dot(frame.at(at), series.ink, (spacing / 2.0).clamp(1.4, 2.6)))?;
        }
        Ok(())
    }

    fn path(&self, points: impl IntoIterator<Item = Point>, colour: RGBColor, width: f64) -> Result<()> {
        let points: Vec<_> = points.into_iter().map(units).collect();
        Ok(self.area.draw(&PathElement::new(points, colour.stroke_width((width * UNITS) as u32)))?)
    }

    fn dashes(&self, x: f64, top: f64, bottom: f64, ink: Ink) -> Result<()> {
        let starts = (0..).map(|i| top + 8.0 * f64::from(i)).take_while(|&start| start < bottom);
        starts.into_iter().try_for_each(|y| self.path([(x, y), (x, bottom.min(y + 5.0))], colour(ink), 1.0))
    }

    fn dot(&self, at: Point, ink: Ink, radius: f64) -> Result<()> {
        Ok(self.area.draw(&Circle::new(units(at), (radius * UNITS) as u32, colour(ink).filled()))?)
    }

    fn text(&self, text: &str, at: Point, anchor: HPos, font: FontDesc<'_>) -> Result<()> {
        Ok(self.area.draw_text(text, &font.color(&TEXT).pos(Pos::new(anchor, VPos::Center)), units(at))?)
    }
}

fn inside(share: f64) -> bool {
    (0.0..=1.0).contains(&share)
}

/// The parts of a line that lie in the unit square, each thinned.
fn visible_pieces(points: impl Iterator<Item = Point> + Clone) -> Vec<Envelope> {
    let mut pieces: Vec<Envelope> = Vec::new();
    let mut pen = None;
    for (from, to) in points.clone().zip(points.skip(1)).filter_map(|(from, to)| clipped(from, to)) {
        match pieces.last_mut() {
            Some(piece) if pen == Some(from) => piece.push(to),
            _ => pieces.push([from, to].into_iter().collect()),
        }
        pen = Some(to);
    }
    pieces
}

/// The part of a segment that lies in the unit square (Liang and Barsky).
fn clipped(from: Point, to: Point) -> Option<(Point, Point)> {
    let (mut enter, mut leave) = (0.0_f64, 1.0_f64);
    for (start, run) in [(from.0, to.0 - from.0), (from.1, to.1 - from.1)] {
        if !run.is_finite() || (run == 0.0 && !inside(start)) {
            return None;
        } else if run != 0.0 {
            let (at_zero, at_one) = (-start / run, (1.0 - start) / run);
            (enter, leave) = (enter.max(at_zero.min(at_one)), leave.min(at_zero.max(at_one)));
        }
    }
    let between = |from: f64, to: f64, t: f64| (from * (1.0 - t) + to * t).clamp(0.0, 1.0);
    let at = |t: f64| (between(from.0, to.0, t), between(from.1, to.1, t));
    (enter <= leave).then(|| (at(enter), at(leave)))
}

fn units((x, y): Point) -> (i32, i32) {
    ((x * UNITS).round() as i32, (y * UNITS).round() as i32)
}

fn font(scale: f64) -> FontDesc<'static> {
    // plotters divides the size by 1.24.
    ("Helvetica, Arial, sans-serif", scale * FONT_SIZE * UNITS * 1.24).into_font()
}

fn text_width(text: &str) -> f64 {
    text.chars().count() as f64 * LETTER * FONT_SIZE
}

/// As much of `text` as fits `width`, without the characters that XML forbids. plotters escapes the markup.
fn shortened(text: &str, width: f64) -> String {
    let letters = (width / (0.85 * LETTER * FONT_SIZE)) as usize;
    let legal =
        |letter: char| if letter.is_control() || matches!(letter, '\u{fffe}' | '\u{ffff}') { ' ' } else { letter };
    text.chars().map(legal).take(letters).chain(text.chars().nth(letters).map(|_| '…')).collect()
}

fn colour(ink: Ink) -> RGBColor {
    match ink {
        Ink::Blue => RGBColor(0x00, 0x72, 0xb2),
        Ink::Orange => RGBColor(0xe6, 0x9f, 0x00),
        Ink::Green => RGBColor(0x00, 0x9e, 0x73),
        Ink::Red => RGBColor(0xd5, 0x5e, 0x00),
        Ink::Purple => RGBColor(0xcc, 0x79, 0xa7),
        Ink::Sky => RGBColor(0x56, 0xb4, 0xe9),
        Ink::Grey => RGBColor(0x9a, 0xa0, 0xa6),
        Ink::Black => RGBColor(0x20, 0x21, 0x24),
    }
}
