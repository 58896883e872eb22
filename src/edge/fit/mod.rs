//! Finds the singular points of a band-limited signal, to a small fraction of a sample.
//!
//! The high modes of a piecewise-smooth signal are a sum over its *singularities* (jumps, corners and spikes) of exp(-iωx) times
//! a series in 1/(iω) (Cai, Gottlieb and Shu 1989, 2.3). The fit subtracts such terms from a spectrum until no change to
//! the model is worth its penalty.
//!
//! Distances are in *intervals*: the spacing of samples that would just hold the band, which is one sample for the full
//! band. Energies and penalties are in variances of the noise, so 9 is three standard deviations.
//!
//! Each module uses only those above it:
//!
//! | Module | Owns |
//! |---|---|
//! | [`work`] | the count of work, and its limit |
//! | [`band`], [`cutoff`], [`response`] | the modes in use and their weights |
//! | [`singularity`], [`rotor`], [`sweep`], [`tones`] | the shapes and their spectra |
//! | [`solve`] | least squares on one cluster of singularities |
//! | [`noise`] | the noise level, and the misfit near a place |
//! | [`model`] | the singularities and tones, and what they leave |
//! | [`seeds`], [`propose`] | candidates for a change |
//! | [`select`] | the one rule that keeps or undoes a change |
//! | [`search`] | the order of the moves, and the reason for stopping |

pub(crate) mod work;

pub(crate) mod band;
pub(crate) mod cutoff;
pub(crate) mod response;

pub(crate) mod rotor;
pub(crate) mod singularity;
pub(crate) mod sweep;
pub(crate) mod tones;

pub(crate) mod solve;

pub(crate) mod noise;

pub(crate) mod model;

pub(crate) mod propose;
pub(crate) mod seeds;

pub(crate) mod select;

pub(crate) mod search;

#[cfg(test)]
mod tests;
