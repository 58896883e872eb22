//! What deringing found.

use crate::edge::{EdgeList, Treatment, local};
use crate::{Edge, Real};

/// The flags of a [`Report`], whose methods say what each means.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(crate) struct Warnings {
    pub too_close: bool,
    pub too_many: bool,
    pub cut_short: bool,
    pub unexplained: bool,
}

impl Warnings {
    pub(crate) const NONE: Self = Self { too_close: false, too_many: false, cut_short: false, unexplained: false };

    /// Those of either.
    pub(crate) fn or(self, other: Self) -> Self {
        Self {
            too_close: self.too_close | other.too_close,
            too_many: self.too_many | other.too_many,
            cut_short: self.cut_short | other.cut_short,
            unexplained: self.unexplained | other.unexplained,
        }
    }
}

/// A report without its edges.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(crate) struct Summary<T> {
    pub misfit: T,
    pub noise: T,
    /// The noise that rounding alone has left in the input, which a correction hides.
    pub floor: T,
    pub warnings: Warnings,
    /// Most edges are sharper than the band allows, and none is corrected: these are point values.
    pub unfiltered: bool,
    /// Cell averages have become point values, which changes them even where there is no edge.
    pub converted: bool,
    /// A model has explained some jump or corner, and its ringing is out.
    pub corrected: bool,
    /// The height of the tallest edge that was corrected.
    pub tallest: T,
    /// The fallback has changed the samples round some edge.
    pub smoothed: bool,
    /// The largest overshoot of an edge that no model has corrected, before the fallback.
    pub overshoot: T,
}

impl<T: Real> Summary<T> {
    pub(crate) const NONE: Self = Self {
        misfit: T::ZERO,
        noise: T::ZERO,
        floor: T::ZERO,
        warnings: Warnings::NONE,
        unfiltered: false,
        converted: false,
        corrected: false,
        tallest: T::ZERO,
        smoothed: false,
        overshoot: T::ZERO,
    };

    /// That of the same record, once its correction has been taken back.
    pub(crate) fn undone(self) -> Self {
        Self { misfit: self.misfit, noise: self.noise, floor: self.floor, ..Self::NONE }
    }

    /// That of a stream, after one more `block`: its levels, and the flags of both.
    pub(crate) fn and(self, block: Self) -> Self {
        Self {
            warnings: self.warnings.or(block.warnings),
            corrected: self.corrected | block.corrected,
            smoothed: self.smoothed | block.smoothed,
            // A response has no misfit in a block without edges.
            misfit: if block.misfit > T::ZERO { block.misfit } else { self.misfit },
            ..block
        }
    }

    /// Starts the `list` with the jumps that a local `fit` has accepted, and sums them up. The `noise` has this deviation.
    pub(super) fn of_local_fit(fit: &local::Fit<'_, T>, noise: T, list: &mut EdgeList<'_, T>) -> Self {
        let misfit = noise.max(fit.tally.worst_misfit);
        let mut summary = Self { noise, misfit, corrected: fit.is_ideal, ..Self::NONE };
        for edge in fit.edges() {
            list.add(edge, Treatment::Sharpened);
        }
        summary.warnings.too_many = fit.too_many && fit.is_ideal;
        summary.warnings.cut_short = fit.cut_short && fit.is_ideal;
        summary
    }
}

/// The edges of a record, and how far to trust them.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Report<'a, T> {
    edges: &'a [Edge<T>],
    treatments: &'a [Treatment],
    pub(crate) summary: Summary<T>,
}

impl<'a, T: Real> Report<'a, T> {
    pub(crate) fn new(list: EdgeList<'a, T>, mut summary: Summary<T>) -> Self {
        summary.warnings.too_many |= list.overflowed;
        let (edges, treatments) = list.into_parts();
        Self { edges, treatments, summary }
    }

    /// That of a stream, whose edges have been handed out.
    pub(crate) fn without_edges(summary: Summary<T>) -> Self {
        Self { edges: &[], treatments: &[], summary }
    }

    /// The jumps, from left to right. Corners are corrected, but not listed.
    pub fn edges(&self) -> &'a [Edge<T>] {
        self.edges
    }

    /// What was done to each of the [`edges`](Self::edges).
    pub fn treatments(&self) -> &'a [Treatment] {
        self.treatments
    }

    /// Whether a model explained some edge or corner, which is now sharp and does not ring.
    pub fn corrected(&self) -> bool {
        self.summary.corrected
    }

    /// Whether the fallback has taken off the ringing of an edge that no model explained. Such an edge stays about a sample
    /// wide. Without this and [`corrected`](Self::corrected), the samples round the edges are as they came, except that
    /// cell averages are converted to point values.
    pub fn smoothed(&self) -> bool {
        self.summary.smoothed
    }

    /// What the edges leave unexplained in the upper part of the band, as the deviation of white noise that would
    /// leave as much. Well above [`noise`](Self::noise), it means that the signal has other sharp features.
    pub fn misfit(&self) -> T {
        self.summary.misfit
    }

    /// The deviation of the noise in a sample, measured away from sharp features.
    pub fn noise(&self) -> T {
        self.summary.noise
    }

    /// Whether some pulse was too narrow to tell its edges apart: under about 1.5 samples of the band. It is left as it
    /// was. Two steps in one direction that are as close look like one rounded edge, and are listed as one.
    pub fn too_close(&self) -> bool {
        self.summary.warnings.too_close
    }

    /// Whether the edges exceeded the capacity. The strongest are kept.
    pub fn too_many(&self) -> bool {
        self.summary.warnings.too_many
    }

    /// Whether the search ran into its [work limit](super::Options::work_limit): the caller's, or the built-in one; or
    /// was still improving the fit in its last round.
    pub fn cut_short(&self) -> bool {
        self.summary.warnings.cut_short
    }

    /// Whether some edge rings in a way that the model does not explain. Unless they were
    /// [`smoothed`](Self::smoothed) or are cell averages, the samples round it are as they came. It is listed with
    /// the height that its two sides give.
    pub fn unexplained(&self) -> bool {
        self.summary.warnings.unexplained
    }
}
