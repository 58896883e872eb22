//! Spectral viscosity.
