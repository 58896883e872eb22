//! Chebyshev and Legendre series.
