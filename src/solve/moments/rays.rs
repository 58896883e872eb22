//! Characteristics, followed backward in time through a moving medium.
//!
//! Along a ray, w = (A u)·l only decays and gathers the source; l is a left eigenvector of A. That is w = a u for one
//! component, and w± = b u₁ ± c u₂ for two. Where the impedance jumps, the w that leaves is a mean of the two that arrive.

use super::field::cover;
use super::medium::{DECAY, Extent, Medium};
use crate::transform::Panels;
use crate::{Error, Real};

/// Reflections of reflections that can wait to be followed.
const DEPTH: usize = 32;
/// The most panels that the rays from one point may cross.
const MOST_CROSSINGS: usize = 1 << 16;
/// Newton's method starts from a secant on a resolved panel.
const NEWTON_STEPS: usize = 12;

/// `weight` times w at `x` and `time`, of the wave that comes from the side `toward`.
#[derive(Clone, Copy)]
pub(super) struct Ray<T> {
    pub x: T,
    time: T,
    /// ±1: where the ray goes as time runs back.
    toward: T,
    /// ±1: which way `x` moves if the first ray starts further right.
    pub parity: T,
    weight: T,
    /// That of the layer it is in. Jumps that differ only by rounding then reflect once.
    impedance: T,
}

pub(super) struct Tracer<'m, 'a, T, const K: usize> {
    pub medium: &'m Medium<'a, T, K>,
    pub extent: Extent<T>,
    pub panels: Panels<T>,
    /// The most reflections from one point.
    pub limit: usize,
}

impl<T: Real, const K: usize> Tracer<'_, '_, T, K> {
    /// A distance that is sure to move a position.
    pub(super) fn nudge(&self) -> T {
        T::of(2.0) * T::EPSILON * self.medium.period
    }

    /// The first and the last row's entry of A.
    fn entries(&self, x: T) -> [T; 2] {
        match self.medium.speeds.as_ref().map(|speeds| &speeds[..]) {
            Some([a]) => [a.at(x); 2],
            Some([a, b]) => [a.at(x), b.at(x)],
            _ => [T::ONE; 2],
        }
    }

    fn speed(&self, x: T) -> T {
        let [a, b] = self.entries(x);
        if a == b { a.abs() } else { a.abs().sqrt() * b.abs().sqrt() }
    }

    fn impedance(&self, x: T) -> T {
        let [a, b] = self.entries(x);
        (b / a).sqrt()
    }

    /// Refuses a medium that reflects all along a layer.
    pub(super) fn check(&self) -> Result<(), Error> {
        let (period, next) = (self.medium.period, |x: T, end: T| self.medium.next_jump(x, end));
        let even = cover(period, period, &next).filter(|&[start, end]| end - start > T::of(256.0) * self.nudge()).all(
            |[start, end]| {
                let middle = self.impedance(T::of(0.5) * (start + end));
                let mut points = self.panels.over(start, end, T::ONE / self.extent.width);
                points.all(|(x, _)| (self.impedance(x) - middle).abs() <= T::of(16.0) * T::EPSILON * middle)
            },
        );
        Error::require(even, "the impedance", "constant between the jumps, for rays to be traced")
    }

    /// w = Σ of these times the components.
    fn loads(&self, x: T, toward: T) -> [T; K] {
        core::array::from_fn(|component| if component == 0 { self.entries(x)[1] } else { -toward * self.speed(x) })
    }

    /// ∫ `function` dt along a ray between two points of one panel.
    fn along(&self, from: T, to: T, function: impl Fn(T) -> T) -> T {
        self.panels.rule(from, to).map(|(x, weight)| weight.abs() * function(x) / self.speed(x)).sum()
    }

    pub(super) fn travel_time(&self, from: T, to: T) -> T {
        self.along(from, to, |_| T::ONE)
    }

    /// The time to go once round the period.
    pub(super) fn lap_time(&self) -> T {
        let next = |x: T, end: T| self.medium.next_jump(x, end);
        cover(self.medium.period, self.extent.width, &next).map(|[start, end]| self.travel_time(start, end)).sum()
    }

    /// What is left of a wave after that way.
    fn survival(&self, from: T, to: T) -> T {
        self.medium.reaction.map_or(T::ONE, |reaction| (-self.along(from, to, |x| reaction.at(x))).exp())
    }

    /// The end of the panel that starts at `x`, is at most `width` wide, and holds no jump.
    ///
    /// A reaction narrows it by the speed just there, so that one slow layer does not slow the rays in all others.
    pub(super) fn panel_end(&self, x: T, toward: T, width: T) -> T {
        let end = (x + toward * width.min(self.extent.width)).max(T::ZERO).min(self.medium.period);
        let end = self.medium.next_jump(x, end);
        if self.medium.speeds.is_none() || self.extent.reaction == T::ZERO {
            return end;
        }
        let slowest = self.panels.rule(x, end).fold(T::MAX, |slowest, (x, _)| slowest.min(self.speed(x)));
        let reach = T::of(DECAY) * (slowest / self.extent.reaction);
        if reach < (end - x).abs() { x + toward * reach } else { end }
    }

