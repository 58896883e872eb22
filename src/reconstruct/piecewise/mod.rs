//! Piecewise-polynomial reconstructions.
