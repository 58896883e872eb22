//! The singularities and tones that have been taken out of a spectrum, and what they leave.

use core::slice::from_ref;

use heapless::Vec;

use super::band::{Band, energy};
use super::noise::{Envelope, QUIET, Span};
use super::singularity::{JUMP, Kind, REACH, REACH_PER_TERM, Singularity, last_order};
use super::solve::{MEMBERS, System, capacity};
use super::tones::{TONES, Tone};
use super::work::{OUTPUT, Work};
use crate::Real;
use crate::edge::rule;
use crate::slices::{part, part_mut};
use crate::transform::Plan;

/// Noise passes this many times the mean of its envelope once in about 400 000 independent places.
const PEAK: f64 = 13.0;
/// A short record cannot have such a peak: one singularity's energy is spread over up to half this many intervals.
const PEAK_LENGTH: f64 = 12.0;
/// The weights are uneven, so this share of the degrees of freedom is left however many unknowns there are.
const LEAST_FREEDOM: f64 = 0.2;
/// This share of the misfit near a move counts as noise: what a wrong model leaves, a few more terms always reduce.
const MISFIT_AS_NOISE: f64 = 1.0 / 12.0;
/// Under the tapers the overlap of two singularities falls as the cube of the distance, from this share of their reach on.
const OVERLAP: f64 = 0.55;

/// A list of singularities in borrowed memory, in no order.
pub(crate) struct Singularities<'a, T> {
    memory: &'a mut [Singularity<T>],
    count: usize,
    /// A singularity was left out because the list was full.
    pub overflowed: bool,
}

impl<'a, T: Real> Singularities<'a, T> {
    pub(crate) fn new(memory: &'a mut [Singularity<T>]) -> Self {
        Self { memory, count: 0, overflowed: false }
    }

    pub(crate) fn all(&self) -> &[Singularity<T>] {
        part(self.memory, 0, self.count)
    }

    pub(crate) fn all_mut(&mut self) -> &mut [Singularity<T>] {
        part_mut(self.memory, 0, self.count)
    }

    /// The most [evidence](Singularity::evidence) that a jump or a corner has.
    #[inline(never)]
    pub(crate) fn strongest(&self) -> T {
        self.all()
            .iter()
            .filter(|singularity| singularity.is_singular())
            .fold(T::ZERO, |most, singularity| most.max(singularity.evidence()))
    }

    /// Whether so much of their size is in jumps too wide to ring that the others cannot outvote them.
    pub(crate) fn are_mostly_wide(&self) -> bool {
        let mut sharp = T::ZERO;
        let mut wide = T::ZERO;
        for singularity in self.all().iter().filter(|singularity| singularity.kind != Kind::End) {
            *(if singularity.is_wide() { &mut wide } else { &mut sharp }) += singularity.size().abs();
        }
        wide > T::ZERO && !rule::has_majority(sharp, wide)
    }

    pub(crate) fn is_full(&self) -> bool {
        self.count >= self.memory.len()
    }

    /// The place for one more, unless the list is full.
    pub(crate) fn push(&mut self) -> Option<&mut Singularity<T>> {
        self.overflowed |= self.is_full();
        let singularity = self.memory.get_mut(self.count)?;
        self.count += 1;
        Some(singularity)
    }

    /// Takes out those without an active order. The last ones fill their places.
    #[inline(never)]
    pub(crate) fn compact(&mut self) {
        for index in (0..self.count).rev() {
            if let Some([singularity, rest @ ..]) = self
                .all_mut()
                .get_mut(index..)
                .filter(|rest| rest.first().is_some_and(|singularity| singularity.active == 0))
            {
                if let Some(last) = rest.last() {
                    singularity.copy_from(last);
                }
                self.count -= 1;
            }
        }
    }
}

/// Copies of some singularities, to which a move is applied before it is judged.
pub(crate) struct Cluster<T> {
    /// Where in the list the first singularities came from. Any beyond those are new.
    pub indices: Vec<u32, MEMBERS>,
    pub singularities: Vec<Singularity<T>, MEMBERS>,
}

/// The memory of a fit whose size does not depend on the record. It is kept off the stack.
pub(crate) struct Scratch<T: Real> {
    system: System<T>,
    cluster: Cluster<T>,
    pub tones: Vec<Tone<T>, TONES>,
}

impl<T: Real> Scratch<T> {
    pub(crate) const fn new() -> Self {
        Self {
            system: System::new(),
            cluster: Cluster { indices: Vec::new(), singularities: Vec::new() },
            tones: Vec::new(),
        }
    }
}

