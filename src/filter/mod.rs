//! Multipliers on modes.
