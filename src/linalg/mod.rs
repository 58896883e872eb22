//! Small dense solves.

pub(crate) mod qr;
