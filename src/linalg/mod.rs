//! Small dense solves.

pub(crate) mod ldl;
pub(crate) mod qr;