/// A spectrum, and what has been taken out of it.
pub(crate) struct Model<'a, T: Real> {
    pub band: Band<'a, T>,
    /// Packed modes, weighted on the band. Singularities are subtracted on the band only, and tones everywhere.
    pub residual: &'a mut [T],
    pub singularities: Singularities<'a, T>,
    pub tones: &'a mut Vec<Tone<T>, TONES>,
    pub cluster: &'a mut Cluster<T>,
    pub system: &'a mut System<T>,
    pub work: Work,
    /// The residual's energy on the band.
    pub energy: T,
    /// The variance of the noise, where the residual is quiet.
    pub noise: T,
    /// The variance that rounding alone would leave.
    pub floor: T,
    /// The number of the singularities' terms, as of the last commit.
    unknowns: usize,
}

impl<'a, T: Real> Model<'a, T> {
    /// A model without singularities for a `spectrum` whose samples have noise of at least `floor`.
    pub(crate) fn new(
        band: Band<'a, T>,
        spectrum: &'a mut [T],
        memory: &'a mut [Singularity<T>],
        scratch: &'a mut Scratch<T>,
        floor: T,
        work: Work,
    ) -> Self {
        let Scratch { system, cluster, tones } = scratch;
        tones.clear();
        band.weigh(spectrum, false);
        let energy = energy(spectrum, band.modes());
        let floor = band.variance(floor);
        Self {
            band,
            residual: spectrum,
            singularities: Singularities::new(memory),
            tones,
            cluster,
            system,
            work,
            energy,
            noise: T::MAX,
            unknowns: 0,
            floor,
        }
    }

    /// Appends a singularity that takes up whatever happens where the record is cut, at `cell` + `offset`.
    pub(crate) fn cut(&mut self, cell: usize, offset: T) {
        if let Some(singularity) = self.singularities.push() {
            singularity.plant(Kind::End, cell, offset, self.band.len);
        }
    }

    /// The degrees of freedom that the residual has left, with `spare` more unknowns.
    #[inline(never)]
    pub(crate) fn freedom(&self, spare: usize) -> T {
        let whole = self.band.freedom;
        (whole - T::of_usize(self.unknowns + spare)).max(whole * T::of(LEAST_FREEDOM))
    }

    /// The residual's energy for each degree of freedom.
    #[inline(never)]
    pub(crate) fn variance(&self) -> T {
        (self.energy / self.freedom(0)).max(self.floor)
    }

    /// The energy that noise has in a sample of the envelope.
    fn noise_per_sample(&self) -> T {
        self.noise * self.band.freedom / T::of_usize(self.band.len)
    }

    /// The least peak of the envelope that may be a singularity.
    #[inline(never)]
    pub(crate) fn least_peak(&self) -> T {
        T::of(PEAK).min(T::of_usize(self.band.len) / (T::of(PEAK_LENGTH) * self.band.blur)) * self.noise_per_sample()
    }

    /// What has to be explained at a place with this `misfit` near it to count as one variance.
    #[inline(never)]
    pub(crate) fn local_variance(&self, misfit: T) -> T {
        self.noise.min(self.variance()) + T::of(MISFIT_AS_NOISE) * misfit.max(T::ZERO)
    }

    /// The energy in a `span` beyond what noise explains.
    #[inline(never)]
    pub(crate) fn excess(&self, envelope: &Envelope<'_, T>, span: Span) -> T {
        envelope.weigh(span).0 - self.noise_per_sample() * T::of_i32(span.last + 1 - span.first)
    }

    /// Whether the neighbourhoods of the singularities fill so much of the record that their misfit can pass for noise.
    #[inline(never)]
    pub(crate) fn is_covered(&self) -> bool {
        rule::is_crowded(self.singularities.count, (T::of_usize(self.band.len) / self.band.blur).to_index())
    }

    /// Looks at the residual, using `row`: measures the noise, and the misfit near each singularity.
    #[inline(never)]
    pub(crate) fn look<'e>(&mut self, plan: &mut Plan<'_, T>, row: &'e mut [T]) -> Envelope<'e, T> {
        let envelope = Envelope::new(&self.band, self.residual, plan, row);
        self.noise = self.variance();
        if envelope.highest > self.least_peak() {
            let per_variance = self.freedom(0) / T::of_usize(self.band.len);
            let typical = envelope.typical(self.floor * per_variance, plan.scratch());
            self.noise = self.noise.min(typical / per_variance).max(self.floor);
        }
        for index in 0..self.singularities.count {
            let Some(singularity) = self.singularities.all().get(index) else { break };
            let misfit = self
                .excess(&envelope, Span::of(singularity, T::ONE, self.singularities.all(), &self.band))
                .max(T::ZERO);
            let Some(singularity) = self.singularities.all_mut().get_mut(index) else { break };
            singularity.misfit = misfit;
        }
        envelope
    }

