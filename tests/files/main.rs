//! The examples' readers, writers and plots, on files made here.

#![cfg(feature = "std")]
// The tests read only a part of what the programs do.
#![allow(dead_code)]

#[path = "../../examples/tdr/grid.rs"]
mod grid;
#[path = "../../examples/dering/interpolant.rs"]
mod interpolant;
#[path = "../../examples/dering/layout.rs"]
mod layout;
#[path = "../../examples/support/memory.rs"]
mod memory;
#[path = "../../examples/support/output.rs"]
mod output;
#[path = "../../examples/support/plot.rs"]
mod plot;
#[path = "../../examples/dering/source.rs"]
mod source;
#[path = "../../examples/support/text.rs"]
mod text;
#[path = "../../examples/tdr/touchstone.rs"]
mod touchstone;

mod caps;
mod interpolants;
mod plots;
mod sweeps;
mod tables;
mod waves;
mod writing;

thread_local! {
    /// What the readers have warned of on this thread.
    static WARNINGS: std::cell::RefCell<Vec<String>> = const { std::cell::RefCell::new(Vec::new()) };
}

fn warn(text: &str) {
    WARNINGS.with_borrow_mut(|warnings| warnings.push(text.into()));
}