    /// Where a ray from `from` is after `time`, if it takes longer, `whole`, to reach `to`.
    pub(super) fn reach(&self, from: T, to: T, time: T, whole: T) -> T {
        let (low, high, sign) = if to > from { (from, to, T::ONE) } else { (to, from, -T::ONE) };
        let inside = |x: T| x.max(low + self.nudge()).min(high - self.nudge()).max(low);
        let mut x = from + (to - from) * (time / whole);
        for _ in 0..NEWTON_STEPS {
            let step = sign * (time - self.travel_time(from, x)) * self.speed(inside(x));
            x = (x + step).max(low).min(high);
            if step.abs() <= self.nudge() {
                break;
            }
        }
        inside(x)
    }

    /// Follows the rays that make up Σ `shares` × u(`x`, `time`), and visits each at time 0 with the shares of the
    /// initial data there. Gives the source's part.
    pub(super) fn trace(
        &self,
        x: T,
        time: T,
        shares: [T; K],
        visit: &mut dyn FnMut(&Ray<T>, [T; K]),
    ) -> Result<T, Error> {
        let (mut waiting, mut gathered) = (heapless::Vec::<Ray<T>, DEPTH>::new(), T::ZERO);
        let upstream = -self.extent.speed / self.extent.speed.abs();
        let mut faintest = T::ZERO;
        for toward in [upstream, -upstream].into_iter().take(K) {
            let terms = shares.into_iter().zip(self.loads(x, toward)).map(|(share, load)| share / load);
            let weight = terms.sum::<T>() / T::of_usize(K);
            faintest = faintest.max(weight.abs() * T::EPSILON);
            let _ = waiting.push(Ray { x, time, toward, parity: T::ONE, weight, impedance: self.impedance(x) });
        }
        let (mut current, mut reflections) = (waiting.pop(), 0);
        for _ in 0..MOST_CROSSINGS {
            let Some(ray) = current.as_mut() else { return Ok(gathered) };
            if self.cross_panel(ray, &mut gathered) {
                visit(ray, self.loads(ray.x, ray.toward).map(|load| load * ray.weight));
                current = waiting.pop();
            } else if let Some(echo) = self.pass_interface(ray).filter(|echo| echo.weight.abs() > faintest) {
                // The echo goes first: it fades fast, which keeps the list short.
                reflections += 1;
                waiting.push(core::mem::replace(ray, echo)).map_err(|_| Error::TooManyReflections { room: DEPTH })?;
                if reflections > self.limit {
                    return Err(Error::TooManyReflections { room: self.limit });
                }
            }
        }
        Err(Error::TooManySteps)
    }

    /// Moves a ray to the end of its panel, or to time 0. Says whether it has reached that time.
    fn cross_panel(&self, ray: &mut Ray<T>, gathered: &mut T) -> bool {
        let period = self.medium.period;
        let from = match ray.x {
            x if ray.toward > T::ZERO && x >= period => T::ZERO,
            x if ray.toward < T::ZERO && x <= T::ZERO => period,
            x => x,
        };
        let end = self.panel_end(from, ray.toward, period);
        let whole = self.travel_time(from, end);
        let arrived = whole >= ray.time;
        let to = if arrived { self.reach(from, end, ray.time, whole) } else { end };
        if let Some(sources) = &self.medium.source {
            let emitted =
                |x: T| sources.iter().zip(self.loads(x, ray.toward)).map(|(s, load)| s.at(x) * load).sum::<T>();
            *gathered += ray.weight * self.along(from, to, |x| emitted(x) * self.survival(from, x));
        }
        *ray = Ray { x: to, time: ray.time - whole, weight: ray.weight * self.survival(from, to), ..*ray };
        arrived
    }

    /// Scales a ray that stands at the end of a panel by what is transmitted there, and gives the reflected ray.
    fn pass_interface(&self, ray: &mut Ray<T>) -> Option<Ray<T>> {
        let (period, x) = (self.medium.period, ray.x + ray.toward * self.nudge());
        let beyond = self.impedance(x - (x / period).floor() * period);
        let share = (beyond - ray.impedance) / (beyond + ray.impedance);
        (share.abs() > T::of(32.0) * T::EPSILON).then(|| {
            let echo = Ray { toward: -ray.toward, parity: -ray.parity, weight: ray.weight * share, ..*ray };
            (ray.weight, ray.impedance) = (ray.weight - echo.weight, beyond);
            echo
        })
    }
}
