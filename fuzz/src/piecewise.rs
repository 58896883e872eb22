//! A series and its edges, for the detector and the reconstructions.

use arbitrary::Arbitrary;
use ungibbs::reconstruct::{Grid, Piecewise};
use ungibbs::transform::{Domain, Series};
use ungibbs::{Edge, Error, Real, heap};

use crate::{Number, Signal, assert_finite, basis};

/// A series in any basis, and where to cut it.
#[derive(Arbitrary, Debug)]
pub struct Cut {
    len: u8,
    /// None for Fourier.
    legendre: Option<bool>,
    domain: Option<[Number; 3]>,
    /// Each edge's distance from the last, in 256ths of the domain, or else its position.
    edges: [Option<Result<u8, Number>>; 4],
    signal: Signal,
}

impl Cut {
    /// From 0 to 95.
    pub fn size(&self) -> usize {
        usize::from(self.len % 96)
    }

    pub fn ends<T: Real>(&self) -> [T; 2] {
        match (self.legendre, self.domain) {
            (None, _) => [T::ZERO, T::of_usize(self.size())],
            (_, Some([left, right, _])) => [left.get(), right.get()],
            _ => [-T::ONE, T::ONE],
        }
    }

    pub fn edges<T: Real>(&self) -> Vec<Edge<T>> {
        let ([left, right], mut last) = (self.ends::<T>(), self.ends::<T>()[0]);
        let place = |edge: &Result<u8, Number>| {
            last = edge.map_or_else(Number::get, |step| last + (right - left) * T::of(f64::from(step) / 256.0));
            Edge::new(last, T::ONE)
        };
        self.edges.iter().flatten().map(place).collect()
    }

    fn domain<T: Real>(&self) -> Domain<T> {
        self.domain.map_or(Domain::STANDARD, |[left, right, gamma]| {
            Domain::new(left.get(), right.get()).mapped(gamma.get::<T>() / T::of(8.0))
        })
    }

    /// The signal as values at nodes, and their grid.
    pub fn values<T: Real>(&self) -> (Vec<T>, Grid<T>) {
        let lobatto = |legendre: bool| Grid::lobatto(basis(legendre)).domain(self.domain());
        (self.signal.samples(self.size()), self.legendre.map_or(Grid::periodic(), lobatto))
    }

    /// Seventeen even places, from one end to the other.
    pub fn places<T: Real>(&self) -> impl Iterator<Item = T> {
        let [left, right] = self.ends::<T>();
        (0..=16).map(move |i| left + (right - left) * T::of(f64::from(i) / 16.0))
    }

    /// Calls `work` on the series.
    pub fn with_series<T: Real>(&self, work: impl FnOnce(&Series<'_, T>) -> Result<(), Error>) -> Result<(), Error> {
        let Some(legendre) = self.legendre else {
            let mut series = heap::FourierSeries::new(self.size())?;
            heap::Fft::new(self.size())?.forward(&self.signal.samples(self.size()), &mut series)?;
            return work(&Series::fourier(&series));
        };
        work(&Series::polynomial(basis(legendre), &self.signal.coefficients(self.size())).domain(self.domain()))
    }

    /// The pieces fill the domain in order, and are finite throughout.
    pub fn check<T: Real>(&self, result: Piecewise<'_, T>) {
        let ([left, right], pieces) = (self.ends::<T>(), result.pieces());
        assert_eq!(pieces.len(), (self.edges::<T>().len() + usize::from(self.legendre.is_some())).max(1));
        assert!(pieces.iter().all(|piece| piece.start() < piece.end()), "{pieces:?}");
        assert!(pieces.windows(2).all(|pair| pair[0].end() == pair[1].start()));
        assert!(self.legendre.is_none() || (pieces[0].start(), pieces[pieces.len() - 1].end()) == (left, right));
        self.places().for_each(|place| assert_finite(result.evaluate(place)));
    }
}
