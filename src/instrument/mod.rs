//! Removes the ringing of a real front end: a converter's filter, an analogue one, or a probe's resonance.
//!
//! | To | Use |
//! |---|---|
//! | process a record of unknown origin, with nothing to tune | [`Restorer`], or [`RestorerStream`] if it is endless |
//! | describe a front end by its taps, its poles or a table | [`StepResponse`] |
//! | learn one from records of its edges | [`Learner`] |
//! | process one sample at a time, in an interrupt | [`Tracker`] |
//!
//! A record is modelled as a smooth signal plus a S(t - x) + b R(t - x) for each edge, where S is the step response,
//! R is its integral, and a and b are the jumps of the value and of the slope at x.

mod fit;
mod learn;
mod response;
mod restore;
mod tracker;
mod tuning;

#[doc(no_inline)]
pub use crate::dering::{Data, Ends, StreamEdge, Treatment};
#[cfg(feature = "std")]
pub(crate) use learn::SAMPLES_PER_SPAN;
pub use learn::{LearnError, Learner, LearnerIn, MAX_SPAN, MIN_SPAN};
pub use response::StepResponse;
pub use restore::{Method, Restorer, RestorerIn, RestorerOptions, RestorerReport, RestorerStream, RestorerStreamIn};
pub use tracker::sample::Sample;
pub use tracker::{Tracker, TrackerIn};
