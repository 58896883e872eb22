//! What the numbers in a file can be.

use clap::ValueEnum;
use ungibbs::transform::Basis;

use crate::source::{Nodes, Rows};

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Kind {
    /// Samples behind a low-pass filter, which ring
    BandLimited,
    /// Means over cells; point values come out
    CellAverages,
    /// Samples taken without a filter, which are left as they are
    Points,
    /// Rows re,im of the Fourier coefficients 0, 1, ...
    Fourier,
    /// One coefficient a row, of a Chebyshev series that was cut off
    Chebyshev,
    /// One coefficient a row, of a Legendre series that was cut off
    Legendre,
    /// One Chebyshev coefficient a row, of the polynomial through values at the Gauss or Lobatto nodes
    ChebyshevInterpolant,
    /// One Legendre coefficient a row, of the polynomial through values at the Gauss or Lobatto nodes
    LegendreInterpolant,
    /// Values at the ascending Chebyshev-Lobatto nodes: the points of the second kind
    ChebyshevLobatto,
    /// Values at the ascending Chebyshev-Gauss nodes: the points of the first kind
    ChebyshevGauss,
    /// Values at the ascending Legendre-Lobatto nodes
    LegendreLobatto,
    /// Values at the ascending Legendre-Gauss nodes
    LegendreGauss,
}

impl Kind {
    /// The polynomials that it goes with.
    pub fn basis(self) -> Option<Basis> {
        match self {
            Self::Chebyshev | Self::ChebyshevInterpolant | Self::ChebyshevLobatto | Self::ChebyshevGauss => {
                Some(Basis::Chebyshev)
            }
            Self::Legendre | Self::LegendreInterpolant | Self::LegendreLobatto | Self::LegendreGauss => {
                Some(Basis::Legendre)
            }
            _ => None,
        }
    }

    /// Whether it describes a function on [-1, 1].
    pub fn is_on_interval(self) -> bool {
        self.basis().is_some()
    }

    /// Where the values lie, if they are those of a function on [-1, 1].
    pub fn nodes(self) -> Option<Nodes> {
        let gauss = matches!(self, Self::ChebyshevGauss | Self::LegendreGauss);
        let basis = self.basis().filter(|_| gauss || matches!(self, Self::ChebyshevLobatto | Self::LegendreLobatto))?;
        Some(Nodes { basis, gauss })
    }
}

impl From<Kind> for Rows {
    fn from(kind: Kind) -> Self {
        Self { count: if kind == Kind::Fourier { 2 } else { 1 }, nodes: kind.nodes() }
    }
}
