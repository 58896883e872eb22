//! The places of the output values, in samples of the input.

use crate::Real;

/// Output i lies at i `samples` / `outputs`.
#[derive(Clone, Copy)]
pub(crate) struct Grid {
    samples: usize,
    outputs: usize,
}

impl Grid {
    /// `outputs` points over one period of `len` samples, or from the first sample of an open record to its last.
    pub(crate) fn new(len: usize, outputs: usize, open: bool) -> Self {
        Self { samples: len - usize::from(open), outputs: outputs.saturating_sub(open.into()).max(1) }
    }

    pub(crate) fn is_identity(&self) -> bool {
        self.samples == self.outputs
    }

    /// Input samples from one output to the next.
    pub(crate) fn step<T: Real>(&self) -> T {
        T::of_usize(self.samples) / T::of_usize(self.outputs)
    }

    /// Each output's nearest sample and its offset from there, counted in integers so that no error builds up.
    pub(crate) fn places<T: Real>(&self) -> impl Iterator<Item = (usize, T)> {
        let outputs = self.outputs.max(1);
        let whole = self.samples / outputs;
        let part = self.samples % outputs;
        let next = move |&(cell, rest): &(usize, usize)| {
            Some(if rest + part < outputs {
                (cell + whole, rest + part)
            } else {
                (cell + whole + 1, rest + part - outputs)
            })
        };
        core::iter::successors(Some((0, 0)), next).map(move |(cell, rest)| {
            let offset = T::of_usize(rest) / T::of_usize(outputs);
            if 2 * rest > outputs { (cell + 1, offset - T::ONE) } else { (cell, offset) }
        })
    }
}