    /// Scales each singularity's variances to the noise and the misfit near it, once the search is over. The misfit has about two
    /// degrees of freedom.
    pub(crate) fn settle_variances(&mut self) {
        for singularity in self.singularities.all_mut() {
            let variance = self.noise.max((singularity.misfit - T::of(0.25 * QUIET) * self.noise) * T::of(0.5));
            singularity.variances = [singularity.variances[0] * variance, (singularity.variances[1] * variance).sqrt()];
        }
    }

    /// The work that one more singularity adds to the verdict and the output, where each is compared with all others.
    pub(crate) fn output_cost(&self) -> usize {
        OUTPUT + self.singularities.count.min(16) / 2
    }

    /// Empties the cluster.
    pub(crate) fn release(&mut self) {
        self.cluster.indices.clear();
        self.cluster.singularities.clear();
    }

    /// Puts a copy of singularity `index` in the cluster.
    #[inline(never)]
    fn add_member(&mut self, index: usize) {
        if let Some(singularity) = self.singularities.all().get(index) {
            let _ = self.cluster.indices.push(index as u32);
            let _ = self.cluster.singularities.extend_from_slice(from_ref(singularity));
        }
    }

    /// Makes a cluster of the singularity nearest to `position`, if it is within reach, and the chain of its nearest
    /// neighbours. It leaves columns for `spare` more terms in each, and for `new` singularities.
    #[inline(never)]
    pub(crate) fn gather(&mut self, position: T, spare: usize, new: usize) {
        self.release();
        let longest_reach = T::of(REACH) + T::of(REACH_PER_TERM) * T::of_usize(last_order::<T>() + spare - JUMP);
        let mut columns = 3 * new;
        let mut extent = T::ZERO;
        while self.cluster.singularities.len() + new < MEMBERS {
            let within = extent + self.band.blur * longest_reach;
            let Some((index, distance)) = self.nearest_linked(position, spare, within) else { break };
            columns += self.singularities.all().get(index).map_or(0, Singularity::unknowns) + spare;
            if columns > capacity::<T>() {
                break;
            }
            extent = extent.max(distance);
            self.add_member(index);
        }
    }

    /// The singularity nearest to `position`, and its distance, of those `within` so many samples that reach that position or a member
    /// of the cluster, with `spare` more terms.
    fn nearest_linked(&self, position: T, spare: usize, mut within: T) -> Option<(usize, T)> {
        let band = &self.band;
        let mut nearest = None;
        for (index, singularity) in self.singularities.all().iter().enumerate() {
            let distance = band.short_way(singularity.position() - position).abs();
            if distance >= within || self.cluster.indices.contains(&(index as u32)) {
                continue;
            }
            let reach = singularity.reach(spare, band);
            let is_linked = |other: &Singularity<T>| {
                singularity.gap(other, band) * band.stretch < reach.max(other.reach(spare, band))
            };
            if distance < reach || self.cluster.singularities.iter().any(is_linked) {
                nearest = Some((index, distance));
                within = distance;
            }
        }
        nearest
    }

    /// The misfit near the singularities of the cluster.
    #[inline(never)]
    pub(crate) fn cluster_misfit(&self) -> T {
        self.cluster.singularities.iter().map(|singularity| singularity.misfit).sum()
    }

    /// Writes the cluster back to the list. The residual near it has changed by the energy `change`, which other singularities
    /// will feel.
    #[inline(never)]
    pub(crate) fn commit(&mut self, change: T) {
        let band = &self.band;
        let change = (change.abs() / T::of_usize(self.cluster.singularities.len())).sqrt();
        for member in &self.cluster.singularities {
            let position = member.position();
            let reach = member.reach(0, band);
            for singularity in self.singularities.all_mut() {
                let closeness =
                    (T::of(OVERLAP) * reach / band.short_way(singularity.position() - position).abs()).min(T::ONE);
                singularity.stale += change * closeness * closeness * closeness;
            }
        }
        for (member, singularity) in self.cluster.singularities.iter().enumerate() {
            let place = match self.cluster.indices.get(member) {
                Some(&index) => self.singularities.all_mut().get_mut(index as usize),
                None => self.singularities.push(),
            };
            if let Some(place) = place {
                place.copy_from(singularity);
            }
        }
        self.singularities.compact();
        self.unknowns = self.singularities.all().iter().map(Singularity::unknowns).sum();
    }
}
