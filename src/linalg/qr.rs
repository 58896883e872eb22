//! Least squares by QR.
