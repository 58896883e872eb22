//! From the rows of a file to a linear sweep.

use anyhow::{Result, bail, ensure};
use ungibbs::sweep::Sweep;
use ungibbs::{Complex, Error};

use crate::memory;
use crate::touchstone::Row;

/// A frequency may be off the grid by this share of a step, as an analyser rounds it to whole hertz.
const OFF_STEP: f64 = 0.01;
/// And by this share of itself, as six printed digits are.
const OFF_DIGITS: f64 = 5e-6;

/// A sweep that starts too many steps up is thinned until it starts at most this many up, as far as that leaves enough rows.
const THINNED_START: f64 = 4.0;
const THINNED_ROWS: usize = 32;

/// Reflections at evenly spaced frequencies, in hertz.
pub struct Grid {
    pub start: f64,
    pub step: f64,
    pub reflections: Vec<Complex<f64>>,
    /// What was done to the rows without being asked.
    pub warnings: Vec<String>,
}

/// A frequency, for a message.
pub fn hertz(value: f64) -> String {
    let units = [(1e9, "GHz"), (1e6, "MHz"), (1e3, "kHz")];
    let (unit, name) = units.into_iter().find(|(unit, _)| value.abs() >= 0.999_999 * unit).unwrap_or((1.0, "Hz"));
    format!("{} {name}", (value / unit * 1e6).round() / 1e6)
}

/// The start and the step of the straight line through the frequencies, which must all lie on it.
fn line_through(rows: &[Row]) -> Result<(f64, f64)> {
    if let Some([before, row]) = rows.windows(2).find(|pair| pair[1].hertz <= pair[0].hertz) {
        bail!("line {}: {} follows {}, and the frequencies must rise", row.line, hertz(row.hertz), hertz(before.hertz));
    }
    let mut steps = memory::collected(rows.windows(2).map(|pair| pair[1].hertz - pair[0].hertz))?;
    steps.sort_unstable_by(f64::total_cmp);
    let usual = steps[steps.len() / 2];
    let slack = |row: &Row| OFF_STEP * usual + OFF_DIGITS * row.hertz;
    // However few the digits, a missing row must show.
    let uneven =
        |pair: &&[Row]| (pair[1].hertz - pair[0].hertz - usual).abs() > (4.0 * slack(&pair[1])).min(usual / 2.0);
    if let Some([before, row]) = rows.windows(2).find(uneven) {
        bail!(
            "line {}: the sweep steps by {} here, and by {} at its median. It must be linear, with no row missing",
            row.line,
            hertz(row.hertz - before.hertz),
            hertz(usual)
        );
    }
    // Least squares, with the weight on the low rows, whose printed digits are the finest.
    let weights = || rows.iter().zip(0..).map(|(row, j)| (f64::from(j), row.hertz, (usual / slack(row)).powi(2)));
    let total: f64 = weights().map(|(_, _, weight)| weight).sum();
    let mean =
        |term: &dyn Fn(f64, f64) -> f64| weights().map(|(j, f, weight)| term(j, f) * weight).sum::<f64>() / total;
    let (middle, centre) = (mean(&|j, _| j), mean(&|_, f| f));
    let step = mean(&|j, f| (j - middle) * (f - centre)) / mean(&|j, _| (j - middle).powi(2));
    let start = centre - middle * step;
    let off = |(row, j): &(&Row, u32)| (row.hertz - start - f64::from(*j) * step).abs() / slack(row);
    if let Some((row, _)) = rows.iter().zip(0..).max_by(|a, b| off(a).total_cmp(&off(b))).filter(|row| off(row) > 1.0) {
        bail!(
            "line {}: the steps drift, and {} is off their line. The sweep must be linear",
            row.line,
            hertz(row.hertz)
        );
    }
    // The first row has the most exact frequency. If rounding is all that parts it from a harmonic, it is one.
    let (first, harmonic) = (rows[0].hertz, (rows[0].hertz / step).round() * step);
    Ok((if (first - harmonic).abs() <= OFF_DIGITS * first { harmonic } else { first }, step))
}

/// The rows that lie on a line, with its start and its step. Simulators put a row for 0 Hz before a sweep from anywhere.
fn linear_part(rows: &[Row]) -> Result<(&[Row], (f64, f64))> {
    match line_through(rows) {
        Err(_) if rows[0].hertz == 0.0 => Ok((&rows[1..], line_through(&rows[1..])?)),
        line => Ok((rows, line?)),
    }
}

