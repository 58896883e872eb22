//! Collocation solvers.
