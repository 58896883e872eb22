//! Run-time sizes.
