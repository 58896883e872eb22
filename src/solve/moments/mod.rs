//! Accurate moments of rough solutions.
