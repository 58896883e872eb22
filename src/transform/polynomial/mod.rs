//! Chebyshev and Legendre series.

mod basis;
mod chebyshev;
mod cosines;
mod domain;
mod legendre;
mod quadrature;

pub use basis::Basis;
pub(crate) use basis::check_modes;
pub(crate) use chebyshev::ChebyshevPlan;
pub use chebyshev::{Chebyshev, ChebyshevIn};
pub(crate) use cosines::{cosine_integrals_to_legendre, legendre_to_cosines};
pub use domain::Domain;
pub(crate) use legendre::{LEGENDRE_ROWS, LegendrePlan, integrate_by_parts};
pub use legendre::{Legendre, LegendreIn};
pub(crate) use quadrature::Panels;
