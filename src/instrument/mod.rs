//! Removes the ringing of a real front end: a converter's filter, an analogue one, or a probe's resonance.
//!
//! | To | Use |
//! |---|---|
//! | treat a record of unknown origin, with nothing to tune | [`Restorer`], or [`RestorerStream`] if it is endless |
//! | describe a front end by its taps, its poles or a table | [`StepResponse`] |
//! | learn one from records of its edges | [`Learner`] |
//! | treat one sample at a time, in an interrupt | [`Tracker`] |
//!
//! A record is modelled as a smooth signal plus a S(t - x) + b R(t - x) for each edge, where S is the step response,
//! R is its integral, and a and b are the jumps of the value and of the slope at x.

mod confine;
mod design;
mod equations;
mod fit;
mod known;
mod learner;
mod options;
mod pool;
mod prior;
mod profile;
mod report;
mod response;
mod restorer;
mod rounds;
mod sample;
mod shape;
mod stream;
mod sums;
mod survey;
mod track;
mod tracker;
mod treat;
mod tuning;

#[doc(no_inline)]
pub use crate::dering::{Data, Ends, StreamEdge};
#[cfg(feature = "std")]
pub(crate) use learner::SAMPLES_PER_SPAN;
pub use learner::{LearnError, Learner, LearnerIn, MAX_SPAN, MIN_SPAN};
pub use options::RestorerOptions;
pub use report::{Method, RestorerReport};
pub use response::StepResponse;
pub use restorer::{Restorer, RestorerIn};
pub use sample::Sample;
pub use stream::{RestorerStream, RestorerStreamIn};
pub use tracker::{Tracker, TrackerIn};
