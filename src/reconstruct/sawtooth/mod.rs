//! The sawtooth reconstruction.