/// The last row, if its step is shorter than the one before, as when a simulator ends on the stop frequency.
fn short_last(rows: &[Row]) -> Option<&Row> {
    let [_, .., first, second, last] = rows else { return None };
    (last.hertz > second.hertz && last.hertz - second.hertz < second.hertz - first.hertz).then_some(last)
}

impl Grid {
    /// The rows nearest to `every` steps, twice that, and so on: as many as `bins`, or all there are. A row at or near
    /// 0 Hz comes on top. Without `every`, rows are left out only if the sweep starts too many steps up.
    pub fn new(rows: &[Row], every: Option<usize>, bins: Option<usize>) -> Result<Self> {
        let dense = Self::of_rows(rows, every.unwrap_or(1), bins)?;
        let steps = dense.start / dense.step;
        let thinning = ((steps / THINNED_START).ceil() as usize).min(dense.reflections.len() / THINNED_ROWS);
        if every.is_none() && thinning > 1 && dense.sweep().record_len().is_err() {
            if let Ok(mut thinned) = Self::of_rows(rows, thinning, bins).and_then(Self::checked) {
                thinned.warnings.push(format!(
                    "the sweep starts {steps:.1} steps above 0 Hz, so one row in {thinning} is used. An echo later than \
                     {:.4} ns is folded back; --every chooses otherwise",
                    1e9 / thinned.step
                ));
                return Ok(thinned);
            }
        }
        dense.checked()
    }

    fn of_rows(rows: &[Row], every: usize, bins: Option<usize>) -> Result<Self> {
        ensure!(rows.len() >= 3, "{} rows are too few for a step response", rows.len());
        ensure!(rows[0].hertz >= 0.0, "line {}: the frequency is negative", rows[0].line);
        let near_zero = usize::from(3.0 * rows[0].hertz < rows[1].hertz);
        // Rows that --bins leaves out need not be on the grid.
        let rows = &rows[..bins
            .map_or(rows.len(), |bins| every.saturating_mul(bins).saturating_add(near_zero).clamp(3, rows.len()))];
        let mut warnings = Vec::new();
        let (rows, (start, step)) = match (linear_part(rows), short_last(rows)) {
            (Err(error), Some(last)) => {
                warnings.push(format!("line {}: the last step is short, and its row was left out", last.line));
                linear_part(&rows[..rows.len() - 1]).map_err(|_| error)?
            }
            (part, _) => part?,
        };
        let first = (start / step).round() as usize;
        let (skipped, at_zero) = ((every - first % every) % every, usize::from(first == 0));
        let chosen = rows.iter().skip(skipped).step_by(every).map(|row| row.reflection);
        let reflections = memory::collected(chosen.take(bins.map_or(usize::MAX, |bins| bins.saturating_add(at_zero))))?;
        if let Some(bins) = bins.filter(|&bins| reflections.len() - at_zero < bins) {
            bail!("--every {every} leaves {} rows above 0 Hz, and --bins asks for {bins}", reflections.len() - at_zero);
        }
        Ok(Self { start: start + skipped as f64 * step, step: step * every as f64, reflections, warnings })
    }

    /// Refuses a sweep that has no step response.
    fn checked(self) -> Result<Self> {
        let (count, steps) = (self.reflections.len(), self.start / self.step);
        match self.sweep().record_len() {
            Err(Error::TooShort { .. } | Error::Empty) => bail!("{count} rows are too few for a step response"),
            Err(Error::Parameter { name: "the sweep's start", .. }) => bail!(
                "the sweep starts at {}, which is {steps:.1} of its steps of {} above 0 Hz. It has no step response, \
                 since the levels lie in the frequencies below it. Sweep from {} or less up to {}",
                hertz(self.start),
                hertz(self.step),
                hertz(self.top() / count as f64),
                hertz(self.top())
            ),
            other => Ok(other.map(|_| self)?),
        }
    }

    /// The last frequency.
    pub fn top(&self) -> f64 {
        self.start + (self.reflections.len() - 1) as f64 * self.step
    }

    /// In GHz, so that its times are in ns.
    pub fn sweep(&self) -> Sweep<'_, f64> {
        Sweep::new(self.start / 1e9, self.step / 1e9, &self.reflections)
    }
}
