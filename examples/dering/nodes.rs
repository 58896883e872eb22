//! The points at which a polynomial interpolates.

use anyhow::{Result, bail, ensure};
use ungibbs::transform::Basis;

/// The most modes or nodes of a polynomial series.
pub const MOST_NODES: usize = 1 << 15;
/// An x may be off its node by this share of the gap to the next. The nodes of another rule are off by up to a half.
const OFF_GAP: f64 = 0.05;
/// And by this much, as printed digits are.
const OFF_DIGITS: f64 = 2e-4;

/// The nodes of a quadrature rule on [-1, 1].
#[derive(Clone, Copy, PartialEq)]
pub struct Nodes {
    pub basis: Basis,
    /// Gauss's, which lie inside; otherwise Lobatto's, which include the ends.
    pub gauss: bool,
}

impl Nodes {
    /// So many of them, ascending.
    pub fn positions(self, len: usize) -> Result<Vec<f64>> {
        let (mut nodes, mut weights) = (vec![0.0; len], vec![0.0; len]);
        if self.gauss {
            self.basis.gauss(&mut nodes, &mut weights)
        } else {
            self.basis.lobatto(&mut nodes, &mut weights)
        }?;
        Ok(nodes)
    }

    /// Puts `values` in the order of the nodes. Their `places`, if known, must be the nodes of some interval.
    pub fn ascending(self, mut values: Vec<f64>, mut places: Vec<f64>) -> Result<Vec<f64>> {
        ensure!(values.len() <= MOST_NODES, "there are more than {MOST_NODES} nodes");
        let [first, .., last] = places[..] else { return Ok(values) };
        // Row numbers say nothing of the nodes.
        if places.windows(2).all(|pair| pair[1] - pair[0] == 1.0) {
            return Ok(values);
        } else if last < first {
            values.reverse();
            places.reverse();
        }
        let nodes = self.positions(places.len())?;
        let stretch = 2.0 * nodes[0].abs() / (last - first).abs();
        for (pair, &place) in nodes.windows(2).zip(&places) {
            let off = ((place - places[0]) * stretch + nodes[0] - pair[0]).abs();
            if off > OFF_GAP * (pair[1] - pair[0]) + OFF_DIGITS {
                let rule = if self.gauss { "Gauss" } else { "Lobatto" };
                bail!("x = {place} is not one of {} {:?}-{rule} nodes: check --data", nodes.len(), self.basis);
            }
        }
        Ok(values)
    }
}
