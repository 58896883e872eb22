//! Where the values and the edges go.

use anyhow::Result;
use ungibbs::Real;
use ungibbs::dering::Report;
use ungibbs::instrument::{Method, RestorerReport};

use crate::front_end::FrontEnd;
use crate::plot::{Envelope, Panel};
use crate::results::{Results, Warnings};

/// The results, the two curves of the plot, and its panel for the front end.
pub struct Sink {
    pub results: Results,
    pub before: Envelope,
    pub after: Envelope,
    pub response: Option<Panel>,
}

impl Sink {
    pub fn new(results: Results) -> Self {
        Self { results, before: Envelope::default(), after: Envelope::default(), response: None }
    }

    /// Describes and plots a front end, and says `whence` it is known.
    pub fn front_end<T: Real>(&mut self, whence: &str, front_end: &FrontEnd<T>) {
        self.results.note(format!("{} ({whence})", front_end.describe()));
        self.response = Some(front_end.panel());
    }

    pub fn restored<T: Real>(&mut self, report: RestorerReport<'_, T>) -> Result<()> {
        self.results.edges(report.edges(), report.treatments())?;
        if let Some(response) = report.learnt() {
            let rings = report.method() == Method::Learnt;
            let whence = if rings {
                "learnt from the edges"
            } else {
                "learnt; it corrected no edge, and served to measure them"
            };
            self.front_end(whence, &response.into());
        }
        if let Some(cause) = report.learn_error().filter(|_| report.overshoot() > T::ZERO && report.learnt().is_none())
        {
            self.results.note(format!("the front end could not be learnt: {cause}"));
        }
        self.levels(report.noise(), report.misfit());
        self.results.warn(Warnings {
            too_close: report.too_close(),
            too_many: report.too_many(),
            cut_short: report.cut_short(),
            unexplained: report.unexplained(),
            smoothed: report.smoothed(),
            overshoot: Some(report.overshoot().to_f64()),
            period: report.ringing_period().map(Real::to_f64),
            has_unlisted: report.has_unlisted(),
        });
        Ok(())
    }

    pub fn levels<T: Real>(&mut self, noise: T, misfit: T) {
        self.results.note(format!("noise {:.2e}, misfit {:.2e}", noise.to_f64(), misfit.to_f64()));
    }

    pub fn value(&mut self, position: f64, value: impl Real) -> Result<()> {
        self.after.push((position, value.to_f64()));
        self.results.value(position, value)
    }

    pub fn report<T: Real>(&mut self, report: Report<'_, T>) -> Result<()> {
        self.results.edges(report.edges(), report.treatments())?;
        self.levels(report.noise(), report.misfit());
        self.results.warn(report.into());
        Ok(())
    }

    pub fn samples<T: Real>(&mut self, values: &[T]) -> Result<()> {
        values.iter().enumerate().try_for_each(|(index, &value)| self.value(index as f64, value))
    }
}
