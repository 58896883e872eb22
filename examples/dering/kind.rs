//! What the numbers in a file can be.

use clap::ValueEnum;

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
    /// One Chebyshev coefficient a row
    Chebyshev,
    /// One Legendre coefficient a row
    Legendre,
}

impl Kind {
    /// Whether it describes a function on [-1, 1].
    pub fn is_on_interval(self) -> bool {
        matches!(self, Self::Chebyshev | Self::Legendre)
    }
}
