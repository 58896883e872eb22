//! Fluxes, boundaries and time steppers.
