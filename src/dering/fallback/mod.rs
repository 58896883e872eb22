//! Takes off ringing that no model explains, by lowering the total variation. That leaves an edge about a sample wide.
//!
//! It would flatten a smooth signal too. So the [`gate`] says where it may act and by how much, and [`damp`] acts.

pub(super) mod damp;
pub(super) mod gate;
