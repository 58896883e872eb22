//! Where the values and the edges go.

use anyhow::Result;
use ungibbs::Real;
use ungibbs::dering::Report;

use crate::plot::Envelope;
use crate::results::Results;

/// The results, and the two curves of the plot.
pub struct Sink {
    pub results: Results,
    pub before: Envelope,
    pub after: Envelope,
}

impl Sink {
    pub fn value(&mut self, position: f64, value: impl Real) -> Result<()> {
        self.after.push((position, value.to_f64()));
        self.results.value(position, value)
    }

    pub fn report<T: Real>(&mut self, report: Report<'_, T>) -> Result<()> {
        report.edges().iter().try_for_each(|edge| self.results.edge(edge.position.to_f64(), 1.0, edge))?;
        self.results.note(format!("noise {:.2e}, misfit {:.2e}", report.noise().to_f64(), report.misfit().to_f64()));
        self.results.warn(report.into());
        Ok(())
    }

    pub fn samples<T: Real>(&mut self, values: &[T]) -> Result<()> {
        values.iter().enumerate().try_for_each(|(index, &value)| self.value(index as f64, value))
    }
}
