//! Finds the jumps, and returns values that do not ring.
//!
//! [`Dering`] treats one record, [`Stream`] an endless one, and [`IntervalDering`] a Chebyshev or Legendre series.
//! [`Quick`] treats one record in a fifth of the flash and in bounded time, down to the noise or to 1e-4.
//! None has anything to tune: the number of edges, the order of the fit and the noise level come from the data.

mod angle;
mod block;
mod correction;
mod curve;
mod fallback;
mod first_stage;
mod grid;
mod inspection;
mod interval;
mod listing;
mod load;
mod memory;
mod options;
mod overlap;
mod quick;
mod remainder;
mod render;
mod report;
mod routes;
mod sampled;
mod sides;
mod spectral;
mod stream;
mod trust;
mod verdict;

#[doc(no_inline)]
pub use crate::Data;
pub use block::{Dering, DeringIn};
pub use curve::Curve;
pub use interval::{IntervalDering, IntervalDeringIn};
pub(crate) use memory::{HEADROOM, check_values};
pub use options::{Ends, IntervalOptions, Options};
pub use overlap::StreamEdge;
pub(crate) use overlap::{Block, Overlap};
pub use quick::{Quick, QuickIn, QuickOptions};
pub use report::Report;
pub(crate) use report::Warnings;
pub use stream::{Stream, StreamIn};

/// The fewest samples in a record.
pub const MIN_LEN: usize = 16;

/// The most samples in a record: 2^24, or 2^16 where `usize` has 32 bits. A [`Stream`] has no limit.
pub const MAX_LEN: usize = if usize::BITS < 64 { 1 << 16 } else { crate::slices::MAX_LEN };
