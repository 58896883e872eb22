//! Fourier series.

mod kernel;
mod plan;

pub(crate) use plan::{PLAN_ROWS, Plan, Planner};
