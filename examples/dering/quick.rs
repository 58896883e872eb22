//! `--quick`: a record through `Quick`, whole or in overlapping blocks.

use anyhow::Result;
use ungibbs::dering::{Ends, QuickOptions, Report};
use ungibbs::{Real, heap};

use crate::results::Warnings;
use crate::sink::Sink;

/// A longer open record is cut into blocks. The cost of one is its length times its edges.
const BLOCK: usize = 4096;
/// The samples at each end of a block that only inform it. An edge beyond them leaves ringing of 2e-4 of its height.
const MARGIN: usize = 512;
/// Two blocks agree on which side of their boundary an edge lies, if it is this many samples away.
const CLEARANCE: f64 = 2.0;
/// A longer period is cut into blocks too.
const LONGEST_PERIOD: usize = 1 << 16;

/// What the reports of all blocks have said.
#[derive(Default)]
struct Totals {
    warnings: Warnings,
    noise: f64,
    misfit: f64,
}

impl Totals {
    fn add<T: Real>(&mut self, report: Report<'_, T>) {
        self.warnings = self.warnings.or(report.into());
        self.noise = self.noise.max(report.noise().to_f64());
        self.misfit = self.misfit.max(report.misfit().to_f64());
    }

    fn write(self, sink: &mut Sink) {
        sink.levels(self.noise, self.misfit);
        sink.results.warn(self.warnings);
    }
}

fn options(ends: Ends, strict: bool) -> QuickOptions {
    if strict { QuickOptions::new(ends).strict() } else { QuickOptions::new(ends) }
}

/// Treats one period.
pub fn period<T: Real>(mut record: Vec<T>, strict: bool, sink: &mut Sink) -> Result<()> {
    if record.len() > LONGEST_PERIOD {
        let around = record[record.len() - MARGIN..].iter().chain(&record).chain(&record[..MARGIN]);
        return blocks(around.map(|&value| Ok(value)), MARGIN, strict, sink);
    }
    record.iter().zip(0..).for_each(|(value, index)| sink.before.push((f64::from(index), value.to_f64())));
    let mut quick = heap::Quick::new(record.len())?;
    let report = quick.process_with(&mut record, &options(Ends::Periodic, strict))?;
    sink.results.edges(report.edges(), report.treatments())?;
    let mut totals = Totals::default();
    totals.add(report);
    totals.write(sink);
    sink.samples(&record)
}

/// Treats an open record of any length, in constant memory.
pub fn open<T: Real>(values: impl Iterator<Item = Result<T>>, strict: bool, sink: &mut Sink) -> Result<()> {
    blocks(values, 0, strict, sink)
}

/// The first sample from `wanted` on, up to half a margin further, that is clear of the edges in a `report`.
fn boundary<T: Real>(report: Report<'_, T>, wanted: usize) -> usize {
    let is_clear =
        |&index: &usize| report.edges().iter().all(|edge| (edge.position.to_f64() - index as f64).abs() > CLEARANCE);
    (wanted..wanted + MARGIN / 2).find(is_clear).unwrap_or(wanted)
}

/// Treats the `values` block by block, and writes all but the `padding` at each end, which is at most a margin.
fn blocks<T: Real>(
    values: impl Iterator<Item = Result<T>>,
    padding: usize,
    strict: bool,
    sink: &mut Sink,
) -> Result<()> {
    let mut values = values.peekable();
    let mut quick = heap::Quick::new(BLOCK)?;
    let mut totals = Totals::default();
    let mut given: Vec<T> = Vec::new();
    // The position of the block's first sample in the output, and the first of its samples that is not yet written.
    let mut origin = -(padding as f64);
    let mut first = padding;
    loop {
        for value in values.by_ref().take(BLOCK - given.len()) {
            given.push(value?);
        }
        let is_last = values.peek().is_none();
        let mut treated = given.clone();
        let report = quick.process_with(&mut treated, &options(Ends::Open, strict))?;
        totals.add(report);

        let end = if is_last { given.len() - padding } else { boundary(report, BLOCK - MARGIN - MARGIN / 2) };
        for (edge, &treatment) in report.edges().iter().zip(report.treatments()) {
            if (first as f64..end as f64).contains(&edge.position.to_f64()) {
                sink.results.edge(origin + edge.position.to_f64(), 1.0, edge, treatment)?;
            }
        }
        for index in first..end {
            sink.before.push((origin + index as f64, given[index].to_f64()));
            sink.value(origin + index as f64, treated[index])?;
        }
        if is_last {
            totals.write(sink);
            return Ok(());
        }
        given.drain(..end - MARGIN);
        origin += (end - MARGIN) as f64;
        first = MARGIN;
    }
}
