//! Concentration edge detection.
