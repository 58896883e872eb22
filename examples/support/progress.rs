//! Signs of life from slow work. They show on standard error if that is a terminal, and leave no trace.

// Each program uses a part of this.
#![allow(dead_code)]

use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

fn styled(bar: ProgressBar, template: &str, task: &'static str) -> ProgressBar {
    let style = ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar());
    bar.with_style(style).with_message(task).with_finish(ProgressFinish::AndClear)
}

/// A bar for a `task` of so many `steps`, hidden unless it is `slow`.
pub fn bar(task: &'static str, steps: usize, slow: bool) -> ProgressBar {
    let bar = if slow { ProgressBar::new(steps as u64) } else { ProgressBar::hidden() };
    styled(bar, "{msg} {wide_bar} {pos}/{len}, {eta} left", task)
}

/// Runs `work`, which cannot tell how far it has got. If it is `slow`, a clock runs meanwhile.
pub fn during<R>(task: &'static str, slow: bool, work: impl FnOnce() -> R) -> R {
    let spinner = slow.then(|| styled(ProgressBar::new_spinner(), "{spinner} {msg}, {elapsed}", task));
    if let Some(spinner) = spinner.as_ref().filter(|spinner| !spinner.is_hidden()) {
        spinner.enable_steady_tick(Duration::from_millis(100));
    }
    work()
}
