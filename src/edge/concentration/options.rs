//! The factors and the enhancements.

use crate::real::powi;
use crate::slices::{part, set};
use crate::transform::Phases;
use crate::{Data, Error, Real};

/// Beyond this order a factor is a spike on one or two modes of a short series.
const HIGHEST_ORDER: u32 = 16;

/// A concentration factor σ(η), for η from 0 at the mean to 1 at the top mode. Each is scaled so that a lone jump comes
/// out at its height.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Factor {
    /// η^p, for p from 1 to 16. p = 1 is the derivative of the series. The narrowest peak, with the longest ringing.
    Polynomial(u32),
    /// sin πη. It hardly rings, but a steep slope shows in it.
    Trigonometric,
    /// η exp(1/(αη(η - 1))), for α from 1 to 16; 6 is usual. Blind to smooth parts, with strong lobes beside a jump.
    Exponential(u32),
}

impl Factor {
    /// Writes σ(η)/η, up to a constant, for the modes from 1 on of a period of `n` cells. Gives their sum.
    pub(super) fn weights<T: Real>(self, n: usize, weights: &mut [T]) -> T {
        if self == Self::Polynomial(1) {
            weights.fill(T::ONE);
            return T::of_usize(weights.len());
        }
        let (step, len, mut sum) = (T::of(2.0) / T::of_usize(n), weights.len(), T::ZERO);
        let mut phases = Phases::new(T::ONE, n);
        phases.next();
        // Of an even period, the modes lie evenly about η = 1/2, where sin πη and the exponential are symmetric.
        let mirrored = n % 2 == 0 && !matches!(self, Self::Polynomial(_));
        for k in 1..=if mirrored { len.div_ceil(2) } else { len } {
            let eta = T::of_usize(k) * step;
            let weight = match self {
                Self::Polynomial(order) => powi(eta, order.saturating_sub(1) as usize),
                Self::Trigonometric => phases.next().unwrap_or_default().im / eta,
                Self::Exponential(order) => (T::ONE / (T::of_usize(order as usize) * eta * (eta - T::ONE))).exp(),
            };
            set(weights, k - 1, weight);
            sum += weight;
            if mirrored && 2 * k <= len {
                let image = if self == Self::Trigonometric { weight * eta / (T::ONE - eta) } else { weight };
                set(weights, len - k, image);
                sum += image;
            }
        }
        sum
    }

    /// The ringing at d samples from a jump of 1 is about this over πd.
    pub(super) fn ringing(self) -> usize {
        if let Self::Polynomial(order) = self { order as usize } else { 0 }
    }
}

/// How a [`Concentration`](super::Concentration) detector decides. The defaults need no tuning.
///
/// Sarra's J, Q and η for a pulse on 100 Chebyshev points are `.nonlinear(5000.0, 3).separation(1)`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct ConcentrationOptions<T> {
    factors: [Factor; 3],
    count: usize,
    nonlinear: Option<(T, u32)>,
    pub(super) separation: usize,
    pub(super) data: Data,
}

impl<T: Real> ConcentrationOptions<T> {
    /// The minmod of `Polynomial(1)`, `Trigonometric` and `Exponential(6)`; a threshold taken from the data; and edges
    /// more than two cells apart.
    pub const fn new() -> Self {
        let factors = [Factor::Polynomial(1), Factor::Trigonometric, Factor::Exponential(6)];
        Self { factors, count: 3, nonlinear: None, separation: 2, data: Data::BandLimited }
    }

    /// Uses one factor alone.
    #[must_use]
    pub const fn factor(self, factor: Factor) -> Self {
        Self { factors: [factor; 3], count: 1, ..self }
    }

    /// Uses, at each point, the smallest result of two or three factors where they agree in sign, and 0 elsewhere. Their
    /// side lobes differ, so little but the jumps is left. The last factor gives each edge its position and height.
    #[must_use]
    pub const fn minmod<const K: usize>(self, factors: [Factor; K]) -> Self {
        const { assert!(K == 2 || K == 3, "minmod takes two or three factors") };
        Self { factors: [factors[0], factors[1], factors[K - 1]], count: K, ..self }
    }

    /// Replaces the automatic threshold by the nonlinear enhancement, Sarra's J > 0 and Q ≥ 1: a jump function K counts
    /// where M^(Q/2) |K|^Q > J, M being the top mode. That is where |K| exceeds J^(1/Q)/√M.
    #[must_use]
    pub const fn nonlinear(self, critical: T, exponent: u32) -> Self {
        Self { nonlinear: Some((critical, exponent)), ..self }
    }

    /// Sarra's η: of edges within this many cells of each other only the strongest is kept, and on an interval none is
    /// sought in this many cells at each end.
    #[must_use]
    pub const fn separation(self, cells: usize) -> Self {
        Self { separation: cells, ..self }
    }

    /// Whether the series is a truncated one, as by default, or interpolates [`Data::Points`]. Aliasing makes the heights
    /// of points up to 15% too large with the default factors, unless this is said; their positions tend to the middle
    /// of a cell. Cell averages are refused.
    #[must_use]
    pub const fn data(self, data: Data) -> Self {
        Self { data, ..self }
    }

    pub(super) fn factors(&self) -> &[Factor] {
        part(&self.factors, 0, self.count)
    }

    /// Checks the options, and gives the threshold of the nonlinear enhancement for a period of `n` cells.
    pub(super) fn threshold(&self, n: usize) -> Result<Option<T>, Error> {
        self.data.is_points()?;
        for factor in self.factors() {
            if let Factor::Polynomial(order) | Factor::Exponential(order) = factor {
                Error::require(matches!(order, 1..=HIGHEST_ORDER), "a factor's order", "from 1 to 16")?;
            }
        }
        let Some((critical, exponent)) = self.nonlinear else { return Ok(None) };
        Error::require(critical > T::ZERO && critical.is_finite(), "J", "positive and finite")?;
        Error::require(exponent >= 1, "Q", "at least 1")?;
        Ok(Some((critical.ln() / T::of_usize(exponent as usize)).exp() / T::of_usize(n / 2).sqrt()))
    }
}

impl<T: Real> Default for ConcentrationOptions<T> {
    fn default() -> Self {
        Self::new()
    }
}
