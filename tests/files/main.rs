//! The examples' readers, writers and plots, on files made here.

#[path = "../../examples/support/output.rs"]
mod output;
#[path = "../../examples/support/plot.rs"]
mod plot;

mod plots;
mod writing;
