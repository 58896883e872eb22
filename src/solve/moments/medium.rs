//! The coefficients of a linear equation.

use super::field::{Field, survey};
use crate::{Error, Real};

/// A speed that cannot be resolved, and dips below this share of its largest value, is taken to touch zero.
const STALLED: f64 = 1e-3;
/// A wave may decay by this many e-folds across one panel.
pub(super) const DECAY: f64 = 6.0;

/// The equation u_t + (A(x) u)_x + σ(x) u = s(x) for `K` components, on a period of 2π unless told otherwise.
///
/// ```
/// use ungibbs::solve::moments::{Field, Medium};
///
/// // Fast in the first quarter of a ring of length 10, slow in the rest, and lossy throughout.
/// const RING: Medium<'static, f32, 1> =
///     Medium::advection(Field::steps(&[2.5], &[1.0, 0.5])).reaction(Field::constant(0.1)).period(10.0);
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Medium<'a, T, const K: usize> {
    /// The entry of each row of A: on the diagonal for one component, and off it for two.
    pub(super) speeds: Option<[Field<'a, T>; K]>,
    pub(super) reaction: Option<Field<'a, T>>,
    pub(super) source: Option<[Field<'a, T>; K]>,
    pub(super) period: T,
}

impl<'a, T: Real> Medium<'a, T, 1> {
    /// A is the `speed`, of either sign but never zero.
    pub const fn advection(speed: Field<'a, T>) -> Self {
        Self { speeds: Some([speed]), ..Self::still() }
    }

    /// Nothing moves: only a reaction and a source act.
    pub const fn still() -> Self {
        Self { speeds: None, reaction: None, source: None, period: T::TAU }
    }
}

impl<'a, T: Real> Medium<'a, T, 2> {
    /// A = [[0, `a`], [`b`, 0]]. Waves go both ways at the speed √(ab), and reflect where the impedance √(b/a) changes.
    pub const fn waves(a: Field<'a, T>, b: Field<'a, T>) -> Self {
        Self { speeds: Some([a, b]), reaction: None, source: None, period: T::TAU }
    }
}

/// A medium that has been checked.
#[derive(Clone, Copy, Debug)]
pub(super) struct Extent<T> {
    /// The widest panel that resolves every coefficient.
    pub width: T,
    /// A bound on the speed, with the sign of A's entries.
    pub speed: T,
    /// The largest |σ|.
    pub reaction: T,
}

impl<'a, T: Real, const K: usize> Medium<'a, T, K> {
    /// Sets σ, the rate at which every component decays.
    pub const fn reaction(self, reaction: Field<'a, T>) -> Self {
        Self { reaction: Some(reaction), ..self }
    }

    /// Sets the steady source s of each component.
    pub const fn source(self, source: [Field<'a, T>; K]) -> Self {
        Self { source: Some(source), ..self }
    }

    /// Sets the length of the domain.
    pub const fn period(self, period: T) -> Self {
        Self { period, ..self }
    }

    /// The first jump of any coefficient past `x` on the way to `end`, or `end`.
    pub(super) fn next_jump(&self, x: T, end: T) -> T {
        let fields = self.speeds.iter().chain(&self.source).flatten().chain(&self.reaction);
        fields.fold(end, |end, field| field.next_jump(x, end))
    }

    /// The width that resolves one over a speed, and the speed's least and greatest value.
    fn survey_speed(&self, speed: &Field<'_, T>) -> Result<[T; 3], Error> {
        speed.check(self.period)?;
        let (mut least, mut most, mut finite) = (T::MAX, -T::MAX, true);
        let inverse = survey(self.period, &|x, end| speed.next_jump(x, end), &mut |x| {
            let value = speed.at(x);
            (least, most, finite) = (least.min(value), most.max(value), finite && value.is_finite());
            T::ONE / value
        });
        let (slowest, fastest) = (least.abs().min(most.abs()), least.abs().max(most.abs()));
        if !finite {
            Err(Error::SpeedNotFinite)
        } else if least < T::ZERO && most > T::ZERO {
            Err(Error::SpeedChangesSign)
        } else if slowest <= fastest * if inverse.is_ok() { T::EPSILON } else { T::of(STALLED) } {
            Err(Error::SpeedZero)
        } else {
            Ok([inverse?.width.min(speed.survey(self.period)?.width), least, most])
        }
    }

    pub(super) fn survey(&self) -> Result<Extent<T>, Error> {
        let reaction = self.reaction.unwrap_or(Field::constant(T::ZERO)).survey(self.period)?;
        let (mut width, mut fastest, mut slowest, mut sign) = (reaction.width, T::ONE, T::MAX, T::ZERO);
        for speed in self.speeds.iter().flatten() {
            let [resolved, least, most] = self.survey_speed(speed)?;
            if sign * least < T::ZERO {
                return Err(Error::SpeedChangesSign);
            }
            let largest = least.abs().max(most.abs());
            fastest *= if K == 1 { largest } else { largest.sqrt() };
            (width, slowest, sign) =
                (width.min(resolved), slowest.min(least.abs()).min(most.abs()), least / least.abs());
        }
        for source in self.source.iter().flatten() {
            width = width.min(source.survey(self.period)?.width);
        }
        let narrowest = T::of(DECAY) * (slowest / reaction.largest);
        Error::require(
            width.min(narrowest) >= self.period * T::of(1e-5),
            "the reaction",
            "under 600000 e-folds a period",
        )?;
        Ok(Extent { width, speed: sign * fastest, reaction: reaction.largest })
    }
}
