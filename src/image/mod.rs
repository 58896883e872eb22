//! Removes the ringing from an image that was made of a rectangle of Fourier modes, as in MRI.
//!
//! The modes beyond the band are chosen for the least total variation on a grid twice as fine, and each pixel comes back
//! as the mean over its area. Start at [`ImageDering`]; docs/images.md has the limits and the figures.

mod band;
mod fine;
mod kspace;
mod magnitude;
mod options;
mod pixels;
mod report;
mod solver;
mod spectrum;
mod survey;
mod treat;
mod tuning;
mod variation;
mod workspace;

pub use options::ImageOptions;
pub use pixels::Pixel;
pub use report::ImageReport;
pub use workspace::{ComplexImageDering, ImageDering, ImageDeringIn, MAX_PIXELS, MAX_SIDE};
