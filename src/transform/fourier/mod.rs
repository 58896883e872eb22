//! Fourier series.

mod fft;
mod kernel;
pub(crate) mod packed;
mod phases;
mod plan;
mod series;

pub use fft::{Fft, FftIn};
pub(crate) use kernel::{BATCH_ROWS, Batch, LINES, aligned};
pub(crate) use phases::Phases;
pub(crate) use plan::{PLAN_ROWS, Plan, Planner};
pub use series::{FourierSeries, FourierSeriesIn};
