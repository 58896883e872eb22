//! Finds the jumps, and returns values that do not ring.
//!
//! [`Dering`] processes one record, [`Stream`] an endless one, and [`IntervalDering`] a Chebyshev or Legendre series.
//! [`Quick`] processes one record in a fifth of the flash and in bounded time, down to the noise or to 1e-4.
//! None has anything to tune: the number of edges, the order of the fit and the noise level come from the data.

mod block;
mod fallback;
mod first_stage;
mod grid;
mod interval;
mod memory;
mod options;
mod quick;
mod report;
mod routes;
mod sampled;
mod spectral;
mod stream;

#[doc(no_inline)]
pub use crate::Data;
#[doc(no_inline)]
pub use crate::edge::Treatment;
pub use block::{Dering, DeringIn};
#[cfg(feature = "capi")]
pub(crate) use fallback::Fallback;
pub(crate) use fallback::Target;
pub(crate) use first_stage::rounding_noise;
pub(crate) use grid::Grid;
pub use interval::{Curve, IntervalDering, IntervalDeringIn};
pub(crate) use memory::{HEADROOM, Workspace, check_values};
pub use options::{Ends, IntervalOptions, Options};
pub use quick::{Quick, QuickIn, QuickOptions};
pub use report::Report;
pub(crate) use report::Summary;
pub(crate) use routes::Surroundings;
pub(crate) use spectral::Corrected;
pub(crate) use stream::{Block, Overlap, Processor, check_options};
pub use stream::{Stream, StreamEdge, StreamIn};

/// The fewest samples in a record.
pub const MIN_LEN: usize = 16;

/// The most samples in a record: 2^24, or 2^16 where `usize` has 32 bits. A [`Stream`] has no limit.
pub const MAX_LEN: usize = if usize::BITS < 64 { 1 << 16 } else { crate::slices::MAX_LEN };
